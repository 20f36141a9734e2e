package sitecheck

import (
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// TestHalfTypedPages cuts pieces out of pages with SQL, links and comments, and puts marks in their place.
func TestHalfTypedPages(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	marks := []string{"", "", "'", `"`, "(", "<", ">", "?", "/*", "// ", `<\/script>`, "<if a>", "</dbquery>", "<form ", "\x00"}
	snap := onDisk(t, map[string]string{
		"heitml.toml": "[databases.club]\nseeds = ['club.sql']",
		"club.sql":    "create table member (id integer, name text); create table loan (id integer, title text);",
	})
	page := filepath.Join(snap.Root(), "page.hei")
	for _, name := range []string{"testdata/sql.txtar", "testdata/links.txtar", "../../../analysis/testdata/markup.txtar"} {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			text := marker.ReplaceAllString(string(file.Data), "$3")
			for i := 0; strings.HasSuffix(file.Name, ".hei") && i < len(text)/20; i++ {
				start := random.IntN(len(text))
				typed := text[:start] + marks[random.IntN(len(marks))] + text[min(start+random.IntN(30), len(text)):]
				for _, f := range warningsIn(t, snap.WithBuffer(page, typed), page) {
					if f.Start > f.End || f.End > len(typed) {
						t.Fatalf("%q has %s at %d to %d", typed, f.Rule, f.Start, f.End)
					}
					for _, fix := range f.Fixes {
						apply(fix.Edits)
					}
				}
			}
		}
	}
}
