package ide

// This file finds the columns of a dbquery's row.

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// columnsOf returns the columns if object is the name of a query round it.
func columnsOf(object cursor) []sqltext.Column {
	query := binderOf(occurrenceAt(object))
	if query.kind() != syntax.DBQuery {
		return nil
	}
	body := query.node().Body()
	file := body.Tree().Name()
	columns := schemaFor(query).Result(file, sqlOf(body))
	for _, column := range columns {
		for i := range column.Places {
			if place := &column.Places[i]; place.File == file {
				place.Start, place.End = place.Start+body.Start(), place.End+body.Start()
			}
		}
	}
	return columns
}

// sqlOf returns the text of a block with its tags blanked out, so that offsets
// stay. A "?" stands for what a tag prints.
func sqlOf(block syntax.Node) string {
	sql := bytes.Repeat([]byte{' '}, block.End()-block.Start())
	block.Walk(func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.Text:
			copy(sql[n.Start()-block.Start():], n.Text())
		case syntax.Print, syntax.Call:
			sql[n.Start()-block.Start()] = '?'
		}
		return n.Kind() != syntax.Def && n.Kind() != syntax.Assign
	})
	return string(sql)
}

var seedScripts sourceCache[*sqltext.Script]

// schemaFor reads the seed scripts of all databases, since the one in use is
// known only at run time. Of tables with one name, the likeliest wins.
func schemaFor(query cursor) sqltext.Schema {
	snap := query.page.snap
	config := snap.Config()
	all := sqltext.Schema{}
	for _, database := range append(slices.Sorted(maps.Keys(config.Databases)), config.DefaultDatabase, databaseBefore(query)) {
		schema := sqltext.Schema{}
		for _, seed := range config.Databases[database].Seeds {
			if file, err := snap.ReadInside(seed); err == nil {
				schema.Apply(seedScripts.get(file.Source, func() *sqltext.Script { return sqltext.ReadScript(file.Source.Name(), file.Text()) }))
			}
		}
		maps.Copy(all, schema)
	}
	return all
}

// databaseBefore returns the name in the last dbdatabase tag before a query, or "".
func databaseBefore(query cursor) (name string) {
	(&finder{name: "dbdatabase"}).leaves(query.page.top(), func(keyword cursor) {
		if n := keyword.up().node(); n.Kind() == syntax.DBDatabase && query.page.Before(n, query.node()) {
			name = strings.Trim(n.Expr(0).Text()+n.Body().Child(syntax.Text).Text(), "\"' \t\r\n")
		}
	})
	return name
}

// columnAt returns the column that a field names.
func columnAt(field occurrence) (sqltext.Column, bool) {
	for _, origin := range originsOf(field.up().operand()) {
		for _, column := range columnsOf(origin) {
			if strings.EqualFold(column.Name, field.name) {
				return column, true
			}
		}
	}
	return sqltext.Column{}, false
}

func placesOf(column sqltext.Column) (places []Location) {
	for _, place := range column.Places {
		places = append(places, Location{place.File, Span{place.Start, place.End}})
	}
	return places
}

func describeColumn(snap *project.Snapshot, column sqltext.Column) string {
	places := placesOf(column)
	text := "Column of the query"
	if column.Table != "" {
		text = "Column of the table " + code(column.Table)
	}
	if column.Type != "" {
		text += ", of type " + code(column.Type)
	}
	return text + ", named in " + code(placeName(snap, places[len(places)-1])) + "."
}
