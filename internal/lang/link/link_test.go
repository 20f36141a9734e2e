package link

import (
	"fmt"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/syntax"
)

func program(t *testing.T, text string) *Program {
	t.Helper()
	tree := syntax.Parse(syntax.NewSource("page.hei", text), nil)
	if errors := tree.Errors(); len(errors) > 0 {
		t.Fatalf("%s: %v", text, errors)
	}
	return New(tree)
}

// The call with the argument "here" must reach the definition with the parameter "right".
func TestResolve(t *testing.T) {
	for _, text := range []string{
		`<def a wrong></def><a here><def A right></def>`,
		`<def f; def a right; /def; /def><? a(here)>`,
		`<def a wrong></def><def c; inherit Object; def a right; /def; a here; /def>`,
		`<def a right></def><def c; inherit Object; a here; def a wrong; /def; /def>`,
		`<defclass p; def a wrong; /def; /defclass; defclass q; def a right; /def; /defclass; def c; inherit p, q; a here; /def>`,
		`<defclass p; def a wrong; /def; /defclass; def c; inherit p; a here; /def; defclass p; def a right; /def; /defclass>`,
		`<defclass p; def a right; /def; /defclass; def p; inherit p; a here; /def>`,
		`<defenv c; inherit Object; def a right; /def; /defenv><c><a here></c>`,
		`<defenv c; inherit Object; def a wrong; /def; /defenv><c><a here><def a right></def></c>`,
		`<defenv c; inherit Object; def a right; /def; /defenv><c><def a wrong></def></c><c><a here></c>`,
		`<defclass p; inherit q; def a right; /def; /defclass; defclass q; inherit p; a here; /defclass>`,
	} {
		p := program(t, text)
		path := p.Root.Path(strings.Index(text, "here"))
		path = path[:len(path)-3]
		method, _ := p.ScopeAt(path).Resolve(path[len(path)-1])
		if method == nil || method.Signature().Index("right") != 0 {
			t.Errorf("%s: resolved to %+v", text, method)
		}
	}
}

func TestDefclassInheritsItsConstructor(t *testing.T) {
	p := program(t, `<defenv a x; inherit Object; /defenv; defclass b; /defclass; defclass c; inherit a, b; /defclass>`)
	a, b, c := p.Methods[0], p.Methods[1], p.Methods[2]
	if b.Constructor() != nil || c.Constructor() != a || !c.IsEnv() || c.Signature().Index("X") != 0 || !c.Class.Is(b.Class) {
		t.Errorf("b has %v, c has %v", b.Constructor(), c.Constructor())
	}
}

func TestContinueLeavesTheProgramAlone(t *testing.T) {
	first := program(t, `<def a></def><def b></def>`)
	second := first.Continue(first.Root.Continue(syntax.NewSource("more", `<def b></def>`), nil))
	page, continued := first.Top.Class, second.Top.Class
	if continued.Lookup("a") != first.Methods[0] || continued.Lookup("b") != second.Methods[0] || page.Lookup("b") != first.Methods[1] {
		t.Errorf("first %v, second %v", page.Methods(), continued.Methods())
	}
}

func TestBind(t *testing.T) {
	names := [...]string{Missing: "missing", Surplus: "surplus", Unknown: "unknown", Duplicate: "duplicate", NotAssignable: "value"}
	for _, c := range []struct{ params, args, want string }{
		{`a b=1`, `1`, `[0 -1]`},
		{`a b`, `B=1 2`, `[1 0]`},
		{`a b`, `1`, `[0 -1] missing`},
		{`a`, `1 2 3`, `[0] surplus`},
		{`a`, `1 c=2`, `[0] unknown`},
		{`a`, `a=1 2`, `[0] duplicate`},
		{`*a *b`, `x.y 1`, `[0 1] value`},
		{`a @p ...`, `1 2 c=3`, `[0]`},
		{`@p ...`, `c=1 C=2`, `[] duplicate`},
		{``, `c=1`, `[]`},
		{``, `1`, `[] surplus`},
	} {
		p := program(t, "<def t "+c.params+"></def><t "+c.args+">")
		binding := Bind(p.Methods[0].Signature(), p.Root.Root().Child(syntax.Call).Child(syntax.Args))
		got := fmt.Sprint(binding.ByParam)
		for _, problem := range binding.Problems {
			got += " " + names[problem.Kind]
		}
		if got != c.want {
			t.Errorf("%q given %q: got %s, want %s", c.params, c.args, got, c.want)
		}
	}
}
