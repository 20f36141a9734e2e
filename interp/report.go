package interp

// This file fills in an Error: its position, the call stack and the variables.

import (
	"iter"
	"slices"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp/internal/printtag"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

const (
	innerFramesShown = 12
	outerFramesShown = 4
	valueLengthShown = 200
)

// locate returns the file of a place, and its line and column counted from 1.
func locate(at Place) (file string, line, column int) {
	position := source.MapperOf(at.Source).Position(at.Start, source.Chars)
	return at.Source.Name(), position.Line + 1, position.Column + 1
}

func (m *machine) describeState(e *Error) {
	var frames []*frame
	for f := m.current; f != nil; f = f.caller {
		frames = append(frames, f)
	}
	omitted := max(len(frames)-innerFramesShown-outerFramesShown, 0)
	if omitted > 0 {
		frames = slices.Delete(frames, innerFramesShown, innerFramesShown+omitted)
	}
	for i, f := range frames {
		shown := Frame{Name: f.owner().scope.title, At: *f.at, Variables: f.describeVariables()}
		shown.File, shown.Line, shown.Column = locate(shown.At)
		if i == innerFramesShown-1 {
			shown.Omitted = omitted
		}
		e.Stack = append(e.Stack, shown)
	}
	if e.At.Source == nil {
		e.At = *m.current.at
	}
	e.File, e.Line, e.Column = locate(e.At)
	for i, v := range m.globals {
		if o := v.Object(); o != nil && o.Len() > 0 {
			e.Globals = append(e.Globals, Variable{globalNames[i], printtag.Describe(v, valueLengthShown)})
		}
	}
}

// owner returns the frame of the method or page whose variables f uses.
func (f *frame) owner() *frame {
	for f.dynamic {
		f = f.caller
	}
	return f
}

// locals yields the declared variables that the code of f can name, parameters first.
func (f *frame) locals() iter.Seq2[*value.Name, value.Value] {
	owner := f.owner()
	names := slices.Clone(owner.scope.names)
	for i := 0; owner.extra != nil && i < owner.extra.Len(); i++ {
		names = append(names, owner.extra.NameAt(i))
	}
	for g := f; g != owner; g = g.caller {
		names = append(names, g.scope.names...)
	}
	return func(yield func(*value.Name, value.Value) bool) {
		seen := map[string]bool{}
		for _, name := range names {
			if v := f.variable(name); !v.IsUnset() && !seen[name.Key()] && !isHidden(name) {
				seen[name.Key()] = true
				if !yield(name, v) {
					return
				}
			}
		}
	}
}

func (f *frame) describeVariables() (variables []Variable) {
	for name, v := range f.locals() {
		variables = append(variables, Variable{name.String(), printtag.Describe(v, valueLengthShown)})
	}
	owner := f.owner()
	if owner.this != nil && owner.this != f.m.pageSelf {
		variables = append(variables, Variable{"this", printtag.Describe(owner.this.Value(), valueLengthShown)})
	}
	return variables
}

// describe names the type of v and shows a little of it, for a message.
func describe(v value.Value) string {
	const length = 40
	switch v.Kind() {
	case value.KindNull:
		return "null"
	case value.KindObject:
		return "an object"
	}
	return "the " + v.Kind().String() + " " + printtag.Describe(v, length)
}

func syntaxError(tree *syntax.Tree, mistake syntax.Error) *Error {
	e := &Error{Message: mistake.Message, At: Place{tree.Source(), mistake.Start, mistake.End}, cause: ErrSyntax}
	e.File, e.Line, e.Column = locate(e.At)
	return e
}

// firstSyntaxError returns the first mistake in the page or in its includes. A
// missing include goes first, since it makes the tags it defines look wrong.
func firstSyntaxError(page *syntax.Tree) *Error {
	var first *Error
	for tree := range page.WithIncludes() {
		for _, mistake := range tree.Errors() {
			missing := mistake.Kind == syntax.MissingInclude
			if first != nil && !missing {
				continue
			}
			first = syntaxError(tree, mistake)
			if missing {
				return first
			}
		}
	}
	return first
}
