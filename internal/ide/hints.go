package ide

import (
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A Hint names the parameter of the positional argument that starts at Offset.
type Hint struct {
	Offset int
	Label  string // such as "title:"; an editor pads it on the right
}

// InlayHints returns the hints within a span of a file, in order.
func InlayHints(ctx context.Context, snap *project.Snapshot, file string, within Span) ([]Hint, error) {
	root := firstReading(ctx, snap, file)
	if !root.exists() {
		return nil, ctx.Err()
	}
	var hints []Hint
	root.walk(func(c cursor) bool {
		n := c.node()
		if n.End() < within.Start || within.End < n.Start() || n.Kind() == syntax.Include {
			return false
		}
		if n.Kind() == syntax.Args && n.Child(syntax.Arg).Exists() && ctx.Err() == nil {
			hints = append(hints, hintsFor(c.up())...)
		}
		return true
	})
	hints = slices.DeleteFunc(hints, func(h Hint) bool { return !within.touches(h.Offset) })
	slices.SortFunc(hints, func(a, b Hint) int { return a.Offset - b.Offset })
	return hints, ctx.Err()
}

func hintsFor(call cursor) (hints []Hint) {
	args := call.node().Child(syntax.Args)
	add := func(value syntax.Node, marks, name string) {
		if !saysName(value, name) || marks != "" {
			hints = append(hints, Hint{value.Start(), marks + name + ":"})
		}
	}
	switch to := calleeAt(call); {
	case to.ambiguous:
	case call.kind() == syntax.FuncCall && to.method != nil && len(to.signature.Params) == 1 && to.signature.Params[0].Mode == link.Input:
		// The only argument of a function explains itself.
	case to.signature != nil:
		for _, arg := range link.Bind(to.signature, args).Arguments {
			if arg.Name == "" && arg.Param >= 0 {
				param := to.signature.Params[arg.Param]
				add(arg.Value, [...]string{link.Input: "", link.Output: "*", link.ID: "**"}[param.Mode], param.Name)
			}
		}
	case to.entry != nil && !to.entry.GuessedSignature:
		values := slices.Collect(args.All(syntax.Arg))
		params, fits := to.entry.ParamsFor(len(values))
		// So does a list of like arguments.
		if !fits || len(params) < 2 || params[len(params)-1].Variadic {
			return nil
		}
		for i, value := range values {
			add(value.Expr(0), "", params[i].Name)
		}
	}
	return hints
}

// saysName reports whether an argument is a variable or field of the parameter's name.
func saysName(value syntax.Node, name string) bool {
	if field, ok := memberName(value); ok {
		return strings.EqualFold(field, name)
	}
	return strings.EqualFold(value.Text(), name)
}
