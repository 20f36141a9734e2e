package dialect_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

var folders = map[sqltext.Dialect]string{sqltext.MySQL: "testdata/mysql", sqltext.Postgres: "testdata/postgres"}

func openClub(t testing.TB, d sqltext.Dialect) database.DB {
	seed, err := os.ReadFile(filepath.Join(folders[d], "seed.sql"))
	if err != nil {
		t.Fatal(err)
	}
	return hosttest.OpenSeeded(t, database.Config{Driver: database.SQLite, Dialect: d}, seed)
}

// The answers are those of real servers: e2e/databases checks them and, with -update, writes them.
func TestAnswersOfTheServers(t *testing.T) {
	for d, folder := range folders {
		t.Run(d.String(), func(t *testing.T) {
			db := openClub(t, d)
			for _, name := range hosttest.CaseFiles(t, folder) {
				for _, c := range hosttest.ReadCases(t, name) {
					c.CheckEmbedded(t, db, d)
				}
			}
		})
	}
}
