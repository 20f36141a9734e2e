package adopt

// This file finds the files that hold tables, and chooses among them.

import (
	"cmp"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/lang/sheet"
	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/internal/project"
)

// A dataSource is a dump, a script, a sheet or an SQLite file.
type dataSource struct {
	name     string
	tables   sqltext.Schema
	hasRows  bool
	isSQLite bool
	modified time.Time
	isUsed   bool
}

var sourceName = lazy.Regexp(`(?i)(\.(sql|mysql|pgsql|psql|ddl|dump|dmp|backup|csv|tsv|tab|db|db3|sqlite3?|mdb|accdb)|dump[^.]*(\.txt|\.out)?)(\.(gz|bz2|xz|zst|zip|z))?$`)

func (c *change) findSources() (sources []*dataSource) {
	var configured []string
	for _, db := range c.snap.Config().Databases {
		configured = append(append(configured, db.Seeds...), db.File)
	}
	for _, path := range c.snap.FilesBelow(c.snap.Root()) {
		name := relative(c.snap, path)
		if !sourceName().MatchString(filepath.Base(path)) || slices.Contains(configured, name) {
			continue
		}
		if found := c.examine(name); found != nil {
			if info, err := os.Stat(path); err == nil {
				found.modified = info.ModTime()
			}
			sources = append(sources, found)
		}
	}
	return sources
}

// examine returns nil for a file that cannot serve, with a note if it was meant to.
func (c *change) examine(name string) *dataSource {
	found := &dataSource{name: name, tables: sqltext.Schema{}}
	if table, isSheet := sheet.TableName(name); isSheet {
		found.tables[strings.ToLower(table)], found.hasRows = nil, true
		return found
	}
	format, err := c.snap.SeedFormat(name)
	archive, isArchive := errors.AsType[*sqldump.ArchiveError](err)
	switch {
	case isArchive && archive.Kind == sqldump.SQLiteFile:
		found.isSQLite = true
		return found
	case isArchive:
		c.plan.note("%s %v", name, archive)
		return nil
	case err != nil || !format.IsSeed():
		return nil
	}
	script, err := c.snap.SeedScript(project.Database{Seeds: []string{name}}, name)
	if err != nil {
		c.plan.note("A dump has a fault: %v.", err)
	}
	found.tables.Apply(script)
	found.hasRows = format.HasRows
	return found
}

// choose takes the sources with the most wanted tables first, and adds their
// tables to have. It takes none that would create a table a second time, as an
// older dump of the same database would.
func (db *database) choose(sources []*dataSource, wanted []*sqltext.UsedTable, have sqltext.Schema) {
	supplied := func(s *dataSource) (count int) {
		for _, table := range wanted {
			if _, ok := s.tables[strings.ToLower(table.Name)]; ok {
				count++
			}
		}
		return count
	}
	ranked := slices.Clone(sources)
	slices.SortStableFunc(ranked, func(a, b *dataSource) int {
		return cmp.Or(
			cmp.Compare(supplied(b), supplied(a)),
			prefer(!project.IsSheet(a.name), !project.IsSheet(b.name)),
			prefer(a.hasRows, b.hasRows),
			cmp.Compare(dateIn(b.name), dateIn(a.name)),
			cmp.Compare(staleness(a.name), staleness(b.name)),
			b.modified.Compare(a.modified),
		)
	})
	hasRows := len(have) > 0
	for _, s := range ranked {
		// Where no query names a table, perhaps because a missing library runs them, any dump will do.
		isWanted := supplied(s) > 0 || len(wanted) == 0 && len(have) == 0 && len(s.tables) > 0 && !project.IsSheet(s.name)
		if isWanted && !overlaps(s.tables, have) {
			db.use(s)
			maps.Copy(have, s.tables)
			hasRows = hasRows || s.hasRows && !project.IsSheet(s.name)
		}
	}
	if !hasRows {
		db.useRowsBeside(sources)
	}
	isFile := func(s *dataSource) bool { return s.isSQLite && !s.isUsed }
	if i := slices.IndexFunc(ranked, isFile); i >= 0 && len(have) == 0 && !db.isConfigured {
		db.file, ranked[i].isUsed = ranked[i].name, true
	}
}

func (db *database) use(s *dataSource) {
	db.seeds = append(db.seeds, s.name)
	s.isUsed = true
}

// useRowsBeside adds the scripts of bare rows that lie beside a script of bare tables.
func (db *database) useRowsBeside(sources []*dataSource) {
	for _, s := range sources {
		isBeside := func(seed string) bool { return !project.IsSheet(seed) && filepath.Dir(seed) == filepath.Dir(s.name) }
		if len(s.tables) == 0 && s.hasRows && !s.isUsed && slices.ContainsFunc(db.seeds, isBeside) {
			db.use(s)
		}
	}
}

func overlaps(a, b sqltext.Schema) bool {
	for table := range a {
		if _, ok := b[table]; ok {
			return true
		}
	}
	return false
}

// prefer sorts what is true first.
func prefer(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}

var datePart = lazy.Regexp(`(19|20)\d\d([-_.]?\d\d){0,2}`)

// dateIn returns the digits of a date in a name, which copying keeps while it resets a file's time.
// A name without one is taken for the current dump.
func dateIn(name string) string {
	return cmp.Or(strings.NewReplacer("-", "", "_", "", ".", "").Replace(datePart().FindString(name)), "9999")
}
