package value

import (
	"fmt"
	"math"
	"os"
	"syscall"
	"unsafe"
)

// preferHugePages asks for large memory pages behind an array that is still
// untouched, which saves most of its page faults and address lookups.
func preferHugePages(start unsafe.Pointer, size int) {
	skip := int(-uintptr(start) % hugePage)
	memory := unsafe.Slice((*byte)(start), size)[skip:]
	_ = syscall.Madvise(memory[:len(memory)&^(hugePage-1)], syscall.MADV_HUGEPAGE) // only a hint
}

// freeAddressSpace returns what "ulimit -v" leaves the process, if it is set.
func freeAddressSpace() (size int64, limited bool) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 {
		return 0, false
	}
	var pages int64
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &pages)
	}
	return int64(limit.Cur) - pages*int64(os.Getpagesize()), true
}
