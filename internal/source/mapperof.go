package source

import (
	"runtime"
	"sync"
	"weak"
)

// mappers maps a weak pointer to the *Mapper of the text that it points to.
var mappers sync.Map

// MapperOf returns the mapper of a value whose text never changes, such as a
// *syntax.Source. All callers get the same one for as long as that value lives,
// so each text is scanned once and none is kept alive for its mapper's sake.
func MapperOf[T any, P interface {
	*T
	Text() string
}](owner P) *Mapper {
	key := weak.Make((*T)(owner))
	entry, known := mappers.Load(key)
	if !known {
		entry, known = mappers.LoadOrStore(key, NewMapper(owner.Text()))
	}
	if !known {
		runtime.AddCleanup((*T)(owner), mappers.Delete, any(key))
	}
	mapper, _ := entry.(*Mapper)
	return mapper
}
