//go:build e2e && linux

package databases

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

var update = flag.Bool("update", false, "write the servers' answers into the cases of internal/host/dialect")

const cases = "../../internal/host/dialect/testdata/"

func TestMySQLDialect(t *testing.T) {
	s := startMariaDB(t)
	s.must(t, "create database club character set utf8mb4; grant all on *.* to site; set global time_zone = '+00:00'")
	kind := serverKind{server: s, driver: "mysql"}
	dump := exec.CommandContext(t.Context(), "mariadb-dump", "--no-defaults", "--socket="+filepath.Join(s.dir, "socket"), "--user=root", "club")
	compareDialect(t, sqltext.MySQL, cases+"mysql", kind.dsn("site", password, "club"), dump)
}

func TestPostgresDialect(t *testing.T) {
	s := startPostgres(t)
	s.must(t, "create database club owner site template template0 locale 'C.UTF-8'")
	s.must(t, "alter database club set timezone = 'Etc/GMT-2'")
	kind := serverKind{server: s, driver: "postgres"}
	dump := exec.CommandContext(t.Context(), "pg_dump", "--host="+s.dir, "--port="+s.port, "--username=admin", "club")
	compareDialect(t, sqltext.Postgres, cases+"postgres", kind.dsn("site", password, "club"), dump)
}

// compareDialect loads a script into a server, and what the server's own program
// dumps of that into the embedded database. Both must answer all cases alike.
func compareDialect(t *testing.T, d sqltext.Dialect, folder, dsn string, dump *exec.Cmd) {
	script, err := os.ReadFile(filepath.Join(folder, "seed.sql"))
	hosttest.Check(t, err)
	server := hosttest.OpenSeeded(t, database.Config{Driver: database.DriverOf(d), Dialect: d, DSN: dsn, Writable: true}, script)
	_, err = hosttest.Case{SQL: "select count(*) from angler"}.Run(t, server, hosttest.CaseZone(d))
	hosttest.Check(t, err)
	dumped, err := dump.Output()
	hosttest.Check(t, err)
	embedded := hosttest.OpenSeeded(t, database.Config{Driver: database.SQLite, Dialect: d}, dumped)

	for _, name := range hosttest.CaseFiles(t, folder) {
		all := hosttest.ReadCases(t, name)
		for i, c := range all {
			answer, err := c.Run(t, server, hosttest.CaseZone(d))
			if answer != c.Answer && !*update || c.Unsupported && err != nil {
				t.Errorf("%s\nthe server gives %s (%v)\nthe file has     %s", c.SQL, answer, err, c.Answer)
			}
			all[i].Answer = answer
			all[i].CheckEmbedded(t, embedded, d)
		}
		if *update {
			hosttest.WriteCases(t, name, all)
		}
	}
}
