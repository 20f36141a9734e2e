package analysis

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/heitml-tools/heitml/syntax"
)

// A site is a Loader over the files of one case.
type site map[string]*syntax.Source

func (s site) Load(_, name string) (*syntax.Source, error) {
	if src := s[name]; src != nil {
		return src, nil
	}
	return nil, fmt.Errorf("cannot find %s", name)
}

// check treats the files whose name starts with "page" as pages.
func (s site) check(t testing.TB, options Options) []Finding {
	t.Helper()
	var pages []*syntax.Tree
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if strings.HasPrefix(name, "page") {
			pages = append(pages, syntax.Parse(s[name], s))
		}
	}
	options.DynamicPages = func() []*syntax.Tree { return pages }
	options.FindLibrary = func(_, name string) string {
		if src := s["spare.hei"]; src != nil && strings.Contains(src.Text(), "def "+name) {
			return "spare.hei"
		}
		return ""
	}
	options.EncodingDoubt = func(name string) string {
		if src := s[name]; src != nil && strings.Contains(src.Text(), "saved in") {
			return "the site declares two"
		}
		return ""
	}
	findings, err := Check(t.Context(), pages, options)
	if err != nil {
		t.Fatal(err)
	}
	return findings
}

func pageOf(text string) site { return site{"page.hei": syntax.NewSource("page.hei", text)} }

func apply(src *syntax.Source, fix Fix) string {
	text, end := "", 0
	for _, edit := range slices.SortedStableFunc(slices.Values(fix.Edits), func(a, b Edit) int { return a.Start - b.Start }) {
		if edit.Source == src {
			text, end = text+src.Text()[end:edit.Start]+edit.Text, edit.End
		}
	}
	return text + src.Text()[end:]
}

// «rule|text» expects a finding at text, and «rule:words|text» one with those
// words in its message or related places.
var marker = regexp.MustCompile(`«([a-z-]+)(?::([^|]*))?\|([^»]*)»`)

// TestMarkers runs each folder of each archive as a site. A file
// "page.hei fix Title" or "page.hei safe Title" is the result of a fix.
func TestMarkers(t *testing.T) {
	archives, _ := filepath.Glob("testdata/*.txtar")
	for _, name := range archives {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			t.Fatal(err)
		}
		cases := map[string][]txtar.File{}
		for _, file := range archive.Files {
			folder, rest, _ := strings.Cut(file.Name, "/")
			cases[folder] = append(cases[folder], txtar.File{Name: rest, Data: file.Data})
		}
		for folder, files := range cases {
			for variant, lineEnd := range map[string]string{"lf": "\n", "crlf": "\r\n", "cr": "\r"} {
				t.Run(path.Join(filepath.Base(name), folder, variant), func(t *testing.T) { runCase(t, files, lineEnd) })
			}
		}
	}
}

func runCase(t *testing.T, files []txtar.File, lineEnd string) {
	s, want, fixes := site{}, map[string]string{}, map[string]string{}
	options := Options{Severities: map[string]Severity{"unused": Off}}
	for _, file := range files {
		text := strings.ReplaceAll(string(file.Data), "\n", lineEnd)
		if strings.Contains(file.Name, " ") {
			fixes[file.Name] = text
			continue
		}
		for at := marker.FindStringSubmatchIndex(text); at != nil; at = marker.FindStringSubmatchIndex(text) {
			parts := marker.FindStringSubmatch(text)
			want[fmt.Sprintf("%s %s %q at %d", file.Name, parts[1], parts[3], at[0])] = parts[2]
			text = text[:at[0]] + parts[3] + text[at[1]:]
			delete(options.Severities, parts[1])
		}
		s[file.Name] = syntax.NewSource(file.Name, text)
	}
	for _, f := range s.check(t, options) {
		key, said := fmt.Sprintf("%s %s %q at %d", f.Source.Name(), f.Rule, f.text(), f.Start), f.Message
		for _, related := range f.Related {
			said += " / " + related.Source.Name() + ": " + related.Message
		}
		if words, ok := want[key]; !ok || !strings.Contains(said, words) {
			t.Errorf("unexpected %s: %s", key, said)
		}
		delete(want, key)
		checkFixes(t, s, f, fixes)
	}
	for key := range want {
		t.Errorf("missing %s", key)
	}
	for name := range fixes {
		t.Errorf("missing %s", name)
	}
}

func checkFixes(t *testing.T, s site, f Finding, fixes map[string]string) {
	t.Helper()
	for _, fix := range f.Fixes {
		for name, src := range s {
			key := name + map[bool]string{false: " fix ", true: " safe "}[fix.Safe] + fix.Title
			if golden, ok := fixes[key]; ok {
				if diff := cmp.Diff(golden, apply(src, fix)); diff != "" {
					t.Errorf("%s:\n%s", key, diff)
				}
				delete(fixes, key)
			}
		}
	}
}
