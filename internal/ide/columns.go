package ide

// This file shows the columns that flow finds.

import (
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
)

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
	if len(places) == 0 {
		return text + "."
	}
	return text + ", named in " + code(placeName(snap, places[len(places)-1])) + "."
}
