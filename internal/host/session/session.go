// Package session keeps visitors' sessions in memory between requests. What a
// session holds is up to the interpreter and ses.hei; here it is bytes under a
// random id, kept in a [Store] until they expire or room runs out.
//
// A [Visit] is one request's use of the store. Loading a session makes the visit
// its holder, and other visits wait until that one ends or its lease, a short
// time, runs out. A visit's [Memory] is what it was told. A dry visit is told the
// same again and changes nothing, which is how a request is replayed.
package session

import (
	"container/list"
	"context"
	"crypto/rand"
	"maps"
	"sync"
	"time"
)

const (
	// DefaultTimeout is how long an unused session lasts.
	DefaultTimeout = 30 * time.Minute

	// Requests of one session take turns, so that frames do not overwrite each
	// other's fields. One that takes longer than lease loses its turn: a page
	// that hangs cannot block the visitor, and no wait can become a deadlock.
	lease = 500 * time.Millisecond

	// Past maxBytes, the sessions that were used longest ago are dropped.
	maxBytes      = 256 << 20
	entryOverhead = 256
)

// A Store holds a site's sessions. The zero value is empty and ready for
// concurrent use.
type Store struct {
	mu      sync.Mutex
	entries map[string]*list.Element // of *entry
	byUse   list.List                // the least recently used first
	bytes   int
}

type entry struct {
	id      string
	state   []byte
	expires time.Time

	holder    *Visit // whose turn it is, if anyone's
	leaseEnds time.Time
}

// A Visit is one request's use of a [Store]. It implements interp.Sessions.
type Visit struct {
	store   *Store
	timeout time.Duration
	seen    Memory
	dry     bool
	ended   chan struct{}
	held    []*entry
}

// A Memory is what a visit was told, so that a dry one can be told the same.
type Memory struct {
	newID  string
	loaded map[string][]byte
}

// Visit begins a request's use of the store. The request must End it.
func (s *Store) Visit(timeout time.Duration) *Visit {
	return &Visit{store: s, timeout: timeout, ended: make(chan struct{})}
}

// DryVisit begins a visit that sees the sessions as an earlier one did, and
// changes none.
func (s *Store) DryVisit(timeout time.Duration, earlier Memory) *Visit {
	v := s.Visit(timeout)
	v.dry = true
	v.seen = Memory{newID: earlier.newID, loaded: maps.Clone(earlier.loaded)}
	return v
}

// Clear ends every session.
func (s *Store) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.entries, s.bytes = nil, 0
	s.byUse.Init()
}

// NewID returns 130 random bits, in letters and digits.
func (v *Visit) NewID(context.Context) (string, error) {
	if v.seen.newID == "" {
		v.seen.newID = rand.Text()
	}
	return v.seen.newID, nil
}

// Load waits for the visit's turn and returns the session's state, or nil.
func (v *Visit) Load(ctx context.Context, id string) ([]byte, error) {
	if state, ok := v.seen.loaded[id]; ok {
		return state, nil
	}
	for {
		state, holder, patience := v.tryLoad(id)
		if holder == nil {
			if v.seen.loaded == nil {
				v.seen.loaded = map[string][]byte{}
			}
			v.seen.loaded[id] = state
			return state, nil
		}
		select {
		case <-holder.ended:
		case <-time.After(patience):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// tryLoad returns the state, or else the visit to wait for and for how long.
func (v *Visit) tryLoad(id string) (state []byte, holder *Visit, patience time.Duration) {
	v.store.mu.Lock()
	defer v.store.mu.Unlock()
	e := v.store.find(id)
	if e == nil {
		return nil, nil, 0
	}
	if !v.dry {
		if left := time.Until(e.leaseEnds); e.holder != nil && left > 0 {
			return nil, e.holder, left
		}
		e.holder, e.leaseEnds = v, time.Now().Add(lease)
		v.held = append(v.held, e)
	}
	return e.state, nil, 0
}

// Save stores state and renews the session. A dry visit only adds a session
// that it has started itself, without which the links of its page would be dead.
func (v *Visit) Save(_ context.Context, id string, state []byte) error {
	s := v.store
	s.mu.Lock()
	defer s.mu.Unlock()
	e := s.find(id)
	if v.dry && (e != nil || id != v.seen.newID) {
		return nil
	}
	if e == nil {
		e = s.add(id)
	}
	s.bytes += len(state) - len(e.state)
	e.state, e.expires = state, time.Now().Add(v.timeout)
	s.byUse.MoveToBack(s.entries[id])
	s.prune()
	return nil
}

// End lets the session's next request in.
func (v *Visit) End() Memory {
	v.store.mu.Lock()
	defer v.store.mu.Unlock()
	for _, e := range v.held {
		if e.holder == v {
			e.holder = nil
		}
	}
	close(v.ended)
	return v.seen
}

func (s *Store) find(id string) *entry {
	element, ok := s.entries[id]
	if !ok {
		return nil
	}
	if e := entryOf(element); time.Now().Before(e.expires) {
		return e
	}
	s.remove(element)
	return nil
}

func (s *Store) add(id string) *entry {
	if s.entries == nil {
		s.entries = map[string]*list.Element{}
	}
	e := &entry{id: id}
	s.entries[id] = s.byUse.PushBack(e)
	s.bytes += entryOverhead
	return e
}

func (s *Store) remove(element *list.Element) {
	e := entryOf(element)
	s.byUse.Remove(element)
	delete(s.entries, e.id)
	s.bytes -= entryOverhead + len(e.state)
}

// prune drops what has expired or does not fit, but never the newest session.
func (s *Store) prune() {
	for s.byUse.Len() > 1 {
		oldest := s.byUse.Front()
		if s.bytes <= maxBytes && time.Now().Before(entryOf(oldest).expires) {
			return
		}
		s.remove(oldest)
	}
}

func entryOf(element *list.Element) *entry {
	e, _ := element.Value.(*entry)
	return e
}
