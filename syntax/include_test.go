package syntax

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func allErrors(page *Tree) (errors []Error) {
	for tree := range page.WithIncludes() {
		errors = append(errors, tree.Errors()...)
	}
	return errors
}

func TestIncludesShareTheTableOfTags(t *testing.T) {
	site := filesOf("page.hei", `<def own></def><lent><include sub/lib.hei /><lent>`, "sub/lib.hei", `<own><def lent></def>`)
	page := Parse(site["page.hei"], site)
	if got := outline(page.Root()); !strings.HasSuffix(got, `'<lent>' Include(include sub/lib.hei) / Call(lent)}`) {
		t.Error(got)
	}
	if got := outline(page.Root().Child(Include).Included().Root()); !strings.HasPrefix(got, `{Call(own)`) {
		t.Error(got)
	}
}

func TestIncludeOnce(t *testing.T) {
	site := filesOf("plain.hei", "", "guarded.hei", "<includeonce><include guarded.hei>")
	for text, want := range map[string]int{
		`<include plain.hei><include plain.hei>`:              2,
		`<include plain.hei><includeonce name="plain.hei">`:   1,
		`<include guarded.hei><include name="guarded.hei" />`: 1,
	} {
		page := Parse(NewSource("page.hei", text), site)
		if got := len(slices.Collect(page.Includes())); got != want || allErrors(page) != nil {
			t.Errorf("%s: %d includes, errors %v", text, got, allErrors(page))
		}
	}
}

func TestIncludeLimits(t *testing.T) {
	chain := func(length, copies int) files {
		site := filesOf(fmt.Sprint(length), "")
		for i := range length {
			site[fmt.Sprint(i)] = NewSource(fmt.Sprint(i), strings.Repeat(fmt.Sprintf("<include %d>", i+1), copies))
		}
		return site
	}
	for want, site := range map[string]files{
		"cycle (0 -> 1 -> 0)": filesOf("0", "<include 1>", "1", "<include 0>"),
		"limit of 100":        chain(101, 1),
		"limit of 20000":      chain(60, 2),
	} {
		errors := allErrors(Parse(site["0"], site))
		if len(errors) == 0 || errors[0].Kind != IncludeCycle || !strings.Contains(errors[0].Message, want) {
			t.Errorf("want %q, got %v", want, errors)
		}
	}
}

func TestALibraryIsParsedOnce(t *testing.T) {
	site := filesOf("base.hei", "<def logo></def>", "lib.hei", "<includeonce base.hei>"+strings.Repeat("<def a><logo><b></def>", 100))
	libraryOf := func(page string) *Tree {
		return slices.Collect(Parse(NewSource("page.hei", page+"<include lib.hei>"), site).Includes())[0]
	}
	first := libraryOf("")
	if other := libraryOf("<def unrelated></def>"); other.parse != first.parse || other.reparsed > 30 {
		t.Errorf("a tag that the library never names made it reparse %d bytes", other.reparsed)
	}
	if other := libraryOf("<def b></def>"); !strings.Contains(outline(other.Root()), "Call(b)") {
		t.Error("the library does not see its includer's tag")
	}
	if again := libraryOf(""); again.parse != first.parse {
		t.Error("the first parse was forgotten")
	}
}

func TestContinue(t *testing.T) {
	site := filesOf("lib.hei", "<includeonce><def lent></def>")
	page := Parse(NewSource("page.hei", "<include lib.hei><def c; inherit Object; def hidden; /def; /def>"), site)
	second := page.Continue(NewSource("a", "<def late></def>"), site).Continue(NewSource("b", "<lent><c><late><hidden>"), site)
	if got := outline(second.Root()); got != `{Call(lent) Call(c) Call(late) '<hidden>'}` {
		t.Error(got)
	}
	if got := outline(page.Continue(NewSource("c", "<late>"), site).Root()); got != `{'<late>'}` {
		t.Errorf("continuing changed the page: %s", got)
	}
	if got := page.Continue(site["lib.hei"], site).Text(); got != "" {
		t.Errorf("a file with includeonce was read twice: %s", got)
	}
}
