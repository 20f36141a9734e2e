package tables

// This file finds the tables that the seeds of one database define.

import (
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
)

// A reading is the tables that some scripts leave.
type reading struct {
	scripts []*sqltext.Script
	tables  sqltext.Schema
}

// latest holds the last reading of each list of seeds, so that a keystroke costs no more than a comparison.
var latest sync.Map // the root and the seeds' names to *reading

func seeded(snap *project.Snapshot, db project.Database) sqltext.Catalog {
	var scripts []*sqltext.Script
	isRead := true
	for _, rel := range db.Seeds {
		script, err := snap.SeedScript(db, rel)
		scripts, isRead = append(scripts, script), isRead && err == nil
	}
	key := snap.Root() + "\x00" + strings.Join(db.Seeds, "\x00")
	entry, _ := latest.Load(key)
	known, ok := entry.(*reading)
	if !ok || !slices.Equal(known.scripts, scripts) {
		known = &reading{scripts, sqltext.Schema{}}
		for _, script := range scripts {
			known.tables.Apply(script)
		}
		latest.Store(key, known)
	}
	catalog := sqltext.Catalog{Tables: known.tables, Dialect: snap.DialectOf(db), IsWhole: isRead && len(known.tables) > 0}
	if !isRead { // what could not be read may alter any table
		catalog.Tables = sqltext.Schema{}
		for name, columns := range known.tables {
			catalog.Tables[name] = sqltext.AsPartial(columns)
		}
	}
	return catalog
}
