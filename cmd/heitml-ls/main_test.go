package main

import (
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/heitml-tools/heitml/internal/testing/scripttest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"heitml-ls": main})
}

func TestScripts(t *testing.T) { scripttest.Run(t) }

// output runs a command that must succeed and returns all that it prints.
func output(t *testing.T, args ...string) string {
	t.Helper()
	var out strings.Builder
	if status := run(t.Context(), streams{nil, &out, &out}, args); status != exitOK {
		t.Errorf("%v exits with %d:\n%s", args, status, &out)
	}
	return out.String()
}
