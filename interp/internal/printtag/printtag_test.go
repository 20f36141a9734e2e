package printtag

import (
	"html"
	"net/url"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

type testRun struct{}

func (testRun) Roots(*value.Census)       {}
func (testRun) Poll()                     {}
func (testRun) Quote(s string) string     { return "'" + strings.ReplaceAll(s, "'", "''") + "'" }
func (testRun) QuoteName(s string) string { return "[" + s + "]" }

func format(t *testing.T, v value.Value, spec printfmt.Spec) string {
	t.Helper()
	var page strings.Builder
	p := Printer{Output: NewOutput(&page, value.NewHeap(1<<30, testRun{})), SQL: testRun{}}
	p.Format(v, "v", &spec)
	if err := p.Flush(); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestNumbersAgreeWithPrintf(t *testing.T) {
	table, err := os.ReadFile("testdata/printf.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		if line[0] == '#' {
			continue
		}
		cells := strings.Split(line, "|")
		x, err := strconv.ParseFloat(cells[1], 64)
		spec, specErr := printfmt.Parse("A" + cells[2])
		if err != nil || specErr != nil {
			t.Fatal(line, err, specErr)
		}
		v := value.Real(x)
		if cells[0] == "i" {
			v = value.Int(int32(x))
		}
		if got := format(t, v, spec); got != cells[3] {
			t.Errorf("%s in format %q is %q, want %q", cells[1], cells[2], got, cells[3])
		}
	}
}

// FuzzFormat checks that no format lets a field's name or value become markup.
func FuzzFormat(f *testing.F) {
	for _, spec := range []string{"", "Hnt", "Tn9", "TFn", "Fht", "Pn", "PNV", "Un-12", "Qn.3", "#08.2g"} {
		f.Add(spec, `"><x y='&`, `a b="c'><x`, 2.5)
	}
	f.Fuzz(func(t *testing.T, text, name, typed string, x float64) {
		spec, err := printfmt.Parse(text)
		if err != nil || spec.Width > 1000 || spec.Precision > 1000 || name == "" {
			t.Skip()
		}
		spec.Separator = "&"
		h := value.NewHeap(1<<30, testRun{})
		o := h.NewObject()
		h.SetText(o, name, h.String(typed))
		h.Add(o, nil, value.Real(x))
		h.Add(o, nil, value.Int(int32(x)))
		got := format(t, o.Value(), spec)
		switch spec.Context {
		case printfmt.ASCII, printfmt.Query:
		case printfmt.URL:
			if _, err := url.ParseQuery(got); err != nil || strings.ContainsAny(got, `<>"' #`) {
				t.Errorf("not a query string: %q", got)
			}
		default:
			if rest := ownMarkup.Replace(got); strings.ContainsAny(rest, "<>'") {
				t.Errorf("markup in %q", got)
			}
		}
		if got := format(t, h.String(typed), printfmt.In(printfmt.HTML)); html.UnescapeString(got) != typed {
			t.Errorf("%q is shown as %q", typed, got)
		}
	})
}

var ownMarkup = strings.NewReplacer("<td>", "", `<td align="right">`, "", "</td>", "", "<input ", "", `">`, "",
	`<table border="1">`, "", "</table>", "", "<tr><th>", "", "</th>", "", "</tr>", "")
