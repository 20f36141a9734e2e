package ide

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// An Extraction moves a selection into a new def.
type Extraction struct {
	Name  string // of the new def; it stands nowhere in the project yet
	Edits []Edit // to the file of the selection, ordered as in FileEdits

	def    newDef
	anchor anchor
}

// Extract returns the change that moves the selected statements or expression
// into a def, or a [*Refusal] if that could change what a page does. The
// variables that it reads become parameters, and those that it assigns for later
// use become output parameters. Not one byte of the output changes.
func Extract(ctx context.Context, snap *project.Snapshot, file string, span Span) (*Extraction, error) {
	first := firstReading(ctx, snap, file)
	switch {
	case !first.exists() || span.Start < 0 || span.End > first.node().End() || span.Start >= span.End:
		return nil, cmp.Or(ctx.Err(), errNotWhole)
	case project.IsBundled(file):
		return nil, refuse("the bundled library cannot be changed")
	}
	if _, err := selectIn(first, span); err != nil {
		return nil, err
	}
	selections, err := selectInAllPages(ctx, snap, file, span)
	if err != nil {
		return nil, err
	}
	if err := noteDynamicIncluders(ctx, selections); err != nil {
		return nil, err
	}
	params, err := parametersFor(ctx, selections)
	if err != nil {
		return nil, err
	}
	d := newDef{name: freeName(ctx, snap), params: params, selection: selections[0]}
	for _, anchor := range d.anchors() {
		edits := d.edits(anchor)
		same, err := mapAll(ctx, selections, func(s *selection) bool { return s.readsAlikeAfter(edits, d.name) })
		if err != nil {
			return nil, err
		}
		if !slices.Contains(same, false) {
			return &Extraction{d.name, edits, d, anchor}, nil
		}
	}
	return nil, refuse("in a def of its own, the selection or the text round it would be read differently")
}

// selectInAllPages leaves out the pages that add nothing to what another shows.
func selectInAllPages(ctx context.Context, snap *project.Snapshot, file string, span Span) (selections []*selection, err error) {
	seen := map[string]bool{}
	for root := range readings(ctx, snap, file) {
		s, err := selectIn(root, span)
		if err != nil {
			return nil, err
		}
		if key := s.context(); key == "" || !seen[key] {
			seen[key] = true
			selections = append(selections, s)
		}
	}
	return selections, ctx.Err()
}

// noteDynamicIncluders tells each selection which variables its page may share at run time.
func noteDynamicIncluders(ctx context.Context, selections []*selection) error {
	var pages []*page
	shared := map[*page]map[string]bool{}
	for _, s := range selections {
		if p := s.parent.page; shared[p] == nil {
			pages, shared[p] = append(pages, p), map[string]bool{}
		}
		if s.parent.frame().kind() != syntax.Def {
			s.shared = shared[s.parent.page]
		}
	}
	for include, p := range dynamicIncluders(ctx, pages) {
		if old, _ := firstDifference(p.Root.Root(), include.page.continued(p.Root.Source()).Root.Root()); old.Exists() {
			return refuse("%s may include this page at run time, and reads it differently", placeName(p.snap, locationOf(include.node())))
		}
		for _, o := range variablesIn(include.frame()) {
			shared[p][syntax.Fold(o.name)] = true
		}
	}
	return ctx.Err()
}

// context names all that the def round the selection takes from its page: the
// methods that it calls. It is "" if the selection shares the page's variables.
func (s *selection) context() string {
	frame := s.parent.frame()
	if frame.kind() != syntax.Def || frame.node().Tree() != s.tree() || frame.node().Body().HasDefinitions() {
		return ""
	}
	key := []byte("def")
	frame.walk(func(c cursor) bool {
		for _, m := range calleesOf(c) {
			key = fmt.Append(key, c.node().Start(), nameOf(m))
		}
		return true
	})
	return string(key)
}

func freeName(ctx context.Context, snap *project.Snapshot) string {
	files := siteFiles(snap)
	for n := 1; ; n++ {
		name := "extracted"
		if n > 1 {
			name += strconv.Itoa(n)
		}
		taken, _ := mapAll(ctx, files, func(path string) bool {
			file, err := snap.File(path)
			return err == nil && len(wordOffsets(file.Text(), name)) > 0
		})
		if !slices.Contains(taken, true) {
			return name
		}
	}
}

// A newDef is a selection with what it takes to write it as a def.
type newDef struct {
	*selection
	name   string
	params []parameter

	padding     string // stands before and after a body that is text
	endsOutside bool   // the line end after the def is printed
}

// An anchor is a place for a definition.
type anchor struct {
	offset int
	inText bool
}

// anchors returns the places before the selection at which a def has the same
// this as the selection, the outermost first.
func (d newDef) anchors() (anchors []anchor) {
	home := d.parent.page.Top
	if m := d.parent.page.Method(d.parent.frame().node()); m != nil {
		home = m.Scope
	}
	if d.parent.kind() == syntax.Block && d.parent.scope().Node == home.Node {
		anchors = append(anchors, anchor{d.Start, d.startsInText})
	}
	for at := range d.parent.outward() {
		if at.node().Tree() == d.tree() && at.up().kind() == syntax.Block && at.scope().Node == home.Node {
			anchors = append(anchors, anchorBefore(at))
		}
	}
	slices.Reverse(anchors)
	return anchors
}

// anchorBefore returns the place before a statement, its bracket and its comment.
func anchorBefore(statement cursor) anchor {
	block, offset := statement.up(), statement.node().Start()
	_, comment := commentAbove(block.node().Tree().Text(), offset)
	if open := lastBefore(block.node(), offset); open.Kind() == syntax.Open {
		offset = open.Start()
	}
	if comment > block.node().Start() {
		offset = min(offset, comment)
	}
	return anchor{offset, isInText(block, offset)}
}

func (d newDef) edits(at anchor) []Edit {
	text := d.tree().Text()
	lineEnd := source.LineEnd(text)
	// The line ends inside the bracket, where it prints nothing.
	definition := "<" + d.definition() + lineEnd + ">"
	if d.endsOutside {
		definition = "<" + d.definition() + ">" + lineEnd
	}
	if !at.inText {
		line := text[strings.LastIndexAny(text[:at.offset], "\r\n")+1 : at.offset]
		definition = d.definition() + ";" + lineEnd + line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	}
	if at.offset == d.Start {
		return []Edit{{d.Span, definition + d.call()}}
	}
	return []Edit{{Span{at.offset, at.offset}, definition}, {d.Span, d.call()}}
}

// definition returns the def without its outer brackets.
func (d newDef) definition() string {
	header := []string{"def", d.name}
	for _, param := range d.params {
		header = append(header, param.formal)
	}
	body := d.tree().Text()[d.Start:d.End]
	if d.isExpression() {
		body = "return " + body
		if strings.Contains(body, ">=") {
			body = "return (" + d.nodes[0].Text() + ")"
		}
	}
	if d.padding != "" {
		body = strings.TrimSpace(body)
	}
	opening, closing := "; ", "; /def"
	if d.startsInText {
		opening = ">" + d.padding
	}
	if d.endsInText {
		closing = d.padding + "</def"
	}
	return strings.Join(header, " ") + opening + body + closing
}

func (d newDef) call() string {
	var args []string
	for _, param := range d.params {
		args = append(args, param.actual)
	}
	text := d.tree().Text()
	call := strings.Join(append([]string{d.name}, args...), " ")
	if d.isExpression() {
		call = d.name + "(" + strings.Join(args, ", ") + ")"
	}
	switch {
	case d.startsInText:
		call = "<" + call
	case wordAt(text, d.Start).Start < d.Start:
		call = " " + call
	}
	switch rest := strings.TrimSpace(text[d.End:]); {
	case d.endsInText:
		call += ">"
	case !d.isExpression() && !strings.HasPrefix(rest, ">") && !strings.HasPrefix(rest, ";"):
		call += ";"
	}
	if body := text[d.Start:d.End]; d.padding != "" {
		call += body[len(strings.TrimRight(body, " \t\r\n")):] // the selection's last line end
	}
	return call
}

// readsAlikeAfter reports whether the edited file, with the new def's body put
// back in place of its call, is parsed as the file is now.
func (s *selection) readsAlikeAfter(edits []Edit, name string) bool {
	file := s.tree().Name()
	before := s.parent.page
	after := before.with(map[string]*syntax.Source{file: applied(s.tree().Source(), edits)})
	index := slices.IndexFunc(before.roots(file), func(root cursor) bool { return root.node().Tree() == s.tree() })
	roots := after.roots(file)
	if index >= len(roots) {
		return false
	}
	tree := roots[index].node().Tree()
	return len(tree.Errors()) == len(s.tree().Errors()) && inlined(tree, name) == inlined(s.tree(), name)
}

// inlined spells out what a tree does, without separators, comments and the def
// of that name, whose calls are replaced by its body.
func inlined(tree *syntax.Tree, name string) string {
	var out strings.Builder
	var body syntax.Node
	var write func(n syntax.Node) bool
	write = func(n syntax.Node) bool {
		switch kind := n.Kind(); {
		case isSeparator(kind) || kind == syntax.Block || kind == syntax.Paren || kind == syntax.LeftParen || kind == syntax.RightParen:
			return true
		case kind == syntax.Text:
			out.WriteString(n.Text())
		case n.IsLeaf():
			fmt.Fprintf(&out, "\x00%d %s\x00", kind, n.Text())
		case kind == syntax.Def && n.Name() == name:
			body = n.Body()
		case kind == syntax.Call && n.Name() == name:
			body.Walk(write)
		case kind == syntax.FuncCall && n.Name() == name:
			body.Child(syntax.Return).Expr(0).Walk(write)
		default:
			fmt.Fprintf(&out, "\x00%d %t(", kind, n.IsLocalTag())
			for child := range n.Children() {
				child.Walk(write)
			}
			out.WriteString("\x00)")
		}
		return false
	}
	tree.Root().Walk(write)
	return out.String()
}
