package sitegen

import (
	"fmt"
	"strings"
)

// A Shape is a kind of page that grows in one direction, to show whether cost
// grows in step with it.
type Shape struct {
	Name   string
	Broken bool               // has syntax errors, so it is neither formatted nor rendered
	Page   func(n int) string // a page without includes whose size is proportional to n
}

// Shapes returns the kinds of page.
func Shapes() []Shape {
	return []Shape{
		{Name: "Ordinary", Page: func(n int) string {
			return "<defenv box title><div><h2><? title></h2><defbody></div></defenv>\n<box \"all\">\n" +
				numbered(n, "<box \"No. #\">\n<let x = # % 3>\n<if x == 0><p>Größe <? x><else><p>none</if>\n</box>\n") + "</box>\n"
		}},
		{Name: "OneLine", Page: func(n int) string { return "<let x = 1>" + numbered(n, "<b>ü <? x + #></b> ") }},
		{Name: "Definitions", Page: func(n int) string {
			return numbered(n, "<def tag# a><? a></def>\n") + numbered(n, "<tag# #>\n")
		}},
		{Name: "Variables", Page: func(n int) string {
			return numbered(n, "<let item# = #>\n") + numbered(n, "<if item# < 5><let item# = 0></if><? item#>\n")
		}},
		{Name: "Findings", Page: func(n int) string {
			return numbered(n, "<let item# = #>") + "<if isempty(ff)><return></if>" + numbered(n, "<if isdecl(ff.a)><? iten#></if>")
		}},
		{Name: "SyntaxErrors", Broken: true, Page: func(n int) string { return numbered(n, "<let x = (# + >\n</if>\n") }},
		{Name: "OpenBrackets", Page: func(n int) string { return strings.Repeat("<", 10*n) + strings.Repeat("< ", 10*n) }},
	}
}

// numbered repeats a pattern n times, with the count in place of each "#".
func numbered(n int, pattern string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(pattern, "#", fmt.Sprint(i)))
	}
	return text.String()
}
