// Package weblink reads the links and forms of a file: where they lead, and
// which request fields they send. The linter and the editor both ask here.
// Which file an address names is for the project to say.
//
// An address is the written path of a URL, in an attribute or in the argument of
// a tag that stands in for an element. A request is a form, or a link with a
// query. A field is the name of a control or of a parameter in a query.
//
// [Read] pairs fields with their requests exactly, and may miss some. [Skim]
// takes any text, scripts too, and lists all that might be a field. So a claim
// that something is sent rests on the first, and one that it is not on the second.
package weblink

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/syntax"
)

// A File is the links and forms in the text of one file.
type File struct {
	Addresses []Address
	Requests  []Request
}

// An Address is a URL without its query and fragment.
type Address struct {
	htmltext.Span
	Path string
	// Computed is set if heitml prints some of the path. Path is then what stands before that.
	Computed bool
	// Passed is set for an argument, which the method may change before it prints it.
	Passed bool
	// Captured is set in assign, mail and writefile, whose text may be shown anywhere.
	Captured bool
}

// A Request is a form or a link, with the fields that it is seen to send.
type Request struct {
	// Target has an empty Path for the page itself.
	Target Address
	Fields []Field
	IsForm bool
	// Extent is the text of a form, or of a link's URL. It is empty for the
	// controls that stand in no form of the file, whose target is not known.
	Extent htmltext.Span
}

// A Field is a name as written, with any dots.
type Field struct {
	htmltext.Span
	Name string
}

var (
	controls = []string{"input", "select", "textarea", "button"}
	// linkParams are the parameters, besides those named like an attribute, that take an address.
	linkParams     = []string{"url", "link"}
	queryParameter = lazy.Regexp(`(?:[^<]\?|^\?|&amp;|&)([\pL_][\pL\d_.$-]*)=`)
	refreshURL     = lazy.Regexp(`(?is)[;,]\s*url\s*=\s*['"]?(.*?)['"]?\s*$`)
)

// Read takes a tree of the program, and the result of [htmltext.Scan] for it.
func Read(program *link.Program, tree *syntax.Tree, document *htmltext.Document) *File {
	r := reader{program: program, text: tree.Text()}
	r.tags(document)
	r.calls(tree.Root(), program.ScopeAt([]syntax.Node{tree.Root()}))
	r.Requests = slices.Concat(r.forms, r.Requests, []Request{r.loose})
	r.Requests = slices.DeleteFunc(r.Requests, func(request Request) bool { return len(request.Fields) == 0 })
	return &r.File
}

type reader struct {
	File
	program *link.Program
	text    string
	forms   []Request // in the order of the text
	loose   Request
}

func (r *reader) tags(document *htmltext.Document) {
	for i := range document.Tags {
		tag := &document.Tags[i]
		switch name := strings.ToLower(tag.Name); {
		case name == "form":
			r.form(tag)
		case name == "meta":
			r.refresh(tag)
		case slices.Contains(controls, name):
			if attr := tag.Attr("name"); attr != nil && !attr.Dynamic && attr.Value.Start < attr.Value.End {
				r.addControl(attr.Value)
			}
		}
		for _, attr := range tag.Attrs {
			if htmltext.HoldsAddress(attr.Name) {
				address := r.addressIn(attr.Value)
				address.Captured = tag.Captured
				r.addURL(address, attr.Value)
			}
		}
	}
}

// refresh reads the address in <meta http-equiv="refresh" content="0; url=next.hei">.
func (r *reader) refresh(meta *htmltext.Tag) {
	kind, content := meta.Attr("http-equiv"), meta.Attr("content")
	if kind == nil || content == nil || !strings.EqualFold(r.text[kind.Value.Start:kind.Value.End], "refresh") {
		return
	}
	match := refreshURL().FindStringSubmatchIndex(r.text[content.Value.Start:content.Value.End])
	if match == nil {
		return
	}
	url := htmltext.Span{Start: content.Value.Start + match[2], End: content.Value.Start + match[3]}
	address := r.addressIn(url)
	address.Captured = meta.Captured
	r.addURL(address, url)
}

func (r *reader) form(tag *htmltext.Tag) {
	if last := len(r.forms) - 1; last >= 0 && r.forms[last].Extent.End == len(r.text) {
		r.forms[last].Extent.End = tag.Start
	}
	if tag.Closing {
		return
	}
	form := Request{IsForm: true, Extent: htmltext.Span{Start: tag.Start, End: len(r.text)}}
	if action := tag.Attr("action"); action != nil {
		form.Target = r.addressIn(action.Value)
	} else {
		form.Target.Computed = strings.Contains(r.text[tag.NameStart:tag.End], "<")
	}
	form.Target.Captured = tag.Captured
	r.forms = append(r.forms, form)
}

// formAt returns the form that holds an offset, or nil.
func (r *reader) formAt(offset int) *Request {
	i, _ := slices.BinarySearchFunc(r.forms, offset, func(form Request, offset int) int { return form.Extent.End - 1 - offset })
	if i == len(r.forms) || offset < r.forms[i].Extent.Start {
		return nil
	}
	return &r.forms[i]
}

func (r *reader) addControl(name htmltext.Span) {
	form := r.formAt(name.Start)
	if form == nil {
		form = &r.loose
	}
	form.Fields = append(form.Fields, Field{name, r.text[name.Start:name.End]})
}

func (r *reader) addressIn(value htmltext.Span) Address {
	url := r.text[value.Start:value.End]
	end := strings.IndexAny(url, "?#<")
	if end < 0 {
		return Address{Span: value, Path: url}
	}
	return Address{Span: htmltext.Span{Start: value.Start, End: value.Start + end}, Path: url[:end], Computed: url[end] == '<'}
}

func (r *reader) addURL(address Address, url htmltext.Span) {
	if address.Path != "" {
		r.Addresses = append(r.Addresses, address)
	}
	if address.End == url.End {
		return
	}
	request := Request{Target: address, Extent: url}
	for _, match := range queryParameter().FindAllStringSubmatchIndex(r.text[url.Start:url.End], -1) {
		name := htmltext.Span{Start: url.Start + match[2], End: url.Start + match[3]}
		request.Fields = append(request.Fields, Field{name, r.text[name.Start:name.End]})
	}
	r.Requests = append(r.Requests, request)
}

func (r *reader) calls(block syntax.Node, scope *link.Scope) {
	for n := range block.Children() {
		if !n.Kind().IsStatement() {
			continue
		}
		if n.Kind() == syntax.Call {
			r.call(n, scope)
		}
		r.calls(n.Body(), r.program.Inside(scope, n))
		for clause := range n.All(syntax.Clause) {
			r.calls(clause.Body(), scope)
		}
	}
}

// call takes what is passed as "name" for a control's if the tag stands in a form or redefines a control.
func (r *reader) call(n syntax.Node, scope *link.Scope) {
	m, _ := scope.Resolve(n)
	if m == nil {
		return
	}
	isControl := r.formAt(n.Start()) != nil || slices.Contains(controls, m.Key)
	for _, arg := range link.Bind(m.Signature(), n.Child(syntax.Args)).Arguments {
		value, isConstant := contentOf(arg.Value)
		param := syntax.Fold(arg.Name)
		if arg.Param >= 0 {
			param = m.Signature().Params[arg.Param].Key
		}
		switch {
		case !isConstant:
		case param == "name" && isControl:
			r.addControl(value)
		case htmltext.HoldsAddress(param) || slices.Contains(linkParams, param) || m.Key == "session" && param == "start":
			address := r.addressIn(value)
			address.Passed = true
			r.addURL(address, value)
		}
	}
}

// contentOf returns the text of a constant string without its quotes, unless that is empty.
// Of a URL whose query goes on in a sum, as "page.hei?id=" + id, it returns the start.
func contentOf(value syntax.Node) (htmltext.Span, bool) {
	if first := value.Expr(0); value.Kind() == syntax.Binary && value.Child(syntax.Plus).Exists() && strings.ContainsAny(first.Text(), "?#") {
		value = first
	}
	content := htmltext.Span{Start: value.Start(), End: value.End()}
	switch text := value.Text(); {
	case value.Kind() == syntax.Word:
		return content, true
	case value.Kind() != syntax.String || len(text) < 3 || text[0] != text[len(text)-1]:
		return content, false
	}
	return htmltext.Span{Start: content.Start + 1, End: content.End - 1}, true
}
