package database

// This file lets a large database be in memory once, rather than once in SQLite
// and once more in Go for each connection.

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

// largeImage is the size from which an image stays in its arena.
const largeImage = 4 << 20

// An arena is memory outside Go's heap, in which SQLite keeps a database's
// bytes. It has the largest size that a database may reach, of which the system
// supplies only the pages that are used. It is freed once nothing refers to it.
type arena struct {
	address uintptr
}

func newArena() (*arena, error) {
	tls := libc.NewTLS()
	defer tls.Close()
	a := &arena{address: libc.Xmalloc(tls, maxScratchBytes)}
	if a.address == 0 {
		return nil, errors.New("out of memory for the database")
	}
	runtime.AddCleanup(a, freeMemory, a.address)
	return a, nil
}

func freeMemory(address uintptr) {
	tls := libc.NewTLS()
	defer tls.Close()
	libc.Xfree(tls, address)
}

// A content is a database's bytes, as a file would hold them.
type content struct {
	data  []byte
	arena *arena // that holds data; nil if Go's heap does
}

// openInArena opens a private copy of from.
func openInArena(from content) (*sqliteConn, error) {
	a, err := newArena()
	if err != nil {
		return nil, err
	}
	copy(libc.GoBytes(a.address, maxScratchBytes), from.data)
	runtime.KeepAlive(from.arena)
	if from.arena != nil {
		go runtime.GC() // which does not know the weight of the arenas that are no longer used
	}
	return a.open(len(from.data), 0)
}

// openShared opens c, which is in an arena, for reading only and without a copy.
func (c content) openShared() (*sqliteConn, error) {
	return c.arena.open(len(c.data), sqlite3.SQLITE_DESERIALIZE_READONLY)
}

func (a *arena) open(size int, flags uint32) (*sqliteConn, error) {
	c, err := openSQLite("file::memory:?mode=memory")
	if err != nil {
		return nil, err
	}
	c.arena, c.isShared = a, flags != 0
	tls := libc.NewTLS()
	defer tls.Close()
	if code := sqlite3.Xsqlite3_deserialize(tls, c.handle, 0, a.address, int64(size), maxScratchBytes, flags); code != sqlite3.SQLITE_OK {
		c.close()
		return nil, fmt.Errorf("cannot open the database in memory: SQLite's error %d", code)
	}
	return c, nil
}

// size returns the bytes that the database takes.
func (c *sqliteConn) size() (size int64) {
	c.author = byHost
	const query = "select page_count * page_size from pragma_page_count, pragma_page_size"
	_ = c.conn.QueryRowContext(context.Background(), query).Scan(&size) // zero serves if it cannot be read
	return size
}

// content returns what c has committed. c must write nothing more.
func (c *sqliteConn) content() (content, error) {
	if size := c.size(); c.arena != nil && size >= largeImage {
		return content{libc.GoBytes(c.arena.address, int(size)), c.arena}, nil
	}
	data, err := c.bytes()
	return content{data: data}, err
}
