package planted

import (
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/source"
)

var everywhere = flag.Bool("everywhere", false, "plant every mistake, not a sample of each kind")

// perKind is how many mistakes of each kind are planted in each site.
const perKind = 6

// mayBeMissed holds the kinds of which some mistakes are beyond the check, with the reason. All others must be found.
var mayBeMissed = map[string]string{
	"= for ==":                       "the type of what is assigned may not be known",
	"argument left out":              "default takes any number",
	"argument too many":              "default takes any number",
	"conversion left out":            "a parameter has the types of all its arguments",
	"def for defenv, or the reverse": "a method may be called on an object whose class is not known",
	"misspelt field or method":       "an object has the fields that any path assigns, and ff those of any request",
	"number in quotes":               "a variable or field has the types of all that is assigned to it",
}

// minOncePercent is how many of the mistakes must have exactly one finding.
const minOncePercent = 85

// visits holds, for each example site, the requests that show whether a mistake makes a page fail.
var visits = map[string][]struct{ page, query string }{
	"guestbook": {
		{"index.hei", ""}, {"index.hei", "page=2"}, {"index.hei", "search=zzz"}, {"index.hei", "search=e&page=9"},
		{"index.hei", "name=&place=&message="}, {"index.hei", "name=Ada&place=Leeds&message=Hello"},
	},
	"nursery": {
		{"index.hei", ""}, {"search.hei", "q=bees"}, {"plants/index.hei", ""}, {"plants/index.hei", "available=1"},
		{"plants/plant.hei", "id=sage"}, {"plants/plant.hei", ""},
		{"order.hei", ""}, {"order.hei", "id=fern&quantity=8"}, {"order.hei", "id=fern&quantity=99"},
	},
}

// A tally counts the mistakes of one kind.
type tally struct{ failing, found, foundOnce int }

func (t *tally) add(findings int) {
	t.failing++
	t.found += min(findings, 1)
	if findings == 1 {
		t.foundOnce++
	}
}

func TestCheckFindsWhatMakesAPageFail(t *testing.T) {
	tallies, total := map[string]*tally{}, tally{}
	for _, name := range slices.Sorted(maps.Keys(visits)) {
		s := openSite(t, name)
		if s.fails(s.snap) || len(s.check(s.snap)) > 0 {
			t.Fatalf("%s is not sound as it is", name)
		}
		for _, p := range s.plantings() {
			snap := s.snap.WithBuffer(p.file.Source.Name(), source.Apply(p.file.Text(), p.edits))
			if !s.fails(snap) {
				continue
			}
			findings := s.check(snap)
			if tallies[p.kind] == nil {
				tallies[p.kind] = new(tally)
			}
			tallies[p.kind].add(len(findings))
			total.add(len(findings))
			if len(findings) == 0 && mayBeMissed[p.kind] == "" {
				t.Errorf("%s: no finding", p)
			} else if len(findings) != 1 {
				t.Logf("%s: %s", p, describe(findings))
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(tallies)) {
		t.Logf("%-32s %+v", kind, *tallies[kind])
	}
	t.Logf("%-32s %+v", "all", total)
	if total.failing < 100 || total.foundOnce*100 < total.failing*minOncePercent {
		t.Errorf("of %d mistakes that make a page fail, %d have one finding; want %d%%", total.failing, total.foundOnce, minOncePercent)
	}
}

func describe(findings []analysis.Finding) (rules []string) {
	for _, f := range findings {
		rules = append(rules, f.Rule+" "+f.Source.Text()[f.Start:min(f.End, f.Start+20)])
	}
	return rules
}

type site struct {
	t    *testing.T
	name string
	snap *project.Snapshot
	host *host.Site
}

func openSite(t *testing.T, name string) *site {
	root, err := filepath.Abs(filepath.Join("../../../examples", name))
	if err != nil {
		t.Fatal(err)
	}
	s := &site{t, name, project.Open(root), host.NewSite(host.Options{})}
	t.Cleanup(s.host.Close)
	return s
}

func (s *site) fails(snap *project.Snapshot) bool {
	for _, visit := range visits[s.name] {
		request := host.Request{Page: filepath.Join(snap.Root(), visit.page), Fields: host.ParseQuery(snap, visit.query)}
		if s.host.Replay(s.t.Context(), io.Discard, snap, request, nil).Err != nil {
			return true
		}
	}
	return false
}

// check returns the errors and warnings.
func (s *site) check(snap *project.Snapshot) []analysis.Finding {
	findings, err := sitecheck.Check(s.t.Context(), snap, snap.Files())
	if err != nil {
		s.t.Fatal(err)
	}
	return slices.DeleteFunc(findings, func(f analysis.Finding) bool { return f.Severity == analysis.Hint })
}

// A planting is a mistake in a file.
type planting struct {
	mistake
	file *project.File
}

func (p planting) String() string {
	edit := p.edits[0]
	line := p.file.Mapper.Position(edit.Start, source.Chars).Line + 1
	return fmt.Sprintf("%s:%d: %s, %q for %q", filepath.Base(p.file.Source.Name()), line, p.kind, edit.Text, p.file.Text()[edit.Start:edit.End])
}

func (s *site) plantings() (all []planting) {
	for _, name := range s.snap.Files() {
		file, err := s.snap.File(name)
		if err != nil {
			s.t.Fatal(err)
		}
		tree, _ := s.snap.TreeOf(name)
		for _, m := range mistakesIn(tree) {
			all = append(all, planting{m, file})
		}
	}
	if *everywhere {
		return all
	}
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	taken := map[string]int{}
	return slices.DeleteFunc(all, func(p planting) bool {
		taken[p.kind]++
		return taken[p.kind] > perKind
	})
}
