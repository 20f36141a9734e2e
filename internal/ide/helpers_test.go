package ide_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

func TestMarkers(t *testing.T) { lsptest.RunMarkers(t, "testdata/markers/*.txtar") }

// open returns a project whose files are unsaved buffers in an empty folder.
func open(t testing.TB, files map[string]string) *project.Snapshot {
	snap := project.Open(t.TempDir())
	for name, text := range files {
		snap = snap.WithBuffer(pathOf(snap, name), text)
	}
	return snap
}

func pathOf(snap *project.Snapshot, name string) string { return filepath.Join(snap.Root(), name) }

func textOf(t testing.TB, snap *project.Snapshot, path string) string {
	file, err := snap.File(path)
	if err != nil {
		t.Fatal(err)
	}
	return file.Text()
}

func sampleSite(t testing.TB) map[string]string {
	archive, err := txtar.ParseFile("testdata/site.txtar")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range archive.Files {
		files[file.Name] = string(file.Data)
	}
	return files
}

func apply(snap *project.Snapshot, files ...ide.FileEdits) *project.Snapshot {
	for _, file := range files {
		for _, edit := range slices.Backward(file.Edits) {
			snap = snap.WithEdit(file.File, edit.Start, edit.End, edit.Text)
		}
	}
	return snap
}
