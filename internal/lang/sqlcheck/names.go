package sqlcheck

// This file judges what the database says about names and numbers of columns.

import (
	"maps"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/spelling"
)

const (
	// commonFunctions are in every dialect, and no dialect has a near namesake of one.
	commonFunctions = "count coalesce lower upper"
	// dateParts are arguments that some dialects write as bare words.
	dateParts = " year quarter month week day hour minute second yy mm dd user int char varchar signed unsigned "
)

func (t *trial) nameFault(message string) Fault {
	kind, name, _ := strings.Cut(message, ": ")
	switch kind {
	case "no such table":
		return t.missingTable(name)
	case "no such column":
		return t.missingColumn(t.find(name))
	case "ambiguous column name":
		return t.faultAt(t.find(name), "more than one table of this statement has a column %q; put the table's name before it", name)
	case "no such function":
		if near, ok := spelling.Nearest(name, strings.FieldsSeq(commonFunctions)); ok {
			return t.faultAt(t.find(name), "SQL has no function %q", name).suggesting(near)
		}
		return Fault{}
	}
	if _, name, ok := strings.Cut(message, " has no column named "); ok {
		return t.missingColumn(t.find(name))
	}
	return t.wrongCount(message)
}

// find returns the index of the last word of a name such as p.id, where it is first used; or -1.
func (t *trial) find(name string) int {
	qualifier, name, isQualified := strings.Cut(strings.ToLower(name), ".")
	if !isQualified {
		qualifier, name = "", qualifier
	}
	for i, w := range t.words {
		hasQualifier := t.at(i - 1).Is(".")
		if w.isName() && w.name() == name && hasQualifier == isQualified && !t.at(i-1).Is("as") && !t.at(i+1).Is(".") &&
			(!isQualified || t.at(i-2).name() == qualifier) {
			return i
		}
	}
	return -1
}

func (t *trial) missingTable(name string) Fault {
	i, lower := t.find(name), strings.ToLower(name)
	isFunction := t.at(i+1).Is("(") && !t.at(i-1).Is("into")
	isSystem := strings.HasPrefix(lower, "pg_") || strings.HasPrefix(lower, "sqlite_") || lower == "dual"
	if _, isKnown := t.Tables[lower]; isKnown || strings.Contains(name, ".") || isFunction || isSystem {
		return Fault{}
	}
	fault := t.faultAt(i, "the site has no table %q", name)
	if near, ok := spelling.Nearest(lower, maps.Keys(t.Tables)); ok && (t.IsWhole || !differInDigits(near, lower)) {
		if columns := t.Tables[near]; len(columns) > 0 && strings.EqualFold(columns[0].Table, near) {
			near = columns[0].Table
		}
		return fault.suggesting(near)
	}
	if !t.IsWhole {
		return Fault{}
	}
	return fault
}

func differInDigits(a, b string) bool {
	return strings.TrimRight(a, "0123456789") == strings.TrimRight(b, "0123456789")
}

func (t *trial) missingColumn(i int) Fault {
	w := t.at(i)
	mayBeString := strings.HasPrefix(w.Text, `"`) && t.Dialect != sqltext.Postgres
	_, isTable := t.named[w.name()] // PostgreSQL takes that for the whole row
	if !t.knowsColumns() || mayBeString || w.isIn(dateParts) || w.isIn(foreignWords) || isTable && t.Dialect == sqltext.Postgres {
		return Fault{}
	}
	fault := t.faultAt(i, "no table of this statement has a column %q", w.Value())
	if t.at(i - 1).Is(".") {
		if t.qualifies(t.at(i-2), w) {
			return Fault{} // dialects differ in where a table can be seen
		}
		fault = t.faultAt(i, "%s has no column %q", t.at(i-2).Text, w.Value())
		if !t.isIntroduced(t.at(i - 2)) {
			fault = t.faultAt(i-2, "no table of this statement is called %q", t.at(i-2).Value())
		}
	} else if len(t.named) == 1 {
		for table := range t.named {
			fault = t.faultAt(i, "the table %s has no column %q", table, w.Value())
		}
	}
	if near, ok := spelling.Nearest(w.name(), slices.Values(t.columnNames())); ok && !slices.Contains(t.columnNames(), w.name()) {
		return fault.suggesting(t.asDefined(near))
	}
	if t.gapMayAddColumns() {
		return Fault{}
	}
	return fault
}

// qualifies reports whether a qualifier stands for a table that has the column.
func (t *trial) qualifies(qualifier, column word) bool {
	for i, w := range t.words {
		alias := t.at(i + 1)
		if alias.Is("as") {
			alias = t.at(i + 2)
		}
		isNamed := alias.name() == qualifier.name() || w.name() == qualifier.name() && !alias.Is(".")
		if isNamed && slices.ContainsFunc(t.named[w.name()], func(c sqltext.Column) bool { return strings.EqualFold(c.Name, column.name()) }) {
			return true
		}
	}
	return false
}

// isIntroduced reports whether a qualifier also stands alone, as a table or its alias.
func (t *trial) isIntroduced(qualifier word) bool {
	for i, w := range t.words {
		if w.isName() && w.name() == qualifier.name() && !t.at(i+1).Is(".") {
			return true
		}
	}
	return false
}

func (t *trial) knowsColumns() bool {
	for _, columns := range t.named {
		if !sqltext.AreAll(columns) {
			return false
		}
	}
	return len(t.named) > 0
}

// gapMayAddColumns reports whether a gap stands where it could bring in a table or an alias.
func (t *trial) gapMayAddColumns() bool {
	for i, w := range t.words {
		if w.isGap && !t.at(t.clauseAt(i)).isIn(" set values where group order having limit ") {
			return true
		}
	}
	return false
}

// columnNames returns those of the named tables, in lower case.
func (t *trial) columnNames() (names []string) {
	for _, columns := range t.named {
		for _, column := range columns {
			names = append(names, strings.ToLower(column.Name))
		}
	}
	return names
}

func (t *trial) asDefined(name string) string {
	for _, table := range slices.Sorted(maps.Keys(t.named)) {
		for _, column := range t.named[table] {
			if strings.EqualFold(column.Name, name) {
				return column.Name
			}
		}
	}
	return name
}

// wrongCount takes "2 values for 3 columns" and "table t has 3 columns but 2 values were supplied".
func (t *trial) wrongCount(message string) Fault {
	hasList, fillsAll := strings.Contains(message, " values for "), strings.HasSuffix(message, " values were supplied")
	isUnsure := len(t.draft.Gaps) > 0 || t.draft.MayList || !t.knowsColumns()
	for _, columns := range t.named {
		isUnsure = isUnsure || fillsAll && slices.ContainsFunc(columns, func(c sqltext.Column) bool { return c.Optional })
	}
	// PostgreSQL fills the columns that are left over with their defaults.
	if isUnsure || !hasList && (!fillsAll || t.Dialect == sqltext.Postgres) {
		return Fault{}
	}
	at := slices.IndexFunc(t.words, func(w word) bool { return w.isIn(" values select ") })
	return t.faultAt(at, "the values do not match the columns: %s", message)
}
