// Package progen generates heitml programs for property tests.
//
// A program has no syntax error and ends quickly, by default without a runtime
// error, and needs no database. It is written untidily on purpose: both bracket
// styles, odd spacing and letter case, comments, and the HTML of the 1990s.
package progen

import (
	"fmt"
	"math/rand/v2"

	"github.com/heitml-tools/heitml/syntax"
)

// The names of a site's files. The page includes the library.
const (
	PageName    = "page.hei"
	LibraryName = "lib.hei"
)

// Options vary the programs.
type Options struct {
	// Statements is about how many each file has; 25 if zero.
	Statements int
	// Undeclared lets a program now and then read a variable that only some
	// paths have assigned, or none, with or without a guard. That is the only
	// runtime error it can then raise.
	Undeclared bool
}

// Site maps file names to their text. It is a [syntax.Loader].
type Site map[string]string

// Generate returns the site for a seed, always the same one.
func Generate(seed uint64, opts Options) Site {
	if opts.Statements == 0 {
		opts.Statements = 25
	}
	g := &generator{opts: opts}
	g.rand = rand.New(rand.NewPCG(seed, 0))
	g.lineEnd = g.pick("\n", "\n", "\n", "\r\n", "\r")
	site := Site{}
	g.code("let~gl.hits = 0")
	g.file()
	site[LibraryName] = g.finish()
	g.text(g.pick("<include lib.hei>", `<include name="lib.hei" />`, "< include  lib.hei >") + "\n")
	g.file()
	site[PageName] = g.finish()
	return site
}

// Load returns a new source for the file of that name.
func (s Site) Load(_, name string) (*syntax.Source, error) {
	text, ok := s[name]
	if !ok {
		return nil, fmt.Errorf("there is no file %s", name)
	}
	return syntax.NewSource(name, text), nil
}

// Parse parses the page with its library.
func (s Site) Parse() *syntax.Tree { return syntax.Parse(syntax.NewSource(PageName, s[PageName]), s) }

// String shows both files, for the message of a failed test.
func (s Site) String() string {
	return fmt.Sprintf("-- %s --\n%s\n-- %s --\n%s", LibraryName, s[LibraryName], PageName, s[PageName])
}
