package dap

// This file unfolds scopes and objects.

import (
	"fmt"
	"strconv"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/syntax"
)

const (
	valueLength   = 200     // characters of a value in a list
	fullLength    = 1 << 18 // bytes of one that is asked for whole
	maxUnpaged    = 100     // a longer list is offered in pages
	maxListedOnce = 5000    // for a client that does not page
)

// A container is what a reference stands for: locals, an object or a list.
type container struct {
	call     int
	isLocals bool
	object   probe.Value
	list     func() []protocol.Variable

	// path is an expression for the object, by which another pass finds it
	// too. Without one its fields cannot be set.
	path string
}

func (p *pause) refer(c container) (reference int) {
	p.containers = append(p.containers, c)
	return len(p.containers)
}

func (p *pause) containerOf(reference int) (container, error) {
	if reference < 1 || reference > len(p.containers) {
		return container{}, fmt.Errorf("the reference %d is not one of this pause", reference)
	}
	return p.containers[reference-1], nil
}

// countsOf offers the children of a container as named ones or, for paging, as indexed ones.
func countsOf(children int) (named, indexed int) {
	if children > maxUnpaged {
		return 0, children
	}
	return children, 0
}

func (p *pause) variables(args protocol.VariablesArguments) (any, error) {
	c, err := p.containerOf(args.VariablesReference)
	if err != nil {
		return nil, err
	}
	total, child := p.childrenOf(c)
	_, indexed := countsOf(total)
	isPaged := indexed > 0 && !c.isLocals
	if args.Filter == "named" && isPaged {
		total = 0
	}
	list := []protocol.Variable{}
	from, to := window(args.Start, args.Count, total)
	for i := from; i < min(to, from+maxListedOnce); i++ {
		list = append(list, child(i))
	}
	if left := to - from - len(list); left > 0 {
		list = append(list, readOnly("…", fmt.Sprintf("%d more", left)))
	}
	return protocol.VariablesResponseBody{Variables: list}, nil
}

func (p *pause) childrenOf(c container) (count int, child func(int) protocol.Variable) {
	switch {
	case c.list != nil:
		list := c.list()
		return len(list), func(i int) protocol.Variable { return list[i] }
	case c.isLocals:
		locals := p.run.Locals(c.call)
		return len(locals), func(i int) protocol.Variable {
			return p.describe(c.call, locals[i].Name, locals[i].Name, locals[i].Value)
		}
	}
	return c.object.Len(), func(i int) protocol.Variable {
		field := c.object.Field(i)
		return p.describe(c.call, fieldLabel(field, i), c.pathOf(field, i), field.Value)
	}
}

func fieldLabel(field probe.Variable, i int) string {
	if field.Name == "" {
		return "[" + strconv.Itoa(i) + "]"
	}
	return field.Name
}

// pathOf returns an expression for field i of the object, or "".
func (c container) pathOf(field probe.Variable, i int) string {
	switch {
	case c.path == "":
		return ""
	case syntax.IsName(field.Name) && !syntax.IsKeyword(field.Name):
		return c.path + "." + field.Name
	}
	return c.path + "[" + strconv.Itoa(i) + "]"
}

func (p *pause) describe(call int, name, path string, v probe.Value) protocol.Variable {
	shown := protocol.Variable{Name: name, Value: v.Describe(valueLength), Type: v.Type(), EvaluateName: path}
	if path == "" {
		shown.PresentationHint = readOnlyHint()
	}
	if v.Len() > 0 {
		shown.VariablesReference = p.refer(container{call: call, path: path, object: v})
		shown.NamedVariables, shown.IndexedVariables = countsOf(v.Len())
	}
	return shown
}

// plainText returns all of a value within reason, and a string without its quotes.
func plainText(v probe.Value) string {
	if text, isString := v.Text(); isString {
		return shortened(text)
	}
	return v.Describe(fullLength)
}

func shortened(text string) string {
	if len(text) <= fullLength {
		return text
	}
	return strings.ToValidUTF8(text[:fullLength], "") + "…"
}
