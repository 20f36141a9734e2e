package interp

// This file keeps compiled dynamic includes from one run of a program to the next.

import (
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/loadlog"
	"github.com/heitml-tools/heitml/syntax"
)

// maxKeptBytes bounds the dynamic includes that one program keeps.
const maxKeptBytes = 8 << 20

// keptUnits holds a program's compiled dynamic includes. It is safe for concurrent use.
type keptUnits struct {
	mu    sync.Mutex
	units map[keptKey]keptUnit
	size  int // of all that was put since units was made
}

// A file compiles to the same code whenever it follows the same definitions.
type keptKey struct {
	context *unit
	file    string
}

type keptUnit struct {
	*unit
	source   *syntax.Source
	includes loadlog.Log
}

func (k *keptUnits) get(key keptKey) keptUnit {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.units[key]
}

func (k *keptUnits) put(key keptKey, u keptUnit) {
	size := u.size + treeBytesPerByte*len(u.source.Text())
	if size > maxKeptBytes {
		return
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.units == nil || k.size+size > maxKeptBytes {
		k.units, k.size = map[keptKey]keptUnit{}, 0
	}
	k.units[key] = u
	k.size += size
}

// includedUnit returns the file src compiled after all definitions so far, from
// an earlier run if neither it nor a file that it includes has changed.
func (m *machine) includedUnit(src *syntax.Source) *unit {
	loader, context := m.opts.Loader, m.dynamic.context
	if context.transient {
		return m.compileDynamic(src, nil, loader)
	}
	key := keptKey{context, src.Name()}
	if kept := m.program.kept.get(key); kept.source == src && kept.includes.Holds(loader) {
		// The run pays as if it had compiled, so that no limit depends on earlier runs.
		m.heap.Charge(treeBytesPerByte * len(src.Text()))
		m.heap.Charge(kept.size - len(src.Text()))
		return kept.unit
	}
	var includes loadlog.Log
	u := m.compileDynamic(src, nil, includes.Recording(loader))
	m.program.kept.put(key, keptUnit{u, src, includes})
	return u
}
