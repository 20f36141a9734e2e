package dap_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestPagingAndSetting(t *testing.T) {
	s := openPage(t, `<let a = array(20000); a[150] = emptytuple; a[150]["x y"] = 1>`, `<? a[150]["x y"]>`, "<? ff.by>")
	s.launch(args{"query": "by=me"}, args{"line": 2})
	a := s.Variables(args{"variablesReference": s.Scope("Locals")})[0]
	same(t, a.IndexedVariables, 20000)
	same(t, len(s.Variables(args{"variablesReference": a.VariablesReference, "filter": "named"})), 0)
	all := s.Variables(args{"variablesReference": a.VariablesReference})
	same(t, all[len(all)-1].Value, "15000 more")
	part := s.Variables(args{"variablesReference": a.VariablesReference, "filter": "indexed", "start": 150, "count": 2})
	same(t, fmt.Sprint(len(part), part[0].Name, part[0].Value), "2[150](x y=1)")

	s.Call("setVariable", args{"variablesReference": part[0].VariablesReference, "name": "x y", "value": "len(a)"})
	s.Call("setVariable", args{"variablesReference": s.Scope("ff"), "name": "by", "value": `"you"`})
	s.Refused("setVariable", args{"variablesReference": s.Scope("Locals"), "name": "a", "value": "nobody"}, "not declared")
	s.Refused("setVariable", args{"variablesReference": s.Scope("Response"), "name": "output", "value": "1"}, "cannot be set")
	s.walk("continue ended")
	same(t, s.Printed["stdout"], "\n20000\nyou")
}

func TestRowOutputAndSQL(t *testing.T) {
	s := openPage(t, "Teas:<dbquery>select 'Assam' as name union all select 'Sencha'<dbrow>", "<? 1>", "</dbquery>")
	s.launch(args{}, args{"line": 2, "hitCondition": "2"})
	same(t, s.Show("Row"), `name="Sencha"`)
	same(t, s.Show("Response"), "output=Teas:\n1\n\n last SQL=select 'Assam' as name union all select 'Sencha' rows=2")
	s.walk("stepBack page.hei:2")
	same(t, s.Show("Row"), `name="Assam"`)
}

func TestWatchesChangeNothing(t *testing.T) {
	s := openPage(t,
		`<def spoil o; gl.n = gl.n + 1; ArAppend(o, 5); TuDelField(o, 0); ? "noise"; return gl.n; /def>`,
		`<def out *v; v = 9; return 1; /def><def ask; dbquery>select 1</dbquery; /def><def spin; while true; /while; /def>`,
		`<def post; mail to="a@example.com">hello</mail; /def><def hide page;`,
		`return page; /def><let gl.n = 1; list = emptytuple; list.a = 1; v = 2>`,
		`<? hide(7)> <? gl.n> <? list> <? v>`)
	s.launch(args{}, args{"line": 5})
	for range 2 {
		same(t, s.watch("spoil(list)")+s.Evaluate("hover", "out(v)")+s.watch("ArAppend(list, 1)"), "21null")
	}
	for expression, complaint := range map[string]string{
		"v = 3": "only the console", "ask()": "only the console", "post()": "only the console", "spin()": "step limit", "1); (2": "no expression",
	} {
		s.Refused("evaluate", args{"expression": expression, "context": "watch"}, complaint)
	}
	s.walk("stepIn page.hei:4")
	same(t, s.watch("page + 1"), "8")
	s.walk("continue ended")
	same(t, strings.TrimSpace(s.Printed["stdout"]), "7 1 (a=1) 2")
	same(t, s.Printed["console"], "")
}

func TestConsole(t *testing.T) {
	s := openPage(t, `<def greet who>Hello, <? who></def><let a = 1>`, "<? a><? b>")
	s.launch(args{}, args{"line": 2})
	same(t, s.Evaluate("repl", "a = a + 1"), "2")
	same(t, s.Evaluate("repl", "b = 0; for i 1 3; if i > 1; b = b + i; /if; /for; ? b"), "5")
	same(t, s.Evaluate("repl", `<greet "you">`), "Hello, you")
	same(t, s.Evaluate("repl", `<dbquery q>select 6 * 7 as n<dbrow><? q.n></dbquery>`), "42")
	s.Refused("evaluate", args{"expression": "<def f></def>", "context": "repl"}, "cannot define")
	s.walk("next page.hei:2", "stepBack page.hei:2")
	same(t, s.watch("q.n + a"), "44")
	s.walk("continue ended")
	same(t, s.Printed["stdout"], "\n25")
}
