//go:build !linux

package value

import "unsafe"

func preferHugePages(unsafe.Pointer, int) {}

func freeAddressSpace() (size int64, limited bool) { return 0, false }
