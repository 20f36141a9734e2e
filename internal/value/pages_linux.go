package value

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// preferHugePages asks for large memory pages behind a large array that is
// still untouched, which saves most of its page faults and address lookups.
func preferHugePages(values []Value) {
	size := len(values) * valueSize
	if size < 4*hugePage {
		return
	}
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size)
	skip := int(-uintptr(unsafe.Pointer(&values[0])) % hugePage)
	_ = syscall.Madvise(memory[skip:][:(size-skip)&^(hugePage-1)], syscall.MADV_HUGEPAGE) // only a hint
}
