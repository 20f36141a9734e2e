package dump

// This file finds the ways in which PostgreSQL's statements lead out of a
// database. A connection is bound to one, so they are few, and most need a superuser.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// harmlessExtensions add types and functions that only compute.
const harmlessExtensions = `btree_gin btree_gist citext cube dict_int earthdistance fuzzystrmatch hstore intarray isn ltree
	pg_trgm pgcrypto postgis seg tsm_system_rows unaccent uuid-ossp`

// harmlessCatalogNames are the names with the system's prefix that a seed may use.
const harmlessCatalogNames = `pg_catalog pg_temp pg_default pg_typeof pg_sleep pg_size_pretty pg_trigger_depth
	pg_get_serial_sequence pg_trgm pg_tables pg_views pg_indexes pg_roles pg_user`

// readableCatalogs describe this database alone. Scripts ask them whether something exists.
const readableCatalogs = "pg_class pg_type pg_namespace pg_attribute pg_constraint pg_index pg_trigger pg_enum pg_proc pg_extension"

// deepestBody bounds routines that define routines.
const deepestBody = 4

// postgresReach returns what the notice calls a statement that leads out of the
// database, or "". A depth above zero means the body of a routine.
func postgresReach(ts tokens, depth int) string {
	hasBody := depth > 0 || ts.is(0, "do") || ts.is(0, "create") && ts.is(ts.skip(1, "or replace"), "function procedure")
	for i, t := range ts {
		name := ts.name(i)
		switch {
		case isOneOf(name, "lo_import lo_export") || strings.HasPrefix(name, "dblink"):
			return forFiles
		case ts.isSystemName(i), ts.is(i, "u") && ts.is(i+1, "&"), // which could spell any name
			ts.is(i+1, "(") && (isOneOf(name, "ts_stat ts_rewrite crosstab") || strings.HasPrefix(name, "query_to_xml")),
			name == "set_config" && ts.at(i+2).Value() != "search_path",
			hasBody && ts.leavesFromRoutine(i, depth):
			return forServer
		case hasBody && t.Kind == sqltext.String && ts.isBody(i):
			if depth == deepestBody || ts.at(i+1).Kind == sqltext.String {
				return forServer
			}
			if what := postgresReach(scan(sqltext.Postgres, t.Value()), depth+1); what != "" {
				return what
			}
		}
	}
	return ""
}

func (ts tokens) isBody(i int) bool {
	return ts.is(i-1, "as do") || ts.is(i-2, "language") && ts.is(i-3, "do")
}

// isSystemName tells a catalog or an administrator's function from a column such as pg_count.
func (ts tokens) isSystemName(i int) bool {
	name := ts.name(i)
	if !strings.HasPrefix(name, "pg_") || isOneOf(name, harmlessCatalogNames) {
		return false
	}
	before := i - 1
	if ts.is(before, ".") {
		before -= 2
	}
	if isOneOf(name, readableCatalogs) && ts.is(before, "from join") && !ts.is(before-1, "delete") {
		return false
	}
	return ts.is(i+1, "(") || ts.is(i-1, ". =") || ts.is(before, "from join into update only table truncate using on function")
}

func (ts tokens) leavesFromRoutine(i, depth int) bool {
	switch {
	case ts.is(i, "language") && (depth == 0 || ts.find("function") >= 0 || ts.find("procedure") >= 0 || ts.is(i-1, "do") || ts.is(i-2, "do")):
		// Among the parameters, it is a name.
		return !isOneOf(ts.at(i+1).Value(), "sql plpgsql") && !ts.is(i-1, "( , . in out inout")
	case depth == 0:
		return false
	case ts.is(i, "execute"): // what it runs cannot be known
		return !ts.is(i+1, "function procedure")
	case ts.is(i, "copy load grant revoke reassign import"):
		return i == 0 || ts.is(i-1, "; begin then else loop")
	}
	const beyond = "system database role user group tablespace server foreign subscription extension language owned event"
	return ts.is(i, "create alter drop") && ts.is(ts.skip(i+1, "or replace"), beyond)
}
