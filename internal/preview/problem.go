package preview

// This file says in the notice what is wrong with a page.

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// problem returns the notice for a view's last run, or nil if all is well.
func (d *reporter) problem(v view) *problem {
	r := v.last
	if r.failure() == nil {
		return nil
	}
	p := &problem{Title: "Incomplete page"}
	if r.result.Err != nil {
		p = d.failure(r.result.Err)
	}
	p.Message = d.relative(p.Message)
	if v.shown == v.whole && errors.Is(r.result.Err, interp.ErrSyntax) {
		return p // a half-typed tag; each keystroke would work out the offers anew
	}
	for _, missing := range r.result.Lacks {
		p.Lacks = append(p.Lacks, d.lack(missing))
	}
	if e, ok := errors.AsType[*interp.Error](r.result.Err); ok && r.missingField != "" {
		p.Title, p.Message = "Missing form field", fmt.Sprintf("The page reads ff.%s, which this request does not have.", r.missingField)
		p.Wanted, p.Stack = d.server.wantedFields(d.snap, v, e), nil
	}
	switch {
	case r.result.Err == nil:
		p.Partial = "The page ran without what it lacks."
	case v.shown == v.whole, v.shown.text == "":
		return p
	default:
		p.Partial = "The page is shown up to the error."
	}
	if len(r.result.Effects) > 0 && !r.hadEffect() {
		p.Partial += " No effect was carried out."
	}
	return p
}

// hint explains a blank page that is meant to be included. Others may be blank on purpose, as a spare frame is.
func (d *reporter) hint(v view) string {
	if v.last.failure() != nil || strings.TrimSpace(v.shown.text) != "" {
		return ""
	}
	page := PageOf(d.snap, v.request.Page)
	if page == v.request.Page {
		return ""
	}
	return fmt.Sprintf("%s prints nothing by itself; %s includes it.", d.display(v.request.Page), d.display(page))
}

func (d *reporter) lack(missing host.Lack) lack {
	at, message := missing.At, d.relative(missing.Message)
	switch missing.Kind {
	case host.LacksInclude:
		at = includePlace(d.snap, missing)
	case host.LacksTable:
		message = fmt.Sprintf("there is no table %q, so its queries find no rows", missing.Name)
	case host.LacksDatabase:
		message += "; its queries find no rows"
	}
	return lack{sentence(errors.New(message)), d.place(at)}
}

// includePlace returns the static include of that name or else the file's first dynamic one.
func includePlace(snap *project.Snapshot, missing host.Lack) interp.Place {
	tree := snap.Page(missing.From)
	if tree == nil {
		return interp.Place{}
	}
	var static, dynamic syntax.Node
	tree.Root().Walk(func(n syntax.Node) bool {
		switch {
		case n.Kind() == syntax.Include && n.Expr(0).StringValue() == missing.Name:
			static = cmp.Or(static, n)
		case n.Kind() == syntax.IncludeBlock:
			dynamic = cmp.Or(dynamic, n)
		}
		return !static.Exists()
	})
	n := cmp.Or(static, dynamic)
	return interp.Place{Source: tree.Source(), Start: n.Start(), End: n.End()}
}

// relative names the files in a message from the site's root.
func (d *reporter) relative(message string) string {
	root := d.snap.Root()
	if filepath.Dir(root) == root {
		return message
	}
	return strings.ReplaceAll(message, root+string(filepath.Separator), "")
}

func (d *reporter) failure(err error) *problem {
	if e, ok := errors.AsType[*interp.Error](err); ok {
		return d.pageProblem(e)
	}
	if e, ok := errors.AsType[*project.ConfigError](err); ok {
		p := &problem{Title: "Configuration error", Message: e.Message}
		if file, err := d.snap.File(e.Path); err == nil {
			// No excerpt: the line may hold a password.
			p.Place = d.place(interp.Place{Source: file.Source, Start: e.Start, End: e.End})
		}
		return p
	}
	return &problem{Title: "Cannot show the page", Message: err.Error()}
}

func (d *reporter) pageProblem(e *interp.Error) *problem {
	p := &problem{Title: "Runtime error", Message: shorten(e.Message), Place: d.place(e.At), Excerpt: d.excerpt(e.At)}
	switch {
	case errors.Is(e, interp.ErrSyntax):
		p.Title = "Syntax error"
	case errors.Is(e, interp.ErrLimit):
		p.Title = "Page stopped"
	}
	if e.SQL != "" && !strings.Contains(e.Message, e.SQL) {
		p.SQL = shorten(e.SQL)
	}
	for _, f := range e.Stack {
		name := "page"
		if f.Name != "" {
			name = "<" + f.Name + ">"
		}
		p.Stack = append(p.Stack, frame{name, d.place(f.At), variables(f.Variables)})
		if f.Omitted > 0 {
			p.Stack = append(p.Stack, frame{Name: fmt.Sprintf("… %d more calls", f.Omitted)})
		}
	}
	if len(e.Globals) > 0 {
		p.Stack = append(p.Stack, frame{Name: "globals", Variables: variables(e.Globals)})
	}
	return p
}

func variables(list []interp.Variable) []pair {
	pairs := make([]pair, len(list))
	for i, v := range list {
		pairs[i] = pair(v)
	}
	return pairs
}
