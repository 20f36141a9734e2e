//go:build e2e && linux

package databases

import (
	"database/sql"
	"errors"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func TestMariaDB(t *testing.T) {
	s := startMariaDB(t)
	kind := serverKind{
		server: s,
		driver: "mysql",
		Backend: hosttest.Backend{
			System:    "MYSQL",
			Bytes:     "blob",
			Timestamp: "datetime",
			SlowQuery: "select benchmark(100000000000, md5('slow'))",
			Modes:     []string{"set sql_mode = 'NO_BACKSLASH_ESCAPES'", "set sql_mode = 'ANSI'", "set sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES'"},
		},
		create: func(t *testing.T, name string) {
			s.must(t, "create database "+name+" character set utf8mb4; grant all on "+name+".* to site")
		},
		escapes: []string{
			"start transaction read write",
			"set global max_connections = 50",
			"set statement tx_read_only = 0 for delete from plant",
			"truncate plant",
			"begin not atomic commit; delete from plant; end",
			"select 1 into outfile 'FILE'",
			"select 1 /*! into dumpfile 'FILE' */",
			"select sql_no_cache 1 into outfile 'FILE'; -- end",
			"select 1) into outfile 'FILE' -- ",
		},
		countSlow: "select count(*) from information_schema.processlist where info like 'select benchmark%'",
	}
	kind.test(t)
	t.Run("text", kind.testMySQLText)
	t.Run("options of select", kind.testSelectOptions)
}

func startMariaDB(t *testing.T) *server {
	s := newServer(t)
	socket := filepath.Join(s.dir, "socket")
	db, err := sql.Open("mysql", "root@unix("+socket+")/?multiStatements=true")
	hosttest.Check(t, err)
	t.Cleanup(func() { _ = db.Close() })
	db.SetMaxIdleConns(0)
	s.admin = func(statement string) (value string, err error) {
		if err := db.QueryRowContext(t.Context(), statement).Scan(&value); !errors.Is(err, sql.ErrNoRows) {
			return value, err
		}
		return "", nil
	}
	settings := []string{"--no-defaults", "--datadir=" + filepath.Join(s.dir, "data"), "--innodb-log-file-size=8M", "--innodb-flush-log-at-trx-commit=0"}
	s.prepare("mariadb-install-db", append(settings, "--auth-root-authentication-method=normal", "--skip-test-db", "--skip-name-resolve")...)
	s.start(syscall.SIGKILL, "/usr/sbin/mariadbd", append(settings, "--bind-address=127.0.0.1", "--port="+s.port, "--socket="+socket, "--skip-name-resolve")...)
	s.must(t, "create user site identified by '"+password+"'; create user boss identified by '"+password+"'; grant all on *.* to boss")
	return s
}
