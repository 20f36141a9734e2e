package host

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

func TestProgramLastsUntilOneOfItsFilesChanges(t *testing.T) {
	snap := project.Open(t.TempDir())
	path := func(name string) string { return filepath.Join(snap.Root(), name) }
	var set programSet
	edit := func(name, text string) *interp.Program {
		snap = snap.WithBuffer(path(name), text)
		program, _ := set.get(snap.Buffer(path("shop/page.hei")).Source, snap, false)
		return program
	}
	edit("shop/page.hei", "<include lib.hei>")
	edit("lib.hei", "<include deep.hei>")
	last := edit("deep.hei", "one")
	for _, step := range []struct {
		file string
		kept bool
	}{{"other.hei", true}, {"deep.hei", false}, {"shop/lib.hei", false}, {"lib.hei", true}, {"shop/page.hei", false}} {
		program := edit(step.file, "two")
		if program == nil || (program == last) != step.kept {
			t.Errorf("after an edit of %s the program went from %p to %p", step.file, last, program)
		}
		last = program
	}
}

func TestProgramsAreBounded(t *testing.T) {
	var set programSet
	for _, name := range []string{"a", "b", "c", "c"} {
		if _, err := set.get(syntax.NewSource(name, strings.Repeat("x", maxProgramBytes/2)), nil, false); err != nil {
			t.Fatal(err)
		}
	}
	if len(set.byPage) != 2 || set.size != maxProgramBytes {
		t.Errorf("%d pages of %d bytes are kept", len(set.byPage), set.size)
	}
}
