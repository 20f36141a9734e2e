package sqldump

// This file tells what a seed is from its start.

import (
	"io"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/internal/source"
)

// A Format is what the start of a seed tells about it.
type Format struct {
	// Program is the one that wrote the file: "mysqldump", "phpMyAdmin", "pg_dump",
	// "sqlite3" and a few more. It is empty for a script written by hand.
	Program string
	// ServerVersion is that of the server that was dumped, such as "3.23.58", or
	// empty. Where only its habits show, it is a version that had them.
	ServerVersion string

	// Dialect counts only if ShowsDialect. A script that SQLite accepts shows
	// neither MySQL nor PostgreSQL, even if it has auto_increment or serial.
	Dialect      sqltext.Dialect
	ShowsDialect bool

	// Encoding counts only if TellsEncoding, by a byte-order mark or a declaration.
	Encoding      source.Encoding
	TellsEncoding bool

	// HasTables and HasRows say that the start creates a table, and fills one.
	HasTables, HasRows bool

	Gzipped bool
}

// IsSeed reports whether the file looks like a dump, or like a script that makes or fills tables.
func (f Format) IsSeed() bool { return f.Program != "" || f.HasTables || f.HasRows }

// Sniff reads the first 128 KiB of a file, unpacked. The name is for the advice
// in an [*ArchiveError].
func Sniff(name string, r io.Reader) (Format, error) {
	_, format, err := open(name, r)
	return format, err
}

// earlyConnect starts a dump of PostgreSQL up to version 7.0, which has no header.
const earlyConnect = `\connect - `

// signatures lists what dump programs write in their first comments.
var signatures = []struct {
	text, program string
	dialect       sqltext.Dialect
}{
	{"MySQL dump ", "mysqldump", sqltext.MySQL},
	{"MariaDB dump ", "mysqldump", sqltext.MySQL},
	{"phpMyAdmin ", "phpMyAdmin", sqltext.MySQL},
	{"MySQL Administrator dump", "MySQL Administrator", sqltext.MySQL},
	{"PostgreSQL database dump", "pg_dump", sqltext.Postgres},
	{"PostgreSQL database cluster dump", "pg_dump", sqltext.Postgres},
	{"Selected TOC Entries", "pg_dump", sqltext.Postgres},
	{earlyConnect, "pg_dump", sqltext.Postgres},
	{"pg_dumpall ", "pg_dump", sqltext.Postgres},
}

var (
	serverVersion   = lazy.Regexp(`(?im)^(?:--|#) *(?:Server[ -]version|Dumped from database version)[: \t]+(\d+\.\d+[\w.-]*)`)
	earlyMySQLHabit = lazy.Regexp(`(?i)\)\s*TYPE\s*=\s*(MyISAM|ISAM|InnoDB|HEAP)\b|\btimestamp\s*\((8|10|12|14)\)`)
	sqliteHeader    = lazy.Regexp(`^(PRAGMA foreign_keys=OFF;\s+)?BEGIN TRANSACTION;\s+CREATE `)
)

func formatOf(head string) (f Format) {
	f.readHeader(head)
	// A dump that was converted for SQLite may have kept its header.
	if d, shown := dialectShown(head); f.Program == "" || shown && d == sqltext.SQLite {
		f.Program, f.Dialect, f.ShowsDialect = "", d, shown
	}
	if f.ServerVersion == "" {
		f.ServerVersion = f.impliedVersion(head)
	}
	if f.Dialect == sqltext.SQLite && sqliteHeader().MatchString(head) {
		f.Program, f.ShowsDialect = "sqlite3", true
	}
	r := newReader(strings.NewReader(head), f, Options{Dialect: f.Dialect})
	for !f.HasTables || !f.HasRows {
		statement, err := r.Next()
		if err != nil {
			break
		}
		f.HasTables = f.HasTables || statement.Verb == "create" && statement.ShapesTables()
		f.HasRows = f.HasRows || slices.Contains([]string{"insert", "replace", "copy"}, statement.Verb)
	}
	f.Encoding, f.TellsEncoding = r.coding.names.encoding, r.coding.names.known
	return f
}

// impliedVersion stands in for what a script does not name, nor pg_dump before version 9.5.
func (f *Format) impliedVersion(head string) string {
	switch {
	case f.Dialect == sqltext.MySQL && earlyMySQLHabit().MatchString(head):
		return "4.0"
	case f.Program != "pg_dump":
		return ""
	case strings.Contains(head, "standard_conforming_strings = on"):
		return "9.1"
	case strings.Contains(head, "standard_conforming_strings = off"):
		return "8.2"
	case strings.HasPrefix(head, earlyConnect):
		return "7.0"
	case strings.Contains(head, "-- Selected TOC Entries"):
		return "7.2"
	}
	return "7.4"
}

// readHeader looks at the comments before the first statement.
func (f *Format) readHeader(head string) {
	for line := range strings.Lines(strings.ReplaceAll(head[:min(len(head), 4<<10)], "\r", "\n")) {
		if line = strings.TrimPrefix(line, passwordPrompt); isMessage(line) {
			continue
		}
		comment := strings.TrimLeft(line, "-# \t")
		if strings.TrimSpace(line) != "" && !strings.ContainsAny(line[:1], `-#/\`) {
			return
		}
		for _, s := range signatures {
			if f.Program == "" && strings.HasPrefix(comment, s.text) {
				f.Program, f.Dialect, f.ShowsDialect = s.program, s.dialect, true
			}
		}
		if match := serverVersion().FindStringSubmatch(line); match != nil {
			f.ServerVersion = match[1]
		}
	}
}
