// Package loadlog tells whether a tree, and what was made from it, is still current.
//
// A parse depends on nothing but its source and on what its loader answers. A
// [Log] holds these answers; while a loader gives the same ones, parsing again
// would give the same tree. Sources are immutable, so they compare by identity.
package loadlog

import "github.com/heitml-tools/heitml/syntax"

// A Log lists the includes of one parse, in order. It does not retain the loader.
type Log []entry

type entry struct {
	from, name string
	source     *syntax.Source // nil if the loader failed
}

// Recording returns a loader that asks loader and adds each answer to l.
func (l *Log) Recording(loader syntax.Loader) syntax.Loader { return recorder{l, loader} }

type recorder struct {
	log    *Log
	loader syntax.Loader
}

func (r recorder) Load(from, name string) (*syntax.Source, error) {
	source, err := r.loader.Load(from, name)
	*r.log = append(*r.log, entry{from, name, source})
	return source, err
}

// Holds reports whether loader gives every recorded source again. A failure never holds.
func (l Log) Holds(loader syntax.Loader) bool {
	for _, e := range l {
		if source, err := loader.Load(e.from, e.name); err != nil || source != e.source {
			return false
		}
	}
	return true
}

// Size returns the length in bytes of the recorded sources.
func (l Log) Size() (size int) {
	for _, e := range l {
		if e.source != nil {
			size += len(e.source.Text())
		}
	}
	return size
}
