package database

// This file adds the rows of a seed through SQLite's own interface, where a row
// costs a fraction of what it does through database/sql.

import (
	"context"
	"errors"

	"modernc.org/libc"
	"modernc.org/libc/sys/types"
	sqlite3 "modernc.org/sqlite/lib"
)

// An inserter runs one INSERT for each row. It prepares a statement only when
// its text differs from the last one's.
type inserter struct {
	conn *sqliteConn
	tls  *libc.TLS

	sql    []byte // of the row that is being built
	values []any
	fields int

	prepared  string
	statement uintptr

	// The text and bytes of a row are copied here, where SQLite may read them.
	buffer     uintptr
	bufferSize int
}

func newInserter(c *sqliteConn) *inserter { return &inserter{conn: c, tls: libc.NewTLS()} }

func (in *inserter) close() {
	if in.conn.leftBehind != nil { // it still holds the connection's lock
		return
	}
	sqlite3.Xsqlite3_finalize(in.tls, in.statement)
	libc.Xfree(in.tls, in.buffer)
	in.tls.Close()
}

// start begins a row. head is an INSERT up to its list of values.
func (in *inserter) start(head string) {
	in.sql, in.values, in.fields = append(append(in.sql[:0], head...), '('), in.values[:0], 0
}

// add takes nil, an int64, a float64, a string or a []byte.
func (in *inserter) add(value any) {
	in.addSQL("?")
	in.values = append(in.values, value)
}

func (in *inserter) addSQL(sql string) {
	if in.fields++; in.fields > 1 {
		in.sql = append(in.sql, ',')
	}
	in.sql = append(in.sql, sql...)
}

func (in *inserter) run() error {
	in.sql = append(in.sql, ')')
	in.conn.author, in.conn.refusal = bySeed, nil
	if string(in.sql) != in.prepared {
		if err := in.prepare(); err != nil {
			return err
		}
	}
	if err := in.bind(); err != nil {
		return err
	}
	defer sqlite3.Xsqlite3_reset(in.tls, in.statement)
	if code := sqlite3.Xsqlite3_step(in.tls, in.statement); code != sqlite3.SQLITE_DONE {
		return in.failure(code)
	}
	return nil
}

func (in *inserter) prepare() error {
	sqlite3.Xsqlite3_finalize(in.tls, in.statement)
	in.statement, in.prepared = 0, ""
	text, err := libc.CString(string(in.sql))
	if err != nil {
		return err
	}
	defer libc.Xfree(in.tls, text)
	const pointerSize = 8
	result := in.tls.Alloc(pointerSize)
	defer in.tls.Free(pointerSize)
	if code := sqlite3.Xsqlite3_prepare_v2(in.tls, in.conn.handle, text, -1, result, 0); code != sqlite3.SQLITE_OK {
		return in.failure(code)
	}
	in.statement, in.prepared = libc.AtomicLoadPUintptr(result), string(in.sql)
	return nil
}

func (in *inserter) bind() error {
	if err := in.reserve(); err != nil {
		return err
	}
	free := in.buffer
	for i, value := range in.values {
		var code int32
		switch position := int32(i + 1); v := value.(type) {
		case int64:
			code = sqlite3.Xsqlite3_bind_int64(in.tls, in.statement, position, v)
		case float64:
			code = sqlite3.Xsqlite3_bind_double(in.tls, in.statement, position, v)
		case string:
			code = sqlite3.Xsqlite3_bind_text(in.tls, in.statement, position, free, int32(len(v)), sqlite3.SQLITE_STATIC)
			free += uintptr(copy(libc.GoBytes(free, len(v)), v))
		case []byte:
			code = sqlite3.Xsqlite3_bind_blob(in.tls, in.statement, position, free, int32(len(v)), sqlite3.SQLITE_STATIC)
			free += uintptr(copy(libc.GoBytes(free, len(v)), v))
		default:
			code = sqlite3.Xsqlite3_bind_null(in.tls, in.statement, position)
		}
		if code != sqlite3.SQLITE_OK {
			return in.failure(code)
		}
	}
	return nil
}

// reserve makes the buffer large enough for the row.
func (in *inserter) reserve() error {
	size := 1 // an empty string needs an address too
	for _, value := range in.values {
		switch v := value.(type) {
		case string:
			size += len(v)
		case []byte:
			size += len(v)
		}
	}
	if size <= in.bufferSize {
		return nil
	}
	libc.Xfree(in.tls, in.buffer)
	in.buffer, in.bufferSize = libc.Xmalloc(in.tls, types.Size_t(2*size)), 2*size
	if in.buffer == 0 {
		in.bufferSize = 0
		return errors.New("out of memory for a row")
	}
	return nil
}

func (in *inserter) failure(code int32) error {
	return in.conn.explainCode(int(code&0xff), libc.GoString(sqlite3.Xsqlite3_errmsg(in.tls, in.conn.handle)))
}

// interruptAtEnd stops c's running statement when ctx ends, unless stop has been called.
func (c *sqliteConn) interruptAtEnd(ctx context.Context) (stop func()) {
	done := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		defer close(done)
		tls := libc.NewTLS()
		defer tls.Close()
		sqlite3.Xsqlite3_interrupt(tls, c.handle)
	})
	return func() {
		if !cancel() {
			<-done
		}
	}
}
