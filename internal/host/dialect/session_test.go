package dialect_test

import (
	"errors"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func site(t *testing.T, keys, seed string) *hosttest.Site {
	return hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": "[databases.main]\nseeds = ['seed.sql']\n" + keys, "seed.sql": seed})
}

// printing returns a page that prints the first column of each row.
func printing(sql string) string { return "<dbquery q>" + sql + "<dbrow><? q[0] html> </dbquery>" }

func TestErrorsTellWhoRefusesAndWhere(t *testing.T) {
	clubs := openClubs(t)
	for _, c := range []struct {
		dialect     sqltext.Dialect
		sql, word   string
		unsupported bool
	}{
		{sqltext.MySQL, "select name, colour from angler", "colour", false},
		{sqltext.MySQL, "select 1 from angler join boat", "boat", false},
		{sqltext.MySQL, "update angler set fee = 'dear'", "'dear'", false},
		{sqltext.MySQL, "select 'a' + soundex(name) from angler", "soundex", true},
		{sqltext.MySQL, "select 1 from angler procedure analyse()", "procedure", true},
		{sqltext.Postgres, "select id from angler, catch", "id", false},
		{sqltext.Postgres, "select 1 from angler where born = 'soon'", "'soon'", false},
		{sqltext.Postgres, "select tags || 'x' from catch", "tags", true},
	} {
		_, err := hosttest.Case{SQL: c.sql}.Run(t, clubs[c.dialect], time.UTC)
		problem, ok := errors.AsType[*dialect.Error](err)
		if !ok || problem.Unsupported != c.unsupported || c.sql[problem.Offset:problem.Offset+problem.Length] != c.word {
			t.Errorf("%s gives %#v, want the place of %s", c.sql, err, c.word)
		}
	}
}

func TestHugeStatementsEndWithAnError(t *testing.T) {
	db := openClub(t, sqltext.MySQL)
	for sql, want := range map[string]string{
		"select " + strings.Repeat("(", 100_000):                                             "nesting",
		"select 1" + strings.Repeat(" + 1", 100_000):                                         "nesting",
		"select " + strings.Repeat("(", 60) + "1" + strings.Repeat(" between 0 and 1)", 60):  "intricate",
		"update angler set paid = 1" + strings.Repeat(", paid = paid + paid", 60):            "intricate",
		"select repeat('abc', 1000000000)":                                                   "limit for a value",
		"select 1 from angler where id in (0" + strings.Repeat(", 8", 20_000) + ")":          "",
		"select 1 from angler where id = 0" + strings.Repeat(" or id = 8 and paid = 1", 600): "",
	} {
		if _, err := (hosttest.Case{SQL: sql}).Run(t, db, time.UTC); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s… gives %v, want %q", sql, err, want)
		}
	}
}

func TestTheKeyChoosesTheDialect(t *testing.T) {
	const seed = "create table t (name varchar(9)); insert into t values ('b'), ('C'), ('a');"
	const page = `<? SrvDbsys> <? "\\" "Q"> `
	site(t, "", seed).Page(page + printing("select 7 / 2")).Prints(`SQLITE '\' 3`)
	site(t, "dialect = 'mariadb'", seed).Page(page+printing("select concat(7 / 2)")).Shows("MYSQL", "X'5c'", "3.5000")

	sorted := printing("select name from t order by name")
	site(t, "dialect = 'postgres'", seed).Page(sorted).Prints("C a b")
	site(t, "dialect = 'postgres'\ncollation = 'de_DE.UTF-8'", seed).Page(sorted).Prints("a b C")
	site(t, "dialect = 'mysql'", seed).Page(sorted).Prints("a b C")
	site(t, "dialect = 'mysql'\ncollation = 'latin1_bin'", seed).Page(sorted).Prints("C a b")
	site(t, "dialect = 'postgres'\ncollation = 'th_TH'", seed).Page(sorted).Fails("collation th_th", `driver = "postgres"`)
}

func TestOldServersKeepTheirDefaults(t *testing.T) {
	const rows = "CREATE TABLE t (n int NOT NULL, name varchar(3) NOT NULL, day date);\nINSERT INTO t VALUES (12,'mü','2001-02-28');\n"
	mysql := site(t, "", "# MySQL dump 8.16\n#\n# Host: localhost    Database: club\n#---\n# Server version\t3.23.58\n\n"+rows)
	mysql.Page(`<dbupdate>insert into t (name) values ('long')</dbupdate>` + printing("select concat(n, name) from t where n = 0")).Prints("0lon")
	mysql.Page(printing("select n from t where name = 'MY'")).Prints("12")

	postgres := site(t, "", "--\n-- PostgreSQL database dump\n--\n\n-- Dumped from database version 8.1.4\n\n"+rows)
	postgres.Page(printing(`select substr(day, 1, 4) || '\'' from t where n like '1%'`)).Prints("2001'")
}

func TestDialectOnATableOfSQLite(t *testing.T) {
	files := hosttest.Files{
		"heitml.toml": "[databases.main]\nfile = 'club.db'\nseeds = ['seed.sql']\n",
		"seed.sql":    "create table t (id integer primary key, Name text, fee decimal(5,2), born date); insert into t values (1, 'Ann', 2.5, '1970-02-03');",
	}
	s := hosttest.New(t, hosttest.Writable, files)
	s.Page(printing("select id from t")).Prints("1")
	s.Edit("heitml.toml", files["heitml.toml"]+"dialect = 'mysql'")
	s.Page(`<dbupdate>insert into t set name = 'Bo', fee = 10, born = '1980-1-1'</dbupdate>` +
		printing("select concat_ws('/', id, fee * 2, year(born)) from t where name in ('ANN', 'bo') order by fee")).Prints("1/5.00/1970 2/20.00/1980")
}

func TestNowIsThePagesTime(t *testing.T) {
	now := time.Date(2001, 2, 3, 4, 5, 6, 0, time.FixedZone("", 3600))
	for keys, want := range map[string]string{"dialect = 'mysql'": "2001-02-03 04:05:06", "dialect = 'postgres'": "2001-02-03 04:05:06+01"} {
		s := site(t, keys, "create table t (n int, seen timestamp default current_timestamp);")
		s.Edit("page.hei", "<dbupdate>insert into t (n) values (1)</dbupdate>"+printing("select now() from t where seen = now()"))
		s.Serve(host.Request{Page: s.Path("page.hei"), Now: now}).Prints(want)
	}
}

func TestAFailedRequestKeepsNoSequence(t *testing.T) {
	s := site(t, "dialect = 'postgres'", "create sequence ticket;")
	next := printing("select nextval('ticket')")
	s.Page(next).Prints("1")
	s.Page(next + printing("select 1 / 0")).Fails("division by zero")
	s.Page(next).Prints("2")
}

func TestQuotedTextIsStoredAsItIs(t *testing.T) {
	const page = `<dbupdate>delete from t</dbupdate><dbupdate>insert into t values (<? ff.t "Q">)</dbupdate>` +
		`<dbquery q>select name from t where name = <? ff.t "Q"><dbrow><? q.name == ff.t></dbquery>`
	for _, keys := range []string{"dialect = 'mysql'", "dialect = 'postgres'"} {
		s := site(t, keys, "create table t (name text);")
		for _, text := range []string{`\`, `\'); drop table t; -- `, "/*! 1 */ `a` $$", "a\r-- b\rc"} {
			s.Page(page, "t="+url.QueryEscape(text)).Prints("true")
		}
	}
}
