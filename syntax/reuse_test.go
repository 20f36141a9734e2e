package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"
)

var snippets = []string{
	"", "", "x", " ", "\n", "<", ">", ";", "/", `"`, "'", "(", ")", "=", ".", `\`, "/*", "*/", "// ", "<%", "%>", "ä", "\xff",
	"<if a>", "<else>", "</if>", "<? a>", "<def b>", "</def>", "<defenv box>", "</defenv>", "<def li></def>", "<box>", "</box>",
	"<item>", "</panel>", "<panel>", "; defhtml", "; defautoclose", "<inherit menu>", "; inherit Object", "<menu>", "</menu>",
	"<include lib.hei>", "<include more.hei>", "<includeonce>", "<dbrow>", "<step>", "env",
}

func checkEqualsFreshParse(t *testing.T, site files) {
	t.Helper()
	fresh := files{}
	for name, src := range site {
		fresh[name] = NewSource(name, src.Text())
	}
	tree := Parse(site["page.hei"], site)
	checkInvariants(t, tree)
	if dump(tree) != dump(Parse(fresh["page.hei"], fresh)) {
		t.Fatalf("the reparse differs from a fresh parse of\n%s\nwith\n%s", tree.Text(), site["lib.hei"].Text())
	}
}

func TestReparseEqualsFreshParse(t *testing.T) {
	texts := append(samples(t), longPage(30))
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		site := sampleLibraries()
		site["page.hei"] = NewSource("page.hei", texts[seed%uint64(len(texts))])
		first := Parse(site["page.hei"], site)
		firstDump := dump(first)
		for range 12 {
			name := []string{"page.hei", "page.hei", "page.hei", "lib.hei"}[random.IntN(4)]
			old := site[name].Text()
			start, text := random.IntN(len(old)+1), snippets[random.IntN(len(snippets))]
			end := min(start+random.IntN(2)*random.IntN(12), len(old))
			site[name] = site[name].Edit(start, end, text)
			if random.IntN(4) == 0 {
				continue // several edits before the next parse
			}
			checkEqualsFreshParse(t, site)
			if random.IntN(2) == 0 { // undo, so that not every text is broken
				site[name] = site[name].Edit(start, start+len(text), old[start:end])
				checkEqualsFreshParse(t, site)
			}
		}
		if dump(first) != firstDump {
			t.Fatalf("seed %d: edits changed an old tree", seed)
		}
	}
}

func TestAnEditReparsesLittle(t *testing.T) {
	page := longPage(10_000)
	library := strings.Repeat("<def a><? 1></def>\n", 500) + "<def b><? votes500 ></def>" + strings.Repeat("<def c><? 1></def>\n", 500)
	for _, c := range []struct{ name, text, before, insert string }{
		{"text", page, "Review 500 is", "x"},
		{"expression", page, "votes500 %", "1 + "},
		{"new block", page, "Review 500 is", "<if a>b</if>"},
		{"half-typed tag", page, "Review 500 is", "<? ("},
		{"unclosed block", page, "Review 500 is", "<while a>"},
		{"body of a definition", page, " of <? max>", "x"},
		{"library", library, "votes500", "x"},
	} {
		src := NewSource("page.hei", c.text)
		Parse(src, nil)
		at := strings.Index(c.text, c.before)
		if tree := Parse(src.Edit(at, at, c.insert), nil); tree.reparsed > 400 {
			t.Errorf("%s: reparsed %d of %d bytes", c.name, tree.reparsed, len(c.text))
		}
	}
}

func TestADefinitionChangesHowLaterTagsAreRead(t *testing.T) {
	site := filesOf("page.hei", "<include lib.hei><if a><u 1></if>", "lib.hei", "<def v n></def>")
	for _, c := range []struct{ name, want string }{{"v", "'<u 1>'"}, {"u", "Call(u"}, {"w", "'<u 1>'"}} {
		site["lib.hei"] = site["lib.hei"].Edit(5, 6, c.name)
		if got := outline(Parse(site["page.hei"], site).Root()); !strings.Contains(got, c.want) {
			t.Errorf("with <def %s>: %s", c.name, got)
		}
	}
}

func FuzzReparse(f *testing.F) {
	for _, text := range samples(f) {
		f.Add(text, uint16(200), uint8(3), "<def b>")
	}
	f.Fuzz(func(t *testing.T, text string, at uint16, length uint8, insert string) {
		site := sampleLibraries()
		site["page.hei"] = NewSource("page.hei", text)
		Parse(site["page.hei"], site)
		start := int(at) % (len(text) + 1)
		end := min(start+int(length), len(text))
		site["page.hei"] = site["page.hei"].Edit(start, end, insert)
		checkEqualsFreshParse(t, site)
		site["page.hei"] = site["page.hei"].Edit(start, start+len(insert), text[start:end])
		checkEqualsFreshParse(t, site)
	})
}

func TestAPageOutlivesChangesToItsLibrary(t *testing.T) {
	site := filesOf("page.hei", "<include lib.hei>"+strings.Repeat("<u><? 1>", 100), "lib.hei", "")
	first := Parse(site["page.hei"], site)
	site["lib.hei"] = site["lib.hei"].Edit(0, 0, "<def unused></def>")
	if !Parse(site["page.hei"], site).ReadsLike(first) {
		t.Error("a definition that the page never names changed its nodes")
	}
	site["lib.hei"] = site["lib.hei"].Edit(0, 0, "<def u></def>")
	if Parse(site["page.hei"], site); len(site["page.hei"].parses) != 1 {
		t.Errorf("the page keeps %d parses", len(site["page.hei"].parses))
	}
}

// BenchmarkReparse changes one character in the page of BenchmarkParse. Like
// that, "parse" is given its text; "edit+parse" also copies the text to make it.
func BenchmarkReparse(b *testing.B) {
	page := longPage(10_000)
	at := strings.Index(page, "Review 500 is")
	texts := [2]string{page[:at] + "x" + page[at+1:], page}
	run := func(edit func(src *Source, text string) *Source) func(*testing.B) {
		return func(b *testing.B) {
			src := NewSource("page.hei", page)
			Parse(src, nil)
			for i := 0; b.Loop(); i++ {
				src = edit(src, texts[i%2])
				Parse(src, nil)
			}
		}
	}
	b.Run("parse", run(func(src *Source, text string) *Source { return src.edited(text, at, at+1, 1) }))
	b.Run("edit+parse", run(func(src *Source, text string) *Source { return src.Edit(at, at+1, text[at:at+1]) }))
}
