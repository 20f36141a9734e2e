package analysis

// This file finds the slips in a definition that make its uses wrong. Such a
// slip is reported where it is to be mended, and explains the findings at the uses.

import (
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/spelling"
	"github.com/heitml-tools/heitml/syntax"
)

// blame reports f in place of the findings at the uses, unless nobody would see it.
func (p *pass) blame(f Finding, uses []Location) {
	if !p.isIgnored(f.Location) {
		p.report(f)
		p.explain(uses)
	}
}

func (r *run) isIgnored(at Location) bool { return r.Ignored != nil && r.Ignored(at.Source.Name()) }

// explain drops the findings of any rule at the places.
func (r *run) explain(places []Location) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, at := range places {
		r.explained[at] = true
	}
}

// checkKinds finds a def that should be a defenv, and the reverse.
func (p *pass) checkKinds() {
	misuses := map[*link.Method][]Location{}
	for tree := range p.Program.Root.WithIncludes() {
		for _, e := range tree.Errors() {
			if e.Kind != syntax.EndTagForDef && e.Kind != syntax.UnclosedEnvironment {
				continue
			}
			at := Location{tree.Source(), e.Start, e.End}
			if use := p.placeOf(parseError{Location: at, tree: tree}); use.Exists() {
				m, _ := use.scope.Lookup(use.Name())
				misuses[m] = append(misuses[m], at)
			}
		}
	}
	for _, frame := range p.Frames {
		for _, call := range frame.Facts.Calls {
			if call.EnvAsFunction {
				misuses[call.Method] = append(misuses[call.Method], locate(nameOf(call.Node)))
			}
		}
	}
	for _, m := range p.Program.Methods {
		if uses := misuses[m]; uses != nil {
			p.blameKind(m, uses)
		}
	}
}

func (p *pass) blameKind(m *link.Method, uses []Location) {
	keyword, defbodies := m.Node.Child(syntax.Keyword), defbodiesOf(m)
	switch at := locate(keyword); {
	case keyword.Text() == "def" && len(defbodies) > 0 && m.Node.Child(syntax.EndTag).Keyword() == "defenv":
		if !p.isIgnored(at) {
			p.explain(uses) // the end tag of the definition has it reported
		}
	case keyword.Text() == "def" && len(defbodies) > 0:
		f := findingAt(at, "%s is called with content and runs it, so it needs defenv and not def", m.Name)
		f.Related = []Related{{defbodies[0], "the content runs here"}, {uses[0], "this call has content"}}
		f.offer("Turn def "+m.Name+" into defenv", changeKind(m, "defenv")...)
		p.blame(f, append(uses, defbodies...))
	case keyword.Text() == "defenv" && dropsContent(m) && (len(uses) > 1 || uses[0].Source != at.Source):
		f := findingAt(at, "%s is called without content and has no <defbody>, so it needs def and not defenv", m.Name)
		f.Related = []Related{{uses[0], "it is called here"}}
		f.offer("Turn defenv "+m.Name+" into def", changeKind(m, "def")...)
		p.blame(f, uses)
	}
}

func defbodiesOf(m *link.Method) (found []Location) {
	m.Node.Body().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Defbody {
			found = append(found, locate(n))
		}
		return n.Kind() != syntax.Def
	})
	return found
}

// checkDeclarations finds a variable that is never read while a near namesake, which is never assigned, is used more than once.
func checkDeclarations(p *pass) {
	for _, frame := range p.Frames {
		// The calls of other pages may pass a keyword that this one lacks.
		if len(frame.Reads) == 0 || frame.Dynamic || takesKeywords(frame) && (frame.Calls == 0 || frame.Method.Node.Tree() != p.Program.Root) {
			continue
		}
		reads := map[string][]Location{}
		for _, read := range frame.Reads {
			if key := syntax.Fold(read.Node.Text()); !read.Sometimes && frame.Keywords[key] == 0 && !isServerName(key) {
				reads[key] = append(reads[key], locate(read.Node))
			}
		}
		for _, key := range slices.Sorted(maps.Keys(reads)) {
			if p.mayAdvise() && (frame.Method != nil || !p.isLent(key)) {
				p.blameDeclaration(frame, reads[key])
			}
		}
	}
}

func (p *pass) blameDeclaration(frame *flow.Frame, reads []Location) {
	name := reads[0].text()
	slip, ok := spelling.Nearest(name, func(yield func(string) bool) {
		for _, v := range frame.Variables {
			if v.Assigned && !v.Used && !yield(v.Name) {
				return
			}
		}
	})
	if !ok {
		return
	}
	uses := slices.Concat(reads, p.keywordsFor(frame.Method, name))
	places := p.mentionsIn(frame, slip)
	if len(uses) < 2 || len(places) != 1 {
		return
	}
	f := findingAt(places[0], "%q is never read, while %q is used %d times and never declared; did you mean %[2]q?", slip, name, len(uses))
	f.Related = []Related{{reads[0], "it is first read here"}}
	f.offer("Rename to "+name, Edit{places[0], name})
	p.blame(f, uses)
}

// keywordsFor returns where the calls of a method, which may be nil, pass a keyword that it lacks.
func (p *pass) keywordsFor(m *link.Method, name string) (places []Location) {
	for _, frame := range p.Frames {
		for _, call := range frame.Facts.Calls {
			for _, problem := range call.Problems {
				if m != nil && call.Method == m && problem.Kind == link.Unknown && syntax.Fold(problem.Node.Name()) == syntax.Fold(name) {
					places = append(places, locate(problem.Node.Child(syntax.Name)))
				}
			}
		}
	}
	return places
}

// mentionsIn returns where the code of a frame, in its own file, names a variable or parameter.
func (p *pass) mentionsIn(frame *flow.Frame, name string) (places []Location) {
	top := p.Program.Root.Root()
	if frame.Method != nil {
		top = frame.Method.Node
	}
	top.Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Param {
			if own := n.Child(syntax.Name); own.Text() == name {
				places = append(places, locate(own))
			}
		} else if n.Kind() == syntax.Variable && n.Text() == name {
			places = append(places, locate(n))
		}
		return n == top || n.Kind() != syntax.Def
	})
	return places
}
