package interp_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

func variableFindings(t *testing.T, tree *syntax.Tree) []analysis.Finding {
	t.Helper()
	findings, err := analysis.Check(t.Context(), []*syntax.Tree{tree}, analysis.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(findings, func(f analysis.Finding) bool {
		return f.Rule != "undeclared-variable" && f.Rule != "maybe-undeclared"
	})
}

// withUnrelatedConditions makes each if and elsif depend on a request field of its own.
func withUnrelatedConditions(site progen.Site, seed uint64) progen.Site {
	random, fields := rand.New(rand.NewPCG(seed, 0)), 0
	changed := maps.Clone(site)
	for tree := range site.Parse().WithIncludes() {
		var conditions []syntax.Node
		tree.Root().Walk(func(n syntax.Node) bool {
			if (n.Kind() == syntax.If || n.Kind() == syntax.Clause) && n.Expr(0).Exists() {
				conditions = append(conditions, n.Expr(0))
			}
			return true
		})
		text := tree.Text()
		for _, old := range slices.Backward(conditions) {
			fields++
			test := []string{"isdecl", "!isdecl"}[random.IntN(2)]
			text = fmt.Sprintf("%s %s(ff.c%d)%s", text[:old.Start()], test, fields, text[old.End():])
		}
		changed[tree.Name()] = text
	}
	return changed
}

// If check finds nothing about variables, no variable is undeclared at run time.
// That holds where the request decides the conditions, each apart from the others.
// Check does not work out those that constants decide or that may be related, and says nothing of them.
func TestCheckPredictsUndeclaredVariables(t *testing.T) {
	clean, failed := 0, 0
	for seed := range uint64(1500) {
		site := progen.Generate(seed, progen.Options{Statements: 2 + int(seed%12), Undeclared: true})
		site = withUnrelatedConditions(site, seed)
		tree := site.Parse()
		program, err := interp.Compile(tree, site)
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, site)
		}
		_, err = program.Run(t.Context(), io.Discard, interp.Options{})
		switch quiet := len(variableFindings(t, tree)) == 0; {
		case err != nil && (quiet || !errors.Is(err, interp.ErrUndeclared)):
			t.Fatalf("seed %d: check says nothing of %v\n%s", seed, err, site)
		case err != nil:
			failed++
		case quiet:
			clean++
		}
	}
	if clean < 100 || failed < 100 {
		t.Errorf("%d clean and %d failing programs are too few to show anything", clean, failed)
	}
}

// The linter and the interpreter agree on the ways to declare that generated
// programs lack: check warns of every failing read, and errs about no other.
func TestCheckAgreesOnDeclarations(t *testing.T) {
	for _, page := range []string{
		`<for i 2 1></for><? i>`,
		`<for i 1 2><forsep><? i></for><? i>`,
		`<forin v gl></forin><? v>`,
		`<dbquery r>select * from teas<dbtop><? r><dbhead><? r><dbrow><? r><dbfoot><? r></dbquery><? r>`,
		`<dbquery r>select * from nothing<dbempty><? r></dbquery>`,
		`<dbquery r>select * from nothing</dbquery><? r>`,
		`<dbquery r>select * from teas<dbrow><let a=b><dbtop><let b=1><dbfoot><? a></dbquery>`,
		`<def c **id; inherit Object; ? id; /def><c v>`,
		`<def c **id; inherit Object; /def><c v><? v>`,
		`<def f a=b b=1></def><f>`,
		`<def f a=b b=1></def><f b=2>`,
		`<def f @p a; ? a; /def><f 1>`,
		`<def f ...; ? a; /def><f a=1>`,
		`<def f *a></def><f v><? v>`,
		`<defenv e *a></defenv><e v></e><? v>`,
		`<defenv e; if false; defbody; /if; /defenv><e><let v=1></e><? v>`,
		`<for i 1 1><assign s><break></assign></for><? s>`,
		`<? isdecl(gl[k])>`,
		`<? v "D"><? default(v.a.b, 1)><? (v) "D">`,
		`<let gl[k=1+""]=k>`,
		`<let gl[k]=(k="a")>`,
		`<let gl.f="D"><? (v=1) gl.f><? (f="x", 1) f>`,
		`<? 1 furl><dbdatabase archive>`,
	} {
		_, _, err := runNamed(t.Context(), "page.hei", page, interp.Options{Databases: new(shopDatabase)})
		findings := variableFindings(t, syntax.Parse(syntax.NewSource("page.hei", page), nil))
		certain := slices.ContainsFunc(findings, func(f analysis.Finding) bool { return f.Severity == analysis.Error })
		if fails := errors.Is(err, interp.ErrUndeclared); fails && len(findings) == 0 || !fails && (certain || err != nil) {
			t.Errorf("%s: runs with error %v, and check has %d findings (certain: %v)", page, err, len(findings), certain)
		}
	}
}
