package interp_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// A meddler tries at each step to change all it can through watches.
type meddler struct {
	t     *testing.T
	stops map[syntax.Node]bool
}

func (m meddler) Step(run probe.Run, step *probe.Step) bool {
	if site := step.Site; site.Kind != probe.Entry && !m.stops[site.Node] {
		m.t.Errorf("Stops lacks %q", site.Node.Text())
	}
	call := step.Number % run.Depth()
	if _, err := run.Evaluate(call, "TuAssign(gl, array(3))"); err != nil {
		m.t.Error(err)
	}
	for _, local := range run.Locals(call) {
		if local.Value.Len() > 0 {
			_, _ = run.Evaluate(call, "TuDelField("+local.Name+", 0)")
		}
	}
	return true
}

func (meddler) Failed(probe.Run, *probe.Step, error) {}

func TestObservingChangesNothing(t *testing.T) {
	for seed := range uint64(150) {
		site := progen.Generate(seed, progen.Options{Statements: 8, Undeclared: seed%3 == 0})
		page := site.Parse()
		observer := meddler{t, map[syntax.Node]bool{}}
		for tree := range page.WithIncludes() {
			for _, stop := range probe.Stops(tree) {
				observer.stops[stop.Node] = true
			}
		}
		program, err := interp.Compile(page, site)
		if err != nil {
			t.Fatal(err)
		}
		var plain, observed strings.Builder
		opts := interp.Options{SourceMap: seed%2 == 0}
		want, wantErr := program.Run(t.Context(), &plain, opts)
		got, err := program.Run(probe.With(t.Context(), observer), &observed, opts)
		if plain.String() != observed.String() || fmt.Sprint(err) != fmt.Sprint(wantErr) || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: prints %q with %v, want %q with %v\n%s", seed, &observed, err, &plain, wantErr, site)
		}
	}
}

// A depthLog notes the depth of the stack at each step.
type depthLog struct{ depths []int }

func (l *depthLog) Step(run probe.Run, _ *probe.Step) bool {
	l.depths = append(l.depths, run.Depth())
	return true
}

func (*depthLog) Failed(probe.Run, *probe.Step, error) {}

func TestStackOfPartialPageSurvivesSkips(t *testing.T) {
	text := `<include gone.hei><def f; dbquery; ? unknown; /dbquery; /def><assign s><f></assign><? 1>`
	page := syntax.Parse(syntax.NewSource("page.hei", text), progen.Site{})
	var log depthLog
	_, err := interp.CompilePartial(page, nil).Run(probe.With(t.Context(), &log), &strings.Builder{}, interp.Options{})
	if got, want := fmt.Sprint(log.depths), "[1 1 1 2 2 1]"; err != nil || got != want {
		t.Errorf("the depths are %s with %v, want %s", got, err, want)
	}
}
