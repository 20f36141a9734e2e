package analysis

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/heitml-tools/heitml/syntax"
)

var update = flag.Bool("update", false, "rewrite docs/rules.md")

// needsSite reports whether a rule is tested in package sitecheck, since it needs files or tables.
func needsSite(rule Rule) bool {
	return rule.ID == "broken-link" || rule.ID == "form-field" || rule.ID == "sql-error"
}

func TestEachExampleShowsItsRule(t *testing.T) {
	for _, rule := range Rules() {
		if needsSite(rule) {
			continue
		}
		findings := slices.DeleteFunc(pageOf(rule.Example).check(t, Options{}), func(f Finding) bool {
			return f.Severity == Hint && f.Rule != rule.ID
		})
		if len(findings) != 1 || findings[0].Rule != rule.ID || findings[0].Severity != rule.Severity {
			t.Errorf("%s: %+v", rule.ID, findings)
		}
	}
}

func TestRulesPage(t *testing.T) {
	var page strings.Builder
	page.WriteString("# Rules\n\n<!-- Generated from the rules by: go test ./analysis -run RulesPage -update -->\n\n" +
		"An error marks something that fails when it is reached. Where a missing include, a dynamic include or the `heitml` format " +
		"could make the code right, nothing is reported. `heitml-ls help RULE` prints one entry; " +
		"[check.md](check.md) tells how to silence a finding or change a severity.\n\n| Rule | Severity | Finds |\n|---|---|---|\n")
	for _, rule := range Rules() {
		fmt.Fprintf(&page, "| [%s](#%[1]s) | %s | %s |\n", rule.ID, rule.Severity, rule.Summary)
	}
	for _, rule := range Rules() {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n```heitml\n%s\n```\n\n%s\n", rule.ID, rule.Summary, rule.Example, rule.Doc)
	}
	const path = "../docs/rules.md"
	if *update {
		if err := os.WriteFile(path, []byte(page.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); string(got) != page.String() {
		t.Errorf("%s is out of date; run this test with -update", path)
	}
}

func TestOptions(t *testing.T) {
	s := pageOf("<include lib.hei><thing><? a>")
	s["lib.hei"] = syntax.NewSource("lib.hei", "<? b>")
	findings := s.check(t, Options{
		Severities: map[string]Severity{"unknown-tag": Error, "undeclared-variable": Off},
	})
	if len(findings) != 1 || findings[0].Severity != Error {
		t.Errorf("with severities: %+v", findings)
	}
	findings = s.check(t, Options{Only: func(file string) bool { return file == "lib.hei" }})
	if len(findings) != 1 || findings[0].text() != "b" {
		t.Errorf("with Only: %+v", findings)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, []*syntax.Tree{syntax.Parse(syntax.NewSource("a", "<? a>"), nil)}, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSilence(t *testing.T) {
	for text, want := range map[string]string{
		"a\r\n  <? x>":           "a\r\n  // heitml-ignore undeclared-variable\r\n  <? x>",
		"<let gl.a = 1;\n ? x>":  "<let gl.a = 1;\n // heitml-ignore undeclared-variable\n ? x>",
		"<pre>\n<? x></pre>":     "<pre>\n<? /* heitml-ignore undeclared-variable */x></pre>",
		"<? \"a\nb\" + x>":       "<? \"a\nb\" + /* heitml-ignore undeclared-variable */x>",
		"<pre>\n<thing>\n</pre>": "<pre>\n<thing>/* heitml-ignore unknown-tag */\n</pre>",
	} {
		s := pageOf(text)
		got := apply(s["page.hei"], Silence(syntax.Parse(s["page.hei"], nil), s.check(t, Options{})[0]))
		if left := pageOf(got).check(t, Options{}); got != want || len(left) > 0 {
			t.Errorf("%q became %q, with %+v", text, got, left)
		}
	}
}

// Loops within loops are walked again until nothing changes, which must not take exponential time.
func TestDeepLoopsEnd(t *testing.T) {
	var text strings.Builder
	for i := range 300 {
		fmt.Fprintf(&text, `<while ff.a == ""><let v%d = 1>`, i)
	}
	text.WriteString("<? v0 + v299>" + strings.Repeat("</while>", 300))
	if findings := pageOf(text.String()).check(t, Options{Severities: map[string]Severity{"unused": Off}}); len(findings) > 0 {
		t.Errorf("%+v", findings)
	}
}

func samplePages(t testing.TB) (texts []string) {
	t.Helper()
	archives, _ := filepath.Glob("testdata/*.txtar")
	for _, name := range archives {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			texts = append(texts, marker.ReplaceAllString(string(file.Data), "$3"))
		}
	}
	return texts
}

// checkSpans fails if a finding or one of its fixes leaves the text.
func checkSpans(t *testing.T, text string) {
	t.Helper()
	s := pageOf(text)
	for _, f := range s.check(t, Options{}) {
		spans := []Location{f.Location}
		for _, related := range f.Related {
			spans = append(spans, related.Location)
		}
		for _, at := range spans {
			if at.Start < 0 || at.End < at.Start || at.End > len(text) {
				t.Fatalf("%q: %+v", text, f)
			}
		}
		for _, fix := range append(f.Fixes, Silence(syntax.Parse(f.Source, s), f)) {
			apply(f.Source, fix) // panics on edits that overlap or leave the text
		}
	}
}

func TestEveryPrefixIsChecked(t *testing.T) {
	for _, text := range samplePages(t) {
		for end := range len(text) {
			checkSpans(t, text[:end])
		}
	}
}

func FuzzCheck(f *testing.F) {
	for _, text := range samplePages(f) {
		f.Add(text)
	}
	f.Fuzz(checkSpans)
}

func TestInjectionAtTheEndOfALongChainOfCalls(t *testing.T) {
	const length = 1000
	var text strings.Builder
	text.WriteString("<def m0 a><dbupdate><? a></dbupdate></def>")
	for i := range length {
		fmt.Fprintf(&text, "<def m%d a><m%d a></def>", i+1, i)
	}
	fmt.Fprintf(&text, "<m%d ff.a>", length)
	if findings := pageOf(text.String()).check(t, Options{}); len(findings) != 1 || findings[0].Rule != "sql-injection" {
		t.Errorf("%+v", findings)
	}
}
