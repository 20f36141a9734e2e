package ide

// This file gives flow the site's tables, and shows the columns that it finds.

import (
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
)

var seedScripts sourceCache[*sqltext.Script]

// schemaOf reads the seed scripts of all databases, since the one in use is
// known only at run time. Of tables with one name, that of the likeliest wins.
func schemaOf(snap *project.Snapshot, likeliest string) sqltext.Schema {
	config := snap.Config()
	all := sqltext.Schema{}
	for _, database := range append(slices.Sorted(maps.Keys(config.Databases)), config.DefaultDatabase, likeliest) {
		schema := sqltext.Schema{}
		for _, seed := range config.Databases[database].Seeds {
			if file, err := snap.ReadInside(seed); err == nil {
				read := func() *sqltext.Script { return sqltext.ReadScript(file.Source.Name(), file.Text()) }
				schema.Apply(seedScripts.get(file.Source, read))
			}
		}
		maps.Copy(all, schema)
	}
	return all
}

// columnAt returns the column that a field names.
func columnAt(field occurrence) (sqltext.Column, bool) {
	return field.page.inferred.Column(objectOf(field), field.name)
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
