package adopt

// This file finds what each database of a site is asked for, and supplies it.

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
)

// A database is one that the site's pages use, with what the plan gives it.
type database struct {
	name           string
	isConfigured   bool
	isOneOfSeveral bool
	queries        []flow.Query

	file    string   // an SQLite file
	seeds   []string // found in the site
	draft   string   // the file's name
	dialect string   // for heitml.toml, if only the queries show one
}

func (db *database) found() []string {
	if db.file != "" {
		return []string{db.file}
	}
	return db.seeds
}

func (db *database) allSeeds() []string {
	if db.draft == "" {
		return db.seeds
	}
	return append(slices.Clone(db.seeds), db.draft)
}

func (c *change) findDatabases(ctx context.Context) {
	sources := c.findSources()
	c.databases = c.usedDatabases(ctx)
	for _, db := range c.databases {
		c.supply(db, sources)
	}
	var unused []string
	for _, s := range sources {
		if !s.isUsed && !project.IsSheet(s.name) {
			unused = append(unused, s.name)
		}
	}
	if len(unused) > 0 {
		c.plan.note("Found and not used: %s. To load one, name it under seeds in %s.", listed(unused), project.ConfigName)
	}
}

// usedDatabases sorts the site's queries by the database that they go to.
func (c *change) usedDatabases(ctx context.Context) (databases []*database) {
	queries := map[string][]flow.Query{}
	for _, page := range c.snap.Pages() {
		if tree := c.snap.Page(page); tree != nil {
			for _, query := range flow.Infer(ctx, link.New(tree), nil).Queries() {
				name := strings.ToLower(query.Database)
				queries[name] = append(queries[name], query)
			}
		}
	}
	byName := map[string]*database{}
	for _, asked := range slices.Sorted(maps.Keys(queries)) {
		name, isConfigured := c.databaseFor(asked, queries)
		if byName[name] == nil {
			byName[name] = &database{name: name, isConfigured: isConfigured}
			databases = append(databases, byName[name])
		}
		byName[name].queries = append(byName[name].queries, queries[asked]...)
	}
	if len(databases) == 0 && len(c.snap.Config().Databases) == 0 {
		return []*database{{name: "main"}}
	}
	if len(databases) > 1 && byName[defaultName] == nil && !databases[0].isConfigured {
		databases = append(databases, &database{name: defaultName})
	}
	for _, db := range databases {
		db.isOneOfSeveral = len(databases) > 1
	}
	return databases
}

// defaultName is the one that heitml.toml takes for the default among several.
const defaultName = "default"

// databaseFor returns the name in heitml.toml of the database that pages ask
// for. If they only ever name one, that is taken to be their default too.
func (c *change) databaseFor(asked string, queries map[string][]flow.Query) (name string, isConfigured bool) {
	config := c.snap.Config()
	for name := range config.Databases {
		if strings.EqualFold(name, cmp.Or(asked, config.DefaultDatabase)) {
			return name, true
		}
	}
	named := slices.DeleteFunc(slices.Collect(maps.Keys(queries)), func(name string) bool { return name == "" })
	switch len(named) {
	case 0:
		return "main", false
	case 1:
		return named[0], false
	}
	return cmp.Or(asked, defaultName), false
}

// supply gives a database the sources that have its tables, and drafts the rest.
func (c *change) supply(db *database, sources []*dataSource) {
	config := c.snap.Config()
	settings := config.Databases[db.name]
	if !db.isConfigured && len(config.Databases) > 0 {
		c.plan.note("Pages use a database called %s, which %s lacks.", db.name, project.ConfigName)
		return
	}
	if settings.File != "" || settings.DSN != "" || settings.DSNEnv != "" {
		return // its tables are not ours to know
	}
	have := sqltext.Schema{}
	for _, seed := range settings.Seeds {
		script, _ := c.snap.SeedScript(settings, seed) // running a page reports the fault
		have.Apply(script)
	}
	dialect := c.snap.DialectOf(settings)
	db.choose(sources, db.lacks(have, dialect), have)
	if db.file != "" {
		c.plan.note("%s is taken for the site's database.", db.file)
		return
	}
	settings.Seeds = slices.Concat(settings.Seeds, db.seeds)
	dialect = c.snap.DialectOf(settings)
	if !db.isConfigured && !slices.ContainsFunc(db.seeds, c.showsDialect) {
		if dialect = dialectOf(db.queries); dialect != sqltext.SQLite {
			db.dialect = dialect.ConfigName()
		}
	}
	if lacking := db.lacks(have, dialect); len(lacking) > 0 {
		c.addDraft(db, lacking, dialect)
	}
}

func (c *change) showsDialect(seed string) bool {
	format, _ := c.snap.SeedFormat(seed)
	return !project.IsSheet(seed) && (format.ShowsDialect || format.HasTables)
}

// lacks returns the tables that the queries use and the schema does not have.
func (db *database) lacks(have sqltext.Schema, dialect sqltext.Dialect) []*sqltext.UsedTable {
	var usage sqltext.Usage
	for _, query := range db.queries {
		usage.Add(dialect, query.SQL, query.RowFields)
	}
	return slices.DeleteFunc(usage.Tables(), func(table *sqltext.UsedTable) bool {
		_, known := have[strings.ToLower(table.Name)]
		return known
	})
}

func (c *change) addDraft(db *database, tables []*sqltext.UsedTable, dialect sqltext.Dialect) {
	isTaken := func(name string) bool {
		return exists(filepath.Join(c.snap.Root(), name)) || slices.ContainsFunc(c.plan.Writes, func(w Write) bool { return w.File == name })
	}
	db.draft = "draft-tables.sql"
	for n := 2; isTaken(db.draft); n++ {
		db.draft = fmt.Sprintf("draft-tables-%d.sql", n)
	}
	c.plan.Writes = append(c.plan.Writes, Write{File: db.draft, Text: draftOf(tables, dialect, db.dialect != "")})
	var names []string
	for _, table := range tables {
		names = append(names, table.Name)
	}
	c.plan.note("No dump has the tables %s. %s is a draft of them, without rows.", listed(names), db.draft)
}
