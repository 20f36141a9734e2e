package interp_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/interp"
)

// A shopDatabase answers "select * from TABLE" and logs what it is asked.
type shopDatabase struct {
	name       string
	log        []string
	refuseWork bool
}

var shopTables = map[string]struct {
	columns []string
	rows    [][]any
}{
	"teas":    {[]string{"id", "Name"}, [][]any{{int64(1), "Assam"}, {int64(2), "Sencha"}, {int64(3), "Oolong"}}},
	"nothing": {[]string{"id"}, nil},
	"kinds":   {[]string{"a", "b", "c", "d", "e", "A"}, [][]any{{nil, true, 2.5, int64(1) << 40, []byte("raw"), "twin"}}},
}

func (db *shopDatabase) Open(_ context.Context, name string) (interp.Database, error) {
	if name != "" && name != "archive" {
		return nil, fmt.Errorf("no database is called %q", name)
	}
	db.log = append(db.log, "open "+name)
	if name == "" {
		return db, nil
	}
	return &shopDatabase{name: name}, nil
}

func (db *shopDatabase) System() string               { return "SHOP" + db.name }
func (db *shopDatabase) QuoteName(name string) string { return "[" + name + "]" }

func (db *shopDatabase) Quote(_ context.Context, text string) (string, error) {
	return "'" + strings.ReplaceAll(text, "'", `\'`) + "'", nil
}

func (db *shopDatabase) Query(_ context.Context, s interp.Statement, yield func([]any) bool) ([]string, error) {
	name := strings.TrimPrefix(s.SQL, "select * from ")
	for name == "endless" && yield([]any{strings.Repeat("x", 100)}) {
	}
	if s.MaxRows < 1 {
		return nil, errors.New("a query without a row limit")
	}
	table, ok := shopTables[name]
	if !ok && name != "endless" {
		return nil, fmt.Errorf("no table %s", name)
	}
	for _, row := range table.rows {
		if !yield(row) {
			break
		}
	}
	return table.columns, nil
}

func (db *shopDatabase) Exec(_ context.Context, s interp.Statement) error { return db.note(s.SQL) }
func (db *shopDatabase) Commit() error                                    { return db.note("commit") }
func (db *shopDatabase) Rollback() error                                  { return db.note("rollback") }

var errRefused = errors.New("refused")

func (db *shopDatabase) note(event string) error {
	if db.log = append(db.log, event); db.refuseWork {
		return errRefused
	}
	return nil
}

func TestOneTransaction(t *testing.T) {
	const updates = `<dbupdate> one </dbupdate><dbquery t>select * from teas<dbrow><dbupdate>row <? t.id></dbupdate><break></dbquery>`
	for page, want := range map[string][]string{
		`no SQL`:             nil,
		updates:              {"open ", "one", "row 1", "commit"},
		updates + `<return>`: {"open ", "one", "row 1", "commit"},
		updates + `<? 1/0>`:  {"open ", "one", "row 1", "rollback"},
	} {
		db := new(shopDatabase)
		_, _, _ = runNamed(t.Context(), "page.hei", page, interp.Options{Databases: db})
		expect(t, db.log, want)
	}
}

func TestSQLErrorShowsTheStatement(t *testing.T) {
	_, err := mustFail(t, "\n <dbupdate>\n drop <? \"it's\" \"Q\">\n</dbupdate>", interp.Options{Databases: &shopDatabase{refuseWork: true}})
	expect(t, []any{err.Error(), err.SQL, errors.Is(err, errRefused)}, []any{"page.hei:2:3: SQL error: refused", `drop 'it\'s'`, true})
}

func TestFailedCommitSavesNoSession(t *testing.T) {
	db, sessions := &shopDatabase{refuseWork: true}, sessionMap{}
	_, err := mustFail(t, `<let _sessionNew(); ? SrvDbsys>`, interp.Options{Databases: db, Sessions: sessions})
	expect(t, []any{errors.Is(err, errRefused), db.log, len(sessions)}, []any{true, []string{"open ", "commit"}, 0})
}

func describeEffects(effects []interp.Effect) (lines []string) {
	for _, e := range effects {
		lines = append(lines, strings.Join([]string{string(e.Kind), e.Name, e.To, e.From, e.Cc, e.Bcc, e.Subject, e.Text}, "|"))
	}
	return lines
}

func TestSandboxOnlyRecords(t *testing.T) {
	output, result := mustRun(t, `<let s="a<b's">`+
		`<mail "to@x" 7 BCC="b@x" from="f@x" cc=null>Hi <? s></mail><shell>ls <? s></shell><writefile name="f"+1><? s></writefile>`+
		`<dbdatabase old><dbupdate>set <? s quoted></dbupdate><dbquery>get<dbrow>row<dbempty>none</dbquery>`+
		`<for i 1 1><shell>abandoned<break></shell></for>`, interp.Options{})
	expect(t, output, "none")
	expect(t, describeEffects(result.Effects), []string{
		"mail||to@x|f@x||b@x|7|Hi a<b's", "shell|||||||ls a<b's", "writefile|f1||||||a<b's",
		"dbupdate|old||||||set 'a<b''s'", "dbquery|old||||||get",
	})
}

type effectFunc func(interp.Effect) (string, error)

func (f effectFunc) Perform(_ context.Context, e interp.Effect) (string, error) { return f(e) }

func TestEffectsArePerformed(t *testing.T) {
	output, err := mustFail(t, `[<shell>b</shell>]<mail "x"></mail>`, interp.Options{Effects: effectFunc(func(e interp.Effect) (string, error) {
		if e.Kind == interp.EffectMail {
			return "", errRefused
		}
		return "<" + e.Text + ">", nil
	})})
	expect(t, []string{output, err.Error()}, []string{"[<b>]", "page.hei:1:20: mail failed: refused"})
}

type sessionMap map[string][]byte

func (sessionMap) NewID(context.Context) (string, error)               { return "s1", nil }
func (s sessionMap) Load(_ context.Context, id string) ([]byte, error) { return s[id], nil }

func (s sessionMap) Save(_ context.Context, id string, state []byte) error {
	s[id] = state
	return nil
}

func TestSessionsKeepObjects(t *testing.T) {
	const (
		class  = `<def Cart; inherit Object; def add; this.n = this.n+1; /def; this.n = 0; return this; /def>`
		resume = `<let root = _sessionOpen("s1"); _sessionBind(root.se, emptytuple)>`
	)
	opts := interp.Options{Sessions: sessionMap{}}
	mustRun(t, class+`<let root = _sessionNew(); root.se = se; se.cart = Cart(); se.same = se.cart; se.cart.owner = se>`, opts)
	mustRun(t, class+resume+`<let se.same.add()>`, opts)
	_, _ = mustFail(t, class+resume+`<let se.same.add(); 1/0>`, opts)
	mustRun(t, class+resume+`<let se.same.add(); _sessionClose()>`, opts)
	output, _ := mustRun(t, resume+`<? se.cart> <? _session().id> <? isnull(_sessionOpen("s2"))>`, opts)
	expect(t, output, "Cart(n=1, owner=(cart=Cart(...), same=Cart(...))) s1 true")
	output, _ = mustRun(t, class+resume+`<let se.cart.add(); ? se.same.n>`, opts)
	expect(t, output, "2")
}

func TestUploadsAndServerVariables(t *testing.T) {
	const bytes = "\x89P\x00\xff"
	output, result := mustRun(t, `<? ff.f.filename> <? ff.f["content-type"]> <? len(ff.f.contents)> <? ff.f["Content-Range"]>`+
		` <? Srv_Remote_Addr> <? srvuseragent> <? SrvDebug><writefile "f"><? ff.f.contents></writefile>`, interp.Options{
		Fields: []interp.Field{{Name: "f", Value: bytes, Upload: &interp.Upload{Filename: "a.png", ContentType: "image/png", ContentRange: "bytes 0-3/9"}}},
		Server: map[string]string{"srvip": "127.0.0.1", "Srv_Http_User_Agent": "Lynx", "SrvDebug": "ignored"},
		Debug:  true,
	})
	expect(t, output, "a.png image/png 4 (first_byte_pos=0, last_byte_pos=3, entity_length=9) 127.0.0.1 Lynx true")
	expect(t, result.Effects[0].Text, bytes)
}
