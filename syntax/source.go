package syntax

import (
	"slices"
	"strings"
	"sync"
)

// A Source is one version of a file's text.
//
// It remembers how it was parsed. Parsing it again, as the include of another
// page for instance, shares the earlier nodes wherever the tags they use still
// mean the same, and so does parsing the result of [Source.Edit].
type Source struct {
	name, text string

	mu     sync.Mutex
	parses []editedParse // the latest first

	words *wordSet // nil until a parse needs it
}

// A Loader finds the files that a page includes.
type Loader interface {
	// Load returns the source that the include name means in the source
	// called from. Returning the same *Source for an unchanged file avoids
	// parsing it again. The text of an error becomes the [Error.Message].
	Load(from, name string) (*Source, error)
}

// NewSource returns a source with the given UTF-8 text. The name, usually a
// path, identifies the file among a page's includes.
func NewSource(name, text string) *Source { return &Source{name: name, text: text} }

// Name returns the name given to [NewSource].
func (s *Source) Name() string { return s.name }

// Text returns the source's text.
func (s *Source) Text() string { return s.text }

// Edit returns the source in which text replaces the bytes from start to end.
// Offsets outside the text are moved to its nearest end. s does not change.
func (s *Source) Edit(start, end int, text string) *Source {
	start = min(max(start, 0), len(s.text))
	end = min(max(end, start), len(s.text))
	return s.edited(s.text[:start]+text+s.text[end:], start, end, len(text))
}

// edited returns the source with a text in which inserted bytes have replaced those from start to end.
func (s *Source) edited(text string, start, end, inserted int) *Source {
	edited := NewSource(s.name, text)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.words != nil {
		edited.words = new(*s.words)
		edited.words.add(text, start, start+inserted)
	}
	for _, p := range s.parses {
		edited.parses = append(edited.parses, editedParse{p.parse, p.damage.then(start, end, inserted)})
	}
	return edited
}

// A parse is the part of a Tree that depends only on the text and on the
// meaning of the tags it names, and so can serve several pages.
type parse struct {
	root    element
	effects []effect // ordered by offset
	entry   uint64   // the parser's context at the start of the file
	trace   uint64   // its contexts after each include
	errors  []Error  // all but those of includes
	once    bool     // the file holds a bare includeonce
}

// An editedParse is the parse of an earlier text, with what has changed since.
type editedParse struct {
	*parse
	damage damage
}

// maxParses bounds the contexts for which a source keeps a parse.
const maxParses = 8

// closestParse returns the parse most likely to be shared by one that starts
// in the context entry. Its parse is nil if there is none.
func (s *Source) closestParse(entry uint64) editedParse {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := slices.IndexFunc(s.parses, func(p editedParse) bool { return p.entry == entry }); i >= 0 {
		return s.parses[i]
	}
	if len(s.parses) > 0 {
		return s.parses[0]
	}
	return editedParse{}
}

// remember keeps p, or returns the equal parse that is already kept. Only an
// included file is read in several ways at one time, so a page keeps just one.
func (s *Source) remember(p *parse, isIncluded bool) *parse {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, old := range s.parses {
		if !old.damage.exists && old.entry == p.entry && old.trace == p.trace {
			return old.parse
		}
	}
	s.parses = slices.DeleteFunc(s.parses, func(old editedParse) bool { return (old.damage.exists || !isIncluded) && old.entry == p.entry })
	s.parses = slices.Insert(s.parses[:min(len(s.parses), maxParses-1)], 0, editedParse{parse: p})
	return p
}

// wordSetAsPage returns nil for a page that had no include when it was first
// parsed. All its tags are its own, so listing its words would gain nothing.
func (s *Source) wordSetAsPage() *wordSet {
	s.mu.Lock()
	words, isNew := s.words, len(s.parses) == 0
	s.mu.Unlock()
	if isNew && strings.Contains(s.text, "include") {
		return s.wordSet()
	}
	return words
}

func (s *Source) wordSet() *wordSet {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.words == nil {
		s.words = new(wordSet)
		s.words.add(s.text, 0, len(s.text))
	}
	return s.words
}

// A damage is the one span that covers all edits since a parse.
type damage struct {
	exists                bool
	start, oldEnd, newEnd int
}

// then adds an edit, given in offsets of the damaged text.
func (d damage) then(start, end, inserted int) damage {
	if !d.exists {
		return damage{true, start, end, start + inserted}
	}
	covered := max(d.newEnd, end)
	return damage{true, min(d.start, start), d.oldEnd + covered - d.newEnd, covered + inserted - (end - start)}
}
