package project

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/heitml-tools/heitml/internal/source"
)

// ConfigName is the name of the file that configures a project and marks its root.
const ConfigName = "heitml.toml"

// configVersion is the newest format of heitml.toml that this release reads.
const configVersion = 1

// A Config is the content of heitml.toml, with defaults filled in. It is shared
// and must not be changed. Paths are relative to the root and use slashes.
type Config struct {
	Include    []string          // folders of the include search, in order
	Secure     bool              // include names must be relative and have a known extension
	IncludeAll bool              // include names may use ".." and symbolic links
	Ignore     Patterns          // paths that no tool walks
	Encoding   *source.Encoding  // of the files that do not tell their own; nil if not set
	Rules      map[string]string // rule id to "error", "warning", "hint" or "off"
	Format     Format

	Databases       map[string]Database
	DefaultDatabase string // a key of Databases; empty only if there are none
	SMTP            SMTP
	SessionTimeout  time.Duration // zero if not set

	// PreviewFields maps a page's path to the form fields that the preview
	// gives it, as a query string.
	PreviewFields map[string]string

	file   string
	places map[string]place
}

// Format holds the formatter's options.
type Format struct {
	Indent   string // one level: spaces or a tab; empty if not set
	KeepText bool
	Ignore   Patterns // paths left unformatted, besides Config.Ignore
}

// A Database says where one database is. At most one of File, DSN and DSNEnv is
// set; with none it is an SQLite database in memory.
type Database struct {
	Driver string // "sqlite", "postgres" or "mysql" (which "mariadb" is read as)
	File   string // SQLite only
	DSN    string // may hold a password: never show it
	DSNEnv string // an environment variable whose name starts with HEITML_; for SQLite it holds a path
	Seeds  []string

	// Dialect is that of the pages' SQL, named like a Driver. If it is empty, the seeds decide.
	Dialect string
	// Collation is the server's default collation or locale, if the dialect is not SQLite's.
	Collation string
}

// SMTP names the server that mail is sent through. Host is empty if none is set.
type SMTP struct {
	Host        string
	Port        int // zero if not set
	User        string
	PasswordEnv string // an environment variable whose name starts with HEITML_
	From        string
	TLS         string // "auto", "starttls", "tls" or "none"
}

// Patterns select paths as the lines of a .gitignore do, without negation: one
// with no slash but at its end matches at any depth, and a folder's match covers
// all that is in it.
type Patterns []string

// Match reports whether a path, relative to the root and with slashes, is selected.
func (p Patterns) Match(rel string) bool {
	if len(p) == 0 {
		return false
	}
	for ; rel != "." && rel != "/"; rel = path.Dir(rel) {
		if slices.ContainsFunc(p, func(pattern string) bool { return matchPattern(pattern, rel) }) {
			return true
		}
	}
	return false
}

func matchPattern(pattern, rel string) bool {
	pattern = strings.TrimSuffix(pattern, "/")
	if !strings.Contains(pattern, "/") {
		rel = path.Base(rel)
	}
	return doublestar.MatchUnvalidated(strings.TrimPrefix(path.Clean(pattern), "/"), rel)
}

// A ConfigError is a mistake in a configuration file. It never quotes a value
// that could be a secret.
type ConfigError struct {
	Path       string
	Start, End int             // byte offsets in the file's text
	Position   source.Position // of Start, in characters
	Message    string
}

func (e *ConfigError) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.Path, e.Position.Line+1, e.Position.Column+1, e.Message)
}

// A place is where a key is written.
type place struct {
	start, end int
	position   source.Position
}

// ErrorAt returns an error placed at a key, such as "rules", "unused", or at the
// nearest enclosing key that the file has. It serves the checks that this
// package cannot make itself.
func (c *Config) ErrorAt(message string, key ...string) *ConfigError {
	at := c.placeOf(key)
	return &ConfigError{Path: c.file, Start: at.start, End: at.end, Position: at.position, Message: message}
}

func (c *Config) placeOf(key []string) place {
	for ; len(key) > 0; key = key[:len(key)-1] {
		if at, ok := c.places[joinKey(key)]; ok {
			return at
		}
	}
	return place{}
}

func joinKey(key []string) string { return strings.Join(key, "\x00") }
