package lsp_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

// twoSites is a library beside the sites shop and blog, with more files or other texts.
func twoSites(more files) files {
	site := files{
		"lib/parts.hei":    "<def logo>*</def>",
		"shop/heitml.toml": `include = ["../lib"]`, "shop/cart.hei": "<include parts.hei><logo>",
		"blog/heitml.toml": `include = ["../lib"]`, "blog/post.hei": "<include parts.hei>\n<logo>",
	}
	maps.Copy(site, more)
	return site
}

// edited returns the files that an edit changes, as it leaves them.
func edited(t *testing.T, c *lsptest.Client, site files, edit lsptest.WorkspaceEdit) files {
	t.Helper()
	after := files{}
	for _, change := range edit.DocumentChanges {
		name := strings.TrimPrefix(change.TextDocument.URI, c.URI("")+"/")
		text, err := lsptest.Text{Content: site[name]}.Apply(change.Edits)
		must(t, err)
		after[name] = text
	}
	return after
}

func TestRenameReachesEverySite(t *testing.T) {
	t.Parallel()
	site := twoSites(files{
		"other/heitml.toml": "", "other/parts.hei": "<def logo>own</def>", "other/page.hei": "<include parts.hei><logo>",
	})
	want := files{"lib/parts.hei": "<def mark>*</def>", "shop/cart.hei": "<include parts.hei><mark>", "blog/post.hei": "<include parts.hei>\n<mark>"}
	for name, at := range map[string]lsptest.Position{"lib/parts.hei": position(0, 6), "shop/cart.hei": position(0, 21)} {
		c := start(t, site)
		c.Open("other/page.hei", site["other/page.hei"])
		c.Open(name, site[name])
		var edit lsptest.WorkspaceEdit
		c.Call("textDocument/rename", c.Document(name, "position", at, "newName", "mark"), &edit)
		if got := edited(t, c, site, edit); !maps.Equal(got, want) {
			t.Errorf("from %s: got %q", name, got)
		}
		var places []lsptest.Location
		c.Call("textDocument/references", c.Document(name, "position", at, "context", object{"includeDeclaration": true}), &places)
		if len(places) != 3 {
			t.Errorf("from %s: references %v", name, places)
		}
	}
}

func TestRenameFollowsALibraryIntoTheDefinitionsOfEachSite(t *testing.T) {
	t.Parallel()
	site := twoSites(files{
		"lib/parts.hei": "<def logo><brand></def>",
		"shop/cart.hei": "<def brand>S</def><include parts.hei><logo>", "blog/post.hei": "<def brand>B</def><include parts.hei><logo>",
	})
	c := start(t, site)
	var edit lsptest.WorkspaceEdit
	c.Call("textDocument/rename", c.Document("shop/cart.hei", "position", position(0, 6), "newName", "owner"), &edit)
	got := edited(t, c, site, edit)
	for _, name := range []string{"lib/parts.hei", "shop/cart.hei", "blog/post.hei"} {
		if want := strings.ReplaceAll(site[name], "brand", "owner"); got[name] != want {
			t.Errorf("%s: got %q", name, got[name])
		}
	}
}

func TestAnySiteMayRefuseARename(t *testing.T) {
	t.Parallel()
	c := start(t, twoSites(files{"shop/cart.hei": "<include parts.hei><def mark>m</def><logo><mark>"}))
	err := c.Try("textDocument/rename", c.Document("blog/post.hei", "position", position(1, 2), "newName", "mark"), nil)
	if err == nil || !strings.Contains(err.Error(), "shop") {
		t.Errorf("got %v", err)
	}
}

func TestMovingALibraryMendsEverySite(t *testing.T) {
	t.Parallel()
	site := twoSites(nil)
	c := start(t, site)
	var edit lsptest.WorkspaceEdit
	c.Call("workspace/willRenameFiles", object{"files": []object{{"oldUri": c.URI("lib/parts.hei"), "newUri": c.URI("lib/bits.hei")}}}, &edit)
	want := files{"shop/cart.hei": "<include bits.hei><logo>", "blog/post.hei": "<include bits.hei>\n<logo>"}
	if got := edited(t, c, site, edit); !maps.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestALibraryIsJudgedInEverySite(t *testing.T) {
	t.Parallel()
	site := twoSites(files{
		"lib/parts.hei": "<def logo>*</def><def cart>c</def><? title><? price>",
		"blog/post.hei": "<let title = 1; let price = 1><include parts.hei><logo>",
		"shop/cart.hei": "<let title = 1><include parts.hei><cart>",
	})
	c := start(t, site)
	isPrice := func(list []lsptest.Diagnostic) bool {
		return len(list) == 1 && strings.Contains(list[0].Message, "price")
	}
	c.AwaitDiagnostics("lib/parts.hei", isPrice)
	c.Open("lib/parts.hei", site["lib/parts.hei"])
	if got := c.Pull("lib/parts.hei"); !isPrice(got) {
		t.Errorf("got %+v", got)
	}
}

func TestClosedFilesFollowALibrary(t *testing.T) {
	t.Parallel()
	c := start(t, twoSites(files{"blog/old.hei": "<let spare = 1><? nothing>"}))
	if got := c.AwaitRules("blog/old.hei", "undeclared-variable"); len(got.Diagnostics) != 1 {
		t.Errorf("a closed file has hints: %+v", got)
	}
	c.Open("lib/parts.hei", "<def logo size><? size></def>")
	c.AwaitRules("shop/cart.hei", "bad-argument")
	c.AwaitRules("blog/post.hei", "bad-argument")
	c.Change("lib/parts.hei", nil, "<def logo>*</def>")
	c.AwaitRules("shop/cart.hei")
	must(t, os.Remove(filepath.Join(c.Root, "blog", "old.hei")))
	c.AwaitRules("blog/old.hei")
}

func TestWorkspaceDiagnosticsArePulled(t *testing.T) {
	t.Parallel()
	c := pullingClient(t, files{"lib.hei": defBox, "page.hei": usesBox})
	type item struct {
		Kind, URI, ResultID string
		Items               []lsptest.Diagnostic
	}
	pull := func(previous ...object) item {
		t.Helper()
		var report struct{ Items []item }
		c.Call("workspace/diagnostic", object{"previousResultIds": append([]object{}, previous...)}, &report)
		if len(report.Items) != 1 || report.Items[0].URI != c.URI("page.hei") {
			t.Fatalf("got %+v", report)
		}
		return report.Items[0]
	}
	c.AwaitRules("page.hei", "def-mismatch")
	first := pull()
	c.AwaitRules("page.hei") // what was pushed would show twice
	known := object{"uri": first.URI, "value": first.ResultID}
	if second := pull(known); len(first.Items) != 1 || second.Kind != "unchanged" {
		t.Errorf("got %+v and then %+v", first, second)
	}
	c.Open("lib.hei", envBox)
	if mended := pull(known); mended.Kind != "full" || len(mended.Items) != 0 {
		t.Errorf("got %+v", mended)
	}
}

func TestAnIncludeFolderThatComesAndGoes(t *testing.T) {
	t.Parallel()
	dir := source.Canonical(t.TempDir())
	lsptest.WriteFiles(t, dir, files{"site/heitml.toml": `include = ["../common/tags"]`})
	c := lsptest.StartIn(t, filepath.Join(dir, "site"), object{})
	c.Open("page.hei", usesBox)
	for range 2 {
		c.AwaitRules("page.hei", "missing-include")
		lsptest.WriteFiles(t, dir, files{"common/tags/lib.hei": envBox})
		c.AwaitRules("page.hei")
		must(t, os.RemoveAll(filepath.Join(dir, "common")))
	}
}

func TestNeovimsUnnamedBufferBelongsToTheFolder(t *testing.T) {
	t.Parallel()
	c := start(t, files{"lib.hei": defBox})
	c.Notify("textDocument/didOpen", object{"textDocument": object{"uri": "file://", "languageId": "heitml", "version": 0, "text": usesBox}})
	c.AwaitRules("file://", "def-mismatch")
}

func TestAnOldVersionIsReadBesideItsFileAndLeftAlone(t *testing.T) {
	t.Parallel()
	site := files{"sub/lib.hei": envBox, "sub/page.hei": usesBox}
	c := start(t, site)
	old := "git" + strings.TrimPrefix(c.URI("sub/page.hei"), "file") + "?HEAD"
	c.Open(old, usesBox+"<include gone.hei>")
	c.AwaitRules(old)
	if got := definitionURI(t, c, old, position(0, 18)); got != c.URI("sub/lib.hei") {
		t.Errorf("box is in %s", got)
	}
	var edit lsptest.WorkspaceEdit
	c.Call("textDocument/rename", c.Document("sub/lib.hei", "position", position(0, 9), "newName", "panel"), &edit)
	if got := slices.Sorted(maps.Keys(edited(t, c, site, edit))); !slices.Equal(got, []string{"sub/lib.hei", "sub/page.hei"}) {
		t.Errorf("renamed in %q", got)
	}
}
