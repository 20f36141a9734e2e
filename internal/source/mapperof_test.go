package source

import (
	"runtime"
	"testing"
	"time"
	"weak"
)

type heldText struct{ text string }

func (h *heldText) Text() string { return h.text }

func TestMapperOfKeepsOneMapperForEachText(t *testing.T) {
	a, b := &heldText{"a\nb"}, &heldText{"ab\n"}
	first := MapperOf(a)
	if MapperOf(a) != first {
		t.Error("a second call made a second mapper")
	}
	if got, want := first.Position(2, Chars), (Position{1, 0}); got != want {
		t.Errorf("in the first text: got %v, want %v", got, want)
	}
	if got, want := MapperOf(b).Position(2, Chars), (Position{0, 2}); got != want {
		t.Errorf("in the second text: got %v, want %v", got, want)
	}
}

func TestMapperOfLetsGoWithTheText(t *testing.T) {
	mapper := weak.Make(MapperOf(&heldText{"a\nb"}))
	for deadline := time.Now().Add(time.Minute); mapper.Value() != nil; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the mapper outlives its text")
		}
		runtime.GC()
	}
}
