package dap_test

import (
	"testing"

	"github.com/heitml-tools/heitml/internal/dap"
)

func TestStepping(t *testing.T) {
	s := open(t, dap.Options{}, files{
		"lib.hei":  "<def half n;\n  if n < 0; return 0; /if;\n  return n / 2;\n/def>\n<let loaded = true>",
		"page.hei": "<include lib.hei>\n\n<let n = 4>\n<while 1 < n>\n  <let n = half(n)>\n</while>\n<if false>\n<elsif true>\n  text\n</if>\n",
	})
	same(t, s.launch(args{"stopOnEntry": true}), "page.hei:1")
	s.walk("stepIn lib.hei:5", "next page.hei:3", "stepBack page.hei:1", "stepBack page.hei:1", "next page.hei:3",
		"next page.hei:4", "next page.hei:5", "stepIn lib.hei:2", "stepBack page.hei:5", "stepIn lib.hei:2", "next lib.hei:3",
		"stepOut page.hei:4", "next page.hei:5", "next page.hei:4", "next page.hei:7", "next page.hei:8", "next page.hei:9", "next ended")
	contains(t, s.Printed["console"], "start of the page")
}

func TestSteppingByLine(t *testing.T) {
	s := openPage(t, "<b><? 1></b><? 2>", "<? 3>")
	s.launch(args{"stopOnEntry": true})
	s.walk("next page.hei:1")
	same(t, s.Frames[0].Column, 5)
	s.Call("next", args{"granularity": "line"})
	same(t, s.Wait(), "page.hei:2")
}

func TestSteppingThroughContent(t *testing.T) {
	s := openPage(t,
		"<defenv box title>",
		"  <? title>",
		"  <defbody>",
		"  <hr>",
		"</defenv>",
		"<let a = 1>",
		`<box "Teas">`,
		"  <? a>",
		"  <? a + 1>",
		"</box>",
		"<? a + 2>")
	s.launch(args{}, args{"line": 7})
	s.walk("stepIn page.hei:2", "next page.hei:3", "stepIn page.hei:8")
	same(t, s.stack()+": "+s.Show("Locals"), "content of box, box, page.hei: a=1")
	s.walk("stepOut page.hei:4", "stepBack page.hei:3", "next page.hei:4", "next page.hei:11",
		"stepBack page.hei:9", "stepBack page.hei:8", "stepBack page.hei:7", "next page.hei:8")
}

func TestSteppingThroughDetachedContent(t *testing.T) {
	s := openPage(t,
		"<include stdlay.hei>",
		`<stdpage "Teas">`,
		"<stdinit>",
		"  <let gl.n = 1>",
		"  <let gl.n = 2>",
		"</stdinit>",
		`<stdins "endbody">`,
		"  <let own = 5>",
		"  <? own>",
		"</stdins>",
		"</stdpage>")
	same(t, s.launch(args{}, args{"line": 4}, args{"line": 8}), "page.hei:4")
	same(t, s.stack(), "content of stdinit, page.hei")
	s.walk("next page.hei:5", "stepBack page.hei:4", "stepOut page.hei:1", "stepBack page.hei:5", "continue page.hei:8", "next page.hei:9")
	same(t, s.Frames[0].Name+": "+s.Show("Locals"), "content of stdins: own=5")
	s.walk("stepBack page.hei:8", "reverseContinue page.hei:4")
}
