package flow

// The facts are tested through the rules of package analysis.

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// inferAt returns the page's types and the path to its last "x".
func inferAt(t *testing.T, text string) (*Types, []syntax.Node) {
	t.Helper()
	tree := syntax.Parse(syntax.NewSource("page.hei", text), nil)
	return InferTypes(t.Context(), link.New(tree)), tree.Path(strings.LastIndex(text, "x"))
}

func TestTypesOf(t *testing.T) {
	for text, want := range map[string]string{
		`<let x = 1 + 2.5>`: "real",
		`<let x = 1><while ff.a == ""><? x><let x = "a" + x>`: "integer or string",
		`<def f x=null></def><f 1>`:                           "integer or null",
		`<def g x></def><def f a; g a; f a; /def><f "s">`:     "string",
		`<def f x></def>`:                                     "any",
		`<def c; inherit Object; return this; /def; x = c()>`: "object c",
	} {
		types, path := inferAt(t, text)
		inferred, class := types.Of(path[len(path)-1])
		got := inferred.String()
		if class != nil {
			got += " " + class.Name
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestDeclared(t *testing.T) {
	for text, want := range map[string][2]Certainty{
		`<let x = 1>`: {Never, Always},
		`<if ff.a == ""><let x = 1></if><let x = 2>`: {Sometimes, Always},
		`<include>a</include><? x "D">`:              {Sometimes, Sometimes},
	} {
		types, path := inferAt(t, text)
		if before, after := types.Declared(path[1], "X"); [2]Certainty{before, after} != want {
			t.Errorf("%s: got %v and %v", text, before, after)
		}
	}
}
