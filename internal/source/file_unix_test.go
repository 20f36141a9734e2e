//go:build unix

package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestReadFileRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("loop", "loop"))
	must(t, syscall.Mkfifo("pipe", 0o600))
	must(t, os.WriteFile("huge", nil, 0o600))
	must(t, os.Truncate("huge", MaxSize+1))
	must(t, os.WriteFile("image", []byte{1, 0, 2}, 0o600))
	for path, want := range map[string]error{
		"loop": ErrLinkLoop, "pipe": ErrNotRegular, "huge": ErrTooLarge, "image": ErrBinary, ".": ErrFolder, "absent": syscall.ENOENT,
	} {
		if _, _, err := ReadFile(path); !errors.Is(err, want) || !strings.HasPrefix(err.Error(), path+": "+want.Error()) {
			t.Errorf("ReadFile(%q): %v, want %v", path, err, want)
		}
	}
	if _, _, err := Read("stdin", strings.NewReader(strings.Repeat("a", MaxSize+9))); !errors.Is(err, ErrTooLarge) {
		t.Errorf("Read: %v", err)
	}
}

func TestRewriteKeepsLinkModeAndEncoding(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("real.hei", []byte("gr\xfcn"), 0o600))
	must(t, os.Chmod("real.hei", 0o764))
	must(t, os.Symlink("real.hei", "link.hei"))
	must(t, Rewrite("link.hei", Windows1252, "grün", "grün €"))

	if data, _ := os.ReadFile("real.hei"); string(data) != "gr\xfcn \x80" {
		t.Errorf("the file holds %q", data)
	}
	if info, _ := os.Stat("real.hei"); info.Mode() != 0o764 {
		t.Errorf("the mode is %v", info.Mode())
	}
	if info, _ := os.Lstat("link.hei"); info.Mode()&fs.ModeSymlink == 0 {
		t.Error("the link was replaced")
	}
	if names, _ := filepath.Glob("*"); len(names) != 2 {
		t.Errorf("the folder holds %v", names)
	}
}

func TestRewriteRefusals(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.hei", []byte("theirs"), 0o444))
	if err := Rewrite("a.hei", UTF8, "ours", "new"); !errors.Is(err, ErrChanged) {
		t.Errorf("a changed file: %v", err)
	}
	if err := Rewrite("a.hei", UTF8, "theirs", "new"); !errors.Is(err, ErrReadOnly) {
		t.Errorf("a read-only file: %v", err)
	}
	must(t, Rewrite("a.hei", UTF8, "theirs", "theirs"))
	if data, _ := os.ReadFile("a.hei"); string(data) != "theirs" {
		t.Errorf("the file holds %q", data)
	}
}
