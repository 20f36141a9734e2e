package value

import (
	"strconv"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// Strings are UTF-8, in which a byte that is not valid counts as one character,
// so that binary data passes through unchanged. A string of up to maxShort bytes
// points straight at them; a longer one is a prefix of a [text].
const maxShort = 32

// MaxString is the length in bytes that no string can exceed.
const MaxString = 1<<31 - 1

// smallChars holds the encodings of the characters of one and two bytes, so
// that taking one from a string allocates nothing and retains nothing.
var smallChars = func() (table [0x800][2]byte) {
	for r := range table {
		utf8.EncodeRune(table[r][:], rune(r))
	}
	return table
}()

func short(s string) Value {
	switch {
	case s == "":
		return Value{bits: tagShort << 32}
	case len(s) == 1 && s[0] < utf8.RuneSelf:
		return asciiChar(s[0])
	}
	return Value{unsafe.Pointer(unsafe.StringData(s)), tagShort<<32 | uint64(len(s))}
}

func asciiChar(c byte) Value { return Value{unsafe.Pointer(&smallChars[c]), tagShort<<32 | 1} }

func (t *text) value() Value { return Value{unsafe.Pointer(t), tagLong<<32 | uint64(len(t.data))} }

// Borrow returns b as a string, without copying. The caller must not change b
// while the string is in use.
func Borrow(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Constant returns a string that concurrent runs can share. No heap pays for it.
func Constant(s string) Value {
	if len(s) <= maxShort {
		return short(s)
	}
	t := newText(s)
	t.freeze()
	return t.value()
}

// Adopt returns s as a value without copying it. s must not be a small part of
// a large string, which it would keep alive unpaid.
func (h *Heap) Adopt(s string) Value {
	h.chargeString(len(s))
	if len(s) <= maxShort {
		return short(s)
	}
	return newText(s).value()
}

// String returns a copy of s as a value.
func (h *Heap) String(s string) Value { return h.join(s, "", len(s)) }

// Join returns a copy of a followed by b.
func (h *Heap) Join(a, b string) Value { return h.join(a, b, len(a)+len(b)) }

// join returns a new string a+b with room to grow to capacity bytes.
func (h *Heap) join(a, b string, capacity int) Value {
	h.chargeString(capacity)
	data := Allocate[byte](capacity)[:len(a)+len(b)]
	copy(data[copy(data, a):], b)
	if len(data) <= maxShort {
		return short(Borrow(data))
	}
	return (&text{data: data, backing: int32(capacity)}).value()
}

func (h *Heap) chargeString(size int) {
	if size > MaxString {
		panic(OutOfMemory{})
	}
	if size > maxShort {
		size += textSize
	}
	h.Charge(size)
}

// Size returns the length in bytes of the string v.
func (v Value) Size() int { return int(uint32(v.bits)) }

// Text returns the string that v is.
func (v Value) Text() string {
	data := (*byte)(v.ptr)
	if v.bits>>32 == tagLong {
		data = unsafe.SliceData((*text)(v.ptr).data)
	}
	return unsafe.String(data, uint32(v.bits))
}

// Len returns the number of characters of the string v.
func (v Value) Len() int {
	if v.tag() == tagShort {
		return utf8.RuneCountInString(v.Text())
	}
	t := (*text)(v.ptr)
	if int(t.counted) == v.Size() {
		return int(t.chars)
	}
	return t.count(v.Size())
}

// offset returns the byte offset of character i >= 0 of the string v, or its
// size if there is no such character.
func (v Value) offset(i int) int {
	if v.tag() == tagLong {
		return min((*text)(v.ptr).offset(i), v.Size())
	}
	for at := range v.Text() {
		if i--; i < 0 {
			return at
		}
	}
	return v.Size()
}

// CharAt returns character i of the string v, or [Unset] if there is none.
func (v Value) CharAt(i int32) Value {
	// A scan is at the cursor or one past it, and mostly on small characters.
	if v.tag() != tagLong {
		return v.anyCharAt(i)
	}
	t := (*text)(v.ptr)
	data, at := t.data[:v.Size()], uint(t.cursorByte)
	if i != t.cursorChar {
		_, size := smallCharAt(data, at)
		if i-1 != t.cursorChar || size == 0 || t.frozen {
			return v.anyCharAt(i)
		}
		at += size
		t.cursorChar, t.cursorByte = i, int32(at)
	}
	if code, size := smallCharAt(data, at); size > 0 {
		return Value{unsafe.Pointer(&smallChars[code]), tagShort<<32 | uint64(size)}
	}
	return v.anyCharAt(i)
}

// smallCharAt decodes a character of one or two bytes. For any other, size is 0.
func smallCharAt(data []byte, at uint) (code, size uint) {
	switch {
	case at >= uint(len(data)):
	case data[at] < utf8.RuneSelf:
		return uint(data[at]), 1
	case data[at]-0xC2 < 0x1E && at+1 < uint(len(data)) && data[at+1]&0xC0 == 0x80:
		return uint(data[at]&0x1F)<<6 | uint(data[at+1]&0x3F), 2
	}
	return 0, 0
}

func (v Value) anyCharAt(i int32) Value {
	if i < 0 {
		return Unset()
	}
	rest := v.Text()[v.offset(int(i)):]
	switch r, size := utf8.DecodeRuneInString(rest); {
	case size == 0:
		return Unset()
	case r < rune(len(smallChars)):
		return Value{unsafe.Pointer(&smallChars[r]), tagShort<<32 | uint64(size)}
	default:
		return short(strings.Clone(rest[:size])) // too small to charge
	}
}

// Substring returns the characters of v from position from up to position to,
// both clamped to the string.
func (h *Heap) Substring(v Value, from, to int) Value {
	from, to = max(from, 0), min(to, v.Len())
	if from >= to {
		return short("")
	}
	end := v.Size()
	if to < v.Len() {
		end = v.offset(to)
	}
	part := h.Slice(v, v.offset(from), end)
	if part.tag() == tagLong && part.ptr != v.ptr {
		t := (*text)(part.ptr)
		t.counted, t.chars = int32(part.Size()), int32(to-from)
	}
	return part
}

// Slice returns the bytes of v from start up to end. A large part shares its
// memory with v, which makes it linear to eat a string from the front.
func (h *Heap) Slice(v Value, start, end int) Value {
	if start == 0 && end == v.Size() {
		return v
	}
	s := v.Text()[start:end]
	if len(s) <= maxShort || len(s) < int((*text)(v.ptr).backing)/2 {
		return h.String(s)
	}
	h.Charge(textSize)
	t := newText(s)
	t.backing = (*text)(v.ptr).backing
	return t.value()
}

// Append returns the string v followed by s. When v is the longest string in
// its text, s is added in place, so building a string piece by piece is linear.
func (h *Heap) Append(v Value, s string) Value {
	size := v.Size() + len(s)
	if s == "" {
		return v
	}
	if v.tag() == tagShort {
		return h.join(v.Text(), s, size)
	}
	t := (*text)(v.ptr)
	if len(t.data) != v.Size() || t.frozen || !utf8.RuneStart(s[0]) && fuses(v.Text(), s) {
		return h.join(v.Text(), s, size)
	}
	if size > cap(t.data) {
		h.grow(t, size)
	}
	t.data = t.data[:size]
	if len(s) == 1 {
		t.data[size-1] = s[0]
	} else {
		copy(t.data[size-len(s):], s)
	}
	return Value{v.ptr, tagLong<<32 | uint64(size)}
}

// grow moves t to an array of at least size bytes.
func (h *Heap) grow(t *text, size int) {
	capacity := max(size, min(h.Roomy(len(t.data)), MaxString))
	h.chargeString(capacity)
	t.data = append(Allocate[byte](capacity), t.data...)
	t.backing = int32(capacity)
}

// fuses reports whether stray bytes at the end of a and the start of b make up
// one character, which would put a's character count and index wrong.
func fuses(a, b string) bool {
	for back := 1; back < utf8.UTFMax; back++ {
		if _, size := utf8.DecodeRuneInString(a[len(a)-back:] + b[:min(len(b), utf8.UTFMax)]); size > back {
			return true
		}
	}
	return false
}

// AppendNumber appends the number v as a bare ? prints it.
func AppendNumber(dst []byte, v Value) []byte {
	if v.IsInt() {
		return strconv.AppendInt(dst, int64(v.Int()), 10)
	}
	return AppendFixed(dst, v.Real(), 6)
}
