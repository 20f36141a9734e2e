package database

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// An sqliteFile is an SQLite file that pages really change.
type sqliteFile struct {
	cfg   Config
	setup setup
	path  string
}

func newSQLiteFile(cfg Config) *sqliteFile {
	f := &sqliteFile{cfg: cfg}
	f.setup.prepare = func(ctx context.Context, advance func()) error {
		folder, name, err := locateFile(cfg)
		if err != nil {
			return err
		}
		defer folder.Close()
		f.path = filepath.Join(folder.Name(), name)
		if size, err := fileSize(folder, name); err != nil || size > 0 {
			return err
		}
		seeded, err := seededContent(ctx, cfg, advance)
		if err != nil {
			return err
		}
		defer runtime.KeepAlive(seeded.arena)
		if err = folder.WriteFile(name, seeded.data, 0o666); err != nil {
			_ = folder.Remove(name) // a part of it would pass for the whole
		}
		return err
	}
	return f
}

func (f *sqliteFile) Begin(access Access) Tx {
	tx := f.cfg.speaking(&sqliteTx{store: fileView{f, access}}, access)
	if access.Dry {
		return skipUpdates{tx}
	}
	return tx
}

func (f *sqliteFile) Close() { f.setup.stop() }

// skipUpdates serves a dry run on real data, which already hold the updates of
// the run that it repeats.
type skipUpdates struct{ Tx }

func (skipUpdates) Exec(context.Context, string) error { return ErrSkipped }

// A fileView is one transaction's use of an sqliteFile.
type fileView struct {
	file   *sqliteFile
	access Access
}

func (v fileView) connect(ctx context.Context) (*sqliteConn, error) {
	if err := v.file.setup.wait(ctx); err != nil {
		return nil, err
	}
	return readOnly(openSQLite(fileURI(v.file.path)))
}

func (v fileView) claim(ctx context.Context, c *sqliteConn) (*sqliteConn, error) {
	if err := v.access.Turn.take(ctx); err != nil {
		c.close()
		return nil, err
	}
	return c, nil
}

func (v fileView) keep(ctx context.Context, c *sqliteConn) (Checkpoint, error) {
	if v.access.Dry {
		return Checkpoint{}, nil
	}
	return Checkpoint{}, c.exec(ctx, byHost, "commit")
}

func (fileView) release(c *sqliteConn) { c.close() }

func fileURI(path string) string {
	slashed := "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")
	return (&url.URL{Scheme: "file", Path: slashed, RawQuery: "mode=rw"}).String()
}

// locateFile returns a folder that confines the configured file, and the file's
// name in it. The project can only name a file of its own.
func locateFile(cfg Config) (folder *os.Root, name string, err error) {
	dir, name := cfg.Root, cmp.Or(cfg.File, cfg.DSN)
	switch {
	case cfg.Trusted && cfg.File == "":
		if !filepath.IsAbs(name) {
			name = filepath.Join(dir, name)
		}
		if target, err := filepath.EvalSymlinks(name); err == nil {
			name = target
		}
		dir, name = filepath.Split(name)
	case !filepath.IsLocal(name):
		return nil, "", fmt.Errorf("the database file %s is outside the project", name)
	}
	folder, err = os.OpenRoot(dir)
	return folder, name, err
}

// fileSize counts a missing file as empty.
func fileSize(folder *os.Root, name string) (int64, error) {
	info, err := folder.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return 0, nil
	case err != nil:
		return 0, fmt.Errorf("cannot use the database file %s: %w", name, errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return 0, fmt.Errorf("the database file %s is not a regular file", name)
	}
	return info.Size(), nil
}
