package flow

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

const (
	seed   = `create table tea (id int, name text); create view sizes as select id, count(*) from tea;`
	pots   = `<def pot @this size; inherit Object; def fill; this.level = 1; /def; return this; /def>`
	record = `<let o = emptytuple; o.a = 1>`
	unsure = "not known"
	asked  = `<? o.asked>`
)

// inferObject returns the page's inference and what stands before ".asked".
func inferObject(t *testing.T, text string) (*Inference, syntax.Node) {
	t.Helper()
	tree := syntax.Parse(syntax.NewSource("page.hei", text), nil)
	schema := sqltext.Schema{}
	schema.Apply(sqltext.ReadScript("seed.sql", seed))
	path := tree.Path(strings.Index(text, ".asked"))
	return Infer(t.Context(), link.New(tree), func(string) sqltext.Schema { return schema }), path[len(path)-2].Expr(0)
}

func query(sql string) string { return `<dbquery o>` + sql + `<dbrow>` + asked + `</dbquery>` }

func TestMembers(t *testing.T) {
	for text, want := range map[string]string{
		record + asked: "a asked",
		record + `<? o.read><let p = (o)><? p.asked>`:                          "asked a",
		`<let gl.a = 1><? gl.read><? gl.asked>`:                                "a",
		pots + `<let o = pot(1)>` + asked:                                      "size level asked fill",
		pots + `<let l = array(0); ArAppend(l, pot(1))><? l[0].asked>`:         "size level fill",
		`<def f p><? p.asked></def><def g *v; /def>` + record + `<g o.b; f o>`: "asked a b",
		query(`select *, 1 as n from tea`):                                     "id name n asked",
	} {
		in, object := inferObject(t, text)
		var names []string
		for _, member := range in.Members(object) {
			names = append(names, member.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestAllFields(t *testing.T) {
	for _, c := range [][2]string{
		{record + asked, "a"},
		{record + `<let other = emptytuple; other.b = 1; o[0] = 2; ? len(o)>` + asked, "a"},
		{record + `<let p = o; p["B"] = 1><assign p.c>x</assign>` + asked, "B a c"},
		{record + `<def f p; p.b = 1; /def; def g *v; /def; f o; g o.c>` + asked, "a b c"},
		{record + `<def f; p.b = 1; /def; f p=o>` + asked, "a b"},
		{record + `<def f; return gl.kept; /def; gl.kept = o; let f().b = 1>` + asked, "a b"},
		{record + `<let box = emptytuple; box.in = o; box[0].b = 1>` + asked, "a b"},
		{record + `<let l = array(0); ArAppend(l, o); forin e l; e.b = 1; /forin>` + asked, "a b"},
		{record + `<let default(nothing, (1, o)).b = 1>` + asked, "a b"},
		{`<def f @o a ...>` + asked + `</def><f 1 b=2>`, "a b"},
		{`<let gl.a = 1; def f; gl.b = 1; /def; ? gl.asked>`, "a b"},
		{`<def c **id; inherit Object; /def; c "b"; page.a = 1; ? page.asked>`, "a b"},
		{`<def c **id; inherit Object; this.a = 1; /def; c o>` + asked, "a"},
		{pots + `<let o = pot(1)>` + asked, "level size"},
		{pots + `<defclass jug; inherit pot; def tip; this.angle = 1; /def; /defclass; o = jug(1)>` + asked, "angle level size"},
		{`<def c; inherit Object; creator.b = 1; /def; def d; inherit Object; c; return this; /def; o = d()>` + asked, "b"},
		{query(`select name, count(*) as n from nowhere where id = <? ff.id "Q">`), "n name"},
		{query(`select * from tea <if true>where id = 1</if>`), "id name"},
		{query(`select * from tea <? ff.rest>`), unsure},
		{query(`select * from tea where 1 <if true>and id = 1</if>`), "id name"},

		{record + `<let o[ff.name] = 1>` + asked, unsure},
		{record + `<let TuMerge(o, ff)>` + asked, unsure},
		{record + `<let TuName(o[0], "b")>` + asked, unsure},
		{record + `<let se.box.in = o>` + asked, unsure},
		{record + `<let o = ff.address>` + asked, unsure},
		{record + `<let elsewhere(o)>` + asked, unsure},
		{record + `<include><? ff.name></include>` + asked, unsure},
		{record + `<include missing.hei>` + asked, unsure},
		{record + pots + `<let pot(1)[ff.name](o)>` + asked, unsure},
		{`<def uncalled o>` + asked + `</def>`, unsure},
		{`<let se.a = 1; ? se.asked>`, unsure},
		{query(`select * from nowhere`), unsure},
		{query(`select * from tea, nowhere`), unsure},
		{query(`select * from sizes`), unsure},
		{query(`select id as "<? ff.name>" from tea`), unsure},
		{query(`select id, count(*) from tea`), unsure},
		{query(`select <? ff.list> as n from tea`), unsure},
		{query(`select <if true>id<else>name</if> from tea`), "id name"},
	} {
		in, object := inferObject(t, c[0])
		names, known := in.AllFields(object)
		got := strings.Join(names, " ")
		if !known {
			got = unsure
		}
		if got != c[1] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[1])
		}
	}
}
