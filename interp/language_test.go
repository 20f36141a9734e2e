package interp_test

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// TestLanguage runs testdata/*.hei. Lines of "---" divide a file into pages,
// whose comments say what must happen:
//
//	// => text       the next line of output that is not blank
//	// error: text   the page stops on this line, with text in the message
//	// query: a=1    the page's form fields
//
// Includes come from testdata/lib, and queries go to a shopDatabase.
func TestLanguage(t *testing.T) {
	for name, pages := range testPages(t) {
		t.Run(name, func(t *testing.T) {
			for _, page := range pages {
				checkPage(t, name, page)
			}
		})
	}
}

// testPages returns the pages of each file, padded so that line numbers are the file's.
func testPages(t testing.TB) map[string][]string {
	paths, _ := filepath.Glob("testdata/*.hei")
	if len(paths) == 0 {
		t.Fatal("no test files")
	}
	files := map[string][]string{}
	for _, path := range paths {
		lines := 0
		for page := range strings.SplitAfterSeq(readFile(t, path), "\n---\n") {
			files[path] = append(files[path], strings.Repeat("\n", lines)+strings.TrimSuffix(page, "---\n"))
			lines += strings.Count(page, "\n")
		}
	}
	return files
}

func readFile(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

var directive = regexp.MustCompile(`// (=>|error:|query:) (.*)`)

func checkPage(t *testing.T, name, page string) {
	t.Helper()
	opts := interp.Options{Now: time.Date(2031, 3, 9, 7, 5, 2, 40e6, time.UTC)}
	var wantLines []string
	var wantPlace, wantMessage string
	for i, line := range strings.Split(page, "\n") {
		switch match := directive.FindStringSubmatch(line); {
		case match == nil:
		case match[1] == "=>":
			wantLines = append(wantLines, match[2])
		case match[1] == "error:":
			wantPlace, wantMessage = fmt.Sprintf("%s:%d:", name, i+1), match[2]
		default:
			opts.Fields = fieldsOf(match[2])
		}
	}
	start := fmt.Sprintf("%s:%d", name, len(page)-len(strings.TrimLeft(page, "\n"))+1)
	for _, opts.SourceMap = range []bool{false, true} {
		opts.Databases = new(shopDatabase)
		output, _, err := runNamed(t.Context(), name, page, opts)
		if diff := cmp.Diff(wantLines, filledLines(output)); diff != "" {
			t.Errorf("%s: output (-want +got):\n%s", start, diff)
		}
		if (err == nil) != (wantPlace == "") ||
			err != nil && (!strings.HasPrefix(err.Error(), wantPlace) || !strings.Contains(err.Error(), wantMessage)) {
			t.Errorf("%s: error is %v, want %s %s", start, err, wantPlace, wantMessage)
		}
		if t.Failed() {
			return
		}
	}
}

func filledLines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func fieldsOf(query string) (fields []interp.Field) {
	for pair := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(pair, "=")
		name, _ = url.QueryUnescape(name)
		value, _ = url.QueryUnescape(value)
		fields = append(fields, interp.Field{Name: name, Value: value})
	}
	return fields
}

type libraryFolder struct{}

func (libraryFolder) Load(_, name string) (*syntax.Source, error) {
	data, err := os.ReadFile(filepath.Join("testdata/lib", filepath.Base(name)))
	if err != nil {
		return nil, fmt.Errorf("cannot include %q: no such file", name)
	}
	return syntax.NewSource(name, strings.TrimSpace(string(data))), nil
}

func compile(name, page string) (*interp.Program, error) {
	return interp.Compile(syntax.Parse(syntax.NewSource(name, page), libraryFolder{}), libraryFolder{})
}

func runNamed(ctx context.Context, name, page string, opts interp.Options) (string, *interp.Result, error) {
	program, err := compile(name, page)
	if err != nil {
		return "", nil, err
	}
	var output strings.Builder
	result, err := program.Run(ctx, &output, opts)
	return output.String(), result, err
}

// mustRun runs a page that must succeed.
func mustRun(t *testing.T, page string, opts interp.Options) (string, *interp.Result) {
	t.Helper()
	output, result, err := runNamed(t.Context(), "page.hei", page, opts)
	if err != nil {
		t.Fatalf("%s\n%v", page, err)
	}
	return output, result
}

// mustFail runs a page that must stop with an error.
func mustFail(t *testing.T, page string, opts interp.Options) (string, *interp.Error) {
	t.Helper()
	output, _, err := runNamed(t.Context(), "page.hei", page, opts)
	failure, ok := errors.AsType[*interp.Error](err)
	if !ok {
		t.Fatalf("%.200s\nends with %v, want an *interp.Error", page, err)
	}
	return output, failure
}

func expect[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
