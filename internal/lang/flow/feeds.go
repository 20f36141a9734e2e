package flow

// This file finds the page that puts request data into a store from which another reads.

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A compartment is one part of a store: a column, or else a path within se.
type compartment struct {
	sqltext.Cell
	path string
}

// A feed is a deposit without its nodes.
type feed struct {
	into compartment
	safe Sink
	// The data is of the request unless it is read from a field of the session,
	// or of the rows of a query with that SQL.
	isStored   bool
	sql, field string
}

// maxStores bounds how many stores data is followed through.
const maxStores = 3

// Feeds returns the path by which request data gets into the store that an
// injection reads, and is still harmful there, or nil.
func (s *Site) Feeds(injection Injection) []Step {
	read := readOf(injection.Store, injection.Field)
	isSurelyText := injection.Sink&(RawHTML|Code|Address) != 0 || injection.Spot.In.Encloses()
	return s.pathInto(read, injection.Sink, isSurelyText, maxStores)
}

func readOf(store *Store, field string) feed {
	read := feed{isStored: true, field: field}
	if store != session {
		read.sql = sqlOf(store.query.Body())
	}
	return read
}

func (s *Site) pathInto(read feed, sink Sink, isSurelyText bool, stores int) []Step {
	if stores == 0 || read.field == "" {
		return nil
	}
	for _, wanted := range s.compartmentsOf(read, isSurelyText) {
		for _, f := range s.feedsInto(wanted.head()) {
			if f.safe&sink != 0 || !f.into.overlaps(wanted) {
				continue
			}
			if !f.isStored {
				return s.stepsOf(f)
			}
			if earlier := s.pathInto(f.feed, sink, isSurelyText, stores-1); earlier != nil {
				return append(earlier, s.stepsOf(f)...)
			}
		}
	}
	return nil
}

// head returns the table or the field of se, which a page must name to fill the compartment.
func (c compartment) head() string {
	head, _, _ := strings.Cut(cmp.Or(c.Table, c.path), ".")
	return head
}

// A pageFeed is a feed with the first page that has it.
type pageFeed struct {
	feed
	page *syntax.Tree
}

// feedsInto returns the different feeds into the compartments with that head.
func (s *Site) feedsInto(head string) []pageFeed {
	return once(&s.feeds, head, func() (all []pageFeed) {
		seen := map[feed]bool{}
		for _, page := range s.pages() {
			if !page.mentions(head) {
				continue
			}
			for _, f := range s.feedsOf(page) {
				if f.into.head() == head && !seen[f] {
					seen[f] = true
					all = append(all, pageFeed{f, page.tree})
				}
			}
		}
		return all
	})
}

// once returns what compute gives for a key, and calls it only the first time.
func once[T any](results *sync.Map, key any, compute func() T) T {
	stored, ok := results.Load(key)
	if !ok {
		stored, _ = results.LoadOrStore(key, sync.OnceValue(compute))
	}
	result, _ := stored.(func() T)
	return result()
}

// compartmentsOf returns those that a read may get text from. A column of
// unknown type is taken for a number where the page may treat it as one.
func (s *Site) compartmentsOf(read feed, isSurelyText bool) (all []compartment) {
	if read.sql == "" {
		return []compartment{{path: read.field}}
	}
	var schema sqltext.Schema
	if s.schemas != nil {
		schema = s.schemas("")
	}
	name, _, _ := strings.Cut(read.field, ".")
	for _, cell := range schema.CellsBehind(read.sql, name) {
		declared := ""
		if cell.Index >= 0 {
			declared = strings.ToLower(schema[cell.Table][cell.Index].Type)
		}
		isText := slices.ContainsFunc([]string{"char", "text", "clob", "blob"}, func(word string) bool { return strings.Contains(declared, word) })
		if isText || declared == "" && isSurelyText {
			all = append(all, compartment{Cell: cell})
		}
	}
	return all
}

// overlaps reports whether data that is put into c comes out of read.
func (c compartment) overlaps(read compartment) bool {
	if c.Table != "" || read.Table != "" {
		return c.Table == read.Table && (c.Column == read.Column || c.Column == "" && c.Index == read.Index)
	}
	written, wanted := strings.Split(c.path, "."), strings.Split(read.path, ".")
	for i, field := range written {
		// A computed name at the top could be any field, but hardly one that the text names.
		if i == len(wanted) || field != wanted[i] && (i == 0 || field != anyPart && wanted[i] != anyPart) {
			return false
		}
	}
	return true
}

func (s *Site) walk(page *syntax.Tree) *Analysis { return Analyze(s.ctx, link.New(page), &s.surveys) }

func (a *Analysis) deposits() (all []Deposit) {
	for _, frame := range a.Frames {
		all = append(all, frame.Deposits...)
	}
	return all
}

func (d Deposit) feed() (f feed) {
	if d.slot == fromStore {
		f = readOf(d.store, d.field)
	}
	f.safe, f.into.path = d.safe, d.part
	if d.print.Exists() {
		f.into.Cell, _ = d.cell()
		f.safe &^= SQL // what escapes it for the statement is gone in the table
	}
	return f
}

func (s *Site) feedsOf(page sitePage) []feed {
	page.mu.Lock()
	defer page.mu.Unlock()
	if !page.hasFeeds {
		s.withWalk(page.tree, func(walk *Analysis) { s.keepFeeds(page, walk) })
	}
	return page.feeds
}

// keepFeeds takes those of a walk into the page's digest, which must be locked.
func (s *Site) keepFeeds(page sitePage, walk *Analysis) {
	if page.hasFeeds || s.ctx.Err() != nil {
		return
	}
	for _, d := range walk.deposits() {
		if f := d.feed(); f.into != (compartment{}) {
			page.feeds = append(page.feeds, f)
		}
	}
	page.hasFeeds = true
}

// stepsOf walks the page again, since a digest keeps no nodes.
func (s *Site) stepsOf(f pageFeed) []Step {
	return slices.Clone(once(&s.steps, f, func() []Step {
		for _, d := range s.walk(f.page).deposits() {
			if d.feed() != f.feed {
				continue
			}
			steps := d.trail.appendTo([]Step{})
			if d.print.Exists() {
				steps = append(steps, Step{d.print.Expr(0), Written})
			}
			return steps
		}
		return nil // cancelled
	}))
}
