package source

import (
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Canonical returns the one spelling of a path that names files everywhere:
// clean and, on Windows, with a lower-case drive letter. It follows no link.
func Canonical(path string) string {
	path = filepath.Clean(path)
	if volume := filepath.VolumeName(path); len(volume) == 2 && 'A' <= volume[0] && volume[0] <= 'Z' {
		return string(volume[0]-'A'+'a') + path[1:]
	}
	return path
}

// Abs is filepath.Abs followed by Canonical.
func Abs(path string) (string, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return "", NewFileError(path, err)
	}
	return Canonical(abs), nil
}

// Within reports whether path is dir or lies below it. Both are clean; links are not followed.
func Within(dir, path string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && dir != "" && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}

// Relative returns a file's name relative to dir if it lies there, else unchanged.
func Relative(dir, name string) string {
	switch {
	case !Within(dir, name):
		return name
	case name == dir:
		return "."
	}
	return strings.TrimPrefix(name[len(dir):], string(filepath.Separator))
}

// FoldPath maps the spellings that one file name gets on different systems to
// one: letter case, composed or decomposed accents, UTF-8 or Windows-1252.
func FoldPath(name string) string {
	if !utf8.ValidString(name) {
		name = Windows1252.Decode(name)
	}
	return strings.ToLower(norm.NFC.String(name))
}

// IsAbsolute reports whether a slashed path is absolute on any system.
func IsAbsolute(name string) bool {
	return strings.HasPrefix(name, "/") || len(name) >= 2 && name[1] == ':'
}
