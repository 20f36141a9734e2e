package fmtr

// A tag that is neither HTML nor defined may be defined by an includer or by a
// missing library. Its arguments may then be heitml and its content may be SQL
// or preformatted, so both stay as they are.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

type unknownTags struct {
	text       htmltext.Spans // their brackets and content
	statements htmltext.Spans // those chained in a heitml tag, up to the next token

	source string
	errors map[int]bool     // where the parser reported one
	open   map[string][]int // the starts of those not ended yet, by name
}

func findUnknownTags(tree *syntax.Tree) unknownTags {
	u := unknownTags{source: tree.Text(), errors: map[int]bool{}, open: map[string][]int{}}
	for _, e := range tree.Errors() {
		if e.Kind == syntax.UnknownTag {
			u.errors[e.Start] = true
		}
	}
	tree.Root().Walk(u.visit)
	u.text, u.statements = u.text.Normalized(), u.statements.Normalized()
	return u
}

func (u *unknownTags) visit(n syntax.Node) bool {
	switch kind := n.Kind(); kind {
	case syntax.Text:
		u.scanText(n.Start(), n.End())
	case syntax.Let:
		// A chained call without arguments parses as a variable or a function.
		if first := n.Expr(0); first.Start() == n.Start() && (first.Kind() == syntax.Variable || first.Kind() == syntax.FuncCall) {
			u.tagAt(n.Start())
		}
		return false
	case syntax.Call, syntax.Bad, syntax.EndTag:
		if u.errors[n.Start()] {
			u.tagAt(n.Start())
			u.statements.Add(n.Start(), n.End()+1)
			return false
		}
		u.keepIfLikeEditorEscape(n)
	default:
		return !kind.IsExpr()
	}
	return true
}

// keepIfLikeEditorEscape keeps a call such as <server > from becoming <server>,
// which heitml drops.
func (u *unknownTags) keepIfLikeEditorEscape(n syntax.Node) {
	name := n.Name()
	if name == "server" || name == "script" && strings.Contains(n.Child(syntax.Args).Text(), `"heitml"`) {
		end := max(n.Child(syntax.Name).End(), n.Child(syntax.Args).End())
		u.statements.Add(len(strings.TrimRight(u.source[:n.Start()], blanks))-1, end+1)
	}
}

func (u *unknownTags) scanText(at, end int) {
	text, scanned := u.source[:end], at
	for {
		i := strings.IndexByte(text[at:], '<')
		if i < 0 {
			return
		}
		start := at + i
		at = skipSpace(text, start+1)
		name := nameAt(text, at+len(slashAt(text, at)))
		if name == "" || htmltext.IsElement(name) {
			continue
		}
		if start >= scanned {
			var isTag bool
			if scanned, isTag = bracketEnd(text, at, at > start+1); isTag {
				u.text.Add(start, scanned)
			}
			if strings.HasSuffix(text[:scanned], "/>") {
				continue
			}
		}
		u.tagAt(at)
	}
}

// tagAt notes the start or end tag whose slash or name is at the offset.
func (u *unknownTags) tagAt(at int) {
	slash := slashAt(u.source, at)
	name := syntax.Fold(nameAt(u.source, at+len(slash)))
	starts := u.open[name]
	if slash == "" {
		u.open[name] = append(starts, at)
	} else if last := len(starts) - 1; last >= 0 {
		u.text.Add(starts[last], at)
		u.open[name] = starts[:last]
	}
}

// bracketEnd finds the end of a tag by heitml's rules for strings. After "< "
// it may well be prose, which shows when no ">" comes before the next "<".
func bracketEnd(text string, i int, spaced bool) (end int, isTag bool) {
	var quote byte
	for ; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return i + 1, true
		case c == '<' && spaced:
			return i, false
		}
	}
	return len(text), !spaced
}

func slashAt(text string, i int) string {
	if strings.HasPrefix(text[i:], "/") {
		return "/"
	}
	return ""
}

// nameAt returns the heitml or HTML name that starts at i, or "". HTML also has "-" and ":" in its names.
func nameAt(text string, i int) string {
	if syntax.NameEnd(text, i) == i {
		return ""
	}
	rest := strings.TrimLeftFunc(text[i:], func(r rune) bool { return syntax.IsNamePart(r) || r == '-' || r == ':' })
	return text[i : len(text)-len(rest)]
}
