package fmtr

import (
	"fmt"
	"strings"
	"testing"
)

// numbered repeats a pattern, with # as the round's number and @ as the one before.
func numbered(pattern string, n int) string {
	var b strings.Builder
	for i := range n {
		_, _ = strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).WriteString(&b, pattern)
	}
	return b.String()
}

// shapes are inputs that grow with n, each aimed at one part of the formatter.
var shapes = []struct{ name, head, pattern, tail string }{
	{"page", "<defenv box t><div><?t><defbody></div></defenv>\n", "<box 'a#'>\n<if n#<1+2>\n<p>Text <a href=x>y</a>\n</if>\n</box>\n", ""},
	{"one-line", "", "<b><?n#+1></b>", ""},
	{"one-tag", "<let a=1", ";\nv#=1", ">"},
	{"one-expression", "<?1", "+\nf(#)", ">"},
	{"definitions", "<def f0></def>", "<def f#>\n <f@></def>\n", "<pre><f1></pre>"},
	{"redefinitions", "", "<def f>\n x</def><f>", ""},
	{"less-thans", "<?1>", "<<<< <x <'", ""},
	{"unclosed", "", "<font>\n <li></u>", ""},
	{"unknown-tags", "", "<t#>\n <if a;u# 1;/if></v#>", ""},
	{"branches", "", "<if c#><pre></if>\n <?1>", ""},
	{"attributes", "<a ", "<if c>\n a#=1</if>", ">"},
	{"comments", "<li>", "\n <!-- # -->", ""},
	{"blank-lines", "a", "      \n", "b"},
	{"errors", "", "<let a=>\n", ""},
}

// BenchmarkFormat shows the same throughput at both sizes if cost is linear.
func BenchmarkFormat(b *testing.B) {
	for _, shape := range shapes {
		for _, n := range []int{2_000, 20_000} {
			b.Run(fmt.Sprintf("%s/%d", shape.name, n), func(b *testing.B) {
				text := shape.head + numbered(shape.pattern, n) + shape.tail
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Format(page(text), nil, Options{}); (err != nil) != (shape.name == "errors") {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// Nested loops that each change the state of the output would take 2^depth
// rounds if every one were followed until it is stable.
func TestNestedLoopsEnd(t *testing.T) {
	text := strings.Repeat("<while a></pre></pre>\n", 300) + strings.Repeat("<pre></while>", 300)
	if _, err := Format(page(text), nil, Options{}); err != nil {
		t.Fatal(err)
	}
}
