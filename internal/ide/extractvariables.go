package ide

// This file decides how each variable of a selection crosses into the new def.
//
// A variable can be undeclared and a parameter cannot: it is null instead. So a
// variable that may be undeclared crosses only where nothing can tell the two apart.

import (
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

// A parameter is a variable as the new def and its call write it.
type parameter struct{ formal, actual string }

// A usage is what a selection does with one variable. Each flag holds if it
// holds in any page.
type usage struct {
	name      string
	assigned  bool
	needed    bool // a value from before the selection may be read in it
	usedLater bool
	// maybeUndeclared holds at the start of the selection, staysUndeclared at its end.
	maybeUndeclared, staysUndeclared bool
	tellsFromNull                    bool // a use in it behaves differently if it is undeclared
}

func (u *usage) merge(other usage) {
	u.assigned = u.assigned || other.assigned
	u.needed = u.needed || other.needed
	u.usedLater = u.usedLater || other.usedLater
	u.maybeUndeclared = u.maybeUndeclared || other.maybeUndeclared
	u.staysUndeclared = u.staysUndeclared || other.staysUndeclared
	u.tellsFromNull = u.tellsFromNull || other.tellsFromNull
}

// parametersFor returns the inputs, then the outputs, each in the order of first use.
func parametersFor(ctx context.Context, selections []*selection) ([]parameter, error) {
	usages, err := mergedUsages(ctx, selections)
	if err != nil {
		return nil, err
	}
	var inputs, outputs []parameter
	for _, u := range usages {
		switch isOutput := u.assigned && u.usedLater; {
		case !isOutput && !u.needed: // a local of the new def
		case u.maybeUndeclared && u.tellsFromNull:
			return nil, refuse("%s may be undeclared where the selection starts, which a parameter cannot be", u.name)
		case isOutput && u.staysUndeclared:
			return nil, refuse("the selection does not always assign %s, which is used later; as an output parameter it would become null", u.name)
		case isOutput:
			outputs = append(outputs, parameter{"*" + u.name, u.name})
		case u.maybeUndeclared && slices.ContainsFunc(selections, redefinesDefault):
			return nil, refuse("%s may be undeclared where the selection starts", u.name)
		case u.maybeUndeclared:
			inputs = append(inputs, parameter{u.name, "default(" + u.name + ", null)"})
		default:
			inputs = append(inputs, parameter{u.name, u.name})
		}
	}
	return append(inputs, outputs...), nil
}

func mergedUsages(ctx context.Context, selections []*selection) (usages []usage, err error) {
	byPage, err := mapAll(ctx, selections, func(s *selection) []usage {
		// Selections may share a page, and thousands of analyses must not stay in memory.
		own, p := *s, s.parent.page
		own.parent.page = newPage(ctx, p.snap, p.Program)
		return own.usages()
	})
	index := map[string]int{}
	for _, u := range slices.Concat(byPage...) {
		if i, known := index[syntax.Fold(u.name)]; known {
			usages[i].merge(u)
		} else {
			index[syntax.Fold(u.name)] = len(usages)
			usages = append(usages, u)
		}
	}
	return usages, err
}

func redefinesDefault(s *selection) bool { return len(s.parent.page.MethodsNamed("default")) > 0 }

func (s *selection) usages() (usages []usage) {
	inside := map[string][]occurrence{}
	var names []string
	s.walk(func(c cursor) bool {
		if c.kind() != syntax.Variable {
			return true
		}
		if o := occurrenceAt(c); o.sort == variableName {
			key := syntax.Fold(o.name)
			if inside[key] == nil {
				names = append(names, key)
			}
			o.cursor = o.kept()
			inside[key] = append(inside[key], o)
		}
		return false
	})
	if len(names) == 0 {
		return nil
	}
	round := s.surroundings()
	for _, key := range names {
		usages = append(usages, s.usageOf(inside[key], round))
	}
	return usages
}

// surroundings is what the rest of a frame does with its variables, by folded name.
type surroundings struct {
	method          *link.Method // nil in the page
	assigned, later map[string]bool
	allLater        bool // code that cannot be seen may follow
	inLoop          bool
	first, last     syntax.Node // statements of the selection
}

func (s *selection) surroundings() surroundings {
	frame, loop := s.parent.frame(), outermostLoop(s.parent)
	r := surroundings{method: frame.page.Method(frame.node()), assigned: map[string]bool{}, later: map[string]bool{}, inLoop: loop.exists()}
	passed := false
	frame.walkFrame(func(c cursor) bool {
		if c.node() == s.nodes[0] {
			passed = true
		}
		mayFollow := !s.holds(c) && (passed || r.inLoop && loop.holds(c))
		isMissing := c.kind() == syntax.Include && c.node().Expr(0).Exists() && c.node().IncludedName() == ""
		r.allLater = r.allLater || mayFollow && (runsCode(c.node()) || isMissing)
		if c.kind() == syntax.Variable || c.up().kind() == syntax.Param && c.kind() == syntax.Name {
			o, key := occurrenceAt(c), syntax.Fold(c.node().Text())
			r.assigned[key] = r.assigned[key] || o.role.writes()
			// A loop that does not hold the selection gives its variable a value of its own.
			binder := binderOf(o)
			isRebound := binder.exists() && !binder.holds(s.parent)
			r.later[key] = r.later[key] || mayFollow && o.role != assigns && !isRebound
		}
		return true
	})
	r.first, r.last = statementOf(s.parent), statementOf(s.parent)
	if statements := slices.DeleteFunc(slices.Clone(s.nodes), func(n syntax.Node) bool { return !n.Kind().IsStatement() }); len(statements) > 0 {
		r.first, r.last = statements[0], statements[len(statements)-1]
	}
	return r
}

func (s *selection) usageOf(uses []occurrence, r surroundings) usage {
	u := usage{name: uses[0].name}
	key, types := syntax.Fold(u.name), s.parent.page.inferred.Types()
	before, _ := types.Declared(r.first, key)
	_, after := types.Declared(r.last, key)
	mayBePassed := s.shared[key] || r.method != nil && r.method.Signature().TakesAsLocal(key)
	if before == flow.Never && (mayBePassed || s.isExpression()) {
		before = flow.Sometimes
	}
	if s.surelyReads(uses[0]) {
		before, after = flow.Always, flow.Always // or the page fails, with and without the def
	}
	isWord := !r.assigned[key] && !s.shared[key]
	for _, o := range uses {
		u.assigned = u.assigned || o.role.writes()
		u.needed = u.needed || o.role != assigns && !s.holds(binderOf(o))
		u.tellsFromNull = u.tellsFromNull || tellsFromNull(o)
		isWord = isWord && mayBeWord(o.cursor)
	}
	u.needed = u.needed && before != flow.Never && !isWord && !s.overwrites(uses)
	u.maybeUndeclared, u.staysUndeclared = before != flow.Always, after != flow.Always
	u.usedLater = r.later[key] || s.shared[key] || r.allLater || r.inLoop && u.needed
	if r.method != nil {
		param := r.method.Signature().Param(key)
		u.usedLater = u.usedLater || param != nil && param.Mode == link.Output || isTarget(r.method, key)
	}
	return u
}

// isTarget reports whether a variable follows an "@", so that output parameters are read from it.
func isTarget(m *link.Method, name string) bool {
	return slices.ContainsFunc(m.Signature().Targets, func(n syntax.Node) bool { return strings.EqualFold(n.Text(), name) })
}

// mayBeWord reports whether a variable stands for itself if it is undeclared.
func mayBeWord(c cursor) bool {
	return isBareDatabase(c) || isFormat(c) && printfmt.LookupWord(c.node().Text()) != printfmt.NoWord
}

// isUnconditional reports whether c is evaluated whenever the selection runs.
func (s *selection) isUnconditional(c cursor) bool {
	for at := range c.outward() {
		parent := at.up().node()
		switch {
		case parent == s.parent.node():
			return true
		case at.kind() == syntax.Block || at.kind() == syntax.Clause:
			return false
		case parent.Kind() == syntax.Binary && (parent.Child(syntax.And).Exists() || parent.Child(syntax.Or).Exists()) && parent.Expr(0) != at.node():
			return false
		case at.kind() == syntax.Args && guardName(at.up()) != "":
			return false
		}
	}
	return false
}

// surelyReads reports whether the selection must fail if the variable is undeclared at its first use.
func (s *selection) surelyReads(first occurrence) bool {
	return first.role == reads && guardOf(first.cursor) == "" && !mayBeWord(first.cursor) && s.isUnconditional(first.cursor)
}

// overwrites reports whether the selection assigns a variable before anything can read it.
func (s *selection) overwrites(uses []occurrence) bool {
	assignment := uses[0].up()
	if uses[0].role != assigns || assignment.kind() != syntax.Assignment && assignment.kind() != syntax.Assign {
		return false
	}
	readsItself := len(uses) > 1 && assignment.holds(uses[1].cursor)
	return !readsItself && s.isUnconditional(assignment)
}

// tellsFromNull reports whether a use may find the variable undeclared and would act otherwise on null.
func tellsFromNull(o occurrence) bool {
	if o.role != reads {
		return false
	}
	if guard := guardOf(o.cursor); guard != "" {
		// In isnull(x.y), a missing x counts as null, while a null x has no fields.
		return guard == "isdecl" || link.Unparen(placeRound(o.cursor).node()) != o.node()
	}
	statement := statementOf(o.cursor)
	before, _ := o.page.inferred.Types().Declared(statement, o.name)
	return before != flow.Always
}

// placeRound returns the longest chain of fields and indexes that starts with c.
func placeRound(c cursor) cursor {
	for parent := c.up(); parent.node().Expr(0) == c.node(); parent = c.up() {
		if kind := parent.kind(); kind != syntax.Paren && kind != syntax.Field && kind != syntax.Index {
			break
		}
		c = parent
	}
	return c
}

// guardOf returns the name of the function, or "D" for the format, that lets a variable be undeclared.
func guardOf(variable cursor) string {
	place := placeRound(variable)
	switch parent := place.up(); parent.kind() {
	case syntax.Arg:
		return guardName(parent.up().up())
	case syntax.Print:
		format := parent.node().Expr(1)
		if spec, _ := printfmt.Parse(format.StringValue()); spec.Default && format != place.node() {
			return "D"
		}
	}
	return ""
}

// guardName returns the name of the built-in that a call is of, if it takes undeclared variables.
func guardName(call cursor) string {
	if entry := calleeAt(call).entry; entry != nil && len(entry.Params) > 0 && entry.Params[0].Mode == builtin.Guarded {
		return entry.Name
	}
	return ""
}
