package host_test

import (
	"context"
	"database/sql"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

const (
	count   = hosttest.Count
	addOak  = `<dbupdate>insert into plant values (4, 'oak')</dbupdate>`
	oneFile = "[databases.main]\nfile = 'plants.db'\nseeds = ['seed.sql']\n"
)

func TestSQLiteInMemory(t *testing.T) { hosttest.SQLiteInMemory.Test(t) }
func TestSQLiteFile(t *testing.T)     { hosttest.SQLiteFile().Test(t) }

// contents returns all that is in a folder, to show that it has not changed.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	all := map[string]string{}
	hosttest.Check(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path)
		all[path] = string(data)
		return err
	}))
	return all
}

func requireUnchanged(t *testing.T, dir string) {
	t.Helper()
	before := contents(t, dir)
	t.Cleanup(func() {
		if diff := cmp.Diff(before, contents(t, dir)); diff != "" {
			t.Errorf("the folder has changed:\n%s", diff)
		}
	})
}

func TestWithoutConfigurationEachNameIsAnEmptyDatabase(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	s.Page(`<dbupdate>create table plant (id, name)</dbupdate>` + addOak).Succeeds()
	s.Page(count).Prints("1")
	s.Page(`<dbdatabase other>` + count).Fails("no such table: plant")
}

func TestSwitchingDatabases(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{
		"heitml.toml": "default-database = 'b'\n[databases.a]\nseeds = ['seed.sql']\n[databases.b]\nseeds = ['seed.sql', 'more.sql']\n",
		"seed.sql":    hosttest.Seed,
		"more.sql":    "delete from plant",
	})
	s.Page(count + `<dbdatabase A>` + count + `<dbdatabase>b</dbdatabase>` + count).Prints("030")
	s.Page(`<dbdatabase c>` + count).Fails(`no database "c", only a, b`)
}

func TestDataLastUntilResetOrNewSeeds(t *testing.T) {
	s := hosttest.SQLiteInMemory.Open(t)
	first := s.Page(addOak + count).Prints("4")
	s.Edit("other.hei", "an unrelated edit")
	s.Page(count).Prints("4")
	s.Reset()
	s.Page(count).Prints("3")
	s.Edit("seed.sql", hosttest.Seed+"delete from plant;")
	s.Page(count).Prints("0")
	first.Replay(addOak + count).Prints("1")
}

func TestPageWithoutSQLOpensNoDatabase(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{
		"heitml.toml": "[databases.main]\ndriver = 'postgres'\ndsn-env = 'HEITML_UNSET'\nseeds = ['missing.sql']",
	})
	s.Page(`<? SrvDbsys> <? "it's" "Q">`).Prints("POSTGRES 'it''s'")
	s.Page(count).Fails("HEITML_UNSET", "not set")
}

func TestFileIsUsedThroughAScratchCopy(t *testing.T) {
	writer := hosttest.New(t, hosttest.Writable, hosttest.Files{"heitml.toml": oneFile, "seed.sql": hosttest.Seed})
	writer.Page(addOak).Succeeds()
	root := writer.Snapshot.Root()
	requireUnchanged(t, root)

	s := hosttest.Open(t, host.Options{}, root)
	s.Page(count + `<dbupdate>delete from plant</dbupdate>`).Prints("4")
	s.Page(count).Prints("0")
	s.Reset()
	s.Page(count).Prints("4")
}

func TestScratchCopyIncludesTheWriteAheadLog(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": oneFile, "seed.sql": ""})
	live, err := sql.Open("sqlite", s.Path("plants.db"))
	hosttest.Check(t, err)
	t.Cleanup(func() { _ = live.Close() })
	_, err = live.ExecContext(t.Context(), "pragma journal_mode=wal;"+hosttest.Seed)
	hosttest.Check(t, err)
	requireUnchanged(t, s.Snapshot.Root())
	s.Page(addOak + count).Prints("4")
}

func TestBadDatabaseFiles(t *testing.T) {
	const config = "[databases.main]\nfile = 'plants.db'\n"
	hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": config}).Page(count).Fails("plants.db does not exist")
	hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": config, "plants.db": "text"}).
		Page(count).Fails("plants.db is not an SQLite database")
}

func TestLinksDoNotLeadOutOfTheProject(t *testing.T) {
	outside := t.TempDir()
	hosttest.Check(t, os.WriteFile(filepath.Join(outside, "seed.sql"), []byte(hosttest.Seed), 0o666))
	requireUnchanged(t, outside)
	for _, config := range []string{"seeds = ['link/seed.sql']", "file = 'link/plants.db'"} {
		for _, opts := range []host.Options{{}, hosttest.Writable} {
			s := hosttest.New(t, opts, hosttest.Files{"heitml.toml": "[databases.main]\n" + config})
			if err := os.Symlink(outside, s.Path("link")); err != nil {
				t.Skip(err)
			}
			s.Page(`<dbupdate>create table t (n)</dbupdate>`).Fails("link")
		}
	}
}

func TestSQLCannotReachOtherFiles(t *testing.T) {
	outside := t.TempDir()
	requireUnchanged(t, outside)
	target := "'" + filepath.ToSlash(outside) + "/stolen.db'"
	for _, backend := range []hosttest.Backend{hosttest.SQLiteInMemory, hosttest.SQLiteFile()} {
		for _, statement := range []string{
			"attach " + target + " as other",
			"select 1; attach '' || " + target + " as other",
			"vacuum into " + target,
			"commit; vacuum into " + target,
			"select load_extension(" + target + ")",
		} {
			s := backend.Open(t)
			s.Edit("seed.sql", statement)
			s.Page(count).Fails("seed script seed.sql:1")
			s.Edit("seed.sql", hosttest.Seed)
			s.Page("<dbupdate>" + statement + "</dbupdate>").Fails()
			s.Page("<dbquery q>" + statement + "<dbrow></dbquery>").Fails()
		}
	}
}

func TestPageCannotEndItsTransactionOrChangeSettings(t *testing.T) {
	s := hosttest.SQLiteFile().Open(t)
	s.Page(addOak + `<dbupdate>commit</dbupdate>`).Fails("one transaction")
	s.Page(`<dbquery q>pragma query_only=off<dbrow></dbquery>`).Fails("PRAGMA query_only")
	s.Page(`<dbquery q>pragma table_info(plant)<dbrow><? q.name> </dbquery>`).Prints("id name")
	s.Page("").Replay(`<dbquery q>delete from plant returning id<dbrow></dbquery>`).Succeeds()
	s.Page(count).Prints("3")
}

func TestSeedScripts(t *testing.T) {
	const dump = "PRAGMA foreign_keys=OFF;\r\nBEGIN TRANSACTION;\r\nCREATE TABLE plant (name);\r\n" +
		"CREATE TRIGGER twin AFTER INSERT ON plant BEGIN\r\n  SELECT 1;\r\nEND;\r\n" +
		"INSERT INTO plant VALUES('K\xe4se;\r\n');\r\nCOMMIT;\r\n"
	s := hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": "[databases.main]\nseeds = ['Old Dump.SQL']", "Old Dump.SQL": dump})
	s.Page(`<dbquery q>select name from plant<dbrow><? q.name></dbquery>`).Prints("Käse;")
	s.Edit("Old Dump.SQL", "create table t (n);\r\n\r\n-- Two values.\r\ninsert into t\r\nvalues (1, 2);\r\n")
	s.Page(count).Fails("seed script Old Dump.SQL:4: table t has 1 columns")
}

func TestEndlessPageHoldsUpNoReaderAndNoReplay(t *testing.T) {
	s := hosttest.SQLiteInMemory.Open(t)
	s.Edit("endless.hei", addOak+`<for i 1 20000>started, and enough text to be flushed</for><while true></while>`)
	ctx, cancel := context.WithCancel(t.Context())
	output, started := io.Pipe()
	ended := make(chan error)
	go func() { ended <- s.Run(ctx, started, s.Snapshot, host.Request{Page: s.Path("endless.hei")}).Err }()
	_, _ = output.Read(make([]byte, 1))
	go func() { _, _ = io.Copy(io.Discard, output) }()

	s.Page(count).Prints("3").Replay(addOak + count).Prints("4")
	cancel()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("the endless page ended with %v", err)
	}
	_ = started.Close()
	s.Page(addOak + count).Prints("4")
}

func TestEndlessSeedEndsWithTheSite(t *testing.T) {
	s := hosttest.New(t, host.Options{Timeout: time.Hour}, hosttest.Files{
		"heitml.toml": "[databases.main]\nseeds = ['seed.sql']",
		"seed.sql":    "select count(*) from (" + hosttest.SQLiteInMemory.SlowQuery + ")",
		"count.hei":   count,
	})
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if err := s.Run(ctx, io.Discard, s.Snapshot, host.Request{Page: s.Path("count.hei")}).Err; !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("the page ended with %v", err)
	}
}

func TestStatementsAreListed(t *testing.T) {
	s := hosttest.SQLiteInMemory.Open(t)
	var got []string
	for _, st := range s.Page(addOak + "<dbquery q> select * from plant <dbrow></dbquery>").Succeeds().Statements {
		got = append(got, st.Database+" "+strconv.Itoa(st.Rows)+" "+st.SQL)
	}
	want := []string{"main 0 insert into plant values (4, 'oak')", "main 4 select * from plant"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestDSNIsCheckedAndNeverShown(t *testing.T) {
	for _, c := range []struct{ driver, dsn, want string }{
		{"postgres", "postgres://me:hunter2@127.0.0.1:port/db", "not of the form"},
		{"postgres", "postgres://me:1/hunter2@127.0.0.1/db", "not of the form"},
		{"postgres", "host=127.0.0.1 password='hunter2", "not of the form"},
		{"postgres", "host=127.0.0.1 password=hunter2 sslkey=key.pem", "dsn-env"},
		{"postgres", "postgres://me:hunter2@127.0.0.1/db?passfile=secrets", "dsn-env"},
		{"postgres", "host=/no/such/folder password=hunter2", "dsn-env"},
		{"mysql", "me:hunter2@127.0.0.1/db", "not of the form"},
		{"mysql", "mysql://me:hunter2/x@127.0.0.1/db", "not of the form"},
		{"mysql", "me:hunter2@unix(/no/such/socket)/db", "dsn-env"},
		{"mysql", "me:hunter2@tcp(127.0.0.1:1)/db?@@global.general_log=1", "DSN"},
	} {
		config := "[databases.main]\ndriver = '" + c.driver + "'\ndsn = " + strconv.Quote(c.dsn)
		err := hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": config}).Page(count).Fails(c.want).Err
		if strings.Contains(err.Error(), "hunter2") {
			t.Errorf("the error shows the password: %v", err)
		}
	}
}
