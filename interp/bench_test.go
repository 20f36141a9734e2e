package interp_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/interp"
)

// workloads are pages whose work is proportional to n.
var workloads = []struct{ name, page string }{
	{"catalogue", `<defenv card id><li id=<? id "P">><defbody></li></defenv><def price p><? p "8.2"> €</def>
		<for i 1 n; item=emptytuple; item.title="Pens & inks no. "+i; item.cost=i/3.0;
		card "c"+i><b><? item.title></b><price item.cost></card></for>`},
	{"calls", `<def leaves size; if size<=1; return 1; /if; half=size/2; return leaves(half)+leaves(size-half); /def><? leaves(n)>`},
	{"methods", `<def Tally; inherit Object; def add k; this.sum=this.sum+k; /def; this.sum=0; return this; /def;
		t=Tally(); for i 1 n; t.add(i); /for>`},
	{"array", `<let a=array(n); a[0]=0; i=1; while i<n; a[i]=a[i-1]+i%7; i=i+1; /while>`},
	{"characters", `<let s=""; for i 1 n/5; s=s+"café "; /for; t="";
		for i 0 len(s)-1; if s[i]!="é"; t=t+s[i]+s[len(s)-1-i]; /if; /for>`},
	{"substrings", `<let s=""; for i 1 n; s=s+"ñu,"; /for; while 0<len(s); s=substring(s, index(s, ",")+1); /while>`},
	{"fields", `<let o=emptytuple; for i 1 n; o["key"+i]=i; /for; for i 1 n; TuDelField(o["KEY"+i]); /for>`},
	{"dynamic", `<for i 1 n; ? "<? i>" heitml><include>a.hei</include></for>`},
}

// BenchmarkRun has two sizes of each workload, to show that cost is linear.
func BenchmarkRun(b *testing.B) {
	for _, w := range workloads {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", w.name, n), func(b *testing.B) {
				program, err := compile("page.hei", fmt.Sprintf("<let n=%d>%s", n, w.page))
				if err != nil {
					b.Fatal(err)
				}
				b.ReportAllocs()
				for b.Loop() {
					if _, err := program.Run(b.Context(), io.Discard, interp.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkFirstRun parses, compiles and runs a page of many variables and definitions.
func BenchmarkFirstRun(b *testing.B) {
	for _, lines := range []int{1000, 10_000} {
		var page strings.Builder
		for i := range lines {
			fmt.Fprintf(&page, "<def t%d a><td><? a></td></def><let v%[1]d=%[1]d><tr><t%[1]d v%[1]d+1></tr>\n", i)
		}
		for _, mapped := range []bool{false, true} {
			b.Run(fmt.Sprintf("%d/mapped=%v", lines, mapped), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, _, err := runNamed(b.Context(), "page.hei", page.String(), interp.Options{SourceMap: mapped}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
