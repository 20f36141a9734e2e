package htmltext

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

// isVerbatim asks about the "§" in a page.
func isVerbatim(page string) bool {
	at := strings.Index(page, "§")
	return Verbatim(syntax.Parse(syntax.NewSource("page.hei", page), nil), nil).Overlaps(at, at+1)
}

func TestAClassRunsTheConstructorThatItInherits(t *testing.T) {
	const supers = `<defclass extra><def more></def></defclass>
		<defenv exact; inherit Object><pre><defbody></pre></defenv>
		<defenv loose; inherit Object><div><defbody></div></defenv>
		<defclass middle; inherit extra; inherit exact; /defclass>`
	for inherits, want := range map[string]bool{
		"inherit exact":                 true,
		"inherit extra; inherit exact":  true,
		"inherit exact; inherit extra":  true,
		"inherit loose; inherit exact":  true,
		"inherit extra; inherit middle": true,
		"inherit loose; inherit unseen": true,
		"inherit exact; inherit loose":  false,
		"inherit extra; inherit loose":  false,
		"inherit loose; inherit Object": false,
	} {
		if got := isVerbatim(supers + "<defclass c; " + inherits + "; /defclass><c>§</c>"); got != want {
			t.Errorf("%s: verbatim is %v", inherits, got)
		}
	}
}

func TestCapturedContentIsVerbatim(t *testing.T) {
	for tag := range builtin.Tags() {
		if tag.Captures == builtin.NoCapture {
			continue
		}
		header := tag.Name
		if least, _ := tag.Arity(); least > 0 {
			header += " a"
		}
		start, end := "<"+header+">", "</"+tag.Name+">"
		if !isVerbatim(start+"§"+end) || isVerbatim(start+"<pre>"+end+"§") {
			t.Errorf("the content of %s is taken to reach the page", tag.Name)
		}
		tags := Scan(syntax.Parse(syntax.NewSource("page.hei", start+"<b>"+end), nil)).Tags
		if isRead := len(tags) == 1 && tags[0].Captured; isRead != tag.Captures.MayBeHTML() {
			t.Errorf("%s holds the tags %+v", tag.Name, tags)
		}
	}
}
