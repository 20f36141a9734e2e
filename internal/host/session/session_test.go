package session

import (
	"testing"
	"testing/synctest"
	"time"
)

func save(t *testing.T, s *Store, id string, state []byte) {
	t.Helper()
	v := s.Visit(time.Hour)
	defer v.End()
	if err := v.Save(t.Context(), id, state); err != nil {
		t.Fatal(err)
	}
}

func TestHangingRequestLosesItsTurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var s Store
		save(t, &s, "id", []byte("state"))
		started := time.Now()
		for _, v := range []*Visit{s.Visit(time.Hour), s.DryVisit(time.Hour, Memory{}), s.Visit(time.Hour)} {
			if state, err := v.Load(t.Context(), "id"); string(state) != "state" {
				t.Fatalf("Load = %q, %v", state, err)
			}
		}
		if waited := time.Since(started); waited != lease {
			t.Errorf("waited %v, want %v", waited, lease)
		}
	})
}

func TestLeastRecentlyUsedMakesRoom(t *testing.T) {
	var s Store
	state := make([]byte, maxBytes/64)
	save(t, &s, "idle", state)
	for i := range 100 {
		save(t, &s, "busy", state)
		save(t, &s, string(rune('0'+i)), state)
	}
	if s.find("idle") != nil || s.find("busy") == nil || s.bytes > maxBytes {
		t.Errorf("idle: %t, busy: %t, %d bytes", s.find("idle") != nil, s.find("busy") != nil, s.bytes)
	}
}
