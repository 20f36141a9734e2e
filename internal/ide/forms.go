package ide

// This file finds the request fields that a site's forms and links send.

import (
	"context"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// An input is a form control, or a parameter in a link.
type input struct {
	Location
	name   string // as written, with any dots
	target string // the path in the form's action or the link; "" for the same page
}

var formInputs sourceCache[[]input]

// siteInputs returns the inputs that are sent to a page, and all the others.
func siteInputs(ctx context.Context, p *page) (own, others []input) {
	read := map[string]bool{}
	for tree := range p.Root.WithIncludes() {
		read[tree.Name()] = true
	}
	all := gather(ctx, p.snap, &formInputs, siteFiles(p.snap), func(src *syntax.Source) []input {
		return inputsIn(openPage(ctx, p.snap, src.Name()))
	})
	for _, in := range all {
		if in.target == "" && read[in.File] || p.snap.LeadsTo(in.File, in.target, p.Root.Name()) {
			own = append(own, in)
		} else {
			others = append(others, in)
		}
	}
	return own, others
}

// inputsFor returns the inputs that fill a field of ff: those sent to its page, if there are any.
func inputsFor(ctx context.Context, field occurrence) (places []Location) {
	root, trail := flow.RootOf(field.up().node())
	if flow.GlobalName(root) != "ff" {
		return nil
	}
	own, others := siteInputs(ctx, field.page)
	for _, inputs := range [][]input{own, others} {
		for _, in := range inputs {
			if strings.HasPrefix("."+syntax.Fold(in.name)+".", trail+".") {
				places = append(places, in.Location)
			}
		}
		if len(places) > 0 {
			break
		}
	}
	return places
}

var (
	controls       = []string{"input", "select", "textarea", "button"}
	queryParameter = regexp.MustCompile(`(?:[^<]\?|^\?|&amp;|&)([\pL_][\pL\d_.$-]*)=`)
)

func inputsIn(p *page) (inputs []input) {
	tree := p.Root
	text, action := tree.Text(), ""
	var forms []input // each with its action as target, from its start to its end
	for _, tag := range htmltext.Scan(tree).Tags {
		name := strings.ToLower(tag.Name)
		switch {
		case name == "form" && tag.Closing && len(forms) > 0:
			forms[len(forms)-1].End, action = tag.End, ""
		case name == "form" && !tag.Closing:
			action = ""
			if attr := tag.Attr("action"); attr != nil {
				action = urlPath(text[attr.Value.Start:attr.Value.End])
			}
			forms = append(forms, input{Location: Location{Span: Span{tag.Start, len(text)}}, target: action})
		case slices.Contains(controls, name):
			if attr := tag.Attr("name"); attr != nil && !attr.Dynamic && attr.Value.Start < attr.Value.End {
				inputs = append(inputs, newInput(tree, Span(attr.Value), action))
			}
		}
		for _, attr := range tag.Attrs {
			if strings.EqualFold(attr.Name, "href") || strings.EqualFold(attr.Name, "action") || strings.EqualFold(attr.Name, "src") {
				inputs = append(inputs, linkInputs(tree, Span(attr.Value))...)
			}
		}
	}
	return append(inputs, calledInputs(p, forms)...)
}

func newInput(tree *syntax.Tree, name Span, target string) input {
	return input{Location{tree.Name(), name}, tree.Text()[name.Start:name.End], target}
}

// urlPath returns what stands before a URL's query, or "" if heitml prints that.
func urlPath(url string) string {
	if end := strings.IndexAny(url, "?#<"); end >= 0 {
		return url[:end]
	}
	return url
}

func linkInputs(tree *syntax.Tree, value Span) (inputs []input) {
	url := tree.Text()[value.Start:value.End]
	target := urlPath(url)
	mayBePage := project.IsSource(target) || path.Ext(path.Clean("/"+target)) == "" // or a folder, for its index page
	if !mayBePage || strings.Contains(target, "//") {
		return nil
	}
	for _, match := range queryParameter.FindAllStringSubmatchIndex(url, -1) {
		inputs = append(inputs, newInput(tree, Span{value.Start + match[2], value.Start + match[3]}, target))
	}
	return inputs
}

// calledInputs takes the name that is passed to a user tag for a control's if the
// tag stands in a form or redefines a control.
func calledInputs(p *page, forms []input) (inputs []input) {
	p.top().walk(func(c cursor) bool {
		n := c.node()
		if n.Kind() != syntax.Call {
			return !n.Kind().IsExpr() && n.Kind() != syntax.Include
		}
		for len(forms) > 0 && forms[0].End < n.Start() {
			forms = forms[1:]
		}
		target := ""
		if len(forms) > 0 && forms[0].touches(n.Start()) {
			target = forms[0].target
		} else if !slices.Contains(controls, syntax.Fold(n.Name())) {
			return true
		}
		value := nameArgument(c)
		if name := value.StringValue(); name != "" && strings.Contains(value.Text(), name) {
			start := value.Start() + strings.Index(value.Text(), name)
			inputs = append(inputs, newInput(p.Root, Span{start, start + len(name)}, target))
		}
		return true
	})
	return inputs
}

// nameArgument returns the value that a call passes as "name", or the zero Node.
func nameArgument(call cursor) syntax.Node {
	if s := calleeAt(call).signature; s != nil {
		for _, arg := range link.Bind(s, call.node().Child(syntax.Args)).Arguments {
			if strings.EqualFold(arg.Name, "name") || arg.Param >= 0 && s.Params[arg.Param].Key == "name" {
				return arg.Value
			}
		}
	}
	return syntax.Node{}
}
