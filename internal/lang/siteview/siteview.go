// Package siteview hands a check what only a whole site on disk can tell it.
// A view travels in the context of the check, so that its types stay out of
// the public options of package analysis.
package siteview

import (
	"context"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/sqlcheck"
	"github.com/heitml-tools/heitml/internal/lang/weblink"
)

// A View is the site round the pages that are checked. Each field may be nil.
type View struct {
	// Files serves the rules that look into other pages. Without it, the checked pages are all that are known.
	Files Files
	// Links serves the rules on links and forms, which find nothing without it.
	Links weblink.Site
	// Databases serves the rules on SQL and rows. Without it no table is known.
	Databases sqlcheck.Databases
}

// Files are those of a site.
type Files interface {
	flow.Files
	// Pages returns the names of the files that no other includes.
	Pages() []string
}

type key struct{}

// With returns a context that carries the view.
func With(ctx context.Context, view View) context.Context {
	return context.WithValue(ctx, key{}, view)
}

// From returns the view that ctx carries, or the zero View.
func From(ctx context.Context) View {
	view, _ := ctx.Value(key{}).(View)
	return view
}
