package analysis

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/syntax"
)

// Pages share the work on a library, which must not change what is found.
func TestPagesTogetherEqualPagesAlone(t *testing.T) {
	const methods = 8
	bodies := []string{
		`return 1`, `return "a"`, `return a`, `return ff.x`, `return m@(a)`, `return m@(a) * 2`, `? m@(a) html`,
		`gl.g = a`, `return gl.g`, `ff.x = 1`, `dbupdate; ? a; /dbupdate`, `m@ ff.y`, `return len(a)`, `? b`,
	}
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 2))
		define := func(name string, callable int) string {
			body := strings.ReplaceAll(bodies[random.IntN(len(bodies))], "@", fmt.Sprint(random.IntN(callable)))
			return "<def " + name + " a; " + body + "; /def>\n"
		}
		var library, callAll strings.Builder
		library.WriteString("<def m0 a; return 1; /def>") // which pages may redefine
		for i := 1; i < methods; i++ {
			library.WriteString(define(fmt.Sprint("m", i), i+1))
			fmt.Fprintf(&callAll, "<? m%d(ff.z) html>", i)
		}
		together, alone := site{"lib.hei": syntax.NewSource("lib.hei", library.String())}, map[string]bool{}
		for i := range 5 {
			name := fmt.Sprintf("page%d.hei", i)
			own := []string{"", "", define("m0", methods), define("len", methods)}[random.IntN(4)]
			together[name] = syntax.NewSource(name, "<include lib.hei>"+own+callAll.String())
			maps.Copy(alone, placesOf(t, site{"lib.hei": together["lib.hei"], name: together[name]}))
		}
		if diff := cmp.Diff(alone, placesOf(t, together)); diff != "" {
			t.Fatalf("seed %d:\n%s\n%s", seed, library.String(), diff)
		}
	}
}

func placesOf(t *testing.T, s site) map[string]bool {
	t.Helper()
	places := map[string]bool{}
	for _, f := range s.check(t, Options{Severities: map[string]Severity{"unused": Off}}) {
		places[fmt.Sprint(f.Source.Name(), " ", f.Start, " ", f.Rule)] = true
	}
	return places
}
