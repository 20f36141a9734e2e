package flow

// This file lists where a page mentions its variables, fields and methods.

import (
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A Path leads from the root of a page down to a node, through the includes.
type Path []syntax.Node

func (p Path) node() syntax.Node {
	if len(p) == 0 {
		return syntax.Node{}
	}
	return p[len(p)-1]
}

func (p Path) up() Path { return p[:max(len(p)-1, 0)] }

// Binder returns the path of the innermost loop or query that gives the
// Variable at the end of p its value there, or nil.
func (p Path) Binder() Path {
	name := syntax.Fold(p.node().Text())
	for part := p; len(part) > 1 && part.node().Kind() != syntax.Def; part = part.up() {
		statement := part.up().node()
		if !binds(statement, part.node()) {
			continue
		}
		if variable := statement.Expr(0); variable.Kind() == syntax.Variable && syntax.Fold(variable.Text()) == name {
			return part.up()
		}
	}
	return nil
}

// binds reports whether a statement has assigned its variable when one of its parts runs.
func binds(statement, part syntax.Node) bool {
	switch statement.Kind() {
	case syntax.For, syntax.Forin:
		return part == statement.Expr(0) || !part.Kind().IsExpr()
	case syntax.DBQuery:
		return part.Kind() != syntax.Block && part.Keyword() != "dbempty"
	}
	return false
}

// A spot is a node that knows what stands round it.
type spot struct {
	syntax.Node
	up *spot // nil at the page's root
}

func (s *spot) path() (path Path) {
	depth := 0
	for at := s; at != nil; at = at.up {
		depth++
	}
	path = make(Path, depth)
	for at := s; at != nil; at = at.up {
		depth--
		path[depth] = at.Node
	}
	return path
}

// A local is a variable of a method, or of the page if frame is nil.
type local struct {
	frame *link.Method
	name  string // folded
}

// mentions holds its lists in reading order.
type mentions struct {
	program *link.Program

	byNode    map[syntax.Node]*spot // of the FuncCalls, and the Variables that may have a binder
	variables map[local][]*spot     // Variables and Params
	fields    []*spot               // Fields and Indexes with a name, and Params that become fields
	calls     map[string][]*spot    // by the folded name of the callee
	returns   map[*link.Method][]syntax.Node
	this      []*spot
	databases []syntax.Node // the dbdatabase tags

	binders int // counts the loops and queries round the node being collected
}

func mentionsOf(program *link.Program) *mentions {
	m := &mentions{
		program: program, byNode: map[syntax.Node]*spot{}, variables: map[local][]*spot{},
		calls: map[string][]*spot{}, returns: map[*link.Method][]syntax.Node{},
	}
	m.collect(&spot{Node: program.Root.Root()}, nil)
	return m
}

func (m *mentions) collect(s *spot, frame *link.Method) {
	outerBinders := m.binders
	switch s.Kind() {
	case syntax.Def:
		frame = m.program.Method(s.Node)
	case syntax.For, syntax.Forin, syntax.DBQuery:
		m.binders++
	}
	m.note(s, frame)
	for child := range s.Children() {
		if kind := child.Kind(); !child.IsLeaf() || kind == syntax.Variable || kind == syntax.This {
			m.collect(&spot{child, s}, frame)
		}
	}
	if included := s.Included(); included != nil {
		m.collect(&spot{included.Root(), s}, frame)
	}
	m.binders = outerBinders
}

func (m *mentions) note(s *spot, frame *link.Method) {
	if s.Kind() == syntax.FuncCall || s.Kind() == syntax.Variable && m.binders > 0 {
		m.byNode[s.Node] = s
	}
	switch s.Kind() {
	case syntax.Variable:
		if GlobalName(s.Node) == "" {
			m.addVariable(s, frame, s.Text())
		}
	case syntax.Param:
		if frame != nil && targetOf(frame, s.Node).Exists() {
			m.fields = append(m.fields, s)
		} else {
			m.addVariable(s, frame, s.Name())
		}
	case syntax.Field, syntax.Index:
		if FieldName(s.Node) != "" && s.up.Kind() != syntax.FuncCall {
			m.fields = append(m.fields, s)
		}
	case syntax.Call, syntax.FuncCall:
		key := syntax.Fold(calleeName(s.Node))
		m.calls[key] = append(m.calls[key], s)
	case syntax.Return:
		m.returns[frame] = append(m.returns[frame], s.Expr(0))
	case syntax.This:
		m.this = append(m.this, s)
	case syntax.DBDatabase:
		m.databases = append(m.databases, s.Node)
	}
}

func (m *mentions) addVariable(s *spot, frame *link.Method, name string) {
	key := local{frame, syntax.Fold(name)}
	m.variables[key] = append(m.variables[key], s)
}

// targetOf returns the object after "@" whose field a Param of m is, or the zero Node.
func targetOf(m *link.Method, param syntax.Node) syntax.Node {
	if found := m.Signature().Param(param.Name()); found != nil && !param.Child(syntax.At).Exists() {
		return found.Target
	}
	return syntax.Node{}
}

// calleeName is "" if the name is computed.
func calleeName(call syntax.Node) string {
	if name := call.Name(); name != "" {
		return name
	}
	return FieldName(call.Expr(0))
}
