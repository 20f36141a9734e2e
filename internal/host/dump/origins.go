package dump

import (
	"cmp"
	"fmt"
)

// origins keeps apart the tables of a dump of several databases. All of them go
// into the one database, which is right as long as no two share a name.
type origins struct {
	current string            // as the seed last chose; "" before that
	tables  map[string]string // to the database that the seed has it in
}

func (o *origins) has(table string) bool {
	_, ok := o.tables[table]
	return ok
}

// touch refuses to change a table in the name of another database than its own.
// The database is "" unless the statement names it.
func (o *origins) touch(database, table string, creates bool) error {
	origin, known := o.tables[table]
	meant := cmp.Or(database, o.current)
	switch {
	case !known && creates:
		if o.tables == nil {
			o.tables = map[string]string{}
		}
		o.tables[table] = meant
	case known && origin != meant && (origin != "" || database == ""):
		return fmt.Errorf("the seed is for several databases, and both %s and %s have a table %s; make a dump of one alone",
			cmp.Or(origin, "the first"), meant, table)
	}
	return nil
}
