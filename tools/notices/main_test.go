package main

import (
	"runtime"
	"strings"
	"testing"
)

func TestListsLinkedModulesOnly(t *testing.T) {
	var out strings.Builder
	if err := write(&out, runtime.GOOS); err != nil {
		t.Fatal(err)
	}
	if text := out.String(); strings.Count(text, "modernc.org/sqlite: LICENSE\n") != 1 || strings.Contains(text, "tliron/glsp") {
		t.Errorf("got %.500s", text)
	}
}
