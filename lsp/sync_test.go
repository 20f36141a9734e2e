package lsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

type (
	object = lsptest.Object
	files  = map[string]string
)

func start(t testing.TB, site files) *lsptest.Client {
	t.Helper()
	return lsptest.Start(t, site, lsptest.Modern("utf-16"))
}

func position(line, character int) lsptest.Position {
	return lsptest.Position{Line: line, Character: character}
}

func between(startLine, startCharacter, endLine, endCharacter int) *lsptest.Range {
	return &lsptest.Range{Start: position(startLine, startCharacter), End: position(endLine, endCharacter)}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// definitionURI returns where the definition at a position lies.
func definitionURI(t *testing.T, c *lsptest.Client, name string, at lsptest.Position) string {
	t.Helper()
	var links []struct{ TargetURI string }
	if c.Call("textDocument/definition", c.Document(name, "position", at), &links); len(links) != 1 {
		t.Fatalf("definitions: %v", links)
	}
	return links[0].TargetURI
}

func TestIncrementalEdits(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name, encoding, text string
		changes              []object
		want                 string
	}{
		{"UTF-16", "utf-16", "ä😀b", []object{{"range": between(0, 3, 0, 4), "text": "x"}}, "ä😀x"},
		{"UTF-8", "utf-8", "ä😀b", []object{{"range": between(0, 2, 0, 6), "text": "x"}}, "äxb"},
		{"UTF-32 is declined", "utf-32", "😀b", []object{{"range": between(0, 2, 0, 3), "text": "x"}}, "😀x"},
		{"all line ends", "utf-16", "a\r\nb\rc\nd", []object{{"range": between(1, 0, 3, 0), "text": ""}}, "a\r\nd"},
		{"past the line", "utf-16", "a\r\nb", []object{{"range": between(0, 9, 0, 9), "text": "x"}}, "ax\r\nb"},
		{"past the file", "utf-16", "a\nb", []object{{"range": between(1, 0, 9, 0), "text": "x"}}, "a\nx"},
		{"backwards", "utf-16", "abc", []object{{"range": between(0, 2, 0, 1), "text": ""}}, "ac"},
		{
			"each on the one before", "utf-16", "old",
			[]object{{"text": "a"}, {"range": between(0, 1, 0, 1), "text": "\nb"}, {"range": between(1, 1, 1, 1), "text": "c"}}, "a\nbc",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := lsptest.Start(t, nil, lsptest.Modern(test.encoding))
			c.Open("a.hei", test.text)
			c.Notify("textDocument/didChange", c.Document("a.hei", "contentChanges", test.changes))
			var got string
			if c.Call("test/text", c.Document("a.hei"), &got); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

const (
	usesBox = "<include lib.hei><box>x</box>"
	envBox  = "<defenv box><defbody></defenv>"
	defBox  = "<def box></def>"
)

func TestDiagnosticsFollowAnIncludedBuffer(t *testing.T) {
	t.Parallel()
	c := start(t, files{"lib.hei": envBox})
	c.Open("page.hei", usesBox)
	if got := c.AwaitRules("page.hei"); got.Version != 1 {
		t.Errorf("version %d", got.Version)
	}
	c.Open("lib.hei", envBox)
	c.Change("lib.hei", nil, defBox)
	c.AwaitRules("page.hei", "def-mismatch")
	c.Close("lib.hei") // the unsaved change is dropped
	c.AwaitRules("page.hei")
	c.Change("page.hei", between(0, 22, 0, 23), "<? x>")
	if got := c.AwaitRules("page.hei", "undeclared-variable"); got.Version != 2 {
		t.Errorf("version %d", got.Version)
	}
	c.Close("page.hei")
	c.AwaitRules("page.hei")
}

func TestAFragmentFollowsItsIncluder(t *testing.T) {
	t.Parallel()
	c := start(t, files{"page.hei": "<let x = 1><include part.hei>", "part.hei": ""})
	c.Open("part.hei", "<? x>")
	c.AwaitRules("part.hei")
	c.Open("page.hei", "<include part.hei>")
	c.AwaitRules("part.hei", "undeclared-variable")
}

func TestChangesOnDiskAreSeenUnasked(t *testing.T) {
	t.Parallel()
	c := start(t, nil)
	c.Open("page.hei", strings.Replace(usesBox, "lib", "new/lib", 1))
	c.AwaitRules("page.hei", "missing-include")
	lsptest.WriteFiles(t, c.Root, files{"new/lib.hei": envBox})
	c.AwaitRules("page.hei")
	lsptest.WriteFiles(t, c.Root, files{"new/lib.hei": defBox})
	c.AwaitRules("page.hei", "def-mismatch")
	must(t, os.Rename(filepath.Join(c.Root, "new"), filepath.Join(c.Root, "old")))
	c.AwaitRules("page.hei", "missing-include")
}

func TestChangesThatTheEditorReports(t *testing.T) {
	t.Parallel()
	const hidden = ".parts/lib.hei" // which the server's own watcher passes over
	c := lsptest.Start(t, files{hidden: envBox}, object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}})
	c.Await("client/registerCapability", "heitml.toml")
	c.Open("page.hei", strings.Replace(usesBox, "lib.hei", `name="`+hidden+`"`, 1))
	c.AwaitRules("page.hei")
	lsptest.WriteFiles(t, c.Root, files{hidden: defBox})
	c.Notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": c.URI(hidden), "type": 2}}})
	c.AwaitRules("page.hei", "def-mismatch")
}

func TestConfiguration(t *testing.T) {
	t.Parallel()
	c := start(t, files{"heitml.toml": "\ninclued = [\"lib\"]\n", "lib/lib.hei": envBox})
	c.Open("page.hei", usesBox)
	c.AwaitRules("page.hei", "missing-include")
	if d := c.AwaitRules("heitml.toml", "").Diagnostics[0]; d.Range != *between(1, 0, 1, 7) || !strings.Contains(d.Message, `"include"`) {
		t.Errorf("got %+v", d)
	}
	lsptest.WriteFiles(t, c.Root, files{"heitml.toml": "include = [\"lib\"]\n"})
	c.AwaitRules("heitml.toml")
	c.AwaitRules("page.hei")

	c.Open("heitml.toml", "[rules]\nmissing-include = \"off\"\nunusde = \"off\"\n")
	c.AwaitDiagnostics("heitml.toml", func(list []lsptest.Diagnostic) bool {
		return len(list) == 1 && strings.Contains(list[0].Message, `"unused"`)
	})
	c.Change("page.hei", nil, "<let = >")
	c.AwaitRules("page.hei", "syntax")
	c.Change("heitml.toml", nil, "ignore = [\"page.hei\"]\n")
	c.AwaitRules("heitml.toml")
	c.AwaitRules("page.hei")
}

func TestANewConfigurationMovesTheRoot(t *testing.T) {
	t.Parallel()
	c := start(t, files{"site/lib.hei": envBox, "site/shop/page.hei": usesBox})
	c.Open("site/shop/page.hei", usesBox)
	c.AwaitRules("site/shop/page.hei", "missing-include")
	lsptest.WriteFiles(t, c.Root, files{"site/heitml.toml": ""})
	c.AwaitRules("site/shop/page.hei")
	must(t, os.Remove(filepath.Join(c.Root, "site", "heitml.toml")))
	c.AwaitRules("site/shop/page.hei", "missing-include")
}

func TestALibraryOutsideTheRootBelongsToItsSite(t *testing.T) {
	t.Parallel()
	dir := source.Canonical(t.TempDir())
	const page = "<let x = 1><include part.hei>"
	lsptest.WriteFiles(t, dir, files{"site/heitml.toml": `include = ["../common"]`, "site/page.hei": page, "common/part.hei": ""})
	c := lsptest.StartIn(t, filepath.Join(dir, "site"), object{})
	c.Open("../common/part.hei", "<? x><? y>")
	c.AwaitRules("../common/part.hei", "undeclared-variable")
}

func TestSeveralFolders(t *testing.T) {
	t.Parallel()
	dir := source.Canonical(t.TempDir())
	lsptest.WriteFiles(t, dir, files{"a/lib.hei": envBox, "b/lib.hei": defBox, "c/lib.hei": envBox, "a/x/.keep": "", "b/x/.keep": "", "c/x/.keep": ""})
	folder := func(name string) []object {
		return []object{{"uri": source.URIOf(filepath.Join(dir, name)), "name": name}}
	}
	c := lsptest.StartIn(t, dir, object{"rootUri": nil, "workspaceFolders": append(folder("a"), folder("b")...)})
	for _, name := range []string{"a", "b", "c"} {
		c.Open(name+"/x/page.hei", usesBox)
	}
	c.AwaitRules("a/x/page.hei")
	c.AwaitRules("b/x/page.hei", "def-mismatch")
	c.AwaitRules("c/x/page.hei", "missing-include")
	c.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": folder("c"), "removed": [][]int{{}}}})
	c.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{"removed": folder("a")}})
	c.AwaitRules("c/x/page.hei")
	c.AwaitRules("a/x/page.hei", "missing-include")
}

func TestUnnamedBuffer(t *testing.T) {
	t.Parallel()
	const name = "untitled:Untitled-1"
	c := start(t, files{"lib.hei": defBox})
	c.Open(name, usesBox+"<def own></def><own>")
	c.AwaitRules(name, "def-mismatch")
	if got := definitionURI(t, c, name, position(0, 18)); got != c.URI("lib.hei") {
		t.Errorf("box is in %s", got)
	}
	if got := definitionURI(t, c, name, position(0, len(usesBox)+16)); got != name {
		t.Errorf("own is in %s", got)
	}
	c.Close(name)
	c.AwaitRules(name)
}

func TestAnUnnamedBufferDoesNotMakeASiteOfTheHomeFolder(t *testing.T) {
	home, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	lsptest.WriteFiles(t, home, files{"lib.hei": envBox})
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	t.Chdir(home)
	c := lsptest.StartIn(t, home, object{"rootUri": nil})
	c.Open("untitled:1", usesBox)
	c.AwaitRules("untitled:1", "missing-include")
}

func TestWindowsURIsAreOneFileAndKeepTheirSpelling(t *testing.T) {
	t.Parallel()
	const page, lib = "file:///C:/no%20such%20site/Page.hei", "file:///c%3A/no%20such%20site/lib.hei"
	c := lsptest.StartIn(t, t.TempDir(), object{"rootUri": "file:///C:/no%20such%20site", "capabilities": lsptest.Modern("utf-16")})
	c.Open(lib, envBox)
	c.Open(page, usesBox)
	c.AwaitRules(page)
	if got := definitionURI(t, c, "file:///c%3a/no such site/Page.hei", position(0, 18)); got != lib {
		t.Errorf("box is in %s", got)
	}
	c.Notify("textDocument/didChange", object{
		"textDocument": object{"uri": "file:///C:/no%20such%20site/lib.hei", "version": 1}, "contentChanges": []object{{"text": defBox}},
	})
	if got := c.AwaitRules(page, "def-mismatch").Diagnostics[0].RelatedInformation; got[0].Location.URI != lib {
		t.Errorf("related: %v", got)
	}
}

func TestClosedFilesAreSpelledLikeTheirFolder(t *testing.T) {
	t.Parallel()
	dir := source.Canonical(t.TempDir())
	lsptest.WriteFiles(t, dir, files{"café (1)/lib.hei": envBox})
	root := source.URIOf(dir) + "/caf%c3%a9%20(1)"
	c := lsptest.StartIn(t, dir, object{"rootUri": root + "/", "capabilities": lsptest.Modern("utf-16")})
	c.Open(root+"/page.hei", usesBox)
	if got := definitionURI(t, c, root+"/page.hei", position(0, 18)); got != root+"/lib.hei" {
		t.Errorf("box is in %s", got)
	}
}

func TestPositionsInAnIncludeOfAnyEncoding(t *testing.T) {
	t.Parallel()
	const library = "// größer\r€ <defenv box><defbody></defenv>"
	for _, encoding := range []source.Encoding{source.UTF8, source.UTF8WithMark, source.UTF16LE, source.UTF16BE, source.Windows1252} {
		data, err := source.Encode(library, encoding)
		must(t, err)
		c := lsptest.Start(t, files{"LIB.HEI": string(data)}, nil)
		c.Open("page.hei", usesBox)
		var got []lsptest.Location
		c.Call("textDocument/definition", c.Document("page.hei", "position", position(0, 18)), &got)
		if want := (lsptest.Location{URI: c.URI("LIB.HEI"), Range: *between(1, 10, 1, 13)}); len(got) != 1 || got[0] != want {
			t.Errorf("%v: got %v", encoding, got)
		}
	}
}

func TestAMisreadEncodingIsPointedOut(t *testing.T) {
	t.Parallel()
	c := start(t, files{"right.hei": "gr\xfcn", "damaged.hei": "gr\ufffdn", "misread.hei": "gr\xfcn"})
	c.Open("right.hei", "grün")
	c.Open("damaged.hei", "gr\ufffdn")
	c.Open("misread.hei", "gr\ufffdn")
	if first := string(c.Await("window/showMessage", "")); !strings.Contains(first, "misread.hei is stored as Windows-1252") {
		t.Errorf("got %s", first)
	}
}

func TestTheBundledLibraryCanBeOpened(t *testing.T) {
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	c := start(t, nil)
	c.Open("page.hei", "<include ses.hei><session></session>")
	copied := definitionURI(t, c, "page.hei", position(0, 19))
	path, _ := source.PathOf(copied)
	text, _, err := source.ReadFile(path)
	must(t, err)
	c.Open(copied, text)
	c.AwaitDiagnostics(copied, func(list []lsptest.Diagnostic) bool { return len(list) == 0 })
	var symbols []object
	if c.Call("textDocument/documentSymbol", c.Document(copied), &symbols); len(symbols) == 0 {
		t.Error("it has no outline")
	}
}

func TestOtherFilesAreNotJudged(t *testing.T) {
	t.Parallel()
	c := start(t, nil)
	c.Open("style.css", "<if>")
	var folds any
	if c.Call("textDocument/foldingRange", c.Document("style.css"), &folds); folds != nil || len(c.Pull("style.css")) > 0 {
		t.Error("a style sheet was read as heitml")
	}
	if len(c.Pull("absent.hei")) > 0 {
		t.Error("a file that does not exist has diagnostics")
	}
}

func TestABufferPastTheLimit(t *testing.T) {
	t.Parallel()
	c := start(t, nil)
	c.Open("big.hei", strings.Repeat("x", source.MaxSize+1))
	if d := c.AwaitRules("big.hei", "").Diagnostics[0]; !strings.Contains(d.Message, "16 MiB") {
		t.Errorf("got %+v", d)
	}
	c.Change("big.hei", nil, "<? x>")
	c.AwaitRules("big.hei", "undeclared-variable")
}
