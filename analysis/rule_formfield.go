package analysis

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/weblink"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/internal/spelling"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "form-field", Severity: Warning,
		Summary: "A form or link and its target page that disagree on the name of a field.",
		Doc: "The rule finds a control or parameter that its target never reads, while the target reads a near namesake that is not sent with it. " +
			"It also finds a field of `ff` that a page reads without testing for it, although no form or link that leads to the page sends it. " +
			"Forms in plain HTML files and scripts count. A page to which nothing in the site leads is left alone.",
		Example: "<form><input name=\"emial\"></form>\n<? default(ff.email, \"\")>",
		checks:  checks{html: checkSentFields, page: checkReadFields},
	})
}

func checkSentFields(p *pass, tree *syntax.Tree, document *htmltext.Document) {
	if p.Links == nil {
		return
	}
	for _, request := range p.linksIn(tree, document).Requests {
		target := p.targetOf(tree, request)
		if target == nil {
			continue
		}
		for _, field := range request.Fields {
			if read, ok := p.readInstead(tree, request, field, target); ok {
				p.reportNamesake(tree, field, target, read)
			}
		}
	}
}

// targetOf returns the page that a request goes to, or nil if that is not known.
func (p *pass) targetOf(tree *syntax.Tree, request weblink.Request) *syntax.Tree {
	switch address := request.Target; {
	case address.Computed || address.Captured || request.Extent.End == 0:
		return nil
	case address.Path != "":
		return p.Links.Target(p.Program.Root.Name(), address.Path)
	case p.files[tree.Source()].pages > 1 || p.mayBeIncluded():
		return nil
	}
	return p.Program.Root
}

// readInstead returns where the target reads a near namesake of a field that it does not read.
func (p *pass) readInstead(tree *syntax.Tree, request weblink.Request, field weblink.Field, target *syntax.Tree) (syntax.Node, bool) {
	if plainlyReads(target.Text(), field.Name) {
		return syntax.Node{}, false
	}
	reads := p.readsOf(target)
	name, _, _ := strings.Cut(syntax.Fold(field.Name), ".")
	if reads.Open || reads.ByName[name].Exists() || !p.mayAdvise() {
		return syntax.Node{}, false
	}
	near, ok := spelling.Nearest(name, maps.Keys(reads.ByName))
	if !ok || weblink.AreNumbered(near, name) {
		return syntax.Node{}, false
	}
	own := Location{tree.Source(), field.Start, field.End}
	isOther := func(n syntax.Node) bool {
		return n.Tree().Source() != own.Source || n.Start() > own.Start || n.End() < own.End
	}
	sent := weblink.Skim(tree.Text()[request.Extent.Start:request.Extent.End])
	return reads.ByName[near], !sent.Has(near) && !slices.ContainsFunc(reads.Strings[name], isOther)
}

// plainlyReads spares most fields the walk through their target.
func plainlyReads(text, name string) bool {
	at := strings.Index(text, "ff."+name) + len("ff.")
	return at >= len("ff.") && syntax.NameEnd(text, at) == at+len(name)
}

// blamesRead reports whether the slip is in the read: its page knows the name that
// is sent from elsewhere, as a column say, but uses the other only there.
func blamesRead(page *syntax.Tree, read syntax.Node, sent string, isSentByPage bool) bool {
	uses := countWord(page.Text(), sent)
	if isSentByPage {
		uses--
	}
	return read.Tree() == page && uses > 0 && countWord(page.Text(), nameInRead(read).text()) == 1
}

func countWord(text, word string) (count int) {
	for at := 0; at < len(text); at++ {
		end := syntax.NameEnd(text, at)
		if strings.EqualFold(text[at:end], word) {
			count++
		}
		at = max(at, end-1)
	}
	return count
}

func (p *pass) reportNamesake(tree *syntax.Tree, field weblink.Field, target *syntax.Tree, read syntax.Node) {
	name, _, _ := strings.Cut(field.Name, ".")
	sent, wanted := Location{tree.Source(), field.Start, field.Start + len(name)}, nameInRead(read)
	if blamesRead(target, read, name, tree.Source() == target.Source()) && !p.Links.MaySend(target.Name(), wanted.text()) {
		return
	}
	f := findingAt(sent, "%s never reads the field %q; did you mean %q?", baseName(target.Name()), name, wanted.text())
	f.Related = []Related{{wanted, "this is read instead"}}
	f.offer("Change to "+wanted.text(), Edit{sent, wanted.text()})
	f.offer("Read "+name+" in "+baseName(wanted.Source.Name()), Edit{wanted, name})
	p.report(f)
}

// nameInRead returns the name in a Field or String.
func nameInRead(read syntax.Node) Location {
	if read.Kind() == syntax.String {
		return Location{read.Tree().Source(), read.Start() + 1, read.End() - 1}
	}
	return locate(read.Child(syntax.Name))
}

func checkReadFields(p *pass) {
	page := p.Program.Root
	if p.Links == nil || !p.files[page.Source()].wanted || !mentionsFields().MatchString(page.Text()) {
		return
	}
	reads := p.readsOf(page)
	if reads.Open || p.mayBeIncluded() {
		return
	}
	referrers := sync.OnceValue(func() []weblink.Sendable { return p.Links.Referrers(page.Name()) })
	own := weblink.Skim(page.Text())
	for _, name := range slices.Sorted(maps.Keys(reads.ByName)) {
		read := reads.ByName[name]
		if read.Tree() != page || own.Has(name) || p.Survey.MayAssign("ff", name) || !p.mayAdvise() {
			continue
		}
		if slices.ContainsFunc(referrers(), func(s weblink.Sendable) bool { return s.Has(name) }) {
			continue
		}
		near, hasNear := sentNamesake(name, append(slices.Clip(referrers()), own))
		if other, ok := spelling.Nearest(name, maps.Keys(reads.ByName)); ok && !hasNear && own.Has(other) && !weblink.AreNumbered(other, name) {
			near, hasNear = other, true
		}
		isNeeded := reads.Needed[name].Exists() && len(referrers()) > 0
		isSlip := hasNear && (reads.ByName[near].Exists() || blamesRead(page, read, near, own.Written[near]))
		// Any other namesake is reported where it is sent.
		if (isSlip || isNeeded && !hasNear) && !p.Links.MaySend(page.Name(), name) {
			p.reportUnsent(read, near)
		}
	}
}

var mentionsFields = lazy.Regexp(`ff[.\[]`)

func sentNamesake(name string, senders []weblink.Sendable) (string, bool) {
	return spelling.Nearest(name, func(yield func(string) bool) {
		for _, sender := range senders {
			for sent := range sender.Written {
				if !weblink.AreNumbered(sent, name) && !yield(sent) {
					return
				}
			}
		}
	})
}

func (p *pass) reportUnsent(read syntax.Node, near string) {
	name := nameInRead(read)
	f := findingAt(locate(read), "no form or link that leads to this page sends the field %q", name.text())
	if near == "" || !p.suggest(&f, slices.Values([]string{near}), name) {
		f.Message += "; send it, or read it with default()"
	}
	p.report(f)
}

// readsOf finds what a page reads of ff once for the whole run.
func (r *run) readsOf(page *syntax.Tree) *weblink.Reads {
	entry, _ := r.fieldReads.LoadOrStore(page, sync.OnceValue(func() *weblink.Reads { return weblink.ReadsOf(page) }))
	reads, _ := entry.(func() *weblink.Reads)
	return reads()
}
