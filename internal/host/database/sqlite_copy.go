package database

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

const (
	sqliteMagic = "SQLite format 3\x00"
	// The two header bytes at journalOffset hold 1 for a rollback journal and 2
	// for a write-ahead log, which a database in memory cannot have.
	journalOffset = 18
	headerSize    = 100
)

// copyOfFile returns the content of the configured file, or nothing if it is to
// be seeded. SQLite never opens the original: even reading can leave files beside it.
func copyOfFile(cfg Config) ([]byte, error) {
	if cfg.File == "" && cfg.DSN == "" {
		return nil, nil
	}
	folder, name, err := locateFile(cfg)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	data, err := readWithinLimit(folder, name)
	if err != nil || len(data) == 0 {
		if _, missing := folder.Stat(name); err == nil && missing != nil && len(cfg.Seeds) == 0 {
			err = fmt.Errorf("the database file %s does not exist, and no seed script makes it", name)
		}
		return nil, err
	}
	if len(data) < headerSize || !bytes.HasPrefix(data, []byte(sqliteMagic)) {
		return nil, fmt.Errorf("the database file %s is not an SQLite database", name)
	}
	for _, suffix := range []string{"-wal", "-journal"} {
		journal, err := readWithinLimit(folder, name+suffix)
		if err == nil && len(journal) > 0 {
			data, err = applyJournal(data, suffix, journal)
		}
		if err != nil || len(data) == 0 {
			return nil, err
		}
	}
	data[journalOffset], data[journalOffset+1] = 1, 1
	return data, nil
}

func readWithinLimit(folder *os.Root, name string) ([]byte, error) {
	size, err := fileSize(folder, name)
	if err != nil || size == 0 {
		return nil, err
	}
	if size > maxScratchBytes {
		return nil, fmt.Errorf("the database file %s is over the limit of %d MiB for a scratch copy; -allow db-write uses it in place",
			name, maxScratchBytes>>20)
	}
	return folder.ReadFile(name)
}

// applyJournal has SQLite bring data up to date, in a temporary folder.
func applyJournal(data []byte, suffix string, journal []byte) ([]byte, error) {
	dir, err := os.MkdirTemp("", "heitml-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "copy.db")
	if err := errors.Join(os.WriteFile(path, data, 0o600), os.WriteFile(path+suffix, journal, 0o600)); err != nil {
		return nil, err
	}
	c, err := openSQLite(fileURI(path))
	if err != nil {
		return nil, err
	}
	defer c.close()
	return c.bytes()
}
