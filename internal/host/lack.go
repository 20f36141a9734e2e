package host

// This file notices what a page lacks.

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// A Lack is something that a page needs and the site does not have.
type Lack struct {
	Kind    LackKind
	Name    string // as the page wrote it
	Message string

	From string       // of an include: the file that asks for it
	At   interp.Place // of the first statement that needs a table or database, if there was one
}

// A LackKind says what is missing.
type LackKind int

// The kinds of lack.
const (
	LacksInclude LackKind = iota
	LacksTable
	LacksDatabase
)

// maxLacks bounds the list for a page that makes up names in a loop.
const maxLacks = 50

func (r *Result) addLack(lack Lack) {
	known := slices.ContainsFunc(r.Lacks, func(old Lack) bool { return old.Kind == lack.Kind && old.Name == lack.Name })
	if !known && len(r.Lacks) < maxLacks {
		r.Lacks = append(r.Lacks, lack)
	}
}

// A lackLoader lists the includes that its loader refuses.
type lackLoader struct {
	loader syntax.Loader
	result *Result
}

func (l lackLoader) Load(from, name string) (*syntax.Source, error) {
	src, err := l.loader.Load(from, name)
	if err != nil {
		l.result.addLack(Lack{Kind: LacksInclude, Name: name, Message: err.Error(), From: from})
	}
	return src, err
}

// Errors arrive as text, since passwords are cut from them on the way.
var (
	// The words of SQLite, PostgreSQL and MySQL.
	missingTable    = lazy.Regexp(`^no such table: (.+)|relation "([^"]+)" does not exist|Table '(?:[^'.]*\.)?([^']+)' doesn't exist`)
	missingDatabase = lazy.Regexp(`^(cannot connect to the database|the database file .* does not exist|the environment variable .* is not set)`)
)

// excuse returns the error of a statement, having noted any lack in it. In a
// partial run a lack is no error: the query has no rows.
func (t *transaction) excuse(s interp.Statement, err error) error {
	if err == nil {
		return nil
	}
	lack := Lack{Kind: LacksDatabase, Name: t.name, Message: err.Error(), At: s.At}
	switch table := missingTable().FindStringSubmatch(lack.Message); {
	case strings.HasPrefix(lack.Message, "seed script") && !errors.Is(err, fs.ErrNotExist):
		return err // a mistake in the script, whatever it is about
	case table != nil:
		lack.Kind, lack.Name = LacksTable, cmp.Or(table[1:]...)
	case errors.Is(err, fs.ErrNotExist), missingDatabase().MatchString(lack.Message):
		t.absence = err
	default:
		t.run.result.refusedByServer = t.driver != database.SQLite
		return err
	}
	t.run.result.addLack(lack)
	if !t.run.req.Partial {
		return err
	}
	if t.driver == database.Postgres {
		return t.Rollback() // after an error it refuses all else in the transaction
	}
	return nil
}

// Foretells reports whether r, a replay, has failed as the real run is sure to.
// There is no telling if the page may need what an allowed effect would have made.
func (r *Result) Foretells(allow Allow) bool {
	if r.Err == nil || r.refusedByServer && allow.DBWrite {
		return false
	}
	return !slices.ContainsFunc(r.Effects, func(e Effect) bool {
		switch {
		case len(r.Lacks) == 0:
			return e.Kind == interp.EffectShell && allow.Shell || e.Kind == interp.EffectUpdate && allow.DBWrite
		case r.Lacks[0].Kind == LacksInclude:
			return e.Kind == interp.EffectWriteFile && allow.WriteFile && path.Base(e.Name) == path.Base(r.Lacks[0].Name)
		}
		return e.Kind == interp.EffectUpdate && allow.DBWrite && strings.HasPrefix(strings.ToLower(e.Text), "create")
	})
}
