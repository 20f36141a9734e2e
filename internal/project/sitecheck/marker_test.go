package sitecheck

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project"
)

// «rule|text» expects a finding at text, and «rule:words|text» one whose severity and message have those words.
var marker = regexp.MustCompile(`«([a-z-]+)(?::([^|]*))?\|([^»]*)»`)

// onDisk writes a site and opens it.
func onDisk(t testing.TB, files map[string]string) *project.Snapshot {
	t.Helper()
	root := t.TempDir()
	for name, text := range files {
		path := filepath.Join(root, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return project.Open(root)
}

// TestSites runs each folder of each archive as a site, which also gets the files of the folder "all".
// The findings must be the same if each file is checked alone, and a first fix must mend its finding.
func TestSites(t *testing.T) {
	archives, _ := filepath.Glob("testdata/*.txtar")
	for _, name := range archives {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			t.Fatal(err)
		}
		sites := map[string][]txtar.File{}
		for _, file := range archive.Files {
			folder, rest, _ := strings.Cut(file.Name, "/")
			sites[folder] = append(sites[folder], txtar.File{Name: rest, Data: file.Data})
		}
		for folder, files := range sites {
			if folder != "all" {
				t.Run(filepath.Base(name)+"/"+folder, func(t *testing.T) { runSite(t, slices.Concat(sites["all"], files)) })
			}
		}
	}
}

func runSite(t *testing.T, files []txtar.File) {
	texts, want := map[string]string{}, map[string]string{}
	for _, file := range files {
		text := string(file.Data)
		for parts := marker.FindStringSubmatch(text); parts != nil; parts = marker.FindStringSubmatch(text) {
			want[fmt.Sprintf("%s:%d %s %q", file.Name, strings.Index(text, parts[0]), parts[1], parts[3])] = parts[2]
			text = strings.Replace(text, parts[0], parts[3], 1)
		}
		texts[file.Name] = text
	}
	snap := onDisk(t, texts)
	whole := warningsIn(t, snap, snap.Files()...)
	for _, f := range whole {
		rel, _ := snap.Rel(f.Source.Name())
		key := fmt.Sprintf("%s:%d %s %q", rel, f.Start, f.Rule, f.Source.Text()[f.Start:f.End])
		if words, ok := want[key]; !ok || !strings.Contains(string(f.Severity)+" "+f.Message, words) {
			t.Errorf("unexpected %s: %s %s", key, f.Severity, f.Message)
		}
		delete(want, key)
		if len(f.Fixes) > 0 {
			fixed := snap.WithBuffer(f.Fixes[0].Edits[0].Source.Name(), apply(f.Fixes[0].Edits))
			if left := warningsIn(t, fixed, snap.Files()...); len(left) >= len(whole) {
				t.Errorf("%s: %q leaves %q", key, f.Fixes[0].Title, describe(t, left, nil))
			}
		}
	}
	for key := range want {
		t.Errorf("missing %s", key)
	}
	var oneByOne []analysis.Finding
	for _, file := range snap.Files() {
		oneByOne = append(oneByOne, warningsIn(t, snap, file)...)
	}
	if got := describe(t, oneByOne, nil); !slices.Equal(got, describe(t, whole, nil)) {
		t.Errorf("one by one, the files have %q", got)
	}
}

// warningsIn returns the errors too.
func warningsIn(t testing.TB, snap *project.Snapshot, files ...string) []analysis.Finding {
	t.Helper()
	findings, err := Check(t.Context(), snap, files)
	if err != nil {
		t.Fatal(err)
	}
	return slices.DeleteFunc(findings, func(f analysis.Finding) bool { return f.Severity == analysis.Hint })
}

func TestEachExampleShowsItsRuleInASite(t *testing.T) {
	for _, rule := range analysis.Rules() {
		if rule.ID != "broken-link" && rule.ID != "form-field" && rule.ID != "sql-error" {
			continue // these need no site, and are tested with the rules
		}
		snap := onDisk(t, map[string]string{"page.hei": rule.Example})
		if found := warningsIn(t, snap, snap.Files()...); len(found) != 1 || found[0].Rule != rule.ID {
			t.Errorf("%s: %q", rule.ID, describe(t, found, nil))
		}
	}
}
