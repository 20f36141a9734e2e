// Command notices prints the licences of Go and of the modules that the two
// commands link, which must accompany their binaries. Its argument is the target's GOOS.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: notices GOOS")
	}
	if err := write(os.Stdout, os.Args[1]); err != nil {
		log.Fatal("notices: ", err)
	}
}

func write(w io.Writer, goos string) error {
	const format = "{{if .Standard}}Go\t{{context.GOROOT}}{{else if not .Module.Main}}{{.Module.Path}}\t{{.Module.Dir}}{{end}}"
	list := exec.Command("go", "list", "-deps", "-f", format, "github.com/heitml-tools/heitml/cmd/...")
	list.Env, list.Stderr = append(os.Environ(), "GOOS="+goos, "CGO_ENABLED=0"), os.Stderr
	out, err := list.Output()
	if err != nil {
		return fmt.Errorf("go list: %w", err)
	}
	for _, module := range slices.Compact(slices.Sorted(strings.Lines(string(out)))) {
		name, dir, _ := strings.Cut(strings.TrimSpace(module), "\t")
		if err := writeLicences(w, name, dir); err != nil {
			return err
		}
	}
	return nil
}

func writeLicences(w io.Writer, module, dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		name := strings.ToUpper(entry.Name())
		if entry.IsDir() || !strings.Contains(name, "LICEN") && !strings.HasPrefix(name, "NOTICE") && !strings.HasPrefix(name, "COPYING") {
			continue
		}
		text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s: %s\n\n%s\n%s\n", module, entry.Name(), text, strings.Repeat("-", 80)); err != nil {
			return err
		}
	}
	return nil
}
