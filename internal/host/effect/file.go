package effect

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A File is a file that a page may write.
type File struct {
	root string
	name string // relative to root
}

// NewFile takes name from dir, the page's folder. It refuses a name that leads
// out of root, or into a Git repository's own files, whose hooks are programs.
func NewFile(root, dir, name string) (File, error) {
	if strings.TrimSpace(name) == "" {
		return File{}, errors.New("the file name is empty")
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	relative, err := filepath.Rel(root, path)
	if err != nil || !filepath.IsLocal(relative) {
		return File{}, fmt.Errorf("%q is outside the project", name)
	}
	if slices.Contains(strings.Split(strings.ToLower(relative), string(filepath.Separator)), ".git") {
		return File{}, fmt.Errorf("%q belongs to Git", name)
	}
	return File{root: root, name: relative}, nil
}

// Write replaces the file's content, making its folder if need be. It follows
// no symbolic link out of the project.
func (f File) Write(content string) error {
	root, err := os.OpenRoot(f.root)
	if err != nil {
		return err
	}
	defer root.Close()
	// Opening a named pipe would hang.
	if info, err := root.Stat(f.name); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it is not a regular file", f.name)
	}
	if err = root.MkdirAll(filepath.Dir(f.name), 0o777); err == nil {
		err = root.WriteFile(f.name, []byte(content), 0o666)
	}
	if failure, ok := errors.AsType[*os.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", f.name, failure.Err)
	}
	return err
}
