package project

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/heitml-tools/heitml/syntax"
)

func TestIncludesAreWhatTheParserReads(t *testing.T) {
	for _, c := range []struct {
		text    string
		names   []string
		dynamic bool
	}{
		{text: "prices include tax, see /include here"},
		{text: "/* <include a.hei> <include>b</include> */"},
		{text: "<? \"one\n<include a.hei>\n\">"},
		{text: "<include lib.hei><card \"one\n<include a.hei>\n\">", names: []string{"lib.hei"}},
		{text: `<if true>< include a.hei></if><includeonce name="b c.hei"/>`, names: []string{"a.hei", "b c.hei"}},
		{text: "<def f><include>a.hei</include></def>", dynamic: true},
		{text: `<include; ? "a.hei"; /include/* done */>`, dynamic: true},
	} {
		s := newSite(t, files{"p.hei": c.text, "lib.hei": "<def card a></def>"})
		snap := Open(s.dir)
		file, err := snap.File(s.path("p.hei"))
		must(t, err)
		if got := snap.includesOf(file); !slices.Equal(got.names, c.names) || got.dynamic != c.dynamic {
			t.Errorf("%q: got %+v, want %q, %v", c.text, got, c.names, c.dynamic)
		}
	}
}

func TestExcerptAgreesWithTheWholeText(t *testing.T) {
	pieces := rapid.SampledFrom([]string{
		"<include a.hei>", `<include name="includes/b c.hei"/>`, "<includeonce d/e.hei >", "<includeonce>", "<include>", "</include>",
		"< include f.hei>", "<\\include g.hei>", "<includes h.hei>", "prices include tax", "<include-me>", "<\ninclude j.hei>",
		"/*", "*/", "// ", "\n", "\r", " ", `<td width="5">`, `<? "<include i.hei>">`, "<if true>", "</if>", "don't",
		"<? \"\n<include k.hei>\n\">", "<let a =\n'\n<include l.hei>\n'>", "<? \"\\\"\n<include m.hei>\n\">", "<include\nn.hei>",
	})
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 0, 8).Draw(t, "pieces"), "")
		excerpt, whole := parseExcerpt(text), syntax.Parse(syntax.NewSource("p", text), nil)
		if excerpt != nil && !includesIn(excerpt).equal(includesIn(whole)) {
			t.Fatalf("in %q the excerpt has %+v, the whole %+v", text, includesIn(excerpt), includesIn(whole))
		}
	})
}
