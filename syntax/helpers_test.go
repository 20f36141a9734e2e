package syntax

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// files is a Loader over a fixed set of sources.
type files map[string]*Source

func (f files) Load(_, name string) (*Source, error) {
	if src := f[name]; src != nil {
		return src, nil
	}
	return nil, fmt.Errorf("no file %s", name)
}

func filesOf(namesAndTexts ...string) files {
	f := files{}
	for i := 0; i < len(namesAndTexts); i += 2 {
		f[namesAndTexts[i]] = NewSource(namesAndTexts[i], namesAndTexts[i+1])
	}
	return f
}

func parseText(text string) *Tree { return Parse(NewSource("page.hei", text), nil) }

// outline shows a tree without separators and trivia: text in quotes, blocks in braces.
func outline(n Node) string {
	switch {
	case n.Kind() == Text:
		return "'" + n.Text() + "'"
	case n.Kind() == Skipped:
		return "skipped:" + n.Text()
	case n.IsLeaf() || n.Kind() == EndTag:
		return n.Text()
	}
	var parts []string
	for child := range n.Children() {
		switch kind := child.Kind(); {
		case kind.IsTrivia(), kind == Open, kind == Close, kind == Semicolon, kind == Escape, kind == EditorEscape:
		case (kind == Args || kind == Params) && child.Text() == "":
		default:
			parts = append(parts, outline(child))
		}
	}
	if n.Kind() == Block {
		return "{" + strings.Join(parts, " ") + "}"
	}
	return n.Kind().String() + "(" + strings.Join(parts, " ") + ")"
}

// dump shows everything about a tree that a caller can observe.
func dump(t *Tree) string {
	var b strings.Builder
	for tree := range t.WithIncludes() {
		tree.Root().Walk(func(n Node) bool {
			fmt.Fprintln(&b, n.Kind(), n.Start(), n.End(), len(n.elements()), n.element.flags&^pinned, n.IncludedName())
			return true
		})
		fmt.Fprintf(&b, "%#v\n", append([]Error{}, tree.Errors()...))
	}
	return b.String()
}

type failer interface {
	Helper()
	Fatalf(string, ...any)
}

func checkInvariants(t failer, tree *Tree) {
	t.Helper()
	var leaves strings.Builder
	tree.Root().Walk(func(n Node) bool {
		if n.IsLeaf() {
			if n.Text() == "" || n.Start() != leaves.Len() {
				t.Fatalf("%q: leaf %v at %d is empty or misplaced", tree.Text(), n.Kind(), n.Start())
			}
			leaves.WriteString(n.Text())
		}
		return true
	})
	if leaves.String() != tree.Text() {
		t.Fatalf("the leaves of %q add up to %q", tree.Text(), leaves.String())
	}
	for _, e := range tree.Errors() {
		if e.Start < 0 || e.End < e.Start || e.End > len(tree.Text()) || e.Message == "" || strings.Contains(e.Message, "%!") && !strings.Contains(tree.Text(), "%") {
			t.Fatalf("%q: bad error %+v", tree.Text(), e)
		}
	}
	if tree.Root().HasError() != (len(tree.parse.errors) > 0) {
		t.Fatalf("%q: HasError is %v, errors are %v", tree.Text(), tree.Root().HasError(), tree.Errors())
	}
}

func samples(t testing.TB) []string {
	t.Helper()
	paths, _ := filepath.Glob("testdata/*.hei")
	if len(paths) == 0 {
		t.Fatal("no samples")
	}
	var texts []string
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(data))
	}
	return texts
}

func sampleLibraries() files {
	return filesOf(
		"lib.hei", `<includeonce><def money n><? n ".2"></def><defenv panel><defbody></defenv><box>x</box>`,
		"more.hei", `<include lib.hei><def b><money 1></def>`,
	)
}

// longPage is one layout call around the given number of lines.
func longPage(lines int) string {
	var b strings.Builder
	b.WriteString("<def stars count max=5><i><? count> of <? max></i></def>\n" +
		"<defenv review author><article><h3><? author></h3><defbody></article></defenv>\n" +
		"<defenv layout><html><body><defbody></body></html></defenv>\n<layout>\n")
	for i := range lines / 10 {
		fmt.Fprintf(&b, `<review author="Reader %d">
  <let votes%[1]d = %[1]d * 7; score = votes%[1]d %% 5>
  <p class="summary">Review %[1]d is <a href="/reviews/%[1]d.html">here in full</a>, with photos.</p>
  <if score == 0>
    <em class="none">not rated yet</em>
  <else>
    <em class="rated"><stars score></em>
  </if>
  <ol><li>taste</li><li>price</li><li><? votes%[1]d></li></ol>
</review>
`, i)
	}
	return b.String() + "</layout>\n"
}
