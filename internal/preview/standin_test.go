package preview

import (
	"errors"
	"fmt"
	"testing"
)

func TestListingHasEveryServedFileWithThePagesFirst(t *testing.T) {
	f := serve(t, files{"a.tar.gz": "", "b.hei": "", "c/dump.sql": "", "d.txt": "", "e.hei.bak": ""}, Options{})
	page, _ := standInAt(f.snapshot(), "", "/")
	equal(t, "links", fmt.Sprint(page.Links), "[{./b.hei b.hei } {./c/ c/ } {./a.tar.gz a.tar.gz } {./d.txt d.txt }]")
	page, _ = standInAt(f.snapshot(), "", "/c/")
	equal(t, "nothing to list", page.Text, "This folder has no file that the preview serves.")
}

func TestSentenceHasOneEnd(t *testing.T) {
	for text, want := range map[string]string{"gone": "Gone.", "gone.": "Gone.", "did you mean a?": "Did you mean a?"} {
		equal(t, text, sentence(errors.New(text)), want)
	}
}

func TestBlankIncludeNamesItsPage(t *testing.T) {
	f := serve(t, files{"index.hei": "<include lib.hei>a", "lib.hei": "<def a></def>\n", "spare.hei": ""}, Options{})
	equal(t, "include", f.open("/lib.hei", "").report.Hint, "lib.hei prints nothing by itself; index.hei includes it.")
	equal(t, "spare frame", f.open("/spare.hei", "").report.Hint, "")
}
