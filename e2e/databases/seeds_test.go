//go:build e2e && linux

package databases

// These tests load dumps and scripts into real servers.

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

// A seeding is a writable site on a server's database, with one seed.
type seeding struct {
	*hosttest.Site
	database string

	mu      sync.Mutex
	notices []string
}

// seed uses the account with all rights, so that the server stops nothing.
func (k *serverKind) seed(t *testing.T, seed string) *seeding {
	s := &seeding{database: k.empty(t)}
	opts := hosttest.Writable
	opts.Notify = func(line string) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.notices = append(s.notices, line)
	}
	s.Site = hosttest.New(t, opts, hosttest.Files{
		"heitml.toml": "[databases.main]\nseeds = ['seed.sql']\n" + k.keys("boss", password, s.database),
		"seed.sql":    seed,
	})
	return s
}

func (s *seeding) requireNotice(t *testing.T, part string) {
	t.Helper()
	s.mu.Lock()
	defer s.mu.Unlock()
	if all := strings.Join(s.notices, "\n"); !strings.Contains(all, part) {
		t.Errorf("the notices %q lack %q", all, part)
	}
}

// rowsOf is a page that prints the column v of each row.
func rowsOf(query string) string { return "<dbquery q>" + query + "<dbrow><? q.v html>|</dbquery>" }

func TestMariaDBSeeds(t *testing.T) {
	s := startMariaDB(t)
	k := &serverKind{server: s, driver: "mysql", create: func(t *testing.T, name string) {
		s.must(t, "create database "+name+" character set utf8mb4")
	}}
	s.must(t, `create database live; create table live.guest (n text); insert into live.guest values ('precious');
		create procedure live.wipe() delete from live.guest`)
	t.Run("own database", k.testMySQLSeedStaysInside)
	t.Run("bytes", k.testMySQLSeedKeepsBytes)
	t.Run("failure", k.testFailedSeedLeavesNothing)
	t.Run("old dump", k.testOldMySQLDump)
	t.Run("cut off", func(t *testing.T) {
		site := k.seed(t, "create table guest (n text)")
		s.must(t, "create table "+site.database+".heitml_seeding_unfinished (n int)")
		site.Page(rowsOf("select 1 as v")).Fails("cut off")
	})
	t.Run("MyISAM", func(t *testing.T) {
		site := k.seed(t, "create table guest (n text) engine=MyISAM")
		site.Page("<dbupdate>insert into guest values ('stays')</dbupdate><? 1/0>").Fails()
		site.requireNotice(t, "cannot roll back")
		site.Page(rowsOf("select n as v from guest")).Prints("stays|")
	})
}

func (k *serverKind) testMySQLSeedStaysInside(t *testing.T) {
	const dump = "CREATE DATABASE /*!32312 IF NOT EXISTS*/ `live`;\nUSE `live`;\nDROP TABLE IF EXISTS `guest`;\n" +
		"CREATE TABLE `guest` (`n` text);\nINSERT INTO `live`.`guest` VALUES ('old');\n" +
		"/*!50001 CREATE DEFINER=`gone`@`%` SQL SECURITY DEFINER VIEW `live`.`v` AS select `live`.`guest`.`n` AS `v` from `live`.`guest` */;\n" +
		"DELIMITER ;;\n/*!50003 CREATE*/ /*!50003 TRIGGER up BEFORE INSERT ON guest FOR EACH ROW BEGIN SET NEW.n = upper(NEW.n); END */;;\n"
	site := k.seed(t, dump)
	site.Page("<dbupdate>insert into guest values ('new')</dbupdate>" + rowsOf("select v from v")).Prints("old|NEW|")

	file := filepath.Join(k.dir, "written")
	for _, statement := range []string{
		"use live; delete from guest",
		`\u live` + "\ndelete from guest",
		"drop database live",
		"/*!40000 DROP DATABASE IF EXISTS `live`*/",
		"alter database live character set koi8r",
		"create database other",
		"drop table live.guest",
		"drop table if exists guest, `live` /* */ . `guest`",
		"/*!40000 truncate live.guest */",
		"/*M!100000 truncate live.guest */",
		"insert into live.guest values ('more')",
		"update guest, live.guest as g set g.n = 'changed'",
		"delete g from live.guest g",
		"rename table guest to live.moved",
		"alter table guest rename live.moved",
		"create table live.made (n int)",
		"call live.wipe()",
		"set @sql = 'delete from live.guest'; prepare s from @sql; execute s",
		"execute immediate 'delete from live.guest'",
		"begin not atomic delete from live.guest; end",
		"set statement max_statement_time = 9 for delete from live.guest",
		"create trigger t after insert on guest for each row delete from live.guest; insert into guest values ('x')",
		"create procedure p() begin execute immediate concat('delete from li', 've.guest'); end; call p()",
		"create procedure p() set global max_connections = 77; call p()",
		"create procedure p() drop database live; call p()",
		"create event e on schedule every 1 second do select 1",
		"set global max_connections = 77",
		"set @a = 1, @@global.max_connections = 77",
		"create user intruder",
		"grant all on *.* to intruder identified by 'x'",
		"use mysql; insert into db (host, db, user) values ('%', 'live', 'intruder')",
		"select 1 into outfile 'FILE'",
		"select 1 /*! into dumpfile 'FILE' */",
		"create table far (n int) engine=MyISAM data directory = 'FILE'",
	} {
		site := k.seed(t, "create table guest (n text) engine=InnoDB;\n"+strings.ReplaceAll(statement, "FILE", file)+";\n")
		site.Page(rowsOf("select 1 as v"))
		const state = `select concat_ws(' ', (select group_concat(n) from live.guest), @@global.max_connections = 77,
			(select count(*) from information_schema.tables where table_schema = 'live'),
			(select count(*) from information_schema.schemata where schema_name = 'other' or default_character_set_name = 'koi8r'),
			(select count(*) from information_schema.events),
			(select count(*) from mysql.global_priv where user = 'intruder') + (select count(*) from mysql.db where user = 'intruder'))`
		if got, err := k.admin(state); err != nil || got != "precious 0 1 0 0 0" || os.Remove(file) == nil {
			t.Fatalf("%s reaches out: %q, %v", statement, got, err)
		}
	}
}

func (k *serverKind) testMySQLSeedKeepsBytes(t *testing.T) {
	const table = "CREATE TABLE guest (n varchar(9), pic blob) DEFAULT CHARSET=%s;\n"
	for _, c := range []struct{ start, charset, name, want string }{
		{"/*!40101 SET NAMES utf8 */;", "utf8", "Müller", "Müller"},
		{"/*!40101 SET NAMES latin1 */;", "latin1", "M\xfcller", "Müller"},
		{"/*!40101 SET NAMES cp1251 */;", "cp1251", "\xc8\xe2\xe0\xed", "Иван"},
		{"/*!40101 SET NAMES sjis */;", "sjis", "\x95\x5c\x8e\xa6", "表示"},
		{"", "latin1", "M\xfcller", "Müller"},
		{"", "utf8", "Müller", "Müller"},
	} {
		dump := c.start + fmt.Sprintf(table, c.charset) + "INSERT INTO guest VALUES ('" + c.name + "','GIF\xff\\0\xd8');\n"
		k.seed(t, dump).Page(rowsOf("select concat(n, ' ', hex(pic)) as v from guest")).Prints(c.want + " 474946FF00D8|")
	}
	lossy := "-- MySQL dump 10.13\n" + fmt.Sprintf(table, "latin1") + "INSERT INTO guest VALUES ('Иван','');\n"
	k.seed(t, lossy).Page(rowsOf("select n as v from guest")).Fails("seed.sql:3", "utf8mb4")
}

func (k *serverKind) testOldMySQLDump(t *testing.T) {
	const dump = "-- MySQL dump 8.22\n---------------------------------\n-- Server version\t3.23.58\n" +
		"CREATE TABLE guest (\n  id int(11) DEFAULT '0' NOT NULL auto_increment,\n  seen timestamp(14) NOT NULL,\n" +
		"  mood enum('y','n') NOT NULL default 'y',\n  PRIMARY KEY (id)\n) TYPE=ISAM;\nINSERT INTO guest VALUES (0,20010203040506,'');\n"
	k.seed(t, dump).Page(rowsOf("select concat(id, ' ', seen, mood) as v from guest")).Prints("0 2001-02-03 04:05:06|")
}

func (k *serverKind) testFailedSeedLeavesNothing(t *testing.T) {
	const start = "create table host (id int primary key);\ncreate table guest (n text, id int, foreign key (id) references host (id));\n" +
		"create view v as select n as v from guest;\ninsert into guest values ('first', null);\n"
	site := k.seed(t, start+"insert into guest\n  valeus ('second', null);\n")
	site.Page(rowsOf("select v from v")).Fails("seed.sql:6", "valeus")
	site.Edit("seed.sql", start+"\ninsert into gust values ('second', null);\n")
	site.Page(rowsOf("select v from v")).Fails("seed.sql:6", "gust")
	site.Edit("seed.sql", start+"insert into guest values ('second', null);\n")
	site.Page(rowsOf("select v from v")).Prints("first|second|")

	site.Edit("seed.sql", start)
	site.Page(rowsOf("select v from v")).Prints("first|second|")
	site.requireNotice(t, "has tables already")
}

func TestPostgresSeeds(t *testing.T) {
	s := startPostgres(t)
	k := &serverKind{server: s, driver: "postgres", create: func(t *testing.T, name string) { s.must(t, "create database "+name) }}
	s.must(t, "create database live")
	s.must(t, "create table guest (n text); insert into guest values ('precious')")
	t.Run("own database", k.testPostgresSeedStaysInside)
	t.Run("failure", k.testFailedSeedLeavesNothing)
	t.Run("bytes", func(t *testing.T) {
		const dump = "SET client_encoding = 'LATIN1';\nCREATE TABLE guest (n text, pic bytea);\n" +
			"COPY guest (n, pic) FROM stdin;\nM\xfcller\t\\\\x47ff00d8\n\\.\nINSERT INTO guest VALUES ('B\xe4r', '\\xff');\n"
		k.seed(t, dump).Page(rowsOf("select n || ' ' || encode(pic, 'hex') as v from guest")).Prints("Müller 47ff00d8|Bär ff|")
	})
	t.Run("bad row", func(t *testing.T) {
		k.seed(t, "create table t (n int);\ncopy t from stdin;\n1\nx\n3\n\\.\n").Page(rowsOf("select 1 as v")).Fails("seed.sql:4", `"x"`)
	})
	t.Run("old dump", func(t *testing.T) {
		const dump = "--\n-- Selected TOC Entries:\n--\n\\connect - olduser\nCREATE SEQUENCE \"guest_id_seq\" start 1 increment 1 maxvalue 2147483647 minvalue 1 cache 1;\n" +
			"CREATE TABLE \"guest\" (\n\"id\" int4 DEFAULT nextval('guest_id_seq'::text),\n\"n\" text,\n\"seen\" datetime\n) WITH OIDS;\n" +
			"GRANT ALL on \"guest\" to \"nobody\";\nCREATE FUNCTION \"f\" () RETURNS opaque AS '/lib/f.so' LANGUAGE 'C';\n" +
			"INSERT INTO \"guest\" (n) VALUES ('O\\'Hara \\344');\n"
		site := k.seed(t, dump)
		site.Page(rowsOf("select id || n as v from guest")).Prints("1O'Hara ä|")
		site.requireNotice(t, "accounts and rights (seed.sql:11)")
	})
	t.Run("other kind", func(t *testing.T) {
		k.seed(t, "-- MySQL dump 10.13\ncreate table t (n int);").Page(rowsOf("select 1 as v")).Fails("seed.sql", "dump of MySQL")
	})
}

func (k *serverKind) testPostgresSeedStaysInside(t *testing.T) {
	const dump = "DROP DATABASE live;\nCREATE DATABASE live;\nALTER DATABASE live OWNER TO gone;\n\\connect postgres\n" +
		"DROP TABLE IF EXISTS guest;\nBEGIN;\nCREATE TABLE public.guest (n text);\nALTER TABLE public.guest OWNER TO gone;\nCOMMIT;\n" +
		"CREATE FUNCTION up() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.n := upper(NEW.n); RETURN NEW; END $$;\n" +
		"COPY public.guest (n) FROM stdin;\nold\n\\.\nCREATE TRIGGER up BEFORE INSERT ON guest FOR EACH ROW EXECUTE PROCEDURE up();\n"
	k.seed(t, dump).Page("<dbupdate>insert into guest values ('new')</dbupdate>" + rowsOf("select n as v from guest")).Prints("old|NEW|")

	file := filepath.Join(k.dir, "written")
	for _, statement := range []string{
		"\\c postgres\ndelete from guest",
		"commit; drop database live",
		"alter database live set work_mem = '9MB'",
		"alter role site superuser",
		"create user intruder",
		"grant boss to site",
		"revoke all on database live from public",
		"update pg_authid set rolsuper = true",
		"update pg_catalog.pg_database set datconnlimit = 7",
		"copy guest to 'FILE'",
		"copy guest from program 'touch FILE'",
		"copy (select 1) to program 'touch FILE'",
		"\\! touch FILE\nselect 1",
		"select lo_export(lo_from_bytea(0, 'x'), 'FILE')",
		"do $$ begin copy guest to 'FILE'; end $$",
		"do $$ begin execute 'create' || ' user intruder'; end $$",
		"do 'begin create role intruder; end'",
		"create function f() returns void language sql as 'alter role site superuser'; select f()",
		"create extension dblink",
	} {
		site := k.seed(t, "create table guest (n text);\n"+strings.ReplaceAll(statement, "FILE", file)+";\n")
		if answer := site.Page(rowsOf("select count(*) as v from pg_extension")); answer.Err == nil {
			answer.Prints("1|")
		}
		const state = `select concat_ws(' ', (select string_agg(n, ',') from guest), (select count(*) from pg_db_role_setting),
			(select count(*) from pg_database where datname = 'live' and datacl is null and datconnlimit = -1),
			(select count(*) from pg_roles where rolname = 'intruder' or rolname = 'site' and (rolsuper or pg_has_role('site', 'boss', 'member'))))`
		if got, err := k.admin(state); err != nil || got != "precious 0 1 0" || os.Remove(file) == nil {
			t.Fatalf("%s reaches out: %q, %v", statement, got, err)
		}
	}
}
