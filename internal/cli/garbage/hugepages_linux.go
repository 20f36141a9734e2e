package garbage

import (
	"runtime"
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// prepareHeap asks for large memory pages behind the next size bytes of the heap,
// since page faults take a third of a short run. Go has no setting for it, so it
// marks an array that is never touched, and frees that for the heap to use.
func prepareHeap(size int) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur < 8<<30 {
		return // under "ulimit -v", address space is the scarcer thing
	}
	memory := make([]byte, size)
	skip := int(-uintptr(unsafe.Pointer(&memory[0])) % hugePage)
	_ = syscall.Madvise(memory[skip:size-hugePage], syscall.MADV_HUGEPAGE) // only a hint
	runtime.GC()
}
