package lsp

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A request is the server as it was when a message arrived.
type request struct {
	server *server
	client *client
	*workspace
}

func (s *server) current() *request { return &request{s, s.client, s.workspace.Load()} }

// A view is one file as a request sees it.
type view struct {
	*request
	positions
	site   *project.Snapshot
	name   string
	source *syntax.Source
}

// view returns the heitml file at a URI, or nil.
func (r *request) view(spelled string) *view {
	name := nameOf(spelled)
	if doc := r.documents[name]; doc != nil && !doc.isHeitml {
		return nil
	}
	v := r.viewIn(r.siteOf(name), name)
	if v == nil || v.tooLarge() {
		return nil
	}
	return v
}

// viewIn returns a file of a site, or nil if it cannot be read.
func (r *request) viewIn(site *project.Snapshot, name string) *view {
	file, err := site.File(name)
	if err != nil {
		return nil
	}
	return &view{r, positions{file.Mapper, r.client.unit}, site, name, file.Source}
}

func (v *view) tooLarge() bool { return len(v.mapper.Text()) > source.MaxSize }

// shownName names the file in a message.
func (v *view) shownName() string { return source.Relative(v.site.Root(), v.name) }

// other returns another file of the same site with its URI, or nil if the
// editor could not be shown it.
func (v *view) other(name string) (*view, uri.URI) {
	if address, ok := v.uriOf(name); ok {
		return v.viewIn(v.site, name), address
	}
	return nil, ""
}

// location converts a place in any file of the site.
func (v *view) location(name string, start, end int) (protocol.Location, bool) {
	file, address := v.other(name)
	if file == nil {
		return protocol.Location{}, false
	}
	return protocol.Location{URI: address, Range: file.between(start, end)}, true
}

// positions converts between the offsets and the protocol's positions of one text.
type positions struct {
	mapper *source.Mapper
	unit   source.Unit
}

func (p positions) offset(at protocol.Position) int {
	return p.mapper.Offset(source.Position{Line: int(at.Line), Column: int(at.Character)}, p.unit)
}

// span accepts the ends of a range in either order.
func (p positions) span(r protocol.Range) ide.Span {
	a, b := p.offset(r.Start), p.offset(r.End)
	return ide.Span{Start: min(a, b), End: max(a, b)}
}

func (p positions) position(offset int) protocol.Position {
	at := p.mapper.Position(offset, p.unit)
	return protocol.Position{Line: unsigned(at.Line), Character: unsigned(at.Column)}
}

func (p positions) between(start, end int) protocol.Range {
	return protocol.Range{Start: p.position(start), End: p.position(end)}
}

func (p positions) rangeOf(span ide.Span) protocol.Range { return p.between(span.Start, span.End) }

func (p positions) textEdits(edits []ide.Edit) []protocol.TextEdit {
	return convert(edits, func(e ide.Edit) protocol.TextEdit {
		return protocol.TextEdit{Range: p.rangeOf(e.Span), NewText: e.Text}
	})
}

func unsigned(n int) uint32 { return uint32(n) } //nolint:gosec // counts within one message's text

// convert returns f of each item. The result is never nil.
func convert[A, B any](items []A, f func(A) B) []B {
	converted := make([]B, len(items))
	for i, item := range items {
		converted[i] = f(item)
	}
	return converted
}
