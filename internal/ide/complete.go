package ide

import (
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// CompletionTriggers are the characters after which an editor should ask for
// completions unbidden.
const CompletionTriggers = `<./"'`

// A Completion is one thing that could be typed.
type Completion struct {
	Label    string
	Kind     Kind
	Detail   string // one line: a signature, a type or an origin
	Markdown string // documentation; may be empty

	// Edit inserts plain text. Its span lies on one line and ends at the cursor.
	Edit
	// ReplaceEnd is the end of the name that the cursor stands in, for a user
	// who asks to overwrite that. Prose after the cursor is never part of it.
	ReplaceEnd int
	// Snippet, if not empty, replaces Edit.Text for editors that know tab stops.
	// It is in TextMate syntax: $1, ${1:name}, $0, with "\", "$" and "}" escaped.
	Snippet string
	// Filter is what the text from Edit.Start to the cursor is matched against.
	Filter string
	// Also holds further edits to the same file, such as a new include.
	Also []Edit
	// Preferred marks the one completion to select at first, if there is one.
	Preferred bool
}

const (
	maxCompletions = 500
	// maxReadings bounds the pages through which a fragment is seen while typing.
	maxReadings = 8
)

// CompletionOptions adapt the list to an editor.
type CompletionOptions struct {
	// NoHTML leaves out HTML's elements, attributes, values and end tags, for an editor that has its own.
	NoHTML bool
}

// Complete returns what could be typed at offset, best first. The editor does
// the filtering by what is typed already, unless partial is set: then the list
// was cut short, and the editor should ask again as the user types on.
func Complete(ctx context.Context, snap *project.Snapshot, file string, offset int, options CompletionOptions) (list []Completion, partial bool, err error) {
	c := &completer{CompletionOptions: options, snap: snap, offset: offset, seen: map[offerKey]bool{}}
	count := 0
	for root := range readings(ctx, snap, file) {
		if offset < 0 || offset > root.node().End() {
			break
		}
		c.isFirstReading = count == 0
		c.completeIn(ctx, root)
		count++
		if count == maxReadings {
			break
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, false, err
	}
	list, partial = c.finish()
	return list, partial, nil
}

type completer struct {
	CompletionOptions
	snap   *project.Snapshot
	offset int
	text   string
	word   Span // the name being typed, which may be empty
	// original is the file's root as it stands, and at the leaf of the
	// placeholder in the page that has one in place of word.
	original, at   cursor
	isWrittenOut   bool // the tag whose name is the word has its operands
	isFirstReading bool // what does not depend on the page is offered only then

	html *htmltext.Document // of the file with the placeholder, once it is needed

	offers []offer
	seen   map[offerKey]bool
}

// An offer is a completion that is documented only if it makes the list.
type offer struct {
	Completion
	document func() string
}

type offerKey struct {
	label, include string
	kind           Kind
}

func (c *completer) completeIn(ctx context.Context, root cursor) {
	c.original, c.text = root, root.node().Text()
	c.word = wordAt(c.text, c.offset)
	if c.word.Start == c.offset {
		c.word.End = c.offset
	}
	before := root.leafAt(c.offset - 1)
	isTag, isEnd := opensTag(c.text[:c.word.Start], isSQL(before))
	switch {
	case before.kind() == syntax.Comment && !isAfterComment(before, c.offset):
		c.ruleIDs(before.node())
		return
	case !isTag && isPlainText(root, c.word.Start) && (before.kind() == syntax.Text || c.word.Start == c.offset):
		c.inText(before)
		return
	case isTag && isPlainText(root, c.offset) && !c.isInWrittenTag():
		c.word.End = c.offset // a tag is being typed in front of a word
	}
	c.at = probe(root, c.word)
	switch {
	case c.at.kind() != syntax.Text:
		c.inHeitmlTag(ctx)
	case isTag && isEnd:
		c.endTags("")
	case isTag:
		c.tags(ctx)
	}
}

func (c *completer) inHeitmlTag(ctx context.Context) {
	switch kind, parent := c.at.kind(), c.at.up().kind(); {
	case kind == syntax.Name && parent == syntax.EndTag:
		c.endTags("")
	case isIncludeName(c.at):
		c.includeNames()
	case kind == syntax.String && isFormat(c.at):
		c.formatLetters()
	case (kind == syntax.String || kind == syntax.Word) && parent == syntax.Arg:
		c.argumentValue()
	case c.at.node().Start() != c.word.Start || c.word.Start < c.offset && isDigit(c.text[c.word.Start]):
	case kind == syntax.Name && parent == syntax.Field:
		c.members(ctx, c.at.up().operand())
	case kind == syntax.Name && parent == syntax.Param && c.at.up().node().Child(syntax.At).Exists():
		c.add(Completion{Label: "this", Kind: KindKeyword, Detail: "stores the parameters as fields"}, nil)
	case kind == syntax.Name && parent == syntax.Inherit:
		c.classes()
	case kind == syntax.Name && parent == syntax.Arg:
		c.parameters(c.at.up())
	case kind == syntax.Variable, kind == syntax.Name && (parent == syntax.FuncCall || parent == syntax.Call):
		c.code(ctx)
	}
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// opensTag reports whether a tag's name may follow text. White space may stand
// after the "<", but not in SQL, nor where it looks like a comparison.
func opensTag(text string, inSQL bool) (opens, isEnd bool) {
	text, isEnd = strings.CutSuffix(text, "/")
	before, opens := strings.CutSuffix(strings.TrimRight(text, " \t\r\n"), "<")
	if !opens || len(before)+1 == len(text) {
		return opens, isEnd
	}
	before = strings.TrimRight(before, " \t")
	return !inSQL && (before == "" || strings.IndexByte(">\r\n", before[len(before)-1]) >= 0), isEnd
}

// isInWrittenTag reports whether a ">" ends the word's tag on this line.
func (c *completer) isInWrittenTag() bool {
	rest := c.text[c.word.End:]
	end := strings.IndexAny(rest, "<>\r\n")
	return end >= 0 && (rest[end] == '>' || end > 0 && strings.IndexByte(`="'`, rest[end-1]) >= 0)
}

// inText offers what needs no "<": names in SQL, and the parts of an HTML tag.
func (c *completer) inText(before cursor) {
	switch {
	case !c.isFirstReading:
	case isSQL(before):
		c.word.End = c.offset
		c.sqlNames(before)
	default:
		c.inHTMLTag()
	}
}

// code offers what may start where the placeholder stands for a variable.
func (c *completer) code(ctx context.Context) {
	parent := c.at.up()
	switch {
	case isFormat(c.at):
		c.formats()
		c.variables()
		return
	case parent.kind() == syntax.DBQuery:
		return
	case isBareDatabase(c.at):
		c.databases()
	case parent.kind() == syntax.Arg && parent.node().Name() == "":
		c.parameters(parent)
	}
	c.variables()
	if statementOf(c.at).Start() == c.word.Start {
		c.tags(ctx)
	}
	c.functions(ctx)
	c.builtinVariables()
}

// add offers a completion, which by default replaces the word by its label.
func (c *completer) add(item Completion, document func() string) {
	key := offerKey{label: item.Label, kind: item.Kind}
	if item.Kind != KindFormat && item.Kind != KindFile {
		key.label = syntax.Fold(item.Label)
	}
	if len(item.Also) > 0 {
		key.include = item.Also[0].Text
	}
	if c.seen[key] || item.Label == "" || strings.Contains(item.Label, placeholder) {
		return
	}
	c.seen[key] = true
	if item.Span == (Span{}) {
		item.Span = c.word
	}
	item.ReplaceEnd, item.End = item.End, c.offset
	if item.Text == "" {
		item.Text = item.Label
	}
	if item.Filter == "" {
		item.Filter = item.Label
	}
	// Names have no letter case, but some editors filter by it.
	typed := c.text[item.Start:c.offset]
	if item.Kind != KindFormat && len(typed) <= len(item.Filter) && strings.EqualFold(typed, item.Filter[:len(typed)]) {
		item.Filter = typed + item.Filter[len(typed):]
	}
	c.offers = append(c.offers, offer{item, document})
}

// isHidden reports whether a name is the private one of another file, which its "_" tells.
func (c *completer) isHidden(name, file string) bool {
	return strings.HasPrefix(name, "_") && file != c.original.node().Tree().Name()
}

func (c *completer) finish() (list []Completion, partial bool) {
	partial = len(c.offers) > maxCompletions
	if partial {
		c.offers = slices.DeleteFunc(c.offers, func(o offer) bool { return c.match(o) == noMatch })
		slices.SortStableFunc(c.offers, func(a, b offer) int { return c.match(a) - c.match(b) })
	}
	hasPreferred := false
	for _, o := range c.offers[:min(len(c.offers), maxCompletions)] {
		if o.document != nil {
			o.Markdown = o.document()
		}
		o.Preferred, hasPreferred = o.Preferred && !hasPreferred, o.Preferred || hasPreferred
		list = append(list, o.Completion)
	}
	return list, partial
}

const (
	prefixMatch = iota
	scatteredMatch
	noMatch
)

// match says how well an offer fits what is typed.
func (c *completer) match(o offer) int {
	typed, rest := syntax.Fold(c.text[o.Start:c.offset]), syntax.Fold(o.Filter)
	if strings.HasPrefix(rest, typed) {
		return prefixMatch
	}
	for _, r := range typed {
		var found bool
		_, rest, found = strings.Cut(rest, string(r))
		if !found {
			return noMatch
		}
	}
	return scatteredMatch
}

// next returns the first byte after the word that is no blank, or 0.
func (c *completer) next() byte {
	if rest := strings.TrimLeft(c.text[c.word.End:], " \t"); rest != "" {
		return rest[0]
	}
	return 0
}

var snippetEscapes = strings.NewReplacer(`\`, `\\`, "$", `\$`, "}", `\}`)
