package lsptest

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"reflect"
	"slices"
	"strings"
)

// checkFile checks the markers that must be complete for a file.
func (s *suite) checkFile(name string, isOpen bool) {
	pulled := s.Pull(name)
	if isOpen {
		s.AwaitDiagnostics(name, func(pushed []Diagnostic) bool { return reflect.DeepEqual(pushed, pulled) })
	}
	if len(s.markersOf(name, "halftyped")) == 0 {
		s.checkDiagnostics(name, pulled)
	}
	for kind, check := range map[string]func([]*marker){"inlay": checkInlayHints, "fold": checkFolds, "link": checkLinks} {
		if markers := s.markersOf(name, kind); len(markers) > 0 {
			check(markers)
		}
	}
}

func (s *suite) checkDiagnostics(name string, list []Diagnostic) {
	wanted := s.markersOf(name, "diag")
	for _, d := range list {
		at := s.placeAt(s.URI(name), d.Range)
		i := slices.IndexFunc(wanted, func(m *marker) bool { return m.place(0).start == at.start && m.str(1) == d.Code })
		if i >= 0 {
			wanted[i].checkDiagnostic(d)
			wanted = slices.Delete(wanted, i, i+1)
			continue
		}
		named := slices.ContainsFunc(s.markers, func(m *marker) bool { return m.name == "diag" && m.str(1) == d.Code })
		if d.Severity != severityHint || named {
			s.t.Errorf("unexpected diagnostic at %q: %s: %s", s.describe(at), d.Code, d.Message)
		}
	}
	for _, m := range wanted {
		m.errorf("there is no such diagnostic")
	}
}

func (m *marker) checkDiagnostic(d Diagnostic) {
	var related []place
	for _, info := range d.RelatedInformation {
		related = append(related, m.placeAt(info.Location.URI, info.Location.Range))
	}
	for i := 2; i < len(m.args); i++ {
		if _, isText := m.args[i].(*ast.BasicLit); isText {
			m.expect([]string{m.str(i)}, func(text string) bool { return strings.Contains(d.Message, text) }, d.Message)
		} else if !slices.Contains(related, m.place(i)) {
			m.errorf("the related places are %q", m.describe(related...))
		}
	}
}

// compareAll compares what a file has with what its markers say, in order.
func compareAll(markers []*marker, got []string, wanted func(*marker) string) {
	var want []string
	for _, m := range markers {
		want = append(want, wanted(m))
	}
	markers[0].compare(got, want)
}

func checkInlayHints(markers []*marker) {
	var hints []struct {
		Position Position
		Label    string
	}
	m := markers[0]
	m.ask("inlayHint", m.Document(m.line.file, "range", m.rangeOf(place{m.line.file, 0, len(m.files[m.line.file])})), &hints)
	var got []string
	for _, hint := range hints {
		got = append(got, fmt.Sprint(hint.Position, hint.Label))
	}
	compareAll(markers, got, func(m *marker) string { return fmt.Sprint(m.rangeOf(m.place(0)).Start, m.str(1)) })
}

func checkFolds(markers []*marker) {
	var folds []struct {
		StartLine, EndLine int
		Kind               string
	}
	markers[0].ask("foldingRange", markers[0].Document(markers[0].line.file), &folds)
	var got []string
	for _, fold := range folds {
		got = append(got, fmt.Sprintf("%d-%d %s", fold.StartLine+1, fold.EndLine+1, fold.Kind))
	}
	compareAll(markers, got, func(m *marker) string {
		return fmt.Sprintf("%d-%d %s", m.rangeOf(m.place(0)).Start.Line+1, m.rangeOf(m.place(1)).End.Line+1, strings.Join(m.strs(2), ""))
	})
}

func checkLinks(markers []*marker) {
	var links []struct {
		Range  Range
		Target string
	}
	m := markers[0]
	m.ask("documentLink", m.Document(m.line.file), &links)
	var got []string
	for _, link := range links {
		target, _ := m.fileOf(link.Target)
		got = append(got, fmt.Sprint(m.describe(m.here(link.Range)), target))
	}
	compareAll(markers, got, func(m *marker) string { return fmt.Sprint(m.describe(m.place(0)), m.place(1).file) })
}

type documentSymbol struct {
	Name                  string
	Kind                  int
	Range, SelectionRange Range
	Children              []documentSymbol
}

var symbolKinds = map[int]string{5: "class", 6: "method", 8: "field", 12: "function", 13: "variable"}

func checkSymbols(m *marker) {
	var (
		top  []documentSymbol
		got  []string
		list func(symbols []documentSymbol, indent string)
	)
	list = func(symbols []documentSymbol, indent string) {
		for _, symbol := range symbols {
			name := m.nameWithin(m.URI(m.line.file), symbol.SelectionRange, symbol.Range)
			if m.content(name) != symbol.Name {
				m.errorf("%s selects %q", symbol.Name, m.describe(name))
			}
			got = append(got, indent+symbolKinds[symbol.Kind]+" "+symbol.Name)
			list(symbol.Children, indent+"  ")
		}
	}
	m.ask("documentSymbol", m.Document(m.line.file), &top)
	list(top, "")
	m.compare(got, m.strs(0))
}

func checkSearch(m *marker) {
	var symbols []struct{ Location Location }
	m.Call("workspace/symbol", Object{"query": m.str(0)}, &symbols)
	var got []place
	for _, symbol := range symbols {
		got = append(got, m.placeAt(symbol.Location.URI, symbol.Location.Range))
	}
	m.compare(m.describe(got...), m.describe(m.places()...))
}

type selectionRange struct {
	Range  Range
	Parent *selectionRange
}

func checkSelection(m *marker) {
	var chains []*selectionRange
	at := m.place(0)
	m.ask("selectionRange", m.Document(at.file, "positions", []Position{m.rangeOf(at).Start}), &chains)
	var got []string
	for step := chains[0]; step != nil && len(got) < len(m.args)-1; step = step.Parent {
		got = append(got, strings.NewReplacer(padding, "", "\r", "").Replace(m.content(m.here(step.Range))))
	}
	m.compare(got, m.strs(1))
}

func checkLinked(m *marker) {
	var linked struct{ Ranges []Range }
	m.ask("linkedEditingRange", m.cursor(), &linked)
	var got []place
	for _, r := range linked.Ranges {
		got = append(got, m.here(r))
	}
	m.compareSets(got, m.places())
}

func checkToken(m *marker) {
	at := m.place(0)
	var all, some struct{ Data []int }
	m.ask("semanticTokens/full", m.Document(at.file), &all)
	m.ask("semanticTokens/range", m.Document(at.file, "range", m.rangeOf(at)), &some)
	m.compare(m.tokenAt(all.Data, at), m.strs(1))
	m.compare(m.tokenAt(some.Data, at), m.strs(1))
}

// tokenAt returns the type and modifiers of the token that overlaps a place, which it must cover exactly.
func (m *marker) tokenAt(data []int, at place) (words []string) {
	var provider struct {
		Legend struct{ TokenTypes, TokenModifiers []string }
	}
	if err := json.Unmarshal(m.Capabilities["semanticTokensProvider"], &provider); err != nil {
		m.fatalf("%v", err)
	}
	var start Position
	for token := range slices.Chunk(data, 5) {
		if token[0] > 0 {
			start = Position{Line: start.Line + token[0]}
		}
		start.Character += token[1]
		covered := m.here(Range{start, Position{start.Line, start.Character + token[2]}})
		if covered.end <= at.start || covered.start >= at.end {
			continue
		}
		if covered != at {
			m.errorf("the token is %q", m.describe(covered))
		}
		words = append(words, provider.Legend.TokenTypes[token[3]])
		for bit, modifier := range provider.Legend.TokenModifiers {
			if token[4]&(1<<bit) != 0 {
				words = append(words, modifier)
			}
		}
	}
	return words
}
