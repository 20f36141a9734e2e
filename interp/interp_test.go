package interp_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/interp"
)

func TestErrorDescribesTheRun(t *testing.T) {
	output, err := mustFail(t, "<def share total parts>\r\n é<let o=emptytuple; o.s=\"a\\nb\"; ? total/parts></def>\r\n"+
		"<let gl.user=\"ann\"; Count=0>so far<share 12 Count>", interp.Options{})
	var frames []string
	for _, f := range err.Stack {
		frames = append(frames, fmt.Sprint(f.Name, "@", f.Line, ":", f.Column, f.Variables))
	}
	expect(t, output, "\r\nso far\r\n é")
	expect(t, err.Error(), "page.hei:2:36: division by zero")
	expect(t, err.At.Source.Text()[err.At.Start:err.At.End], "total/parts")
	expect(t, frames, []string{`share@2:36 [{total 12} {parts 0} {o (s="a\nb")}]`, "@3:36 [{Count 0}]"})
	expect(t, err.Globals, []interp.Variable{{Name: "gl", Value: `(user="ann")`}})
}

func TestStackShowsTheCallAfterItsContent(t *testing.T) {
	_, err := mustFail(t, "<defenv layout><defbody><? footer></defenv>\n<layout>\n<? 1></layout>", interp.Options{})
	expect(t, []int{err.Stack[0].Line, err.Stack[1].Line}, []int{1, 2})
}

func TestDeepStackKeepsBothEnds(t *testing.T) {
	_, err := mustFail(t, `<def dive n; if n==100; ? n.x; /if; dive n+1; /def><dive 1>`, interp.Options{})
	total := len(err.Stack)
	for _, f := range err.Stack {
		total += f.Omitted
	}
	expect(t, []any{total, len(err.Stack) < 30, err.Stack[0].Variables[0].Value, err.Stack[len(err.Stack)-1].Name}, []any{101, true, "100", ""})
}

func TestErrorCauses(t *testing.T) {
	for page, cause := range map[string]error{
		`<if true>`:             interp.ErrSyntax,
		`<? "<? 1+>" heitml>`:   interp.ErrSyntax,
		`<? nobody>`:            interp.ErrUndeclared,
		`<def f; f; /def><f>`:   interp.ErrLimit,
		`<? array(2000000000)>`: interp.ErrLimit,
	} {
		if _, err := mustFail(t, page, interp.Options{}); !errors.Is(err, cause) {
			t.Errorf("%s: error %v is not %v", page, err, cause)
		}
	}
}

const smallMemory = 4 << 20

// megabyte leaves a string of 1 MiB in s.
const megabyte = `<let s="x"; for i 1 20; s=s+s; /for>`

func TestMemoryLimit(t *testing.T) {
	for name, page := range map[string]string{
		"doubling":    `<let s="é"; while true; s=s+s; /while>`,
		"list":        `<let a=null; while true; b=emptytuple; b.next=a; a=b; /while>`,
		"names":       `<let o=emptytuple; i=0; while true; o["k"+i]=i; i=i+1; /while>`,
		"array":       `<let o=array(1); while true; ArConcat(o, o); /while>`,
		"copies":      `<let a=array(9); while true; ArAppend(a, copy(a)); /while>`,
		"output":      `<while true>some text</while>`,
		"capture":     `<assign s><while true>some text</while></assign>`,
		"padding":     `<? array(1000) "ANe1000000">`,
		"operands":    megabyte + `<def f s; return ("a"+s)+f(s); /def><? f(s)>`,
		"arguments":   megabyte + `<def f s; return index("a"+s, f(s)); /def><? f(s)>`,
		"effects":     megabyte + `<while true><shell><? s></shell></while>`,
		"rows":        `<let SrvMax=2000000000><dbquery>select * from endless</dbquery>`,
		"session":     megabyte + `<let root=_sessionNew(); for i 1 99; ArAppend(root, s); /for>`,
		"definitions": `<for i 1 1000000; ? "<def t"+i+"></def>" heitml; /for>`,
	} {
		opts := interp.Options{Limits: interp.Limits{Memory: smallMemory}, Databases: new(shopDatabase), Sessions: sessionMap{}}
		if _, err := mustFail(t, page, opts); !strings.Contains(err.Message, "memory limit exceeded") || !strings.Contains(err.Message, "4 MiB") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestGarbageDoesNotCount(t *testing.T) {
	output, _ := mustRun(t, megabyte+`<def down s n; if 0<n; down s n-1; /if; local="a"+s; /def><down s 20>`+
		`<let shared=array(1000); for i 0 999; shared[i]=s; /for; for i 1 50000; o=emptytuple; o.self=o; /for>ok`,
		interp.Options{Limits: interp.Limits{Memory: smallMemory}})
	expect(t, output, "ok")
}

func TestSharedObjectsPrintInBoundedSpace(t *testing.T) {
	output, _ := mustRun(t, `<let a=1; for i 1 40; b=array(30); for j 0 29; b[j]=a; /for; a=b; /for; assign s; ? copy(a); /assign; ? len(s)<5000000>`, interp.Options{})
	expect(t, output, "true")
}

func TestCallDepth(t *testing.T) {
	const down = `<def down n; if n==1; return 1; /if; return 1+down(n-1); /def>`
	output, _ := mustRun(t, down+`<? down(10000)>`, interp.Options{})
	expect(t, output, "10000")
	deepExpression := "<def f; return " + strings.Repeat("1+(", 900) + "f()" + strings.Repeat(")", 900) + "; /def><f>"
	for page, want := range map[string]string{down + `<? down(10001)>`: "more than 10000 calls", deepExpression: "nesting limit"} {
		if _, err := mustFail(t, page, interp.Options{}); !strings.Contains(err.Message, want) {
			t.Errorf("error %v, want %s", err, want)
		}
	}
}

var endlessPages = []string{
	`<while true></while>`,
	`<for i 1 2000000000></for>`,
	`<def wide n; if 0<n; wide n-1; wide n-1; /if; /def><wide 60>`,
	`<def wide n; if n==0; return 0; /if; return wide(n-1)+wide(n-1); /def><? wide(60)>`,
	`<defenv twice; defbody; defbody; /defenv>` + strings.Repeat("<twice>", 60) + strings.Repeat("</twice>", 60),
	`<let d=0; s="<let d=d+1; if d<60; ? s heitml; ? s heitml; /if; d=d-1>"; ? s heitml>`,
}

func TestEndlessPagesStop(t *testing.T) {
	for _, page := range endlessPages {
		_, err := mustFail(t, page, interp.Options{Limits: interp.Limits{Time: 5 * time.Millisecond}})
		if !errors.Is(err, interp.ErrLimit) || !errors.Is(err, context.DeadlineExceeded) || !strings.Contains(err.Message, "5ms") {
			t.Errorf("%s: %v", page, err)
		}
		if _, err = mustFail(t, page, interp.Options{Limits: interp.Limits{Steps: 1000}}); !strings.Contains(err.Message, "step limit") {
			t.Errorf("%s: %v", page, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Millisecond, cancel)
		if _, _, err := runNamed(ctx, "page.hei", page, interp.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", page, err)
		}
	}
}

func TestStepsAreExact(t *testing.T) {
	output, _ := mustFail(t, `<for i 1 9><? i></for>`, interp.Options{Limits: interp.Limits{Steps: 4}})
	expect(t, output, "1234")
}

type brokenPipe struct{}

func (brokenPipe) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestFailedWriteStopsTheRun(t *testing.T) {
	for _, page := range []string{`short`, `<while true>long</while>`} {
		program, _ := compile("page.hei", page)
		if _, err := program.Run(t.Context(), brokenPipe{}, interp.Options{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: %v", page, err)
		}
	}
}

func TestSourceMap(t *testing.T) {
	output, result := mustRun(t, `<def b n><\b><? n><\/b></def><def f>!<return 2></def>`+
		`a/* */c<b 1><assign s>hidden</assign><? f()><? "x<? 3>" heitml><include a.hei><title>`, interp.Options{SourceMap: true})
	describe := func(spans []interp.Span) (lines []string) {
		for _, s := range spans {
			from := s.At.Source.Text()[s.At.Start:s.At.End]
			if s.Verbatim != (from == output[s.Start:s.End]) {
				t.Errorf("%q from %q has Verbatim %v", output[s.Start:s.End], from, s.Verbatim)
			}
			if s.Verbatim {
				from = s.At.Source.Name()
			}
			lines = append(lines, output[s.Start:s.End]+" from "+from)
		}
		return lines
	}
	expect(t, describe(result.Spans), []string{
		"a from page.hei", "c from page.hei", "< from page.hei", "b> from page.hei", "1 from ? n", "< from page.hei", "/b> from page.hei",
		"! from page.hei", "2 from ? f()", `x from ? "x<? 3>" heitml`, `3 from ? "x<? 3>" heitml`, "A from a.hei",
	})
	expect(t, describe(result.Calls), []string{"<b>1</b> from b 1", "A from title"})
	if _, plain := mustRun(t, "text", interp.Options{}); plain.Spans != nil {
		t.Errorf("spans that nobody asked for: %v", plain.Spans)
	}
}

// Under the race detector this shows that runs share nothing that they write.
func TestConcurrentRuns(t *testing.T) {
	pages := []string{`<let s="` + strings.Repeat("äb", 60) + `"; for i 0 119; ? s[i]; /for; ? len(s+"c")>`}
	for _, more := range testPages(t) {
		pages = append(pages, more...)
	}
	for _, page := range pages {
		program, err := compile("page.hei", page)
		if err != nil {
			continue
		}
		outputs := make([]string, 4)
		var runs sync.WaitGroup
		for i := range outputs {
			runs.Go(func() {
				var output strings.Builder
				_, err := program.Run(t.Context(), &output, interp.Options{SourceMap: i == 0, Now: time.Unix(0, 0)})
				outputs[i] = fmt.Sprint(output.String(), err)
			})
		}
		runs.Wait()
		if len(slices.Compact(outputs)) != 1 {
			t.Errorf("runs differ: %q", outputs)
		}
	}
}

// Every entry of the catalogue must be implemented, and print what its example says.
func TestCatalogueExamples(t *testing.T) {
	for _, entry := range slices.Concat(slices.Collect(builtin.Functions()), slices.Collect(builtin.Tags()), slices.Collect(builtin.Variables())) {
		if entry.Output == "" && entry.Kind != builtin.Function {
			continue
		}
		if output, _ := mustRun(t, entry.Example, interp.Options{}); strings.TrimSpace(output) != strings.TrimSpace(entry.Output) {
			t.Errorf("%s: the example prints %q, not %q", entry.Name, output, entry.Output)
		}
	}
}

// No arguments that the catalogue admits, or refuses, may crash a function.
func TestFunctionsSurviveAnyArguments(t *testing.T) {
	values := []string{"null", "-1", "2", `""`, `"k"`, "o", "o.k", "2.5"}
	for entry := range builtin.Functions() {
		lists := []string{""}
		for i := 0; i < len(lists); i++ {
			mustEnd(t, `<let o=array(2); o.k=o; ? `+entry.Name+"("+lists[i]+"); ? o>")
			if _, most := entry.Arity(); strings.Count(lists[i], ",") < min(max(most, 2), 3) {
				for _, v := range values {
					lists = append(lists, lists[i]+v+",")
				}
			}
		}
	}
}

// mustEnd runs any page under small limits and checks what holds for all of them.
func mustEnd(t *testing.T, page string) {
	limits := interp.Limits{Steps: 2000, Memory: 1 << 20, CallDepth: 100}
	opts := interp.Options{Limits: limits, Databases: new(shopDatabase), Sessions: sessionMap{}, SourceMap: true, Now: time.Unix(0, 0)}
	output, result, err := runNamed(t.Context(), "page.hei", page, opts)
	if failure, ok := errors.AsType[*interp.Error](err); err != nil && (!ok || failure.Line < 1 || failure.Message == "") {
		t.Fatalf("%s: error %#v", page, err)
	}
	if result == nil {
		return
	}
	end := 0
	for _, span := range result.Spans {
		if span.Start != end {
			t.Fatalf("%s: a gap in the source map at %d", page, end)
		}
		end = span.End
	}
	if end != len(output) {
		t.Fatalf("%s: the source map covers %d of %d bytes", page, end, len(output))
	}
	opts.SourceMap, opts.Sessions = false, sessionMap{}
	if plain, _, plainErr := runNamed(t.Context(), "page.hei", page, opts); !errors.Is(err, interp.ErrLimit) &&
		(plain != output || fmt.Sprint(plainErr) != fmt.Sprint(err)) {
		t.Fatalf("%s: the source map changes %q, %v to %q, %v", page, plain, plainErr, output, err)
	}
}

func FuzzRun(f *testing.F) {
	for _, pages := range testPages(f) {
		for _, page := range pages {
			page = directive.ReplaceAllString(strings.TrimSpace(page), "")
			f.Add(page)
			for line := range strings.Lines(page) {
				f.Add(line)
			}
		}
	}
	f.Fuzz(mustEnd)
}
