package value

import (
	"slices"
	"unicode/utf8"
	"unsafe"
)

// A text backs long strings. Each of them is a prefix of data that ends between
// two characters; bytes are only ever added, so none of them changes. The
// character count and the index are built as far as they are asked for.
type text struct {
	data []byte

	// marks[k] is the byte offset of character (k+1)*markStride.
	marks []int32

	// The first counted bytes hold chars characters.
	counted, chars int32

	// The last character looked up, from which a scan goes on in O(1).
	cursorChar, cursorByte int32

	backing int32  // size of the array that data keeps alive
	census  uint32 // the last census that counted this text
	frozen  bool   // shared between runs: fully indexed and never written
}

const (
	markStride = 32
	textSize   = int(unsafe.Sizeof(text{}))
)

// newText returns a text over s. It has no spare capacity, so s is never written.
func newText(s string) *text {
	return &text{data: unsafe.Slice(unsafe.StringData(s), len(s)), backing: int32(len(s))}
}

func (t *text) freeze() {
	t.markBefore(t.count(len(t.data)))
	t.frozen = true
}

// count returns the number of characters in the first size bytes.
func (t *text) count(size int) int {
	if size > int(t.counted) {
		t.chars += int32(utf8.RuneCountInString(Borrow(t.data[t.counted:size])))
		t.counted = int32(size)
	}
	switch {
	case size == int(t.counted):
		return int(t.chars)
	case t.chars == t.counted:
		return size
	}
	t.markBefore(int(t.chars))
	k, _ := slices.BinarySearch(t.marks, int32(size))
	char, at := t.mark(k)
	return char + utf8.RuneCountInString(Borrow(t.data[at:size]))
}

// offset returns the byte offset of character i >= 0, or len(data) if there is none.
func (t *text) offset(i int) int {
	char, at := int(t.cursorChar), int(t.cursorByte)
	if uint(i-char) > markStride {
		if t.count(len(t.data)) == len(t.data) {
			return min(i, len(t.data))
		}
		char, at = t.markBefore(i)
	}
	for ; char < i && at < len(t.data); char++ {
		at += charSize(t.data, at)
	}
	if !t.frozen {
		t.cursorChar, t.cursorByte = int32(char), int32(at)
	}
	return at
}

func charSize(data []byte, at int) int {
	if data[at] < utf8.RuneSelf {
		return 1
	}
	_, size := utf8.DecodeRune(data[at:])
	return size
}

// mark returns character k*markStride and its byte offset.
func (t *text) mark(k int) (char, at int) {
	if k == 0 {
		return 0, 0
	}
	return k * markStride, int(t.marks[k-1])
}

// markBefore returns the last mark at or before character i, among the counted
// characters, extending the index as needed.
func (t *text) markBefore(i int) (char, at int) {
	k := min(i, int(t.chars)) / markStride
	for _, at := t.mark(len(t.marks)); len(t.marks) < k; {
		for range markStride {
			at += charSize(t.data, at)
		}
		t.marks = append(t.marks, int32(at))
	}
	return t.mark(k)
}
