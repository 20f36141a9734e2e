//go:build !linux

package garbage

func prepareHeap(int) {}
