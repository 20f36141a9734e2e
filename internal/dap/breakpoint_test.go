package dap_test

import (
	"fmt"
	"strings"
	"testing"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/dap"
	"github.com/heitml-tools/heitml/internal/testing/daptest"
)

func TestBreakpointsMoveToWhatRuns(t *testing.T) {
	s := openPage(t, "<h1>Teas</h1>", "<p>text", "// a comment", "<if true>", "  yes", "<elsif false>", "", "<? 1 +", "  2>", "</if>", "", "")
	var points []args
	for line := range 12 {
		points = append(points, args{"line": line + 1})
	}
	var lines []int
	for _, b := range s.Break(s.path("page.hei"), points...) {
		if b.Verified {
			lines = append(lines, b.Line)
		}
	}
	same(t, fmt.Sprint(lines), "[4 4 4 4 5 6 8 8 8]")
}

// stopsOf returns the value of i at each stop of a breakpoint on line 2.
func stopsOf(t *testing.T, page string, point args) (values, console string) {
	t.Helper()
	s := openPage(t, page)
	point["line"] = 2
	for at := s.launch(args{}, point); at != daptest.Ended; at = s.Move("continue") {
		values += s.watch("i")
	}
	return values, s.Printed["console"]
}

func TestConditionsHitCountsAndLogPoints(t *testing.T) {
	const even = "<def even n; gl.calls = 1; return n / 2 * 2 == n; /def>"
	for _, page := range []string{even + "<for i 1 5>\n<td><? i></td><td><? -i></td>\n</for>", even + "\n<for i 1 5><? i>, </for>"} {
		for _, c := range []struct {
			point          args
			stops, console string
		}{
			{args{}, "12345", ""},
			{args{"condition": "i == 1"}, "1", ""},
			{args{"condition": `i > 3 && len("a>b") == 3`}, "45", ""},
			{args{"condition": "i >= 5"}, "5", ""},
			{args{"condition": "!isdecl(gl.calls) && even(i)"}, "24", ""},
			{args{"hitCondition": "3"}, "3", ""},
			{args{"hitCondition": ">= 4"}, "45", ""},
			{args{"hitCondition": "% 2", "condition": "1 < i"}, "35", ""},
			{args{"hitCondition": "often"}, "", ""},
			{args{"logMessage": `{"i"} is {i}{`, "condition": "i < 3"}, "", "i is 1{\ni is 2{\n"},
			{args{"condition": "j == 1"}, "", "page.hei:2: the condition j == 1 counts as false: variable not declared: j\n"},
		} {
			if stops, console := stopsOf(t, page, c.point); stops != c.stops || console != c.console {
				t.Errorf("%v in %q: stops at %q and prints %q, want %q and %q", c.point, page, stops, console, c.stops, c.console)
			}
		}
	}
}

func TestFunctionBreakpoints(t *testing.T) {
	s := openPage(t,
		"<def nothing></def>",
		"<def pot **id; inherit Object; this.size = 2;",
		"  def pour n; return n * this.size; /def",
		"/def>",
		"<pot p><nothing><? p.pour(1)><? p.pour(2)>")
	reply := s.Call("setFunctionBreakpoints", args{"breakpoints": []args{{"name": "Nothing"}, {"name": "pot.pour", "condition": "n == 2"}, {"name": "1 + 1"}}})
	same(t, reply.(*protocol.SetFunctionBreakpointsResponse).Body.Breakpoints[2].Verified, false)
	same(t, s.launch(args{}), "page.hei:1")
	same(t, s.Stop.Reason, "function breakpoint")
	s.walk("continue page.hei:3")
	same(t, s.stack()+": "+s.Show("Locals")+" "+s.Show("this"), "pot.pour, page.hei: n=2 size=2")
	s.walk("continue ended")
}

func TestDynamicInclude(t *testing.T) {
	s := open(t, dap.Options{}, files{
		"page.hei": "<def card; ? 1; /def><let a = 1; name = \"part\">\n<include><? name>.hei</include>\n<? a>",
		"part.hei": "<let a = 2>\n<card>\n<let b = 3>",
	})
	s.Break(s.path("part.hei"), args{"line": 2})
	same(t, s.launch(args{}), "part.hei:2")
	same(t, s.stack(), "part.hei, page.hei")
	s.Call("setExpression", args{"expression": "a", "value": "a + 5", "frameId": s.Frames[1].Id})
	s.walk("next part.hei:3", "stepBack part.hei:2", "stepOut page.hei:3")
	same(t, s.watch("a + b"), "10")
}

func TestErrors(t *testing.T) {
	page := []string{"<def part n;", "  return 6 / n;", "/def>", "<? part(0)>"}
	s := openPage(t, page...)
	same(t, s.launch(args{}), "page.hei:2")
	same(t, s.Stop.Reason+" "+s.stack()+" "+s.Evaluate("repl", "n"), "exception part, page.hei 0")
	same(t, s.Call("exceptionInfo", nil).(*protocol.ExceptionInfoResponse).Body.Description, s.Stop.Text)
	s.Refused("evaluate", args{"expression": "n = 2", "context": "repl"}, "step back first")
	s.walk("stepBack page.hei:2")
	s.Evaluate("repl", "n = 2")
	s.walk("continue ended")
	same(t, strings.TrimSpace(s.Printed["stdout"]), "3")

	s = openPage(t, page...)
	s.Call("setExceptionBreakpoints", args{"filters": []string{}})
	same(t, s.launch(args{}), daptest.Ended)
	contains(t, s.Printed["stderr"], "page.hei:2:")
}

func TestStopInEndlessRecursion(t *testing.T) {
	s := openPage(t, "<def one; return 1; /def><def deep n; deep(n + 1); /def>", "<deep 1>")
	s.launch(args{})
	contains(t, s.Stop.Text, "call depth")
	same(t, s.watch("n + one()"), "10001")
	trace := s.Call("stackTrace", args{"startFrame": 9999, "levels": 20}).(*protocol.StackTraceResponse).Body
	same(t, fmt.Sprint(len(trace.StackFrames), trace.TotalFrames), "2 10001")
}
