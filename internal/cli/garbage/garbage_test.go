package garbage

import "testing"

func TestGCPercentBoundsGarbage(t *testing.T) {
	for live, want := range map[int64]int{0: 100, 10 << 20: 100, 192 << 20: 50, 4 << 30: leastGCPercent} {
		if got := Server.percent(live); got != want {
			t.Errorf("%d bytes live: %d%%, want %d%%", live, got, want)
		}
	}
}
