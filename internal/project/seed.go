package project

// This file finds a database's seeds. They are no source files: they may be of
// any size, gzipped, and hold binary values.

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/sheet"
	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/internal/source"
)

// A Seed is one version of a file that fills a database. Versions with the same
// content are equal, as far as the size and time of a large file tell.
type Seed struct {
	Name string // as in heitml.toml
	Size int64

	data string

	// For a file that is too large to hold.
	path     string
	modified int64
}

// Open returns the seed's bytes. The error is a *source.FileError.
func (s Seed) Open() (io.ReadCloser, error) {
	if s.path == "" {
		return io.NopCloser(strings.NewReader(s.data)), nil
	}
	file, err := os.Open(s.path)
	if err != nil {
		return nil, source.NewFileError(s.Name, err)
	}
	return file, nil
}

// UnpackedSize returns the size of the seed's content. For a gzipped file of
// several parts, or of more than 4 GiB, it returns less.
func (s Seed) UnpackedSize() int64 {
	var content io.ReaderAt = strings.NewReader(s.data)
	if s.path != "" {
		file, err := os.Open(s.path)
		if err != nil {
			return s.Size
		}
		defer file.Close()
		content = file
	}
	return sqldump.UnpackedSize(content, s.Size)
}

// seedFacts is what has been found out about one version of a file.
type seedFacts struct {
	once   sync.Once
	seed   Seed // without its name
	format sqldump.Format
	err    error

	scripts memo[scriptKey, scriptReading]
}

type scriptKey struct {
	dialect sqltext.Dialect
	text    *File // nil if the file cannot be shown as text
}

type scriptReading struct {
	script *sqltext.Script
	err    error
}

// Seed returns the seed at a slashed path relative to the root, and refuses what
// ReadInside does for its place. The error is a *source.FileError with rel as its path.
func (s *Snapshot) Seed(rel string) (Seed, error) {
	facts, err := s.seedFacts(rel)
	if err != nil {
		return Seed{}, err
	}
	seed := facts.seed
	seed.Name = rel
	return seed, nil
}

// SeedFormat returns what the start of a seed tells about it. For an archive,
// the error wraps a *sqldump.ArchiveError.
func (s *Snapshot) SeedFormat(rel string) (sqldump.Format, error) {
	facts, err := s.seedFacts(rel)
	if err != nil {
		return sqldump.Format{}, err
	}
	return facts.format, facts.err
}

func (s *Snapshot) seedFacts(rel string) (*seedFacts, error) {
	path, err := s.pathInside(rel)
	if err != nil {
		return nil, err
	}
	if buffer := s.buffers[path]; buffer != nil && s.isEdited(buffer) {
		buffer.asSeed.learn(rel, Seed{data: buffer.Text(), Size: int64(len(buffer.Text()))})
		return &buffer.asSeed, nil
	}
	st := s.disk.read(path)
	seed := Seed{data: st.data, Size: int64(len(st.data))}
	if errors.Is(st.err, source.ErrTooLarge) {
		info, err := os.Stat(path)
		if err != nil {
			return nil, source.NewFileError(rel, err)
		}
		seed = Seed{Size: info.Size(), path: path, modified: info.ModTime().UnixNano()}
	} else if st.err != nil && st.data == "" {
		return nil, source.NewFileError(rel, st.err)
	}
	st.asSeed.learn(rel, seed)
	return &st.asSeed, nil
}

// isEdited reports whether a buffer is to be preferred to its file. An editor
// decodes a dump as a whole, which spoils its binary values.
func (s *Snapshot) isEdited(buffer *File) bool {
	st := s.disk.read(buffer.Source.Name())
	if errors.Is(st.err, source.ErrTooLarge) {
		return false
	}
	if source.IsUTF8(st.data) {
		return true
	}
	stored, err := s.decoded(st)
	return err == nil && stored.Text() != buffer.Text() && !strings.Contains(buffer.Text(), "\ufffd")
}

func (f *seedFacts) learn(rel string, seed Seed) {
	f.once.Do(func() {
		f.seed = seed
		f.err = readSeed(rel, seed, func(r io.Reader) (err error) {
			f.format, err = sqldump.Sniff(rel, r)
			return err
		})
	})
}

func readSeed(rel string, seed Seed, use func(io.Reader) error) error {
	r, err := seed.Open()
	if err == nil {
		defer r.Close()
		err = use(r)
	}
	if err != nil {
		return source.NewFileError(rel, err)
	}
	return nil
}

// IsSheet reports whether a seed is a table of a spreadsheet rather than SQL, by its name.
func IsSheet(name string) bool {
	_, isSheet := sheet.TableName(name)
	return isSheet
}

// DialectOf returns the dialect of the SQL that pages send to db: its server's,
// else the configured one, else that of the first seed which shows one.
func (s *Snapshot) DialectOf(db Database) sqltext.Dialect {
	if d := sqltext.DialectNamed(db.Driver); d != sqltext.SQLite {
		return d
	}
	if db.Dialect != "" {
		return sqltext.DialectNamed(db.Dialect)
	}
	for _, rel := range db.Seeds {
		if IsSheet(rel) {
			continue
		}
		if format, err := s.SeedFormat(rel); err == nil && format.ShowsDialect {
			return format.Dialect
		}
	}
	return sqltext.SQLite
}

// SeedScript returns the statements that shape tables in one of db's seeds.
// It reads each version of a file once. The script is never nil: after an error
// it has the statements before the fault. Places are offsets in the text that
// File returns or, if that fails, in the unpacked bytes.
func (s *Snapshot) SeedScript(db Database, rel string) (*sqltext.Script, error) {
	facts, err := s.seedFacts(rel)
	if err != nil {
		return sqltext.NewScript(rel), err
	}
	key := scriptKey{dialect: s.DialectOf(db)}
	seed := facts.seed
	if IsSheet(rel) {
		reading := facts.scripts.get(key, func() scriptReading { return s.sheetScript(rel, seed, key.dialect) })
		return reading.script, reading.err
	}
	if file, err := s.ReadInside(rel); err == nil && !facts.format.Gzipped && facts.err == nil {
		key.text, seed = file, Seed{data: file.Text()}
	}
	reading := facts.scripts.get(key, func() (reading scriptReading) {
		path := filepath.Join(s.root, filepath.FromSlash(rel))
		reading.script = sqltext.NewScript(path)
		reading.err = readSeed(rel, seed, func(content io.Reader) error {
			r, err := sqldump.NewReader(rel, content, sqldump.Options{Dialect: key.dialect})
			if err == nil {
				reading.script, err = r.Shapes(path)
			}
			return err
		})
		return reading
	})
	return reading.script, reading.err
}

// sheetScript gives its places no file, since the sheet has no such statement.
func (s *Snapshot) sheetScript(rel string, seed Seed, dialect sqltext.Dialect) scriptReading {
	script := sqltext.NewScript("")
	table, err := sheet.Read(rel, seed.Open, func() source.Encoding {
		enc, _ := s.SiteEncoding()
		return enc
	})
	if err != nil {
		return scriptReading{script, source.NewFileError(rel, err)}
	}
	script.Add(dialect, table.Definition(dialect), 0)
	return scriptReading{script: script}
}

func (s *Snapshot) pathInside(rel string) (string, error) {
	path := filepath.Join(s.root, filepath.FromSlash(rel))
	target := s.disk.realPath(path)
	if !filepath.IsLocal(filepath.FromSlash(rel)) || target != "" && !source.Within(s.disk.realPath(s.root), target) {
		return "", source.NewFileError(rel, errOutside)
	}
	return path, nil
}
