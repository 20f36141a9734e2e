package database

import (
	"context"
	"sync"
)

// A scratch is an SQLite database in memory: a new one, or a copy of a file.
//
// Its committed state is an immutable image, and every transaction works on a
// private copy of one. So readers and dry runs never wait, a page that hangs
// holds up other writers at most, and an old image serves as a checkpoint.
type scratch struct {
	setup setup

	mu      sync.Mutex
	current *image
	idle    []*sqliteConn // copies of current, ready for reading
	closed  bool
}

const maxIdle = 2

type image struct {
	owner *scratch
	data  []byte
}

// A Checkpoint is the content of a scratch database at some moment. The zero
// value, like one from another database, stands for the current content.
type Checkpoint struct {
	image *image
}

func newScratch(cfg Config) *scratch {
	s := &scratch{}
	s.setup.prepare = func(ctx context.Context) error {
		data, err := copyOfFile(cfg)
		if err == nil && len(data) == 0 {
			data, err = seededBytes(ctx, cfg.Seeds)
		}
		if err == nil {
			s.publish(data)
		}
		return err
	}
	return s
}

func (s *scratch) Begin(access Access) Tx {
	return &sqliteTx{store: &scratchView{db: s, access: access}}
}

func (s *scratch) Close() {
	s.setup.stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.closeIdle()
}

func (s *scratch) publish(data []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.current = &image{owner: s, data: data}
	s.closeIdle()
}

func (s *scratch) closeIdle() {
	for _, c := range s.idle {
		c.close()
	}
	s.idle = nil
}

func (s *scratch) latest() *image {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.current
}

// copyOf returns a connection that holds img.
func (s *scratch) copyOf(img *image) (*sqliteConn, error) {
	s.mu.Lock()
	if n := len(s.idle); n > 0 && img == s.current {
		defer s.mu.Unlock()
		c := s.idle[n-1]
		s.idle = s.idle[:n-1]
		return c, nil
	}
	s.mu.Unlock()
	return readOnly(openInMemory(img.data))
}

// A scratchView is one transaction's use of a scratch.
type scratchView struct {
	db     *scratch
	access Access
	base   *image // what its connection is a copy of
}

func (v *scratchView) connect(ctx context.Context) (*sqliteConn, error) {
	if err := v.db.setup.wait(ctx); err != nil {
		return nil, err
	}
	v.base = v.db.latest()
	if from := v.access.From.image; v.access.Dry && from != nil && from.owner == v.db {
		v.base = from
	}
	return v.db.copyOf(v.base)
}

func (v *scratchView) claim(ctx context.Context, c *sqliteConn) (*sqliteConn, error) {
	if v.access.Dry {
		return c, nil
	}
	if err := v.access.Turn.take(ctx); err != nil {
		c.close()
		return nil, err
	}
	if v.base == v.db.latest() {
		return c, nil
	}
	c.close()
	return v.connect(ctx)
}

func (v *scratchView) keep(ctx context.Context, c *sqliteConn) (Checkpoint, error) {
	// A dry run commits too, in its own copy, as that checks deferred constraints.
	if err := c.exec(ctx, byHost, "commit"); err != nil || v.access.Dry {
		return Checkpoint{}, err
	}
	data, err := c.bytes()
	if err != nil {
		return Checkpoint{}, err
	}
	v.db.publish(data)
	return Checkpoint{v.base}, nil
}

func (v *scratchView) release(c *sqliteConn) {
	s := v.db
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed || v.base != s.current || len(s.idle) == maxIdle {
		c.close()
		return
	}
	s.idle = append(s.idle, c)
}
