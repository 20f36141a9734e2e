package adopt

// This file writes a draft, and guesses the server that a site's SQL is meant for.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

const draftHead = `-- DRAFT, inferred from the site's SQL and from the fields that its pages read.
-- Columns may be missing or have the wrong type. Correct them and add rows, or
-- replace this file with a dump of the real database.
`

// lenientHead lets pages insert empty text for a number, as those of the time do for an id.
const lenientHead = `-- The next line makes MySQL lenient with values, as it was before version 5.7.
-- Server version 5.5
`

// draftOf names a server only if isGuess, since that would overrule a dump's.
func draftOf(tables []*sqltext.UsedTable, dialect sqltext.Dialect, isGuess bool) string {
	var text strings.Builder
	text.WriteString(draftHead)
	options := ""
	if isGuess && dialect == sqltext.MySQL {
		text.WriteString(lenientHead)
		options = " default charset=utf8mb4"
	}
	for _, table := range tables {
		var definitions []string
		columns := draftColumns(table)
		for i, column := range columns {
			columnType := draftType(column)
			if i == 0 && keyIndex(table.Name, columns) == 0 {
				columnType = dialect.AutomaticKey()
			}
			definitions = append(definitions, "  "+dialect.DefineName(column.Name)+" "+columnType)
		}
		if table.Width > 1 {
			text.WriteString("\n-- Put these columns in the order of the insert that does not name them.")
		}
		fmt.Fprintf(&text, "\ncreate table %s (\n%s\n)%s;\n", dialect.DefineName(table.Name), strings.Join(definitions, ",\n"), options)
	}
	return text.String()
}

// draftColumns puts the key first, and fills up to what an insert without names supplies.
func draftColumns(table *sqltext.UsedTable) []*sqltext.UsedColumn {
	columns := slices.Clone(table.Columns)
	if i := keyIndex(table.Name, columns); i > 0 {
		key := columns[i]
		columns = slices.Insert(slices.Delete(columns, i, i+1), 0, key)
	}
	if len(columns) == 0 {
		columns = append(columns, &sqltext.UsedColumn{Name: "id"})
	}
	for len(columns) < table.Width {
		columns = append(columns, &sqltext.UsedColumn{Name: fmt.Sprintf("column%d", len(columns)+1)})
	}
	return columns
}

// keyIndex finds the column called id or, failing that, the one called after its table, or returns -1.
func keyIndex(table string, columns []*sqltext.UsedColumn) int {
	table = strings.ToLower(table)
	names := []string{"id", table + "_id"}
	for _, ending := range [][2]string{{"s", ""}, {"es", ""}, {"ies", "y"}} {
		if stem, isPlural := strings.CutSuffix(table, ending[0]); isPlural {
			names = append(names, stem+ending[1]+"_id")
		}
	}
	for _, name := range names {
		if i := slices.IndexFunc(columns, func(c *sqltext.UsedColumn) bool { return strings.EqualFold(c.Name, name) }); i >= 0 {
			return i
		}
	}
	return -1
}

func draftType(column *sqltext.UsedColumn) string {
	switch {
	case column.Holds == sqltext.Reals:
		return "double precision"
	case column.Holds == sqltext.Integers, strings.HasSuffix(strings.ToLower(column.Name), "_id"):
		return "integer"
	}
	return "text"
}

// telltales are words and marks that SQLite lacks, and that point to one server.
var telltales = map[sqltext.Dialect][]string{
	sqltext.MySQL: strings.Fields(`last_insert_id date_format curdate curtime unix_timestamp from_unixtime to_days date_add
		date_sub dayofmonth dayofweek rand rlike sql_calc_found_rows auto_increment now`),
	sqltext.Postgres: strings.Fields(`:: ilike nextval currval to_char to_date date_part date_trunc serial`),
}

// dialectOf prefers PostgreSQL's signs, because now() counts for MySQL only when alone.
func dialectOf(queries []flow.Query) sqltext.Dialect {
	found := sqltext.SQLite
	for _, query := range queries {
		scanner := sqltext.Scanner{Dialect: sqltext.Postgres, Text: query.SQL}
		for token := scanner.Next(); token.Kind != sqltext.End; token = scanner.Next() {
			if slices.ContainsFunc(telltales[sqltext.Postgres], token.Is) {
				return sqltext.Postgres
			}
			if slices.ContainsFunc(telltales[sqltext.MySQL], token.Is) {
				found = sqltext.MySQL
			}
		}
	}
	return found
}
