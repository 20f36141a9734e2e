package dump

// This file rewrites what one MySQL server dumps and another refuses.

import (
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// modernize returns the edits to a CREATE or ALTER of the given kind.
func (j *mysqlJudge) modernize(ts tokens, kind string) (edits []edit) {
	if kind != "table" {
		edits = ts.withoutDefiner()
	}
	depth, item := 0, 0
	for i, t := range ts {
		switch {
		case t.Is("("):
			depth++
			if depth == 1 {
				item = i
			}
		case t.Is(")"):
			depth--
		case t.Is(",") && depth == 1:
			item = i
		case strings.Contains(t.Text, "_0900_") && !j.server.HasCollations0900 && (ts.is(i-1, "collate") || ts.is(i-2, "collate")):
			edits = append(edits, ts.replacing(i, i, nearestCollation(t.Value())))
		case kind != "table":
		case t.Is("type") && depth == 0 && ts.is(i+1, "=") && ts.is(i+2, localEngines):
			edits = append(edits, ts.replacing(i, i+2, "ENGINE="+presentEngine(ts[i+2].Text)))
		case t.Is("timestamp") && ts.is(i+1, "(") && isOldWidth(ts.at(i+2)):
			edits = append(edits, ts.replacing(i, i+3, "timestamp"))
		case t.Is("auto_increment") && depth == 1:
			if at := item + ts[item:i].find("default"); at > item {
				edits = append(edits, ts.replacing(at, at+1, ""))
			}
		}
	}
	return edits
}

// withoutDefiner takes out the account of the old server, which this one lacks.
func (ts tokens) withoutDefiner() []edit {
	first := ts.find("definer", "=")
	if first < 0 {
		return nil
	}
	last := first + 2
	for last+1 < len(ts) && !ts.is(last+1, "sql view trigger procedure function aggregate") {
		last++
	}
	return []edit{ts.replacing(first, last, "")}
}

func nearestCollation(name string) string {
	if strings.HasSuffix(name, "_ci") {
		return "utf8mb4_unicode_520_ci"
	}
	return "utf8mb4_bin"
}

func presentEngine(name string) string {
	switch strings.ToLower(name) {
	case "isam":
		return "MyISAM"
	case "bdb", "berkeleydb":
		return "InnoDB"
	}
	return name
}

// isOldWidth tells the 14 of MySQL 3's timestamp(14) from a number of decimals.
func isOldWidth(t sqltext.Token) bool {
	const mostDecimals = 6
	n, err := strconv.Atoi(t.Text)
	return err == nil && n > mostDecimals
}
