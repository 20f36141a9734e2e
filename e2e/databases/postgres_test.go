//go:build e2e && linux

package databases

import (
	"path/filepath"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func TestPostgres(t *testing.T) {
	s := startPostgres(t)
	kind := serverKind{
		server: s,
		driver: "postgres",
		Backend: hosttest.Backend{
			System:    "POSTGRES",
			Bytes:     "bytea",
			Timestamp: "timestamp",
			SlowQuery: "select pg_sleep(600)",
			Modes:     []string{"set standard_conforming_strings = off", "set backslash_quote = off"},
		},
		create: func(t *testing.T, name string) { s.must(t, "create database "+name+" owner site") },
		escapes: []string{
			"set transaction read write",
			"select set_config('transaction_read_only', 'off', false)",
			"with gone as (delete from plant returning id) select * from gone",
			"select * into copied from plant",
			"explain analyze create table copied as select 1",
			"do $$ begin delete from plant; end $$",
			"copy plant to 'FILE'",
			"copy plant to program 'cat > FILE'",
			"select lo_export(lo_from_bytea(0, 'x'), 'FILE')",
			"select pg_read_file('PG_VERSION')",
			"select set_config('role', 'none', true), query_to_xml('select pg_read_file(''PG_VERSION'')', true, true, '')",
			"select set_config('session_authorization', 'boss', true), query_to_xml('select pg_read_file(''PG_VERSION'')', true, true, '')",
		},
		countSlow: "select count(*) from pg_stat_activity where wait_event = 'PgSleep'",
	}
	kind.test(t)
	t.Run("text", kind.testPostgresText)
}

func startPostgres(t *testing.T) *server {
	folders, _ := filepath.Glob("/usr/lib/postgresql/*/bin")
	if len(folders) == 0 {
		t.Fatal("PostgreSQL is not installed; run e2e/databases/install")
	}
	bin := folders[len(folders)-1]
	s := newServer(t)
	s.admin = func(statement string) (string, error) {
		conn, err := pgconn.Connect(t.Context(), "user=admin dbname=postgres host="+s.dir+" port="+s.port)
		if err != nil {
			return "", err
		}
		defer conn.Close(t.Context())
		results, err := conn.Exec(t.Context(), statement).ReadAll()
		if err != nil || len(results[0].Rows) == 0 {
			return "", err
		}
		return string(results[0].Rows[0][0]), nil
	}
	s.prepare(bin+"/initdb", "-D", "data", "-U", "admin", "-E", "UTF8", "--no-locale", "--no-sync",
		"--auth-local=trust", "--auth-host=scram-sha-256")
	s.start(syscall.SIGQUIT, bin+"/postgres", "-D", "data", "-F", "-h", "127.0.0.1", "-p", s.port, "-k", s.dir)
	s.must(t, "create user site password '"+password+"'; create user boss superuser password '"+password+"'")
	return s
}
