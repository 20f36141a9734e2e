package sqldump

// This file follows the statements that change how later ones are read.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A Setting is one assignment of a SET statement.
type Setting struct {
	// Name is in lower case, without SESSION or LOCAL. That of a user's
	// variable starts with "@".
	Name     string
	IsGlobal bool
	Value    []sqltext.Token
	// Start and End place the assignment in the statement's SQL.
	Start, End int
}

// Settings returns the assignments of a SET statement, and none for any other.
func (s *Statement) Settings() (settings []Setting) {
	if s.Verb != "set" || s.IsCommand {
		return nil
	}
	tokens := s.Tokens()[1:]
	for len(tokens) > 0 {
		end := len(tokens)
		if s.scanner.Dialect == sqltext.MySQL {
			end = indexOfComma(tokens)
		}
		if end > 0 {
			settings = append(settings, settingOf(tokens[:end]))
		}
		tokens = tokens[min(end+1, len(tokens)):]
	}
	return settings
}

// indexOfComma finds the first comma outside parentheses, or else the end.
func indexOfComma(tokens []sqltext.Token) int {
	depth := 0
	for i, t := range tokens {
		switch {
		case t.Is("("):
			depth++
		case t.Is(")"):
			depth--
		case t.Is(",") && depth == 0:
			return i
		}
	}
	return len(tokens)
}

func settingOf(tokens []sqltext.Token) Setting {
	s := Setting{Start: tokens[0].Start, End: tokens[len(tokens)-1].End()}
	if len(tokens) > 1 && isAny(tokens[0], "session", "local", "global", "persist", "persist_only") {
		s.IsGlobal = !isAny(tokens[0], "session", "local")
		tokens = tokens[1:]
	}
	s.Name, s.Value = strings.ToLower(tokens[0].Value()), tokens[1:]
	if name, isSystem := strings.CutPrefix(s.Name, "@@"); isSystem {
		s.Name = strings.TrimPrefix(strings.TrimPrefix(name, "session."), "local.")
		scope, _, _ := strings.Cut(name, ".")
		s.IsGlobal = s.IsGlobal || scope == "global" || strings.HasPrefix(scope, "persist")
	}
	if len(s.Value) > 0 && isAny(s.Value[0], "=", ":=", "to", "set") {
		s.Value = s.Value[1:]
	}
	return s
}

// SetsReading reports whether the setting is about the encoding or the escapes
// of the seed's text. The normal form of statements has done with both.
func (s Setting) SetsReading() bool {
	return slices.Contains([]string{"names", "character", "charset", "character_set_client", "character_set_connection",
		"character_set_results", "collation_connection", "client_encoding", "standard_conforming_strings"}, s.Name)
}

// follow notes what s changes, and refuses text that cannot be decoded.
func (r *Reader) follow(s *Statement) (err error) {
	if err := r.refuseUnsupported(s.scanner.Text, s.Line); err != nil {
		return err
	}
	r.quotesNames = r.quotesNames || s.namesTableInQuotes()
	// A dump's own settings have strings in double quotes.
	s.quotesNames = r.quotesNames && s.Verb != "set"
	switch s.Verb {
	case "copy", `\copy`:
		r.copying, err = s.copyRows()
	case `\encoding`:
		r.declare(strings.Trim(s.scanner.Text[len(s.Verb):], " \t';"))
	}
	for _, setting := range s.Settings() {
		if len(setting.Value) > 0 && !setting.IsGlobal {
			r.apply(setting.Name, setting.Value[0])
		}
	}
	return err
}

func (r *Reader) refuseUnsupported(data string, line int) error {
	if name := r.coding.client.unsupported; name != "" && !r.coding.keeps(data) {
		return &Error{line, fmt.Errorf("the encoding %s is not supported; make the dump in UTF-8, or convert it with iconv", name)}
	}
	return nil
}

func (r *Reader) apply(name string, value sqltext.Token) {
	text := strings.ToLower(value.Value())
	switch {
	case name == "character_set_client" && value.Kind == sqltext.Variable:
		r.coding.client = r.coding.names
	case name == "character_set_client":
		r.coding.client = declarationOf(text)
	case name == "names", name == "character", name == "charset", name == "client_encoding":
		r.declare(text)
	case name == "standard_conforming_strings" && r.Dialect == sqltext.Postgres:
		r.otherEscapes = text == "off" || text == "false"
	case r.Dialect != sqltext.MySQL:
	case name == "sql_mode":
		if r.sqlMode = text; value.Kind == sqltext.Variable {
			r.sqlMode = r.savedModes[text]
		}
		r.otherEscapes = strings.Contains(r.sqlMode, "no_backslash_escapes")
		r.quotesNames = slices.ContainsFunc([]string{"ansi", "postgresql", "oracle", "mssql", "db2"}, func(mode string) bool {
			return strings.Contains(r.sqlMode, mode)
		})
	case text == "@@sql_mode":
		if r.savedModes == nil {
			r.savedModes = map[string]string{}
		}
		r.savedModes[name] = r.sqlMode
	}
}

// namesTableInQuotes finds the ANSI mode in a dump whose server had it by default, and which does not say so.
func (s *Statement) namesTableInQuotes() bool {
	if s.scanner.Dialect != sqltext.MySQL || s.Verb != "create" && s.Verb != "drop" {
		return false
	}
	c := s.cursor()
	for c.advance(); isAny(c.token, "table", "if", "not", "exists"); {
		c.advance()
	}
	return strings.HasPrefix(c.token.Text, `"`)
}

func (r *Reader) declare(name string) {
	r.coding.names = declarationOf(name)
	r.coding.client = r.coding.names
}
