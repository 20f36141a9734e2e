// Package tables knows the tables of a site without a database: those that its
// seeds define, and those that its pages create. The linter and the editor both
// ask here. Nothing is read before the first question, and each version of a
// file only once.
package tables

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/sqldraft"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Site answers for one snapshot. It is safe for concurrent use.
type Site struct {
	snap *project.Snapshot
	*answers
}

// answers are shared by all who ask about one snapshot.
type answers struct {
	mu       sync.Mutex
	catalogs map[string]sqltext.Catalog
}

var bySnapshot source.Cache[project.Snapshot, *answers]

// Of does no work yet.
func Of(snap *project.Snapshot) *Site {
	return &Site{snap, bySnapshot.Get(snap, func() *answers { return &answers{catalogs: map[string]sqltext.Catalog{}} })}
}

// Schema returns the Tables of Catalog.
func (s *Site) Schema(database string) sqltext.Schema { return s.Catalog(database).Tables }

// Catalog returns what a statement sees that is likely to go to the named
// database, or with "" to the default one. The one in use is known only at run
// time, so the tables of all count. The result must not be changed.
func (s *Site) Catalog(database string) sqltext.Catalog {
	config := s.snap.Config()
	names := slices.Sorted(maps.Keys(config.Databases))
	likeliest := config.DefaultDatabase
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, database) }); i >= 0 {
		likeliest = names[i]
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	catalog, ok := s.catalogs[likeliest]
	if !ok {
		catalog = s.gather(likeliest, names)
		s.catalogs[likeliest] = catalog
	}
	return catalog
}

func (s *Site) gather(likeliest string, names []string) sqltext.Catalog {
	databases := s.snap.Config().Databases
	own := seeded(s.snap, databases[likeliest])
	all := sqltext.Catalog{Tables: maps.Clone(own.Tables), Dialect: own.Dialect, IsWhole: own.IsWhole}
	for _, name := range names {
		if name == likeliest {
			continue
		}
		other := seeded(s.snap, databases[name])
		all.IsWhole = all.IsWhole && other.IsWhole
		for table, columns := range other.Tables {
			known, isShared := all.Tables[table]
			switch {
			case isShared && !slices.EqualFunc(known, columns, isSameColumn):
				all.Tables[table] = sqltext.AsPartial(known)
			case !isShared && !own.IsWhole:
				all.Tables[table] = sqltext.AsPartial(columns)
			case !isShared:
				all.Tables[table] = columns
			}
		}
	}
	for _, name := range s.snap.Files() {
		if script := s.madeBy(name); script != nil {
			knowsNames := all.Tables.Extend(script)
			all.IsWhole = all.IsWhole && knowsNames
		}
	}
	return all
}

func isSameColumn(a, b sqltext.Column) bool { return a.Name == b.Name && a.Type == b.Type }

var (
	pageScripts source.Cache[syntax.Source, *sqltext.Script]
	definition  = lazy.Regexp(`(?i)\b(create|alter)\s+(?:(?:or\s+replace|global|temp|temporary|unlogged|virtual|materialized)\s+)*(table|view)\s[^;]*`)
)

// madeBy returns the statements in a file that make or change a table, or nil.
func (s *Site) madeBy(name string) *sqltext.Script {
	file, err := s.snap.File(name)
	if err != nil {
		return nil
	}
	return pageScripts.Get(file.Source, func() *sqltext.Script {
		if !mayDefine(file.Text()) {
			return nil
		}
		script, sql := sqltext.NewScript(name), sqldraft.Outline(s.snap.Page(name))
		for _, match := range definition().FindAllStringIndex(sql, -1) {
			script.Add(sqltext.SQLite, sql[match[0]:], match[0])
		}
		return script
	})
}

// mayDefine is much quicker than the pattern, and rules out nearly every file.
func mayDefine(text string) bool {
	for _, ending := range []string{"reate", "REATE", "lter", "LTER"} {
		for rest := text; ; {
			at := strings.Index(rest, ending)
			if at < 0 {
				break
			}
			if definition().MatchString(rest[max(at-1, 0):min(at+maxHead, len(rest))]) {
				return true
			}
			rest = rest[at+len(ending):]
		}
	}
	return false
}

// maxHead is how far the word table may stand from its create or alter.
const maxHead = 80
