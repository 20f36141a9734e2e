package ide_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/testing/sitegen"
)

// retype changes the end of a file, so that the next question finds nothing cached for it.
func retype(b *testing.B, snap *project.Snapshot, file string) *project.Snapshot {
	end := len(textOf(b, snap, file))
	return snap.WithEdit(file, end-1, end, textOf(b, snap, file)[end-1:])
}

func BenchmarkHoverAfterKeystroke(b *testing.B) {
	text := sitegen.Shapes()[0].Page(2500)
	snap := open(b, map[string]string{"page.hei": text})
	file, offset := pathOf(snap, "page.hei"), strings.Index(text, `box "No. 1250"`)
	snap.Index()
	for b.Loop() {
		snap = snap.WithEdit(file, offset+5, offset+6, "N")
		if hover, _ := ide.Hover(b.Context(), snap, file, offset); hover == nil {
			b.Fatal("no hover")
		}
	}
}

// BenchmarkLargeSite asks each question directly after a keystroke.
func BenchmarkLargeSite(b *testing.B) {
	root := b.TempDir()
	if err := sitegen.Write(root, sitegen.LargePages); err != nil {
		b.Fatal(err)
	}
	snap, page := project.Open(root), sitegen.PagePath(1000)
	for _, c := range []struct{ feature, name, file, after string }{
		{"hover", "Tag", page, "for <mo"},
		{"hover", "Variable", "lib/footer.hei", "<? page"},
		{"definition", "InPage", page, "for <mo"},
		{"definition", "InLibrary", "lib/footer.hei", "<mo"},
		{"completion", "Tag", page, "for <mo"},
		{"completion", "Expression", page, "<if 2 < co"},
		{"completion", "RequestField", page, "ff."},
		{"references", "Tag", page, "for <mo"},
		{"rename", "Tag", page, "for <mo"},
		{"rename", "Parameter", sitegen.Shared, "<def money am"},
		{"extract", "InPage", page, "<p>Only <badge0 count> left.</p>"},
		{"extract", "InFragment", "lib/footer.hei", "<money stock * 1.5>"},
		{"incoming", "Tag", sitegen.Shared, "<def mo"},
	} {
		b.Run(c.feature+c.name, func(b *testing.B) {
			q := &questioner{TB: b, Rand: rand.New(rand.NewPCG(1, 2)), file: pathOf(snap, c.file), newNames: []string{"fresh"}}
			q.text = textOf(b, snap, q.file)
			q.offset, q.selected = strings.Index(q.text, c.after)+len(c.after), len(c.after)
			ask := func() {
				snap = retype(b, snap, q.file)
				q.snap = snap
				if err := features[c.feature](b.Context(), q); err != nil {
					b.Fatal(err)
				}
			}
			for ask(); b.Loop(); {
				ask()
			}
		})
	}
}

// BenchmarkGrowth asks every question on the last name of pages of two sizes.
func BenchmarkGrowth(b *testing.B) {
	for _, shape := range sitegen.Shapes() {
		for _, feature := range slices.Sorted(maps.Keys(features)) {
			for _, size := range []int{1000, 10000} {
				b.Run(fmt.Sprintf("%s/%s/%d", shape.Name, feature, size), func(b *testing.B) {
					text := shape.Page(size)
					snap := open(b, map[string]string{"page.hei": text})
					q := &questioner{TB: b, Rand: rand.New(rand.NewPCG(1, 2)), snap: snap, file: pathOf(snap, "page.hei"), text: text, newNames: []string{"fresh"}}
					q.offset = max(strings.LastIndex(text, "? ")+3, strings.LastIndex(text, "<tag")+2)
					for b.Loop() {
						_ = features[feature](b.Context(), q) // a refusal costs as much
					}
				})
			}
		}
	}
}
