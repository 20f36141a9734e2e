package interp_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

type noFiles struct{}

func (noFiles) Load(_, name string) (*syntax.Source, error) { return nil, errors.New("no " + name) }

func runPartial(t *testing.T, page string) (string, error) {
	var out strings.Builder
	program := interp.CompilePartial(syntax.Parse(syntax.NewSource("page.hei", page), noFiles{}), noFiles{})
	_, err := program.Run(t.Context(), &out, interp.Options{SourceMap: true, Limits: interp.Limits{Steps: 200_000}})
	return out.String(), err
}

const lacking = "<include gone.hei>"

var partialPages = []struct{ page, want, failure string }{
	{lacking + `a<box 1>b</box>c`, `a<box 1>b</box>c`, ""},
	{lacking + `<let n=2; box n "x"; ? n; rule; /box>.`, `<box n "x">2<rule></box>.`, ""},
	{lacking + `<? gl.title>, <? day(1) + "<">, <let x = y>end`, `[gl.title], [day(1) + &#34;&lt;&#34;], end`, ""},
	{lacking + `<defenv frame t>(<? t>:<defbody>)</defenv><frame gl.t>in</frame>`, `([gl.t]:in)`, ""},
	{lacking + `<def f n; ? n; return g(n); /def><for i 1 2><let f(i)></for>.`, `1[return g(n)]2[return g(n)].`, ""},
	{lacking + `a<dbquery q>select <? id><dbrow>row</dbquery>b<if on>x</if>`, `a[dbquery q]b[if on]`, ""},
	{lacking + `<def f; return gone; /def><for i 1 20000><assign s><? f()></assign></for>`, strings.Repeat("[assign s]", 20000), ""},
	{`a<include>gone.hei</include><? x>b`, `a[x]b`, ""},
	{lacking + `<let i=0><while i==0><let i=next()></while>`, ``, "next is not defined"},
	{lacking + `Dear <? ff.name>,`, `Dear `, "field not declared: name"},
	{lacking + `a<? 1/0>b`, `a`, "zero"},
	{`a<? x>b`, `a`, "variable not declared"},
	{`a<let n=1; box n>b`, `a`, "not a tag"},
	{`<defenv frame>(<defbody>)</defenv><frame>a<? 1 +>b</frame>`, `(a`, "expected"},
	{`a<if true>b`, `a`, "never closed"},
	{`a<if false>b<elsif 1 ==>c</if>d`, `a`, "expected"},
	{`a<def f x=><? 1 +></def>b`, `ab`, "expected"},
	{`a</if>b`, `a`, "no open"},
}

func TestPartial(t *testing.T) {
	for _, c := range partialPages {
		got, err := runPartial(t, c.page)
		if got != c.want || (err == nil) != (c.failure == "") || err != nil && !strings.Contains(err.Error(), c.failure) {
			t.Errorf("%s\ngot %.200q, %v; want %.200q, %q", c.page, got, err, c.want, c.failure)
		}
	}
}

// No half-typed page may trip the compiler, which otherwise sees only valid trees.
func TestPartialOfHalfTypedText(t *testing.T) {
	const page = `<defenv box t="x" @o **id ...r; inherit Object; def m a=1+2; return a*this.n; /def; defbody; /defenv>` +
		`<def f a &b; if a > 1; return f(a-1, b); elsif (a); ? a "W3"; else; let b=array(2); /if; /def>` +
		`<box t="y"><m 2><forin k ff><? k[0].x></forin></box><for i 1 2><assign gl.s>x</assign></for>` +
		`<dbquery q>select <? 1 "Q"><dbrow><? q.a><dbempty>-</dbquery><mail to="a" subject=f(1,v)>x</mail>` +
		`<callenv box("z")>c</callenv><writefile name="a">b</writefile><dbdatabase main><while false><break></while>`
	for cut := range len(page) {
		for _, text := range []string{page[:cut], page[:cut] + page[cut+1:], page[:cut] + page[min(cut+5, len(page)):]} {
			for _, head := range []string{"", lacking} {
				_, err := runPartial(t, head+text)
				if errs := syntax.Parse(syntax.NewSource("", text), nil).Errors(); head == "" && len(errs) > 0 && err == nil {
					t.Errorf("no error for %s", text)
				}
			}
		}
	}
}
