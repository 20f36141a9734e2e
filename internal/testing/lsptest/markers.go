package lsptest

import (
	"fmt"
	"go/ast"
	"go/parser"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// padding is put before each marked line. It is a comment in both of heitml's
// modes, and has a different length in bytes, UTF-16 units and characters.
const padding = "/*ä😀*/"

// A variant is one way to present the same archive.
type variant struct {
	name, encoding, lineEnd string
	padded                  bool
}

var variants = []variant{
	{"plain", "utf-16", "\n", false},
	{"non-ASCII,UTF-8", "utf-8", "\n", true},
	{"non-ASCII,UTF-16,CRLF", "utf-16", "\r\n", true},
}

// RunMarkers runs each txtar archive that a glob pattern matches against a server:
// as written, and behind non-ASCII text with UTF-8 and with UTF-16 positions.
//
// An archive holds the files of a site. A line may end in " //@ " and Go calls,
// separated by commas; the server never sees them. A section "@NAME/FILE" is the
// whole of FILE after the edit called NAME, which must change no other file.
//
// A place is one of:
//
//	"card"          the first such text on the marker's line; the cursor is at its start
//	"<[[ca]]rd"     the part in double brackets, which may be empty
//	name            what loc(name, place) has named, in any file
//	span(a, b)      from the start of one place to the end of another
//	file("a.hei")   the start of a file, or anywhere in a bundled one
//
// In a list of texts, "!text" must be absent. The markers are:
//
//	diag(place, rule, texts...)   a diagnostic that starts there; a place among the texts is a related one.
//	                              Any other fails the test, but for hints of a rule that no marker names.
//	halftyped()                   this file may have any diagnostics
//	hover(place, texts...)        with no texts: there is none
//	def(place, places...)         in order
//	refs(place, places...)        in any order, with the declaration
//	highlight(place, places...)   in any order
//	complete(place, labels...)    with no labels: there are none
//	accept(place, label, NAME)    the edits of a completion; a snippet is inserted as it is written
//	signature(place, label, activeParameter)    with the place alone: there is none
//	inlay(place, label)           a file with one has no other hints
//	rename(place, newName, NAME)
//	renameerr(place, newName, text)
//	renamefile(from, to, NAME)
//	action(place, title, NAME)    the one code action whose title holds that text
//	noaction(place, title)
//	incoming, outgoing, supertypes, subtypes(place, places...)    the names of the items, in any order
//	symbols(lines...)             the outline, as "kind name" indented by two blanks a level
//	search(query, places...)      workspace symbols, in order
//	fold(place, lastLine, kind?)  a file with one has no other folds
//	selection(place, texts...)    the innermost selections, in order
//	link(place, file("a.hei"))    a file with one has no other links
//	linked(place, places...)
//	token(place, type, modifiers...)    with the place alone: there is none
//	format(NAME), format(place, NAME)
func RunMarkers(t *testing.T, pattern string) {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range variants {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar")+"/"+v.name, func(t *testing.T) {
				t.Parallel()
				load(t, archive, v).run()
			})
		}
	}
}

// A suite is one archive in one variant.
type suite struct {
	*Client
	t       *testing.T
	variant variant
	files   map[string]string
	goldens map[string]map[string]string // by name and file
	markers []*marker
	named   map[string]place
}

// A place is a span in a file.
type place struct {
	file       string
	start, end int
}

// A marker is one call in a comment.
type marker struct {
	*suite
	name, text string
	args       []ast.Expr
	line       place // without padding and marker
	number     int
}

func load(t *testing.T, archive *txtar.Archive, v variant) *suite {
	s := &suite{t: t, variant: v, files: map[string]string{}, goldens: map[string]map[string]string{}, named: map[string]place{}}
	for _, file := range archive.Files {
		golden, isGolden := strings.CutPrefix(file.Name, "@")
		if !isGolden {
			s.addFile(file.Name, string(file.Data))
			continue
		}
		name, path, _ := strings.Cut(golden, "/")
		if s.goldens[name] == nil {
			s.goldens[name] = map[string]string{}
		}
		s.goldens[name][path] = strings.ReplaceAll(string(file.Data), "\n", v.lineEnd)
	}
	return s
}

func (s *suite) addFile(name, data string) {
	var out strings.Builder
	number, afterComment := 0, false
	for line := range strings.Lines(data) {
		number++
		code, calls, marked := strings.Cut(strings.TrimSuffix(line, "\n"), "//@")
		if marked {
			code = strings.TrimSuffix(code, " ")
		}
		body := strings.TrimLeft(code, " \t")
		out.WriteString(code[:len(code)-len(body)])
		// Padding would come between a definition and the comment that documents it.
		if marked && s.variant.padded && body != "" && !afterComment && !isData(name) {
			out.WriteString(padding)
		}
		if marked {
			s.addMarkers(calls, place{name, out.Len(), out.Len() + len(body)}, number)
		}
		out.WriteString(body + s.variant.lineEnd)
		afterComment = strings.HasPrefix(body, "//") || strings.HasSuffix(body, "*/")
	}
	s.files[name] = out.String()
}

func isData(name string) bool {
	return slices.Contains([]string{".toml", ".sql", ".css", ".ini", ".editorconfig"}, filepath.Ext(name))
}

func (s *suite) addMarkers(calls string, line place, number int) {
	wrapped := "_(" + calls + ")"
	expr, err := parser.ParseExpr(wrapped)
	list, ok := expr.(*ast.CallExpr)
	if err != nil || !ok {
		s.t.Fatalf("%s:%d: %v", line.file, number, err)
	}
	for _, arg := range list.Args {
		call, ok := arg.(*ast.CallExpr)
		if !ok {
			s.t.Fatalf("%s:%d: a marker is a call", line.file, number)
		}
		s.markers = append(s.markers, &marker{s, fmt.Sprint(call.Fun), wrapped[call.Pos()-1 : call.End()-1], call.Args, line, number})
	}
}

func (s *suite) run() {
	s.Client = Start(s.t, s.files, Modern(s.variant.encoding))
	opened := map[string]bool{}
	for _, m := range s.markers {
		if m.name == "loc" {
			s.named[m.str(0)] = m.place(1)
		} else if !opened[m.line.file] {
			opened[m.line.file] = true
			s.Open(m.line.file, s.files[m.line.file])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.files)) {
		if !isData(name) {
			s.checkFile(name, opened[name])
		}
	}
	for _, m := range s.markers {
		check, ok := checks[m.name]
		if !ok {
			m.fatalf("unknown marker")
		}
		if check != nil {
			check(m)
		}
	}
}

func (s *suite) markersOf(file, name string) []*marker {
	return slices.DeleteFunc(slices.Clone(s.markers), func(m *marker) bool { return m.line.file != file || m.name != name })
}

func (m *marker) errorf(format string, args ...any) {
	m.t.Errorf("%s:%d: %s: %s", m.line.file, m.number, m.text, fmt.Sprintf(format, args...))
}

func (m *marker) fatalf(format string, args ...any) {
	m.errorf(format, args...)
	m.t.FailNow()
}

func (m *marker) arg(i int) ast.Expr {
	if i >= len(m.args) {
		m.fatalf("too few arguments")
	}
	return m.args[i]
}

// str returns an argument that is a string or a name.
func (m *marker) str(i int) string { return m.stringOf(m.arg(i)) }

func (m *marker) stringOf(expr ast.Expr) string {
	if literal, ok := expr.(*ast.BasicLit); ok {
		text, _ := strconv.Unquote(literal.Value)
		return text
	}
	return fmt.Sprint(expr)
}

func (m *marker) strs(from int) (texts []string) {
	for i := from; i < len(m.args); i++ {
		texts = append(texts, m.str(i))
	}
	return texts
}

func (m *marker) place(i int) place { return m.placeOf(m.arg(i)) }

// places returns the places after the first argument.
func (m *marker) places() (places []place) {
	for i := 1; i < len(m.args); i++ {
		places = append(places, m.place(i))
	}
	return places
}

func (m *marker) placeOf(expr ast.Expr) place {
	switch expr := expr.(type) {
	case *ast.BasicLit:
		return m.find(m.stringOf(expr))
	case *ast.Ident:
		if named, ok := m.named[expr.Name]; ok {
			return named
		}
	case *ast.CallExpr:
		switch fmt.Sprint(expr.Fun, len(expr.Args)) {
		case "file 1":
			return place{file: m.stringOf(expr.Args[0])}
		case "span 2":
			from := m.placeOf(expr.Args[0])
			return place{from.file, from.start, m.placeOf(expr.Args[1]).end}
		}
	}
	m.fatalf("%v is no place", expr)
	return place{}
}

func (m *marker) find(pattern string) place {
	before, rest, bracketed := strings.Cut(pattern, "[[")
	inner, after, _ := strings.Cut(rest, "]]")
	if !bracketed {
		before, inner = "", pattern
	}
	at := strings.Index(m.files[m.line.file][m.line.start:m.line.end], before+inner+after)
	if at < 0 {
		m.fatalf("the line has no %q", pattern)
	}
	start := m.line.start + at + len(before)
	return place{m.line.file, start, start + len(inner)}
}

func (s *suite) textOf(file string) Text { return Text{s.files[file], s.UTF8} }

func (s *suite) rangeOf(p place) Range { return s.textOf(p.file).Range(p.start, p.end) }

// fileOf returns the archive's name for a URI, or the base name of a file that is not in it.
func (s *suite) fileOf(uri string) (name string, inArchive bool) {
	for name := range s.files {
		if s.URI(name) == uri {
			return name, true
		}
	}
	return filepath.Base(uri), false
}

func (s *suite) placeAt(uri string, r Range) place {
	name, ok := s.fileOf(uri)
	if !ok {
		return place{file: name}
	}
	start, end, err := s.textOf(name).Offsets(r)
	if err != nil {
		s.t.Fatalf("%s: %v", name, err)
	}
	return place{name, start, end}
}

func (s *suite) content(p place) string { return s.files[p.file][p.start:p.end] }

func (s *suite) describe(places ...place) (texts []string) {
	for _, p := range places {
		at := s.rangeOf(p).Start
		texts = append(texts, fmt.Sprintf("%s:%d:%d %s", p.file, at.Line+1, at.Character+1, s.content(p)))
	}
	return texts
}
