package dialect

// This file serves the loading of seeds: their rows, and what can be settled only at their end.

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A seedState is what the seeds so far have left open. Its keys are names in lower case.
type seedState struct {
	views map[string]viewSource
	// unsettled has the AUTO_INCREMENT columns that are no row id yet, by table; see [definer.settleAutomatic].
	unsettled map[string]string
	// ties lists a child and its parent each.
	ties [][2]string

	isLarge bool
}

// ExpectLargeSeeds leaves empty the indexes on text that are not unique. Each
// comparison in one is a call from SQLite to Go, so it takes as long to build as its table.
func (s *Session) ExpectLargeSeeds() { s.seeded.isLarge = true }

// A Bulk adds rows to one table past the translator, which is too slow for a dump.
type Bulk struct {
	// Head is SQLite's INSERT up to its list of values, which lacks the computed ones.
	Head string
	// Columns are those that a row has values for.
	Columns []Column

	automatic   int // the index of the AUTO_INCREMENT column, or -1
	keepsZeroID bool
}

// Bulk prepares for rows with the named columns, or with all. The verb is
// "insert", "insert ignore" or "replace". It returns nil if the rows have to go
// through [Session.Exec], which then also has the words for what is wrong.
func (s *Session) Bulk(ctx context.Context, verb, table string, names []string) (b *Bulk, err error) {
	defer catch(&err)
	s.write(ctx)
	unsettled := s.seeded.unsettled[lowerASCII(table)]
	if unsettled != "" && names != nil && !hasName(names, unsettled) {
		check(s.SettleIDs(ctx, table))
	}
	stored := s.table(ctx, table)
	if stored == nil || stored.isView {
		return nil, nil
	}
	b = &Bulk{Columns: chosenColumns(stored.columns, names), keepsZeroID: s.modes.keepsZeroID}
	if b.Columns == nil {
		return nil, nil
	}
	b.automatic = slices.IndexFunc(b.Columns, func(c Column) bool { return s.isMySQL() && c.isRowID || c.Name == unsettled })
	var given []string
	for _, c := range b.Columns {
		if !c.isGenerated {
			given = append(given, c.Name)
		}
	}
	for _, c := range stored.columns {
		if !c.isGenerated && !hasName(given, c.Name) && s.isMySQL() && (c.isRowID || c.notNull && c.defaultSQL == "") {
			return nil, nil
		}
	}
	start := map[string]string{"insert": "insert", "insert ignore": "insert or ignore", "replace": "replace"}[verb]
	b.Head = start + " into " + quoteName(stored.name) + " (" + quoteNames(given) + ") values "
	return b, nil
}

// IsBinary reports whether a string for the column at index is bytes rather than text.
func (b *Bulk) IsBinary(index int) bool { return b.Columns[index].takesBytes() }

func (c Column) takesBytes() bool {
	return c.Type.isMySQL() && (c.Type.Kind == Bytes || c.Type.Kind == Other || c.Type.alsoNumber)
}

// BinaryColumns is [Bulk.IsBinary] for the named columns of a table, or for all.
func (s *Session) BinaryColumns(ctx context.Context, table string, names []string) (isBinary []bool, err error) {
	all, err := s.Columns(ctx, table)
	for _, c := range chosenColumns(all, names) {
		isBinary = append(isBinary, c.takesBytes())
	}
	return isBinary, err
}

// chosenColumns returns nil if one is not there.
func chosenColumns(all []Column, names []string) (chosen []Column) {
	if names == nil {
		return all
	}
	for _, name := range names {
		i := slices.IndexFunc(all, func(c Column) bool { return strings.EqualFold(c.Name, name) })
		if i < 0 {
			return nil
		}
		chosen = append(chosen, all[i])
	}
	return chosen
}

// IsComputed reports whether the column at index takes no value.
func (b *Bulk) IsComputed(index int) bool { return b.Columns[index].isGenerated }

// Store is [Type.Store] for the column at index. It reports false if the server
// would put another value in the place of v.
func (b *Bulk) Store(index int, v any) (stored any, ok bool, err error) {
	c := &b.Columns[index]
	stored, err = c.Type.Store(v)
	return stored, stored != nil || !c.notNull || !c.Type.isMySQL(), err
}

// AskedID returns the index of the value by which a row asks for an automatic id, or -1.
// text returns the value at an index, and false for a null.
func (b *Bulk) AskedID(text func(index int) (string, bool)) int {
	if b.automatic < 0 {
		return -1
	}
	if id, isGiven := text(b.automatic); isGiven && id != "" && (id != "0" || b.keepsZeroID) {
		return -1
	}
	return b.automatic
}

// SettleIDs makes the automatic ids of a table work, or for "" those of all, unless they repeat.
func (s *Session) SettleIDs(ctx context.Context, table string) (err error) {
	defer catch(&err)
	for _, name := range slices.Sorted(maps.Keys(s.seeded.unsettled)) {
		if table == "" || name == lowerASCII(table) {
			delete(s.seeded.unsettled, name)
			if t := s.seedDefiner(ctx).designOf(name); t != nil {
				s.seedDefiner(ctx).finishAutomatic(t)
			}
		}
	}
	return nil
}

func (s *Session) seedDefiner(ctx context.Context) *definer {
	return &definer{s, ctx, newParser(sqltext.Scanner{Dialect: s.settings.Dialect})}
}

// FinishSeed settles what a dump leaves open until its end.
func (s *Session) FinishSeed(ctx context.Context) (err error) {
	defer catch(&err)
	s.write(ctx)
	s.tables = nil
	check(s.SettleIDs(ctx, ""))
	d := s.seedDefiner(ctx)
	for _, tie := range slices.Backward(s.seeded.ties) { // grandchildren first
		d.copyToParent(tie[0], tie[1])
	}
	for _, t := range d.designs() {
		isIdle := func(c constraint) bool {
			if c.kind != "foreign" || d.hasParentKey(c) {
				return false
			}
			d.leaveOut(nowhere, "foreign key")
			return true
		}
		if t.dropConstraints(isIdle) {
			d.rewrite(t, d.designOf(t.name))
		}
	}
	d.refreshViews()
	s.saveSequences(ctx)
	return nil
}

// copyToParent lets a query of the parent see the rows that the seeds have given the child.
func (d *definer) copyToParent(child, parent string) {
	to, from := d.table(d.ctx, parent), d.table(d.ctx, child)
	if to == nil || from == nil {
		return
	}
	var names []string
	for _, c := range to.columns {
		if !c.isGenerated && chosenColumns(from.columns, []string{c.Name}) != nil {
			names = append(names, c.Name)
		}
	}
	d.exec("insert or ignore into " + quoteName(parent) + " (" + quoteNames(names) + ") select " + quoteNames(names) + " from " + quoteName(child))
}

// finishAutomatic does what [definer.settleAutomatic] has put off, if the ids allow it.
func (d *definer) finishAutomatic(t *design) {
	column := t.column(t.automatic)
	if column == nil || column.isRowID {
		return
	}
	if d.value(d.ctx, "select 1 from "+quoteName(t.name)+" group by "+quoteName(column.name)+" having count(*) > 1") != nil {
		d.leaveOut(nowhere, "automatic id with repeated values")
		return
	}
	indexes := t.makeRowID()
	d.rebuild(t)
	for _, key := range indexes {
		d.addIndex(t, key)
	}
}
