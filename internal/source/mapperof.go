package source

import "sync"

// mappers holds the mappers of all types of owner, as a Cache does those of one.
var mappers sync.Map

// MapperOf returns the mapper of a value whose text never changes, such as a
// *syntax.Source. All callers get the same one for as long as that value lives,
// so each text is scanned once and none is kept alive for its mapper's sake.
func MapperOf[T any, P interface {
	*T
	Text() string
}](owner P) *Mapper {
	return remember(&mappers, (*T)(owner), func() *Mapper { return NewMapper(owner.Text()) })
}
