// Package value holds heitml's run-time data: values, strings, objects, and the
// heap that accounts for their memory.
//
// A [Value] is two words, so numbers and Booleans are never allocated. A short
// string points at its bytes. A long one is a prefix of a text, a buffer that
// only grows and that indexes its characters on demand; this makes appending
// and scanning linear. An [Object] is a sequence of fields, found by position or
// by [Name]; a name's key is its spelling in lower case.
//
// Go's collector frees everything; a [Heap] only counts. An operation charges it
// before it allocates. When the charges could exceed the limit, the heap takes a
// [Census] of what its [Owner] can still reach, and panics with [OutOfMemory] if
// that leaves no room. The head of interp/compile.go says what this asks of callers.
//
// Nothing here is safe for concurrent use, except constants: scalars, the
// strings of [Constant] and field names. A constant's text is frozen: fully
// indexed, never written, and paid for by no heap.
package value

import (
	"math"
	"unicode/utf8"
	"unsafe"
)

// A Value is any heitml value in two words. The zero Value is null.
//
// The upper half of bits is a tag and the lower half an integer, a Boolean or
// a string's length in bytes. A real takes all of bits, shifted past the tags.
type Value struct {
	ptr  unsafe.Pointer
	bits uint64
}

const (
	tagNull = iota
	tagBool
	tagInt
	tagShort // ptr is the string's first byte
	tagLong  // ptr is a *text
	tagObject
	tagUnset

	realShift = 1 << 48
)

// A Kind is one of the language's six types.
type Kind uint8

// The kinds of value.
const (
	KindNull Kind = iota
	KindBool
	KindInt
	KindReal
	KindString
	KindObject
)

func (k Kind) String() string {
	return [...]string{"null", "Boolean", "integer", "real", "string", "object"}[k]
}

// Null returns null.
func Null() Value { return Value{} }

// Unset returns what stands in for an undeclared variable or a missing field.
// It is never stored in an object, and its kind is null.
func Unset() Value { return Value{bits: tagUnset << 32} }

// Bool returns b as a value.
func Bool(b bool) Value {
	if b {
		return Value{bits: tagBool<<32 | 1}
	}
	return Value{bits: tagBool << 32}
}

// Int returns n as a value.
func Int(n int32) Value { return Value{bits: tagInt<<32 | uint64(uint32(n))} }

// Real returns x as a value.
func Real(x float64) Value {
	if math.IsNaN(x) {
		x = math.NaN() // other NaNs could wrap round into the tags
	}
	return Value{bits: math.Float64bits(x) + realShift}
}

func (v Value) tag() uint64 { return v.bits >> 32 }

// IsUnset reports whether v is [Unset].
func (v Value) IsUnset() bool { return v.bits == tagUnset<<32 }

// IsNull reports whether v is null.
func (v Value) IsNull() bool { return v.bits == 0 }

// IsBool reports whether v is a Boolean.
func (v Value) IsBool() bool { return v.tag() == tagBool }

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return v.bits>>32 == tagInt }

// AreInts reports whether both a and b are integers.
func AreInts(a, b Value) bool { return a.bits>>32 == tagInt && b.bits>>32 == tagInt }

// IsReal reports whether v is a real.
func (v Value) IsReal() bool { return v.bits >= realShift }

// IsNumber reports whether v is an integer or a real.
func (v Value) IsNumber() bool { return v.IsInt() || v.IsReal() }

// IsString reports whether v is a string.
func (v Value) IsString() bool { return v.bits>>32-tagShort <= tagLong-tagShort }

// IsObject reports whether v is an object.
func (v Value) IsObject() bool { return v.bits == tagObject<<32 }

// Kind returns the type of v.
func (v Value) Kind() Kind {
	switch v.tag() {
	case tagNull, tagUnset:
		return KindNull
	case tagBool:
		return KindBool
	case tagInt:
		return KindInt
	case tagShort, tagLong:
		return KindString
	case tagObject:
		return KindObject
	}
	return KindReal
}

// Bool returns the Boolean that v is.
func (v Value) Bool() bool { return uint32(v.bits) != 0 }

// Int returns the integer that v is.
func (v Value) Int() int32 { return int32(v.bits) }

// Real returns the number that v is, converting an integer.
func (v Value) Real() float64 {
	if v.IsInt() {
		return float64(v.Int())
	}
	return math.Float64frombits(v.bits - realShift)
}

// Object returns the object that v is, or nil if it is none.
func (v Value) Object() *Object {
	if v.bits != tagObject<<32 {
		return nil
	}
	return (*Object)(v.ptr)
}

// HasOneForm reports whether all values equal to v are also [Value.Same] as v.
func (v Value) HasOneForm() bool {
	if v.IsString() {
		return v.Size() == 0 || v.Size() == 1 && v.Text()[0] < utf8.RuneSelf
	}
	return !v.IsReal()
}

// Same reports whether v and w are the same two words.
func (v Value) Same(w Value) bool { return v.bits == w.bits && v.ptr == w.ptr }

// Equal is the == operator: no coercion, and objects compare by identity.
func (v Value) Equal(w Value) bool {
	switch {
	case v.IsReal():
		return w.IsReal() && v.Real() == w.Real()
	case v.bits != w.bits:
		return false
	}
	return v.ptr == w.ptr || v.IsString() && v.Text() == w.Text()
}
