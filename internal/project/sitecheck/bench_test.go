package sitecheck

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// BenchmarkKeystroke types in a page with forms, links and SQL, in a site of 200 such pages and a dump of 300 tables.
func BenchmarkKeystroke(b *testing.B) {
	var dump, page strings.Builder
	for i := range 300 {
		fmt.Fprintf(&dump, "create table t%d (id integer primary key, name text);\n", i)
		dump.WriteString(strings.Repeat(fmt.Sprintf("insert into t%d (name) values ('a name of some length');\n", i), 200))
	}
	for i := range 50 {
		fmt.Fprintf(&page, `<form action="p%d.hei"><input name="q%[1]d"></form>
<dbquery row>select id, name from t%[1]d <if isdecl(ff.q%[1]d)>where name = <? ff.q%[1]d "Q"></if>
<dbrow><a href="p%[1]d.hei?id=<? row.id "U">"><? row.name></a></dbquery>
`, i)
	}
	files := map[string]string{"heitml.toml": "[databases.main]\nseeds = ['dump.sql']", "dump.sql": dump.String()}
	for i := range 200 {
		files[fmt.Sprintf("p%d.hei", i)] = page.String()
	}
	snap := onDisk(b, files)
	name := filepath.Join(snap.Root(), "p0.hei")
	snap = snap.WithBuffer(name, page.String())
	warningsIn(b, snap, name)
	for b.Loop() {
		snap = snap.WithEdit(name, 0, 0, "x")
		if found := warningsIn(b, snap, name); len(found) > 0 {
			b.Fatal(found[0].Message)
		}
	}
}
