package hosttest

// This file reads and runs the cases of a dialect, whose answers are a real server's.

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/project"
)

// A Case is one request. In a file it is a line, with " ;; " between its
// statements, and then a line with the answer to the last of them.
type Case struct {
	SQL, Answer string
	// Unsupported, a "! " in the file, means that the embedded database must name the real server.
	Unsupported bool
}

const (
	answerMark      = "\t"
	unsupportedMark = "! "
	refused         = "refused"
)

// CaseFiles lists those of a folder, in the order in which they must run: the last changes the data.
func CaseFiles(t testing.TB, folder string) []string {
	names, err := filepath.Glob(filepath.Join(folder, "*.txt"))
	if err != nil || len(names) == 0 {
		t.Fatalf("no cases in %s: %v", folder, err)
	}
	return names
}

// ReadCases reads one file.
func ReadCases(t testing.TB, name string) (cases []Case) {
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		line = strings.TrimRight(line, "\r\n")
		if answer, ok := strings.CutPrefix(line, answerMark); ok {
			cases[len(cases)-1].Answer = answer
			continue
		}
		sql, unsupported := strings.CutPrefix(line, unsupportedMark)
		cases = append(cases, Case{SQL: sql, Unsupported: unsupported})
	}
	return cases
}

// WriteCases replaces a file.
func WriteCases(t *testing.T, name string, cases []Case) {
	var text strings.Builder
	for _, c := range cases {
		if c.Unsupported {
			text.WriteString(unsupportedMark)
		}
		text.WriteString(c.SQL + "\n" + answerMark + c.Answer + "\n")
	}
	Check(t, os.WriteFile(name, []byte(text.String()), 0o666))
}

// OpenSeeded opens the database that cfg describes, filled from the given script.
func OpenSeeded(t testing.TB, cfg database.Config, script []byte) database.DB {
	cfg.Root = t.TempDir()
	if err := os.WriteFile(filepath.Join(cfg.Root, "seed.sql"), script, 0o666); err != nil {
		t.Fatal(err)
	}
	seed, err := project.Open(cfg.Root).Seed("seed.sql")
	if err != nil {
		t.Fatal(err)
	}
	cfg.Seeds = []project.Seed{seed}
	db := database.Open(cfg)
	t.Cleanup(db.Close)
	return db
}

// CaseZone is the time zone of the server that answered a dialect's cases.
func CaseZone(d sqltext.Dialect) *time.Location {
	if d == sqltext.Postgres {
		return time.FixedZone("", 2*60*60)
	}
	return time.UTC
}

// Run returns the names of the columns and the rows, or "refused" with the error.
func (c Case) Run(t testing.TB, db database.DB, zone *time.Location) (answer string, err error) {
	turn := database.NewWriters().Turn()
	defer turn.End()
	tx := db.Begin(database.Access{Turn: turn, Now: time.Now().In(zone)})
	statements := strings.Split(c.SQL, " ;; ")
	for _, sql := range statements[:len(statements)-1] {
		if err := tx.Exec(t.Context(), sql); err != nil {
			tx.Rollback()
			return refused, err
		}
	}
	var rows []string
	columns, err := tx.Query(t.Context(), statements[len(statements)-1], 1000, func(row []any) bool {
		rows = append(rows, rowText(row))
		return true
	})
	if err != nil {
		tx.Rollback()
		return refused, err
	}
	if _, err := tx.Commit(t.Context()); err != nil {
		return refused, err
	}
	return strings.Join(append([]string{fmt.Sprintf("%q", columns)}, rows...), " | "), nil
}

// rowText shows each value with the type that a page would see.
func rowText(row []any) string {
	texts := make([]string, len(row))
	for i, value := range row {
		switch v := value.(type) {
		case nil:
			texts[i] = "null"
		case string, []byte:
			texts[i] = fmt.Sprintf("%q", v)
		case float64:
			texts[i] = strconv.FormatFloat(v, 'g', -1, 64) + "r"
		default:
			texts[i] = fmt.Sprint(v)
		}
	}
	return strings.Join(texts, " ")
}

// CheckEmbedded requires the embedded database to give a case's answer.
func (c Case) CheckEmbedded(t *testing.T, db database.DB, d sqltext.Dialect) {
	t.Helper()
	got, err := c.Run(t, db, CaseZone(d))
	problem, isOurs := errors.AsType[*dialect.Error](err)
	switch givesUp := isOurs && problem.Unsupported; {
	case c.Unsupported && (!givesUp || !strings.Contains(problem.Message, "real server")):
		t.Errorf("%s\ngives %s (%v), want an error that names the real server", c.SQL, got, err)
	case !c.Unsupported && (got != c.Answer || givesUp):
		t.Errorf("%s\n got %s (%v)\nwant %s", c.SQL, got, err, c.Answer)
	}
}
