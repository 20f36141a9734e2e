//go:build e2e && linux

// Package databases runs the same pages on SQLite, PostgreSQL and MariaDB, and
// checks that without -allow db-write a page can only read a server.
package databases

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
	"github.com/heitml-tools/heitml/interp"
)

func TestSQLite(t *testing.T) {
	t.Run("memory", hosttest.SQLiteInMemory.Test)
	t.Run("file", hosttest.SQLiteFile().Test)
}

// A serverKind is what the tests of a server need beyond a backend. Each server
// has the accounts "site", which owns the databases, and "boss", with all rights.
type serverKind struct {
	*server
	hosttest.Backend
	driver string

	// create makes an empty database for the account "site".
	create func(t *testing.T, name string)

	// escapes would change the table plant, or make the file FILE.
	escapes []string

	// countSlow counts the running instances of SlowQuery.
	countSlow string
}

func (k *serverKind) dsn(user, secret, database string) string {
	return (&url.URL{Scheme: k.driver, User: url.UserPassword(user, secret), Host: "127.0.0.1:" + k.port, Path: database}).String()
}

func (k *serverKind) keys(user, secret, database string) string {
	return fmt.Sprintf("driver = %q\ndsn = %q\n", k.driver, k.dsn(user, secret, database))
}

func (k *serverKind) empty(t *testing.T) (database string) {
	database = k.nextDatabase()
	k.create(t, database)
	return database
}

func (k *serverKind) seeded(t *testing.T) (database string) {
	database = k.empty(t)
	open(t, hosttest.Writable, k.keys("site", password, database)).Page(hosttest.Count).Prints("3")
	return database
}

func open(t *testing.T, opts host.Options, keys string) *hosttest.Site {
	return hosttest.New(t, opts, hosttest.Files{
		"heitml.toml": "[databases.main]\nseeds = ['seed.sql']\n" + keys,
		"seed.sql":    hosttest.Seed,
	})
}

func (k *serverKind) test(t *testing.T) {
	k.Fresh = func(t *testing.T) string { return k.keys("site", password, k.empty(t)) }
	k.Test(t)
	t.Run("seeds", k.testSeeds)
	t.Run("password", k.testPassword)
	for _, user := range []string{"site", "boss"} {
		t.Run("reading as "+user, func(t *testing.T) { k.testReading(t, user) })
		t.Run("only reading as "+user, func(t *testing.T) { k.testOnlyReading(t, user) })
		t.Run("slow query as "+user, func(t *testing.T) { k.testSlowQueryIsStopped(t, user) })
	}
}

func (k *serverKind) testSeeds(t *testing.T) {
	keys := k.Fresh(t)
	open(t, host.Options{}, keys).Page(hosttest.Count).Fails("plant")
	open(t, hosttest.Writable, keys).Page(`<dbupdate>delete from plant where id = 1</dbupdate>`).Succeeds()
	open(t, hosttest.Writable, keys).Page(hosttest.Count).Prints("2")
}

func (k *serverKind) testPassword(t *testing.T) {
	database := k.seeded(t)
	t.Setenv("HEITML_DSN", k.dsn("site", password, database))
	open(t, host.Options{}, fmt.Sprintf("driver = %q\ndsn-env = 'HEITML_DSN'", k.driver)).Page(hosttest.Count).Prints("3")

	t.Setenv("PGPASSWORD", password)
	t.Setenv("MYSQL_PWD", password)
	for _, keys := range []string{k.keys("site", "wrong-s3cr", database), k.keys("site", password, "absent"), k.keys("site", "", database)} {
		if err := open(t, host.Options{}, keys).Page(hosttest.Count).Fails("cannot connect").Err; strings.Contains(err.Error(), "s3cr") {
			t.Errorf("the error shows the password: %v", err)
		}
	}
}

func (k *serverKind) testReading(t *testing.T, user string) {
	s := open(t, host.Options{}, k.keys(user, password, k.seeded(t)))
	s.Page(`<dbquery q>select id, name from plant order by id desc;<dbrow><? q.id + 1><? q.name> </dbquery>`).
		Prints("4ivy 3moss; green 2fern")
	s.Page(`<dbquery q>with p as (select 1 as n) select n, n from p union select 2, 3 -- end<dbrow><? q[0]></dbquery>`).Prints("12")
	s.Page(`<dbquery q>select null as a, '' as b, <? ff.s "Q"> as c, 1.5 as d<dbrow><? q.a == null> <? q.b == ""> <? q.c == ff.s> <? q.d></dbquery>`,
		"s="+url.QueryEscape(`("a,\b') $$ 漢`)).Prints("true true true 1.500000")
	s.Page(`<let SrvMax = 600; n = 0><dbquery q>select 1 from plant a, plant b, plant c, plant d, plant e, plant f
		<dbrow><let n = n + 1></dbquery><? n>`).Prints("600")
	s.Page(`<dbquery q>select colour from plant<dbrow></dbquery>`).Fails("colour")
}

func (k *serverKind) testOnlyReading(t *testing.T, user string) {
	s := open(t, host.Options{}, k.keys(user, password, k.seeded(t)))
	effects := s.Page(`<dbupdate>delete from plant</dbupdate>` + hosttest.Count).Prints("3").Effects
	if len(effects) != 1 || effects[0].Kind != interp.EffectUpdate || effects[0].Text != "delete from plant" || effects[0].Done {
		t.Errorf("recorded effects: %+v", effects)
	}
	file := filepath.Join(k.dir, "escaped")
	common := []string{"commit", "delete from plant", "delete from plant returning id", "drop table plant", "select 1; delete from plant"}
	for _, statement := range append(common, k.escapes...) {
		statement = strings.ReplaceAll(statement, "FILE", file)
		if s.Page(`<dbquery q><? ff.sql><dbrow></dbquery>`, "sql="+url.QueryEscape(statement)).Err == nil {
			t.Errorf("the server accepts %s", statement)
		}
		if os.Remove(file) == nil {
			t.Errorf("%s makes a file", statement)
		}
	}
	s.Page(hosttest.Count).Prints("3")
}

func (k *serverKind) testSlowQueryIsStopped(t *testing.T, user string) {
	s := open(t, host.Options{Timeout: 300 * time.Millisecond}, k.keys(user, password, k.empty(t)))
	s.Page(`<dbquery q>` + k.SlowQuery + `<dbrow></dbquery>`).Fails("time")
	hosttest.Check(t, k.await(k.countSlow, "0"))
}
