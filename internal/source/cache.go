package source

import (
	"runtime"
	"sync"
	"weak"
)

// A Cache keeps a fact about each value that never changes, such as one version
// of a file, for as long as that value lives. So a question about a whole site
// costs one reading of what has changed. A fact must not refer to its owner,
// which would then never die. The zero Cache is ready, and safe for concurrent use.
type Cache[Owner, Fact any] struct {
	facts sync.Map // weak.Pointer[Owner] to Fact
}

// Get returns the fact about owner, which it computes if it is not known.
func (c *Cache[Owner, Fact]) Get(owner *Owner, compute func() Fact) Fact {
	return remember(&c.facts, owner, compute)
}

func remember[Owner, Fact any](facts *sync.Map, owner *Owner, compute func() Fact) Fact {
	key := weak.Make(owner)
	entry, known := facts.Load(key)
	if !known {
		entry, known = facts.LoadOrStore(key, compute())
	}
	if !known {
		runtime.AddCleanup(owner, facts.Delete, any(key))
	}
	fact, _ := entry.(Fact)
	return fact
}
