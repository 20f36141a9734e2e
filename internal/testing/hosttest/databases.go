package hosttest

import (
	"errors"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/interp"
)

// A Backend is a kind of database under test.
type Backend struct {
	System string // its SrvDbsys

	// Fresh makes an empty database and returns the TOML keys that name it.
	Fresh func(t *testing.T) string

	// The column types for bytes, and for a date with a time.
	Bytes, Timestamp string

	// SlowQuery takes minutes.
	SlowQuery string

	// Modes are statements that change how the connection reads string literals.
	Modes []string
}

// SQLiteInMemory is the database of a site that names none.
var SQLiteInMemory = Backend{
	System:    "SQLITE",
	Fresh:     func(*testing.T) string { return "" },
	Bytes:     "blob",
	Timestamp: "datetime",
	SlowQuery: "with recursive n(i) as (select 1 union all select i + 1 from n) select i from n where i = 1 or i < 0",
}

// SQLiteFile is SQLite with a file in the project.
func SQLiteFile() Backend {
	b := SQLiteInMemory
	b.Fresh = func(*testing.T) string { return `file = "my data ä.db"` }
	return b
}

// Seed makes the table that [Count] reads, with three rows.
const Seed = `-- Some plants.
create table plant (id integer primary key, name varchar(200));
insert into plant values (1, 'fern'), (2, 'moss; green');
insert into plant values (3, 'ivy');
`

// Count is a page that prints the number of plants.
const Count = `<dbquery q>select count(*) as n from plant<dbrow><? q.n></dbquery>`

// Writable is the option under which pages change real databases.
var Writable = host.Options{Allow: host.Allow{DBWrite: true}}

// Open returns a writable site on a fresh database with [Seed].
func (b Backend) Open(t *testing.T) *Site {
	return New(t, Writable, Files{
		"heitml.toml": "[databases.main]\nseeds = ['seed.sql']\n" + b.Fresh(t),
		"seed.sql":    Seed,
	})
}

// Test runs the tests that hold for every database.
func (b Backend) Test(t *testing.T) {
	for name, test := range map[string]func(*testing.T, *Site){
		"sections":          testSections,
		"nesting":           testNesting,
		"row limit":         testRowLimit,
		"transaction":       testTransaction,
		"error":             testError,
		"missing table":     testMissingTable,
		"replay":            testReplay,
		"parallel requests": testParallelRequests,
		"seed error":        testSeedError,
		"quoting":           b.testQuoting,
		"field names":       b.testFieldNames,
		"types":             b.testTypes,
		"time limit":        b.testTimeLimit,
	} {
		t.Run(name, func(t *testing.T) { test(t, b.Open(t)) })
	}
}

func testSections(_ *testing.T, s *Site) {
	const sections = `<dbrow>[<? p.id * 2> <? p.NAME>]<dbtop>top<dbfoot>foot<dbempty>none</dbquery>`
	s.Page(`<dbquery p>select * from plant order by id;` + sections).Prints("top[2 fern][4 moss; green][6 ivy]foot")
	s.Page(`<dbquery p>select * from plant where id = 0 -- no such row` + sections).Prints("none")
	s.Page(`<dbquery>select id, name from plant where id = 1
		<dbhead><? SrvFname>,<dbbody>|<dbrow>(<dbcolumn><? SrvFname>:<? SrvField>;<dbrowend>)</dbquery>`).
		Prints("id,name,|(id:1;name:fern;)")
}

func testNesting(_ *testing.T, s *Site) {
	const nested = `<dbquery a>select id from plant order by id<dbrow
		><dbupdate>insert into plant values (<? a.id + 10 "Q">, 'cutting')</dbupdate
		><dbquery b>select count(*) as n from plant<dbrow><? b.n></dbquery></dbquery>`
	s.Page(`<let SrvMaxNest = 1>` + nested).Fails("SrvMaxNest")
	s.Page(nested).Prints("456")
}

func testRowLimit(_ *testing.T, s *Site) {
	const rows = `<let n = 0><dbquery q>select a.id from plant a, plant b, plant c, plant d, plant e, plant f
		<dbrow><let n = n + 1></dbquery><? n> `
	s.Page(rows + `<let SrvMax = 2>` + rows + `<let SrvMax = 1000>` + rows).Prints("200 2 729")

	// Of billions of rows, only the first may be computed.
	const ids = `(select 1 from plant a, plant b, plant c, plant d, plant e, plant f, plant g)`
	const tables = ids + " x, " + ids + " y, " + ids + " z"
	s.Page(`<let SrvMax = 2><dbquery q>select 1 from ` + tables + `<dbrow>row</dbquery>`).Prints("rowrow")
}

func testTransaction(_ *testing.T, s *Site) {
	const insert = `<dbupdate>insert into plant values (4, 'oak')</dbupdate>`
	s.Page(insert + `<? 1 / 0>`).Fails("zero")
	s.Page(Count).Prints("3")
	s.Page(insert + `<dbdatabase main>` + Count).Prints("4")
	s.Page(Count).Prints("4")
	s.Page(`<dbquery q>insert into plant values (5, 'elm') returning name<dbrow><? q.name></dbquery>`).Prints("elm")
	s.Page(Count).Prints("5")
}

func testError(t *testing.T, s *Site) {
	answer := s.Page("before\n  <dbquery q>select * from <? 'no' + 'where'><dbrow></dbquery>").Fails("page.hei:2:", "nowhere")
	failure, _ := errors.AsType[*interp.Error](answer.Err)
	if failure.SQL != "select * from nowhere" || !strings.HasPrefix(answer.Output, "before") {
		t.Errorf("statement %q, output %q", failure.SQL, answer.Output)
	}
	if len(answer.Statements) != 1 || answer.Statements[0].Err == "" {
		t.Errorf("listed statements: %+v", answer.Statements)
	}
	s.Page(`<dbupdate>insert into plant values (1, 'twin')</dbupdate>`).Fails("page.hei:1:")
}

func testMissingTable(t *testing.T, s *Site) {
	s.Edit("page.hei", `<dbquery q>select * from trophy<dbempty>none,</dbquery><dbupdate>delete from medal</dbupdate>`+
		`<dbquery q>select 7 as n<dbrow><? q.n></dbquery>`)
	lacks := s.Serve(host.Request{Page: s.Path("page.hei"), Partial: true}).Prints("none,7").Lacks
	if len(lacks) == 0 || lacks[0].Kind != host.LacksTable || lacks[0].Name != "trophy" {
		t.Errorf("lacks: %+v", lacks)
	}
}

func testReplay(_ *testing.T, s *Site) {
	const page = `<dbupdate>insert into plant values (4, 'oak')</dbupdate>` + Count
	first := s.Page(page).Prints("4")
	first.Replay("now " + page).Prints("now 4")
	first.Replay(`<dbupdate>delete from plant</dbupdate><dbupdate>drop table plant</dbupdate>`).Succeeds()
	s.Page(Count).Prints("4")
}

func testParallelRequests(t *testing.T, s *Site) {
	const requests = 8
	failures := make(chan error)
	for range requests {
		go func() {
			failures <- s.Page(Count + `<dbupdate>update plant set id = id + 10 where name = 'ivy'</dbupdate>`).Err
		}()
	}
	for range requests {
		if err := <-failures; err != nil {
			t.Error(err)
		}
	}
	s.Page(`<dbquery q>select max(id) as id from plant<dbrow><? q.id></dbquery>`).Prints("83")
}

func testSeedError(_ *testing.T, s *Site) {
	s.Edit("seed.sql", "implant into plant;\n"+Seed)
	s.Page(Count).Fails("seed.sql", "implant")
	s.Edit("seed.sql", Seed)
	s.Page(Count).Prints("3")
}

var hostileStrings = []string{
	"", " ", "'", "''", `\`, `\\`, `\'`, `a\`, `\n`, `"`, "`", "' or '1'='1", `\'; drop table plant; --`,
	"/* x", "-- x", "# x", "?", "$1", ":name", "%_", "$$", "line\r\nbreak\ttab", "\x1a", "NULL",
	"Grüße ß€ 漢字 🌿", `縗' or 1=1 --`, `\x41`, `\u0041`, "<b>&amp;",
}

func (b Backend) testQuoting(t *testing.T, s *Site) {
	for _, mode := range append([]string{"delete from plant"}, b.Modes...) {
		for _, text := range hostileStrings {
			answer := s.Page(`<dbupdate>`+mode+`</dbupdate><dbupdate>delete from plant</dbupdate
				><dbupdate>insert into plant values (1, <? ff.s "Q">), (2,<? ff.s quoted>)</dbupdate
				><dbquery q>select name from plant where name=<? ff.s "Q"><dbrow>[<? q.name "A">]</dbquery>`,
				"s="+url.QueryEscape(text))
			if want := strings.Repeat("["+text+"]", 2); answer.Err != nil || answer.Output != want {
				t.Errorf("after %q, %q comes back as %q (%v)", mode, text, answer.Output, answer.Err)
			}
		}
	}
}

func (b Backend) testFieldNames(_ *testing.T, s *Site) {
	const update = `<dbupdate>update plant set <? ff.row "Qn"> where id = 1</dbupdate>`
	s.Page(update+`<dbquery q>select name from plant where id = 1<dbrow><? q.name></dbquery> <? SrvDbsys>`, "row.name=rose").
		Prints("rose " + b.System)
	for _, name := range []string{"id=9,name", `"id"=9,"name"`, "id`=9,`name"} {
		s.Page(update, "row."+url.QueryEscape(name)+"=x").Fails("column")
	}
}

func (b Backend) testTypes(t *testing.T, s *Site) {
	s.Page(`<dbupdate>create table sample (nothing_ integer, small integer, big bigint, price decimal(8,2),
		whole decimal(8,2), ratio double precision, day date, moment ` + b.Timestamp + `, digits varchar(9), data ` + b.Bytes + `)</dbupdate>
		<dbupdate>insert into sample values (<? null "Q">, -2147483648, 9007199254740993, 12.50,
		3, 0.25, '2001-03-09', '2001-03-09 14:30:05', '007', null)</dbupdate>`).Succeeds()
	s.Page(`<def kind v; if isinteger(v); ? "integer"; elsif isreal(v); ? "real"; elsif isstring(v); ? "string"; /if; /def
		><dbquery>select * from sample<dbrow><dbcolumn><kind SrvField>:<? SrvField>|<dbrowend></dbquery>`).
		Prints(":|integer:-2147483648|string:9007199254740993|real:12.500000|real:3.000000|real:0.250000|" +
			"string:2001-03-09|string:2001-03-09 14:30:05|string:007|:|")

	const data = "\x00\xff\xfe'\\\x80 PNG"
	s.Edit("upload.hei", `<dbupdate>update sample set data = <? ff.f.contents "Q"></dbupdate
		><dbquery q>select data from sample<dbrow><? q.data "A"></dbquery>`)
	upload := interp.Field{Name: "f", Value: data, Upload: &interp.Upload{Filename: "a.png"}}
	if got := s.Serve(host.Request{Page: s.Path("upload.hei"), Fields: []interp.Field{upload}}).Succeeds().Output; got != data {
		t.Errorf("bytes come back as %q, want %q", got, data)
	}
}

func (b Backend) testTimeLimit(t *testing.T, s *Site) {
	s.Page(Count).Prints("3")
	for _, allow := range []host.Allow{{}, {DBWrite: true}} {
		hurried := Open(t, host.Options{Allow: allow, Timeout: 200 * time.Millisecond}, s.Snapshot.Root())
		answer := hurried.Page(`<dbquery q>`+b.SlowQuery+`<dbrow></dbquery>`).Fails("page.hei:1:", "time")
		if !errors.Is(answer.Err, interp.ErrLimit) {
			t.Errorf("%v is no ErrLimit", answer.Err)
		}
	}
}
