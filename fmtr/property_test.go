package fmtr

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/syntax"
)

const generatedPrograms = 200

var indented = regexp.MustCompile(`([\r\n])[ \t]+`)

func comments(text string, loader syntax.Loader) (all []string) {
	syntax.Parse(syntax.NewSource("any.hei", text), loader).Root().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Comment {
			all = append(all, indented.ReplaceAllString(strings.TrimRight(n.Text(), blanks), "$1"))
		}
		return true
	})
	return all
}

// checkLaws formats a file and checks what must hold for every input.
func checkLaws(t *testing.T, name, text string, loader syntax.Loader, opts Options) (formatted string, ok bool) {
	t.Helper()
	src := syntax.NewSource(name, text)
	formatted, err := Format(src, loader, opts)
	if errors.As(err, new(*SyntaxError)) {
		return "", false
	}
	if err != nil {
		t.Fatalf("%v\n%q", err, text)
	}
	if again, err := Format(syntax.NewSource(name, formatted), loader, opts); err != nil || again != formatted {
		t.Fatalf("a second pass changes the text (%v): %v", err, compareText("it", formatted, again))
	}
	if is, err := IsFormatted(src, loader, opts); err != nil || is != (formatted == text) {
		t.Fatalf("IsFormatted gives %v, %v", is, err)
	}
	if !slices.Equal(comments(text, loader), comments(formatted, loader)) {
		t.Fatalf("comments differ in\n%s", formatted)
	}
	if strings.Join(strings.Fields(text), "") != strings.Join(strings.Fields(formatted), "") {
		t.Fatalf("more than white space changed in\n%s", formatted)
	}
	if edits, err := Edits(src, loader, opts); err != nil || Apply(text, edits) != formatted {
		t.Fatalf("the edits (%v) give another result than Format", err)
	}
	if _, err := RangeEdits(src, loader, opts, len(text)/3, len(text)/2); err != nil {
		t.Fatalf("a range: %v\n%q", err, text)
	}
	return formatted, true
}

func TestGeneratedProgramsKeepTheLaws(t *testing.T) {
	for seed := range uint64(generatedPrograms) {
		site := progen.Generate(seed, progen.Options{})
		for name, text := range site {
			opts := Options{Indent: []string{"", "\t", "    "}[seed%3], KeepText: seed%5 == 0}
			if formatted, ok := checkLaws(t, name, text, site, opts); !ok || formatted == text {
				t.Fatalf("seed %d: %s is not formatted", seed, name)
			}
		}
	}
}

func FuzzFormat(f *testing.F) {
	for _, c := range loadCases(f) {
		f.Add(c.input, false)
	}
	f.Add(progen.Generate(1, progen.Options{Statements: 5})[progen.LibraryName], true)
	f.Fuzz(func(t *testing.T, text string, keepText bool) {
		checkLaws(t, progen.PageName, text, nil, Options{KeepText: keepText})
	})
}
