package ide

// This file finds the request fields that a site's forms and links send.

import (
	"context"
	"path"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/weblink"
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

func inputsIn(p *page) (inputs []input) {
	for _, request := range weblink.Read(p.Program, p.Root, htmltext.Scan(p.Root)).Requests {
		target := request.Target.Path
		if !request.IsForm && !mayBePage(target) {
			continue
		}
		for _, field := range request.Fields {
			inputs = append(inputs, input{Location{p.Root.Name(), Span(field.Span)}, field.Name, target})
		}
	}
	return inputs
}

// mayBePage takes a folder for its index page.
func mayBePage(target string) bool {
	return !strings.Contains(target, "//") && (project.IsSource(target) || path.Ext(path.Clean("/"+target)) == "")
}
