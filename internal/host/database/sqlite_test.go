package database

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"
)

func inMemory(t *testing.T) *sqliteConn {
	t.Helper()
	c, err := openInMemory(nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestHeapLimitIsEnforced(t *testing.T) {
	c := inMemory(t)
	defer c.close()
	tls := libc.NewTLS()
	defer tls.Close()
	limit := sqlite3.Xsqlite3_hard_heap_limit64(tls, 8<<20)
	defer sqlite3.Xsqlite3_hard_heap_limit64(tls, limit)

	const sort = "with recursive n(i) as (select 1 union all select i + 1 from n limit 400) select randomblob(100000) from n order by 1"
	if err := c.exec(t.Context(), byPage, sort); limit != maxHeapBytes || err == nil || !strings.Contains(err.Error(), "out of memory") {
		t.Errorf("the limit is %d, and sorting 40 MB in 8 gives %v", limit, err)
	}
}

func TestWorkThatWillNotStopIsLeftBehind(t *testing.T) {
	c := inMemory(t)
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	release := make(chan error)
	defer close(release)
	if err := c.run(ctx, func() error { return <-release }); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("run gives %v", err)
	}
	c.close()
}
