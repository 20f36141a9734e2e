package database

import (
	"context"
	"sync"
)

// A scratch is an SQLite database in memory: a new one, or a copy of a file.
//
// Its committed state is an immutable image, and every transaction works on a
// private copy of one, or reads a large one in place. So readers and dry runs
// never wait, a page that hangs holds up other writers at most, and an old image
// serves as a checkpoint.
type scratch struct {
	cfg   Config
	setup setup

	mu      sync.Mutex
	current *image
	idle    []*sqliteConn // copies of current, ready for reading
	closed  bool
}

const maxIdle = 2

type image struct {
	owner *scratch
	content
}

// A Checkpoint is the content of a scratch database at some moment. The zero
// value, like one from another database, stands for the current content.
type Checkpoint struct {
	image *image
}

func newScratch(cfg Config) *scratch {
	s := &scratch{cfg: cfg}
	s.setup.prepare = func(ctx context.Context, advance func()) (err error) {
		var first content
		first.data, err = copyOfFile(cfg)
		if err == nil && len(first.data) == 0 {
			first, err = seededContent(ctx, cfg, advance)
		}
		if err == nil {
			s.publish(first)
		}
		return err
	}
	return s
}

func (s *scratch) Begin(access Access) Tx {
	return s.cfg.speaking(&sqliteTx{store: &scratchView{db: s, access: access}}, access)
}

func (s *scratch) Close() {
	s.setup.stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.closeIdle()
}

func (s *scratch) publish(next content) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.current = &image{owner: s, content: next}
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
	if img.arena != nil {
		return readOnly(img.openShared())
	}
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
		return v.private(c, nil)
	}
	if err := v.access.Turn.take(ctx); err != nil {
		c.close()
		return nil, err
	}
	if v.base == v.db.latest() {
		return v.private(c, nil)
	}
	c.close()
	return v.private(v.connect(ctx))
}

// private replaces a connection that reads a large image in place by one with a copy.
func (v *scratchView) private(c *sqliteConn, err error) (*sqliteConn, error) {
	if err != nil || !c.isShared {
		return c, err
	}
	c.close()
	return readOnly(openInArena(v.base.content))
}

func (v *scratchView) keep(ctx context.Context, c *sqliteConn) (Checkpoint, error) {
	// A dry run commits too, in its own copy, as that checks deferred constraints.
	if err := c.exec(ctx, byHost, "commit"); err != nil || v.access.Dry {
		return Checkpoint{}, err
	}
	next, err := c.content()
	if err != nil {
		return Checkpoint{}, err
	}
	v.db.publish(next)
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
