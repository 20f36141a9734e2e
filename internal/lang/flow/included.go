package flow

// This file looks into the files that a dynamic include can name. They are not
// walked: all that they mention is taken to be theirs to change.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// Files are those of a site, as a project's snapshot has them.
type Files interface {
	link.Search
	// Page returns a file read as a page, or nil.
	Page(name string) *syntax.Tree
	// Includable returns the files that the file from could include.
	Includable(from string) []string
}

// An Inclusion is all that one dynamic include may run.
type Inclusion struct {
	trees []*syntax.Tree
	words map[string]bool // folded
}

// Mentions reports whether a name stands in any of the files.
func (i *Inclusion) Mentions(name string) bool { return i.words[syntax.Fold(name)] }

// maxIncludable is the number of files past which a dynamic include counts as unknown.
const maxIncludable = 64

// InclusionOf takes an IncludeBlock. It returns nil if the files are not known,
// or have code that cannot be seen in turn.
func (s *Site) InclusionOf(include syntax.Node) *Inclusion {
	if s == nil || s.files == nil {
		return nil
	}
	type place struct {
		source *syntax.Source
		offset int
	}
	return once(&s.inclusions, place{include.Tree().Source(), include.Start()}, func() *Inclusion { return s.readInclusion(include) })
}

func (s *Site) readInclusion(include syntax.Node) *Inclusion {
	dynamic := link.NewDynamicInclude(include, s.files)
	names := dynamic.Files(s.files.Includable(include.Tree().Name()))
	if len(names) == 0 || len(names) > maxIncludable || dynamic.IsMissingFile() {
		return nil
	}
	found := &Inclusion{words: map[string]bool{}}
	for _, name := range names {
		page := s.files.Page(name)
		if page == nil || s.surveys.page(link.New(page)).Dynamic() {
			return nil
		}
		found.trees = slices.AppendSeq(found.trees, page.WithIncludes())
	}
	for _, tree := range found.trees {
		// Text counts too: the includer's tags are text in a file that is read alone.
		for word := range strings.FieldsFuncSeq(tree.Text(), isPunctuation) {
			found.words[syntax.Fold(word)] = true
		}
	}
	return found
}

// MayDefine reports whether code that the walk cannot see may define or assign a name.
func (in *Inference) MayDefine(name string) bool {
	if !in.walk.Survey.Dynamic() {
		return false
	}
	return in.shaped() == nil || slices.ContainsFunc(in.shaped().inclusions, func(i framedInclusion) bool { return i.Mentions(name) })
}

type framedInclusion struct {
	*Inclusion
	frame *link.Method
}

func (s *shaper) dynamicInclude(n syntax.Node) {
	if found := s.site.InclusionOf(n); found != nil {
		s.inclusions = append(s.inclusions, framedInclusion{found, s.frame})
	} else {
		s.isBlind = true
	}
}

// lend allows for the included files to do anything with the variables and methods that they mention.
func (s *shaper) lend(to framedInclusion) {
	for word := range to.words {
		key := localOf(to.frame, word)
		if entry := builtin.LookupVariable(word); entry != nil && entry.Kind == builtin.Global || s.variables[key] != nil {
			s.foreign = append(s.foreign, shapeAt(s.variables, key))
			s.toVariable[key] = append(s.toVariable[key], supply{types: builtin.Any})
		}
		s.foreign = append(s.foreign, s.bound[key]...)
		for _, m := range s.program.MethodsNamed(word) {
			if body := m.Constructor(); body != nil {
				s.callFromElsewhere(body)
				s.foreign = append(s.foreign, shapeAt(s.results, body))
			}
		}
	}
	if to.Mentions("this") || to.Mentions("inherit") {
		for _, class := range s.classes {
			s.foreign = append(s.foreign, class)
		}
	}
}
