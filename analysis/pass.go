package analysis

// This file is what a rule sees of a check.

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/spelling"
	"github.com/heitml-tools/heitml/syntax"
)

// checks are the functions of a rule. Each may be nil.
type checks struct {
	// page looks at a page as a whole.
	page func(*pass)
	// frame looks at what the walk of the page or of one method has noticed.
	frame func(*pass, *flow.Frame)
	// parseError looks at one error of the parser.
	parseError func(*pass, parseError)
	// file looks at the tree of one file, once for all the pages that read it alike.
	file func(*pass, *syntax.Tree)
	// html looks at the text of one file.
	html func(*pass, *syntax.Tree, *htmltext.Document)
}

// A pass is the check of one page.
type pass struct {
	*run
	*flow.Analysis
	page int
	rule *Rule // the one that is running

	checkedFrames int
	isPage        *bool // see printsSomething
	base          *bool // see hasBase
	links         fileLinks
	inferred      *flow.Inference // see inference
	// advice is the effort spent on suggestions and fixes whose cost grows with the page.
	advice int
}

// maxAdvice keeps the check of a page with thousands of mistakes linear.
const maxAdvice = 400

func (p *pass) mayAdvise() bool {
	p.advice += 1 + (len(p.Program.Methods)+len(p.Frames[0].Variables))/500
	return p.advice <= maxAdvice
}

// each calls run with the checks of every rule that is on.
func (p *pass) each(run func(checks)) {
	for _, rule := range rules {
		if p.Severities[rule.ID] != Off && p.ctx.Err() == nil {
			p.rule = rule
			run(rule.checks)
		}
	}
}

func (p *pass) checkNewFrames() {
	frames := p.Frames[p.checkedFrames:]
	p.checkedFrames = len(p.Frames)
	p.each(func(c checks) {
		for i := 0; c.frame != nil && i < len(frames); i++ {
			c.frame(p, frames[i])
		}
	})
	p.countKeywords()
}

// checkFile looks at the text only if no other page reads the file the same way before.
func (p *pass) checkFile(tree *syntax.Tree, isFirstReading bool) {
	var document *htmltext.Document
	if isFirstReading {
		document = p.htmlOf(tree)
	} else if len(tree.Errors()) == 0 {
		return
	}
	errors := p.parseErrors(tree)
	p.each(func(c checks) {
		for i := 0; c.parseError != nil && i < len(errors); i++ {
			c.parseError(p, errors[i])
		}
		if c.file != nil && isFirstReading {
			c.file(p, tree)
		}
		if c.html != nil && document != nil {
			c.html(p, tree, document)
		}
	})
}

// wants reports whether a finding of the running rule at that place is still
// to be made. It spares the work on one that an earlier page has reported.
func (p *pass) wants(at Location) bool {
	if !p.files[at.Source].wanted {
		return false
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	earlier, ok := p.found[findingKey{at, p.rule.ID}]
	return !ok || p.page < earlier.page
}

// report records f for the running rule.
func (p *pass) report(f Finding) {
	f.Rule, f.Severity = p.rule.ID, cmp.Or(f.Severity, p.Severities[p.rule.ID], p.rule.Severity)
	p.mu.Lock()
	defer p.mu.Unlock()
	key := findingKey{f.Location, f.Rule}
	if earlier, ok := p.found[key]; p.files[f.Source].wanted && (!ok || p.page < earlier.page) {
		p.found[key] = found{f, p.page}
	}
}

// revise changes the finding that the running rule has made at a place in this page, if there is one.
func (p *pass) revise(at Location, change func(*Finding)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	key := findingKey{at, p.rule.ID}
	if own, ok := p.found[key]; ok && own.page == p.page {
		change(&own.Finding)
		p.found[key] = own
	}
}

func locate(n syntax.Node) Location { return Location{n.Tree().Source(), n.Start(), n.End()} }

func (l Location) text() string { return l.Source.Text()[l.Start:l.End] }

func (l Location) atStart() Location { return Location{l.Source, l.Start, l.Start} }

func (l Location) atEnd() Location { return Location{l.Source, l.End, l.End} }

func findingAt(at Location, format string, args ...any) Finding {
	return Finding{Location: at, Message: fmt.Sprintf(format, args...)}
}

func (f *Finding) relate(n syntax.Node, format string, args ...any) {
	f.Related = append(f.Related, Related{locate(n), fmt.Sprintf(format, args...)})
}

func (f *Finding) relateDefinition(m *link.Method) {
	f.relate(nameOf(m.Node), "%s is defined here with %s", m.Name, m.Node.Keyword())
}

func (f *Finding) offer(title string, edits ...Edit) {
	f.Fixes = append(f.Fixes, Fix{Title: title, Edits: edits})
}

func (f *Finding) offerSafe(title string, edits ...Edit) {
	f.Fixes = append(f.Fixes, Fix{title, edits, true})
}

// suggest adds the nearest of the candidates to the message, with a fix that
// puts it at the places, and reports whether there is one.
func (p *pass) suggest(f *Finding, candidates iter.Seq[string], places ...Location) bool {
	if !p.mayAdvise() {
		return false
	}
	nearest, ok := spelling.Nearest(places[0].text(), candidates)
	if !ok {
		return false
	}
	var edits []Edit
	for _, place := range places {
		edits = append(edits, Edit{place, nearest})
	}
	f.Message += fmt.Sprintf("; did you mean %q?", nearest)
	f.offer("Change to "+nearest, edits...)
	return true
}

// lazily puts off listing the candidates of a suggestion until one is made.
func lazily(list func() []string) iter.Seq[string] {
	return func(yield func(string) bool) { slices.Values(list())(yield) }
}

// nameOf returns the leaf that names a definition, a call or a built-in tag.
func nameOf(n syntax.Node) syntax.Node {
	if n.Kind() == syntax.FuncCall && n.Name() == "" {
		n = n.Expr(0)
	}
	return cmp.Or(n.Child(syntax.Name), n.Child(syntax.Keyword), n)
}

// excerpt returns the text of n, shortened to fit in a message.
func excerpt(n syntax.Node) string {
	text := n.Text()
	text = strings.Join(strings.Fields(strings.ToValidUTF8(text[:min(len(text), 160)], "")), " ")
	if runes := []rune(text); len(runes) > 40 {
		return string(runes[:39]) + "…"
	}
	return text
}

func baseName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }
