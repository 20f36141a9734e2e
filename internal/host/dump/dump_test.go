package dump_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

// A seeded is a site whose embedded database has one seed.
type seeded struct {
	*hosttest.Site
	notices *[]string
}

func seed(t *testing.T, text string, keys ...string) seeded {
	s := seeded{notices: new([]string)}
	opts := host.Options{Timeout: time.Minute, Notify: func(line string) { *s.notices = append(*s.notices, line) }}
	s.Site = hosttest.New(t, opts, hosttest.Files{"heitml.toml": "[databases.main]\nseeds = ['s.sql']\n" + strings.Join(keys, "\n"), "s.sql": text})
	return s
}

// run sends the statements as updates, but for the last, whose rows it prints.
func (s seeded) run(statements ...string) hosttest.Answer {
	last := len(statements) - 1
	var page strings.Builder
	for _, update := range statements[:last] {
		page.WriteString("<dbupdate>" + update + "</dbupdate>")
	}
	return s.Page(page.String() + "<dbquery>" + statements[last] + "<dbcolumn><? SrvField html>,<dbrowend>|</dbquery>")
}

func (s seeded) requireNotice(t *testing.T, want string) {
	t.Helper()
	var got []string
	for _, line := range *s.notices {
		if skipped, ok := strings.CutPrefix(line, "the seeds are loaded; skipped: "); ok {
			got = append(got, skipped)
		}
	}
	if all := strings.Join(got, "\n"); all != want {
		t.Errorf("the notice is\n%s, want\n%s", all, want)
	}
}

const mysql3 = `# MySQL dump 8.16
#--------------------------------------------------------
# Server version	3.23.47
CREATE TABLE boat (
  id int(11) DEFAULT '0' NOT NULL auto_increment,
  name varchar(20) NOT NULL default '',
  rig enum('sloop','yawl') NOT NULL,
  seen timestamp(14) NOT NULL,
  pic blob,
  PRIMARY KEY  (id),
  UNIQUE name (name), KEY rig (rig, name(4))
) TYPE=MyISAM;
INSERT INTO boat VALUES (0,'M` + "\xf6" + `we','yawl',20010203040506,'` + "\xff" + `\0'),(4,'O\'Day','',00000000000000,NULL);
`

func TestMySQL3(t *testing.T) {
	s := seed(t, mysql3)
	s.run("select id, name, rig, seen, ifnull(hex(pic), '-') from boat").
		Prints("0,Möwe,yawl,20010203040506,FF00,|4,O'Day,,00000000000000,-,|")
	s.run("insert into boat (name) values ('Tern')", "select id, rig, year(seen) between 2020 and 3000 from boat where name = 'TERN'").Prints("5,sloop,1,|")
	s.run("insert into boat (name) values ('tern')", "select 1").Fails("UNIQUE")
	s.requireNotice(t, "")
}

const phpMyAdmin = `-- phpMyAdmin SQL Dump
SET SQL_MODE = "NO_AUTO_VALUE_ON_ZERO";
START TRANSACTION;
CREATE DATABASE IF NOT EXISTS club; USE club;
CREATE TABLE crew (id int(11) NOT NULL, boat int NOT NULL, fee decimal(6,2) DEFAULT '1.50') ENGINE=InnoDB;
CREATE TABLE boat (id int(11) NOT NULL, name text) ENGINE=InnoDB;
INSERT INTO club.crew (id, boat, fee) VALUES
(3, 1, '9.00'),
(7, 2, 10);
INSERT INTO boat VALUES (1, 'Tern'), (2, 'Skua');
CREATE TABLE a_view (fee int); CREATE TABLE b_view (fee text);
DELIMITER $$
CREATE DEFINER=root@localhost PROCEDURE tidy() BEGIN DELETE FROM crew; END$$
CREATE TRIGGER t BEFORE INSERT ON crew FOR EACH ROW SET NEW.fee = 0$$
DELIMITER ;
DROP TABLE a_view;
CREATE ALGORITHM=UNDEFINED DEFINER=root@localhost SQL SECURITY DEFINER VIEW a_view AS select max(b_view.fee) AS fee from b_view;
DROP TABLE b_view;
CREATE VIEW b_view AS select club.crew.fee AS fee from club.crew;
ALTER TABLE boat ADD PRIMARY KEY (id);
ALTER TABLE crew ADD PRIMARY KEY (id), ADD KEY boat (boat);
ALTER TABLE crew MODIFY id int(11) NOT NULL AUTO_INCREMENT, AUTO_INCREMENT=20;
ALTER TABLE crew ADD CONSTRAINT crew_ibfk_1 FOREIGN KEY (boat) REFERENCES boat (id) ON DELETE CASCADE;
GRANT ALL ON club.* TO web;
DELETE FROM live.boat;
COMMIT;
`

func TestLaterChangesOfMySQL(t *testing.T) {
	s := seed(t, phpMyAdmin)
	s.run("select concat(fee) from a_view").Prints("10.00,|")
	s.run("insert into crew (boat) values (2)", "delete from boat where id = 1", "select id, concat(fee) from crew").Prints("7,10.00,|20,1.50,|")
	s.run("insert into crew (boat) values (9)", "select 1").Fails("FOREIGN KEY")
	s.requireNotice(t, "1 procedure (s.sql:13), 1 trigger (s.sql:14), 1 statement on accounts and rights (s.sql:24), 1 statement beyond this database (s.sql:25)")
}

const postgres7 = `--
-- Selected TOC Entries:
--
\connect - skipper
CREATE SEQUENCE "boat_id_seq" start 1 increment 1 maxvalue 2147483647 minvalue 1  cache 1 ;
CREATE TABLE "boat" (
	"id" int4 DEFAULT nextval('"boat_id_seq"'::text) NOT NULL,
	"name" character varying(20),
	"afloat" bool DEFAULT 't'::bool,
	"seen" timestamp DEFAULT "timestamp"('now'::text),
	Constraint "boat_pkey" Primary Key ("id")
);
CREATE TABLE "wreck" ("depth" int4) inherits ("boat");
CREATE TABLE "names" ("name" text);
CREATE RULE "_RETnames" AS ON SELECT TO "names" DO INSTEAD SELECT boat.name FROM boat;
COPY "boat"  FROM stdin;
1	M` + "\xf6" + `we	f	2001-02-03 04:05:06
\.
INSERT INTO "wreck" VALUES (2,'O\'Day','f',NULL,30);
CREATE UNIQUE INDEX "by_name" on "boat" using btree ( "name" "varchar_ops" );
SELECT setval ('"boat_id_seq"', 8, 't');
`

func TestPostgres7(t *testing.T) {
	s := seed(t, postgres7)
	s.run("insert into boat (name) values ('Tern')", "select id, afloat, seen is null from boat order by id").Prints("1,false,false,|2,false,true,|9,true,false,|")
	s.run("select * from names order by 1").Prints("Möwe,|O'Day,|Tern,|")
	s.requireNotice(t, "1 tie between a parent and a child table (s.sql:13)")
}

const postgres17 = `--
-- PostgreSQL database dump
--
\restrict abc
-- Dumped from database version 17.2
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
ALTER TABLE ONLY public.crew DROP CONSTRAINT crew_boat_fkey;
DROP TABLE public.crew;
CREATE TYPE public.rank AS ENUM ('mate', 'cook');
CREATE FUNCTION public.code() RETURNS text LANGUAGE sql AS $_$ select 'a;b' $_$;
CREATE TABLE public.boat (id integer NOT NULL, name text DEFAULT public.code(), tags text[] DEFAULT '{}'::text[]);
CREATE TABLE public.crew (id bigint NOT NULL, boat integer, rank public.rank DEFAULT 'cook'::public.rank,
    age integer, twice integer GENERATED ALWAYS AS ((age * 2)) STORED, CONSTRAINT adult CHECK ((age >= 18)));
ALTER TABLE public.crew ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME public.crew_id_seq START WITH 5 NO MINVALUE CACHE 1);
CREATE VIEW public.coded AS SELECT public.code() AS c;
COPY public.boat (id, name, tags) FROM stdin;
1	C:\\x	{a}
\.
INSERT INTO public.crew (id, boat, rank, age) OVERRIDING SYSTEM VALUE VALUES (1, 1, 'mate', 30);
ALTER TABLE ONLY public.boat ADD CONSTRAINT boat_pkey PRIMARY KEY (id);
CREATE UNIQUE INDEX once ON public.boat USING btree (lower(name)) WHERE (id > 0);
ALTER TABLE ONLY public.crew ADD CONSTRAINT crew_boat_fkey FOREIGN KEY (boat) REFERENCES public.boat(id);
`

func TestLaterChangesOfPostgres(t *testing.T) {
	s := seed(t, postgres17)
	s.run("insert into crew (boat, age) values (1, 20)", "select crew.id, rank, twice, name from crew join boat on boat = boat.id order by rank desc").
		Prints(`5,cook,40,C:\x,|1,mate,60,C:\x,|`)
	for update, failure := range map[string]string{
		"insert into crew (boat) values (2)":     "FOREIGN KEY",
		"insert into crew (age) values (9)":      "adult",
		"insert into crew (rank) values ('cat')": "cat",
		"insert into boat (id) values (1)":       "UNIQUE",
		`insert into boat values (2, 'c:\X')`:    "UNIQUE",
		"drop table boat":                        "foreign key of crew",
		"truncate boat":                          "foreign key of crew",
	} {
		s.run(update, "select 1").Fails(failure)
	}
	s.requireNotice(t, "1 function (s.sql:11), 1 default value (s.sql:12), 1 view (s.sql:16)")
}

func TestPagesChangeTables(t *testing.T) {
	const tables = `create table boat (id int primary key, name varchar(9) unique, built text);
		create table crew (boat int, foreign key (boat) references boat (id) on delete cascade);
		create view fleet as select name from boat;
		insert into boat values (1, 'Tern', '10'), (2, 'Skua', '9'); insert into crew values (1);`
	my := seed(t, tables, "dialect = 'mysql'")
	my.run("alter table boat change built year int not null, add berth char(2) not null after id, modify id int auto_increment",
		"insert into boat (berth, year) values ('b', 11)", "select id, berth, year, (select count(*) from crew) from boat order by year").
		Prints("2,,9,1,|1,,10,1,|3,b,11,1,|")
	my.run("create table copy like boat", "insert into copy select * from boat", "truncate copy", "rename table copy to spare",
		"insert into spare (berth, year) values ('c', 1)", "select id from spare").Prints("1,|")
	my.run("update boat set name = 'tern'", "select 1").Fails("UNIQUE")
	my.run("alter table boat drop index name", "update boat set name = 'tern'", "select distinct name from fleet").Prints("tern,|")
	my.run("create trigger t after insert on boat for each row do 1", "select 1").Fails("cannot carry out CREATE TRIGGER")

	pg := seed(t, tables, "dialect = 'postgres'")
	pg.run("alter table boat alter built type int using built::int, add column n serial", "select built, n, (select count(*) from crew) from boat order by 1").
		Prints("9,2,1,|10,1,1,|")
	pg.run("alter table boat add check (id = 2)", "select 1").Fails("CHECK")
	pg.run("alter table boat add foreign key (built) references boat", "select 1").Fails("FOREIGN KEY")
	pg.run("create table old as select id from boat where built = 9", "drop table boat cascade", "select * from old, crew").Prints("2,1,|")
}

func TestAutomaticIDs(t *testing.T) {
	for _, definition := range []string{
		"(id serial primary key, n text)",
		"(id serial, n text primary key)",
		"(id int auto_increment, n text, primary key (id))",
		"(id int not null auto_increment, n char, primary key (id, n))",
		"(id int(4) unsigned auto_increment, n char, key (id)) type=MyISAM",
		"(id int generated by default as identity, n text)",
	} {
		seed(t, "create table t "+definition+"; insert into t (n) values ('a');").
			run("insert into t (n) values ('b')", "select id from t order by n").Prints("1,|2,|")
	}
	seed(t, "").run("create table t (id int not null auto_increment primary key, n text)", "insert into t (n) values ('a')", "select id from t").Prints("1,|")
	seed(t, "create table t (id int not null auto_increment primary key); insert into t values (''), (0), (7), (null);").
		run("select id from t").Prints("1,|2,|7,|8,|")

	repeated := seed(t, "create table t (id int not null auto_increment, lang int, primary key (id, lang)); insert into t values (1, 1), (1, 2);")
	repeated.run("select count(*) from t").Prints("2,|")
	repeated.requireNotice(t, "1 automatic id with repeated values (s.sql)")
}

func TestScriptForAnOldServer(t *testing.T) {
	seed(t, "drop table t;\ncreate table t (id int not null, n text not null, primary key (id),) type=MyISAM;\ninsert t (id) value (1);").
		run("select id, n from t").Prints("1,,|")
}

func TestScriptThatSQLiteAcceptsKeepsItsDialect(t *testing.T) {
	seed(t, "create table `t` (id int auto_increment primary key, n text); insert into t (n) values ('a\\');").
		run("select n || date('2001-02-03', '+1 day') from t").Prints(`a\2001-02-04,|`)
}

func TestVirtualTableOfSQLite(t *testing.T) {
	const dump = `PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
PRAGMA writable_schema=ON;
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','log','log',0,'CREATE VIRTUAL TABLE log using fts5(a)');
CREATE TABLE IF NOT EXISTS 'log_content'(id INTEGER PRIMARY KEY, c0);
INSERT INTO log_content VALUES(1,'calm');
CREATE TABLE 'log_config'(k PRIMARY KEY, v) WITHOUT ROWID;
INSERT INTO log_config VALUES('version',4);
COMMIT;`
	seed(t, dump).run("select a from log").Prints("calm,|")
}

func TestErrorsNameLineAndCause(t *testing.T) {
	const mysql, postgres = "create table t (n int primary key) engine=MyISAM;\n", "create table t (n int);\ncopy t from stdin;\n"
	for text, want := range map[string]string{
		mysql + "insert into t values\n(1),\n(1);":               "s.sql:4: UNIQUE",
		mysql + "insert into t values (1),\n(2, 3);":             "s.sql:3: 2 values for 1 columns",
		mysql + "insert into t values (1),\n(2":                  "s.sql:3: syntax error",
		mysql + "create table u (\n  a int,\n  b int wrong);":    `s.sql:4: the embedded database cannot carry out the syntax at "wrong"`,
		mysql + "<b>Fatal error</b>;":                            `s.sql:2: syntax error at "<"`,
		mysql + "use b;\ndrop table t;":                          "s.sql:3: the seed is for several databases",
		mysql + "update t, mysql.user set n = 1;":                "s.sql:2: mysql.user is in another database",
		postgres + "1\nx\n\\.\n":                                 `s.sql:4: invalid input syntax for type integer: "x"`,
		postgres + "1\n":                                         "cut short",
		"create table t (n int);\nalter table t add unique (n);": "set dialect",
		"PGDMP\x01\x0e":                                          "s.sql: is an archive of pg_dump, not SQL; convert it with: pg_restore",
		"\x00\x01\x00\x00Standard Jet DB":                        "mdb-export s.sql",
	} {
		seed(t, text).run("select 1").Fails(want)
	}
}

// bulkRows writes about size bytes of rows, each through format, which takes a number and a text.
func bulkRows(size int, format func(n int, text string) string) string {
	var rows strings.Builder
	for n := 1; rows.Len() < size; n++ {
		rows.WriteString(format(n, fmt.Sprintf("Grüße from visitor %d, %s", n*7919%100003, strings.Repeat("lorem ipsum ", 4+n%9))))
	}
	return rows.String()
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func TestSeedBeyondTheLimitForSources(t *testing.T) {
	const count = 18
	text := "create table t (n int, pic longblob) engine=MyISAM;\n" + strings.Repeat("insert into t values (1, '"+strings.Repeat("\xff", 1<<20)+"');\n", count)
	for _, stored := range []string{text, gzipped(text)} {
		s := seed(t, stored)
		written := s.run("delete from t limit 1", "select count(*), sum(length(pic)) from t").Prints(fmt.Sprintf("%d,%d,|", count-1, (count-1)<<20))
		written.Replay("<dbquery q>select count(*) as n from t<dbrow><? q.n></dbquery>").Prints(fmt.Sprint(count))
		s.run("delete from t", "select 1/(select n from u)").Fails("no such table")
		s.run("select count(*) from t").Prints(fmt.Sprintf("%d,|", count-1))
	}
}

func TestSeedThatCannotFitIsRefusedEarly(t *testing.T) {
	rows := gzipped(strings.Repeat("insert into t values ('"+strings.Repeat("x", 1<<20)+"');\n", 20))
	// Only the start is ever read, so it does not matter that the size at the end is not that of the last part.
	text := gzipped("create table t (n);\n") + strings.Repeat(rows, 50)
	text = text[:len(text)-4] + "\x00\x00\x00\x40"
	seed(t, text).run("select 1").Fails("s.sql:", "will not fit the limit of 512 MiB")
}

func TestLoadingDoesNotCountAgainstThePage(t *testing.T) {
	const limit = 2 * time.Second
	slow := host.Options{Timeout: limit, Notify: func(string) { time.Sleep(limit) }}
	s := hosttest.New(t, slow, hosttest.Files{"heitml.toml": "[databases.main]\nseeds = ['s.sql']", "s.sql": ".read other.sql\n"})
	seeded{Site: s}.run("select 1").Prints("1,|")
}
