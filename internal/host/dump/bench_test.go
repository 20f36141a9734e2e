package dump_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
)

// bulkDumps writes a guest book of about size bytes, as each program would.
var bulkDumps = map[string]func(size int) string{
	"mysqldump": func(size int) string {
		return "-- MySQL dump 10.13\nCREATE TABLE entry (id int NOT NULL AUTO_INCREMENT, topic int, name varchar(40), body text, " +
			"fee decimal(8,2), made datetime, PRIMARY KEY (id), KEY topic (topic), KEY name (name)) ENGINE=MyISAM;\n" + mysqlRows(size)
	},
	"phpMyAdmin": func(size int) string {
		return "-- phpMyAdmin SQL Dump\nCREATE TABLE entry (id int NOT NULL, topic int, name varchar(40), body text, " +
			"fee decimal(8,2), made datetime) ENGINE=InnoDB;\n" + mysqlRows(size) +
			"ALTER TABLE entry ADD PRIMARY KEY (id), ADD KEY topic (topic);\nALTER TABLE entry MODIFY id int NOT NULL AUTO_INCREMENT;\n"
	},
	"pg_dump": func(size int) string {
		return "-- PostgreSQL database dump\nCREATE TABLE entry (id integer NOT NULL, topic integer, name varchar(40), body text, " +
			"fee numeric(8,2), made timestamp);\nCOPY entry FROM stdin;\n" +
			bulkRows(size, func(n int, text string) string {
				return fmt.Sprintf("%d\t%d\tname %d\t%s\\n\t%d.50\t2001-02-03 04:05:%02d\n", n, n%500+1, n*7919%100003, text, n%900, n%60)
			}) +
			"\\.\nALTER TABLE ONLY entry ADD CONSTRAINT entry_pkey PRIMARY KEY (id);\nCREATE INDEX by_topic ON entry USING btree (topic);\n" +
			"ALTER TABLE ONLY entry ADD CONSTRAINT first FOREIGN KEY (topic) REFERENCES entry(id);\n"
	},
	"sqlite3": func(size int) string {
		return "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\nCREATE TABLE entry (id integer primary key, topic, name, body, fee, made);\n" +
			bulkRows(size, func(n int, text string) string { return "INSERT INTO entry VALUES" + insertedRow(n, text) + ";\n" }) + "COMMIT;\n"
	},
}

func insertedRow(n int, text string) string {
	return fmt.Sprintf("(%d,%d,'name %d','%s',%d.50,'2001-02-03 04:05:%02d')", n, n%500, n*7919%100003, text, n%900, n%60)
}

func mysqlRows(size int) string {
	rows := bulkRows(size, func(n int, text string) string {
		if n%5000 == 1 {
			return ";\nINSERT INTO entry VALUES " + insertedRow(n, text)
		}
		return "," + insertedRow(n, text+`\n`)
	})
	return strings.TrimPrefix(rows, ";\n") + ";\n"
}

// load fills a database in memory from the seed s.sql in root.
func load(tb testing.TB, root string, d sqltext.Dialect) error {
	seed, err := project.Open(root).Seed("s.sql")
	if err != nil {
		return err
	}
	db := database.Open(database.Config{Driver: database.SQLite, Seeds: []project.Seed{seed}, Dialect: d})
	defer db.Close()
	tx := db.Begin(database.Access{})
	defer tx.Rollback()
	_, err = tx.Query(tb.Context(), "select 1", 1, func([]any) bool { return false })
	return err
}

func writeSeed(tb testing.TB, text string) (root string) {
	root = tb.TempDir()
	if err := os.WriteFile(filepath.Join(root, "s.sql"), []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	return root
}

func BenchmarkLoad100MB(b *testing.B) {
	const size = 100e6
	for _, program := range []string{"mysqldump", "phpMyAdmin", "pg_dump", "sqlite3"} {
		b.Run(program, func(b *testing.B) {
			root := writeSeed(b, bulkDumps[program](size))
			b.SetBytes(size)
			for b.Loop() {
				if err := load(b, root, sqltext.SQLite); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func FuzzLoad(f *testing.F) {
	for i, text := range []string{mysql3, phpMyAdmin, postgres7, postgres17, bulkDumps["sqlite3"](1)} {
		f.Add(text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, dialect uint8) {
		if strings.Contains(strings.ToLower(text), "recursive") {
			t.Skip("it may run for the minute that a statement has")
		}
		if err := load(t, writeSeed(t, text), sqltext.Dialect(dialect%3)); err != nil && !strings.HasPrefix(err.Error(), "seed script s.sql") {
			t.Errorf("the error does not name the seed: %v", err)
		}
	})
}
