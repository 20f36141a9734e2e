package fmtr

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/syntax"
)

// A styleCase is a section of a file in testdata: the input, a line "=>" and the
// result, or only a text that must stay. "·" stands for a trailing blank. A
// section named *.hei can be included by the others.
type styleCase struct {
	name, input, want string
	files             progen.Site
}

func loadCases(t testing.TB) (cases []styleCase) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files := progen.Site{}
		for _, section := range archive.Files {
			text := strings.NewReplacer("·", " ", "\r\n", "\n").Replace(string(section.Data))
			if strings.HasSuffix(section.Name, ".hei") {
				files[section.Name] = text
				continue
			}
			input, want, changes := strings.Cut(text, "\n=>\n")
			if changes {
				input += "\n"
			} else {
				want = input
			}
			cases = append(cases, styleCase{section.Name, input, want, files})
		}
	}
	if len(cases) == 0 {
		t.Fatal("no cases in testdata")
	}
	return cases
}

func TestStyle(t *testing.T) {
	for _, c := range loadCases(t) {
		t.Run(c.name, func(t *testing.T) {
			opts := Options{KeepText: strings.HasPrefix(c.name, "keep-text")}
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				input, want := strings.ReplaceAll(c.input, "\n", lineEnd), strings.ReplaceAll(c.want, "\n", lineEnd)
				got, err := Format(syntax.NewSource(progen.PageName, input), c.files, opts)
				if err != nil {
					t.Fatal(err)
				}
				if diff := cmp.Diff(want, got); diff != "" {
					t.Fatalf("with %q (-want +got):\n%s\n%s", lineEnd, diff, got)
				}
				checkLaws(t, progen.PageName, input, c.files, opts)
			}
		})
	}
}

func TestTheManualsExample(t *testing.T) {
	manual, err := os.ReadFile("../docs/formatter.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```heitml\r?\n(.*?)```").FindAllStringSubmatch(string(manual), 2)
	if got, err := Format(page(blocks[0][1]), nil, Options{}); err != nil || got != blocks[1][1] {
		t.Errorf("got %v:\n%s", err, got)
	}
}
