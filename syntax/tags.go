package syntax

// This file holds the table of user tags, which decides how a page is read.

import (
	"hash/maphash"
	"maps"
	"slices"
	"unicode/utf8"
)

// A shape is what the parser needs to know about a user tag. It is immutable.
type shape struct {
	name      string // folded
	nameHash  uint64
	form      form
	class     *scope // the tag's methods, if it is a class
	meaning   uint64 // a hash of all the above
	hasNoBody bool   // a defclass that has inherited no constructor
}

// A form tells how the calls of a tag are written.
type form uint8

const (
	takesContent form = 1 << iota
	takesHTMLArgs
	closesItself
)

// sealed returns a copy of s whose meaning is up to date.
func (s shape) sealed() *shape {
	s.meaning = mix(s.nameHash, uint64(s.form))
	if s.class != nil {
		s.meaning = mix(s.meaning, s.class.hash)
	}
	if s.hasNoBody {
		s.meaning = mix(s.meaning, 1)
	}
	return &s
}

// A scope holds the tags of the page, of a class, or of the content of a
// class's call, which may add its own to those of the class.
type scope struct {
	tags map[string]*shape
	base *scope
	// hash is the sum of the tags' meanings, so it does not depend on the
	// order in which includes brought them.
	hash uint64
}

// define returns by how much the hash has changed.
func (s *scope) define(tag *shape) uint64 {
	change := tag.meaning
	if old := s.tags[tag.name]; old != nil {
		change -= old.meaning
	} else if s.tags == nil {
		s.tags = map[string]*shape{}
	}
	s.tags[tag.name] = tag
	s.hash += change
	return change
}

// A table holds the user tags that are visible at one place of a page.
type table struct {
	global  scope
	classes []*scope // the innermost last
	// changes lists the definitions in global, for includers to catch up on.
	changes []change
	// lengths has, for each initial, a bit for each length of a name ever
	// defined. It rules out most HTML tags without folding or hashing them.
	lengths [32]uint64
}

type change struct{ nameHash, amount uint64 }

// define adds tag to the scope at the given depth, where 0 is the page's.
func (t *table) define(depth int, tag *shape) {
	t.lengths[tag.name[0]%32] |= 1 << (len(tag.name) % 64)
	if depth > 0 {
		t.classes[depth-1].define(tag)
		return
	}
	t.changes = append(t.changes, change{tag.nameHash, t.global.define(tag)})
}

// lookup returns the tag of that name, or nil, and whether a class holds it.
func (t *table) lookup(name string) (tag *shape, local bool) {
	if name == "" {
		return nil, false
	}
	// The methods of a reused class were never passed to define, so lengths
	// speaks for the global scope only.
	if len(t.classes) == 0 && t.lengths[name[0]%32]&(1<<(len(name)%64)) == 0 && isASCII(name) {
		return nil, false
	}
	name = Fold(name)
	for _, class := range slices.Backward(t.classes) {
		for s := class; s != nil; s = s.base {
			if tag := s.tags[name]; tag != nil {
				return tag, true
			}
		}
	}
	return t.global.tags[name], false
}

func (t *table) clone() table {
	return table{global: scope{tags: maps.Clone(t.global.tags), hash: t.global.hash}, lengths: t.lengths}
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= 0x80 {
			return false
		}
	}
	return true
}

// A wordSet is a Bloom filter of the identifiers in a text. A tag outside it
// cannot change how the text is read, which lets pages with different tags
// share the parse of a library. The nil set holds every word.
type wordSet [1024]uint64

// add enters the identifiers that touch the bytes from start to end.
func (w *wordSet) add(text string, start, end int) {
	for start > 0 && (text[start-1] >= '0' && text[start-1] != ';' && text[start-1] != '<' || text[start-1] == '$') {
		start-- // to a byte that is certainly no part of a name
	}
	// An edit within a character can join or split the name after it too.
	for i := start; i < min(end+utf8.UTFMax, len(text)); {
		next := NameEnd(text, i)
		if next > i {
			hash := hashName(Fold(text[i:next]))
			w[hash>>6%uint64(len(w))] |= 1 << (hash % 64)
		}
		i = max(next, i+1)
	}
}

func (w *wordSet) mayHold(nameHash uint64) bool {
	return w == nil || w[nameHash>>6%uint64(len(w))]&(1<<(nameHash%64)) != 0
}

var hashSeed = maphash.MakeSeed()

func hashName(folded string) uint64 { return maphash.String(hashSeed, folded) }

// mix combines two hashes; their order matters.
func mix(a, b uint64) uint64 {
	h := (a ^ a>>31 + b + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
	return (h ^ h>>29) * 0x94d049bb133111eb
}
