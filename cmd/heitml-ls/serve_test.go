package main

import "testing"

func TestGCPercentBoundsGarbage(t *testing.T) {
	for live, want := range map[uint64]int{0: 100, 10 << 20: 100, 192 << 20: 50, 4 << 30: leastGCPercent} {
		if got := gcPercent(live); got != want {
			t.Errorf("%d bytes live: %d%%, want %d%%", live, got, want)
		}
	}
}
