package sqldump

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/source"
)

// describe lists a seed's statements and rows, each after its line, and its error.
func describe(seed string, opts Options) (lines []string) {
	r, err := NewReader("seed.sql", strings.NewReader(seed), opts)
	for err == nil {
		var s *Statement
		var rows *Rows
		if s, err = r.Next(); err != nil {
			break
		}
		if rows, err = s.Rows(); rows != nil {
			lines, err = appendRows(lines, rows)
		} else if err == nil {
			lines = append(lines, fmt.Sprint(s.Line, " ", strings.Join(strings.Fields(s.SQL()), " ")))
		}
	}
	if !errors.Is(err, io.EOF) {
		lines = append(lines, err.Error())
	}
	return lines
}

func appendRows(lines []string, rows *Rows) ([]string, error) {
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return lines, nil
		}
		if err != nil {
			return lines, err
		}
		line := fmt.Sprint(rows.Line(), " ", strings.Join(rows.Table, "."), rows.Columns)
		for _, value := range row {
			line += " " + [...]string{
				Null: "null", Text: "<" + rows.Decode(value.Data) + ">", Number: value.Data,
				Bytes: fmt.Sprintf("x%x", value.Data), Expression: "{" + value.Data + "}",
			}[value.Kind]
		}
		lines = append(lines, line)
	}
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

var readerCases = []struct {
	name    string
	dialect sqltext.Dialect
	seed    string
	want    []string
}{
	{"line ends", sqltext.SQLite, "-- a\rselect 1;\r\n\nselect ';' -- b\r;;select 3", []string{"2 select 1", "4 select ';'", "5 select 3"}},
	{"trigger", sqltext.SQLite, "create trigger t after insert on a begin update a set end = case 1 when 1 then 2 end; end; select 1",
		[]string{"1 create trigger t after insert on a begin update a set end = case 1 when 1 then 2 end; end", "1 select 1"}},
	{"routine without a delimiter", sqltext.MySQL, "create procedure p() begin if 1 then begin select 1; end; end if; end; do 1",
		[]string{"1 create procedure p() begin if 1 then begin select 1; end; end if; end", "1 do 1"}},
	{"delimiter", sqltext.MySQL, "DELIMITER $$\ncreate procedure p() begin do '$$'; END$$\ndelimiter ;\ndo 1;",
		[]string{"2 create procedure p() begin do '$$'; END", "4 do 1"}},
	{"version comments", sqltext.MySQL, "/*M!999999\\- sandbox */\n------\n/*!50001 drop*/ /* x */ /*!50001 view v */;\n# c\nuse a\ndo 1",
		[]string{"3 drop view v", "5 use a", "6 do 1"}},
	{"values", sqltext.MySQL, "insert ignore into `a`.b (c, `d`) values\n(-1,'x\\'\\n'),(NULL,0xff00),\n(now(), _binary '\xff'),(1 + f(2,3),'a' 'b');",
		[]string{"2 a.b[c d] -1 <x'\n>", "2 a.b[c d] null xff00", "3 a.b[c d] {now()} xff", "3 a.b[c d] {1 + f(2,3)} {'a' 'b'}"}},
	{"more than rows", sqltext.MySQL, "insert into t values (1) on duplicate key update a = values(a); insert into t values (1,)",
		[]string{"1 insert into t values (1) on duplicate key update a = values(a)", "1 insert into t values (1,)"}},
	{"no backslash escapes", sqltext.MySQL, `set @m=@@sql_mode, sql_mode='NO_BACKSLASH_ESCAPES'; do 'a\'; set sql_mode=@m; do 'b\''`,
		[]string{"1 set @m=@@sql_mode, sql_mode='NO_BACKSLASH_ESCAPES'", `1 do 'a\\'`, "1 set sql_mode=@m", `1 do 'b\''`}},
	{"ANSI quotes", sqltext.MySQL, `set sql_mode='ANSI'; do "a"; set sql_mode=''; do "b"; drop table "c"`,
		[]string{"1 set sql_mode='ANSI'", "1 do `a`", "1 set sql_mode=''", `1 do "b"`, "1 drop table `c`"}},
	{"declared encoding", sqltext.MySQL, "set names latin2; set character_set_client=utf8; do 'ż'; set character_set_client=@saved; insert t values ('\xbf')",
		[]string{"1 set names latin2", "1 set character_set_client=utf8", "1 do 'ż'", "1 set character_set_client=@saved", "1 t[] <ż>"}},
	{"converted since", sqltext.MySQL, "set names latin1; do 'Grüße'", []string{"1 set names latin1", "1 do 'Grüße'"}},
	{"second byte is a backslash", sqltext.MySQL, "set names sjis; insert t values ('\x95\x5c','\x83\x5c\\n');",
		[]string{"1 set names sjis", "1 t[] <表> <ソ\n>"}},
	{"unsupported encoding", sqltext.MySQL, "set names dec8;\ndo '\xe4'",
		[]string{"1 set names dec8", "line 2: the encoding dec8 is not supported; make the dump in UTF-8, or convert it with iconv"}},
	{"copy", sqltext.Postgres, "\\connect - bo\nCOPY Public.\"T\" (a, b) FROM stdin;\n1\t\\N\nx\\ty\\344\tz\r\\\nz\n\\.\nselect $$;$$;",
		[]string{`1 \connect - bo`, "3 public.T[a b] <1> null", "4 public.T[a b] <x\tyä> <z\r\nz>", "8 select $$;$$"}},
	{"copy of CSV", sqltext.Postgres, "copy t from stdin with csv header;\r\na,b\r\n,\"x\"\"\r\ny\"\r\n\\.\r\n", []string{"3 t[] null <x\"\ny>"}},
	{"old escapes", sqltext.SQLite, "--\n-- PostgreSQL database dump\n--\nselect 'a\\'\\\\'; set standard_conforming_strings to on; select '\\'",
		[]string{`4 select 'a''\'`, "4 set standard_conforming_strings to on", `4 select '\'`}},
	{"copy cut short", sqltext.Postgres, "copy t from stdin;\n1\n", []string{"2 t[] <1>", `line 3: the data of COPY end without the line \. ; is the file cut short?`}},
	{"open quote", sqltext.MySQL, "insert into t values\n('a", []string{"line 2: a quote is not closed; is the file cut short?"}},
	{"gzip", sqltext.SQLite, gzipped("select 1"), []string{"1 select 1"}},
	{"gzip cut short", sqltext.SQLite, gzipped("select 1")[:20], []string{"the gzipped file is cut short"}},
	{"UTF-16", sqltext.SQLite, "\xff\xfed\x00o\x00 \x00\xe4\x00", []string{"1 do ä"}},
	{"archive", sqltext.SQLite, "PGDMP\x01", []string{"is an archive of pg_dump, not SQL; convert it with: pg_restore --no-owner -f seed-plain.sql seed.sql"}},
}

func TestReader(t *testing.T) {
	for _, c := range readerCases {
		if diff := cmp.Diff(c.want, describe(c.seed, Options{Dialect: c.dialect})); diff != "" {
			t.Errorf("%s: %s", c.name, diff)
		}
	}
}

func TestWindowMayEndAnywhere(t *testing.T) {
	for _, c := range readerCases {
		format, err := Sniff("", strings.NewReader(c.seed))
		if err != nil || format.Gzipped || format.Program != "" || format.Encoding.HasMark() {
			continue
		}
		for cut := 0; cut < len(c.seed); cut += 7 {
			got := describe(strings.Repeat(" ", chunkSize-cut)+c.seed, Options{Dialect: c.dialect})
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Fatalf("%s, cut at %d: %s", c.name, cut, diff)
			}
		}
	}
}

func TestUndeclaredTextIsInTheSitesEncoding(t *testing.T) {
	cyrillic, _ := source.LookupEncoding("windows-1251")
	got := describe("insert into t values ('\xe4\xe0', 'ü')", Options{SiteEncoding: func() source.Encoding { return cyrillic }})
	if diff := cmp.Diff([]string{"1 t[] <да> <ü>"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestLongInsertIsReadInPieces(t *testing.T) {
	const count = 20_000
	row := "('" + strings.Repeat("x", 1000) + "'),\n"
	r, _ := NewReader("", strings.NewReader("insert into t (a) values\n"+strings.Repeat(row, count)+"(1);"), Options{})
	pieces, total, lastLine := 0, 0, 0
	for s, err := r.Next(); err == nil; s, err = r.Next() {
		rows, _ := s.Rows()
		for _, err := rows.Next(); err == nil; _, err = rows.Next() {
			total++
		}
		pieces, lastLine = pieces+1, rows.Line()
	}
	if pieces < 2 || total != count+1 || lastLine != count+2 {
		t.Errorf("%d pieces with %d rows, up to line %d", pieces, total, lastLine)
	}
}

func TestSniff(t *testing.T) {
	for seed, want := range map[string]string{
		"# MySQL dump 8.16\n#\n# Server version\t3.23.47\nCREATE TABLE a (b int);":  "MySQL mysqldump 3.23.47",
		"-- phpMyAdmin SQL Dump\n-- version 2.6\nSET NAMES cp1251;":                 "MySQL phpMyAdmin windows-1251",
		"--\n-- PostgreSQL database dump\n--\nSET client_encoding = 'WIN1250';":     "PostgreSQL pg_dump 7.4 windows-1250",
		"PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nCREATE TABLE a (b);":         "SQLite sqlite3",
		"create table a (b int not null auto_increment primary key)":                "MySQL",
		"create table a (b int) TYPE=MyISAM;":                                       "MySQL 4.0",
		"mysqldump: [Warning] Using a password\n-- MySQL dump 10.13\n":              "MySQL mysqldump",
		"-- MySQL dump 10.13\ncreate table a (b integer primary key autoincrement)": "SQLite",
		`create table "a" (b int); alter table "a" add primary key (b)`:             "PostgreSQL",
		`insert into a values ('O\'Hara')`:                                          "MySQL",
		"create table a (b serial, c date default now())":                           "PostgreSQL",
		"create table a (b int); copy a from stdin;":                                "PostgreSQL",
		"create table a (b serial primary key)":                                     "",
		"create table `a` (b int auto_increment primary key, key varchar(9))":       "",
		`insert into a values ('C:\', '#::')`:                                       "",
		"Dear all, please create table decorations.":                                "no seed",
	} {
		f, err := Sniff("", strings.NewReader(seed))
		got := f.Program + " " + f.ServerVersion
		if f.ShowsDialect {
			got = f.Dialect.String() + " " + got
		}
		if f.TellsEncoding {
			got += " " + f.Encoding.Label()
		}
		if !f.IsSeed() {
			got += " no seed"
		}
		if got = strings.Join(strings.Fields(got), " "); err != nil || got != want {
			t.Errorf("%q is %q (%v), want %q", seed, got, err, want)
		}
	}
}

func TestShapesHaveTheirPlaces(t *testing.T) {
	const seed = "set names utf8; insert into t values ('\\';create table x (y)');\n/*!40000 create table t (/* é */ `näme` text) */;"
	r, _ := NewReader("", strings.NewReader(seed), Options{})
	script, err := r.Shapes("s.sql")
	schema := sqltext.Schema{}
	schema.Apply(script)
	columns := schema.Result("page", "select * from t, x")
	if err != nil || len(columns) != 1 {
		t.Fatalf("columns %v, error %v", columns, err)
	}
	if place := columns[0].Places[0]; seed[place.Start:place.End] != "näme" {
		t.Errorf("the column is at %q", seed[place.Start:place.End])
	}
}

func FuzzReader(f *testing.F) {
	for _, c := range readerCases {
		f.Add(c.seed, uint8(c.dialect))
	}
	f.Fuzz(func(t *testing.T, seed string, dialect uint8) {
		lines := describe(seed, Options{Dialect: sqltext.Dialect(dialect % 3)})
		if len(lines) > len(seed) && !strings.HasPrefix(seed, "\x1f\x8b") {
			t.Errorf("%d bytes give %d statements and rows", len(seed), len(lines))
		}
	})
}
