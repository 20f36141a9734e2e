package link

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/syntax"
)

func owners(methods []*Method) string {
	var names []string
	for _, m := range methods {
		names = append(names, m.Owner.Name)
	}
	return strings.Join(names, " ")
}

func TestDispatch(t *testing.T) {
	p := New(syntax.Parse(syntax.NewSource("page.hei", `
		<def shape; inherit Object; /def>
		<def disc; inherit shape; def area; /def; def area; /def; /def>
		<def ring; inherit disc; def AREA; /def; /def>
		<def farm; inherit Object; def area; /def; /def>`), nil))
	for _, c := range []struct {
		question string
		got      []*Method
		want     string
	}{
		{"by name", p.MethodsNamed("Area"), "disc ring farm"},
		{"on a class that has it", p.MethodsOn(p.Class("disc"), "area"), "disc"},
		{"on a class that lacks it", p.MethodsOn(p.Class("shape"), "area"), "disc ring"},
		{"with overrides", p.WithOverrides(p.Class("disc").Lookup("area")), "disc ring"},
	} {
		if got := owners(c.got); got != c.want {
			t.Errorf("%s: got %q, want %q", c.question, got, c.want)
		}
	}
}

func TestMethodAt(t *testing.T) {
	const text = `<? u><def a; inherit Object; def b; ? v; /def; ? w; /def><? x><def c><? y></def><? z>`
	tree := syntax.Parse(syntax.NewSource("page.hei", text), nil)
	p := New(tree)
	for variable, want := range map[string]string{"u": "", "v": "b", "w": "a", "x": "", "y": "c", "z": ""} {
		path := tree.Path(strings.Index(text, "? "+variable) + 2)
		got := ""
		if m := p.MethodAt(path[len(path)-1]); m != nil {
			got = m.Name
		}
		if got != want {
			t.Errorf("%s is in %q, want %q", variable, got, want)
		}
	}
}
