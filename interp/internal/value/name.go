package value

import (
	"strings"
	"unsafe"
)

// A Name is the name of a field: a spelling, and the key by which it compares.
// Names are immutable. Nil stands for no name.
type Name struct {
	spelling, key string

	// digest differs for most keys of one object.
	digest uint32

	// dynamic names were made during a run, and count towards its memory.
	dynamic bool
}

const nameSize = int(unsafe.Sizeof(Name{}))

// Key returns what names that differ only in letter case have in common.
func Key(spelling string) string { return strings.ToLower(spelling) }

// ConstantName returns a name that concurrent runs can share.
func ConstantName(spelling string) *Name {
	n := &Name{spelling: spelling, key: Key(spelling)}
	for i := range len(n.key) {
		n.digest = n.digest*31 + uint32(n.key[i])
	}
	return n
}

// Name returns a name with a copy of the spelling.
func (h *Heap) Name(spelling string) *Name {
	h.Charge(nameSize + 2*len(spelling))
	n := ConstantName(strings.Clone(spelling))
	n.dynamic = true
	return n
}

// String returns the spelling, or "" for no name.
func (n *Name) String() string {
	if n == nil {
		return ""
	}
	return n.spelling
}

// Key returns the key, or "" for no name.
func (n *Name) Key() string {
	if n == nil {
		return ""
	}
	return n.key
}

func (n *Name) size() int {
	if n == nil || !n.dynamic {
		return 0
	}
	return nameSize + len(n.spelling)
}
