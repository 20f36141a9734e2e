package flow

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A value is what is known of an expression or variable. The zero value is a
// variable that no path has assigned.
type value struct {
	data  *data
	class *link.Class // of the value if it is an object, where that is certain
	gap   *gap        // the paths without the variable, if it is set but not bound
	// argument is 1 + the index of the parameter whose argument this still is,
	// negated for an id parameter that has not been tested.
	argument int32
	types    builtin.Type
	// set: some path has assigned the variable. bound: no path has left it
	// undeclared. A guard can make it bound without being set.
	set, bound bool
	// fetched is set if the types are unknown because the value may be that of a
	// field, or the result of a method of an object whose class is not known.
	fetched bool
}

func ofType(t builtin.Type) value { return value{types: t, set: true, bound: true} }

func unknown(d *data) value { return value{data: d, types: builtin.Any, set: true, bound: true} }

func object(d *data) value { return value{data: d, types: builtin.Object, set: true, bound: true} }

// narrowed returns v without the types outside t. Only text and objects carry request data.
func (v value) narrowed(t builtin.Type) value {
	v.types &= t
	if !v.types.Has(builtin.String | builtin.Object) {
		v.data = nil
	}
	return v
}

func (v value) join(other value) value {
	joined := value{
		data: v.data.join(other.data), types: v.types | other.types,
		set: v.set || other.set, bound: v.bound && other.bound, fetched: v.fetched || other.fetched,
	}
	if v.argument == other.argument || min(v.argument, other.argument) < 0 {
		joined.argument = min(v.argument, other.argument)
	}
	switch {
	case v.class == other.class || !other.types.Has(builtin.Object):
		joined.class = v.class
	case !v.types.Has(builtin.Object):
		joined.class = other.class
	}
	return joined
}

// A state holds the variables at one point. Copying it is cheap.
type state struct {
	variables *trie
	route     *turn // the turns that all paths to here have taken
	dead      bool  // no path leads here
	// open is set after code that cannot be seen and may have declared anything.
	open bool
	// vague is set after a loop that was too costly to follow: any variable
	// may have been assigned anything.
	vague bool
	// printed sums up the output since the start of the method or of the innermost capture.
	printed sqltext.Shift
}

func (s *state) get(slot int) value { return s.variables.get(slot) }

func (s *state) put(slot int, v value) {
	if s.get(slot) != v {
		s.variables = s.variables.with(slot, v)
	}
}

// join returns the state where the paths to s and other meet. It equals s if other adds nothing.
func (s state) join(other state) state {
	switch {
	case other.dead:
		return s
	case s.dead:
		return other
	}
	return s.joinAt(other, &junction{mine: s.route, theirs: other.route, shared: s.route.sharedWith(other.route)})
}

func (s state) joinAt(other state, j *junction) state {
	return state{
		variables: s.variables.join(other.variables, j), route: j.shared, printed: s.printed.Or(other.printed),
		open: s.open || other.open, vague: s.vague || other.vague,
	}
}

func (s state) unreachable() state {
	s.dead = true
	return s
}

// A meeting is a point that many paths lead to. It joins them in a balanced
// order, since adding each to the sum of all before it takes quadratic time.
type meeting struct {
	sums  []state // of a power of two paths each, the largest first
	paths uint
}

func (m *meeting) add(s state) {
	if s.dead {
		return
	}
	for carry := m.paths; carry%2 == 1; carry /= 2 {
		last := len(m.sums) - 1
		s, m.sums = m.sums[last].join(s), m.sums[:last]
	}
	m.sums = append(m.sums, s)
	m.paths++
}

// with returns the join of all the paths and one more.
func (m *meeting) with(s state) state {
	for _, sum := range slices.Backward(m.sums) {
		s = sum.join(s)
	}
	return s
}

// A trie is an immutable array of values. Branches share what they do not
// change, so a join costs what they changed and not the number of variables.
type trie struct {
	values   [fanOut]value
	children [fanOut]*trie
	// isUntyped is set if untyped would change nothing. It is only a shortcut.
	isUntyped bool
}

const fanOut = 4

func (t *trie) get(i int) value {
	for ; t != nil; t, i = t.children[i%fanOut], i/fanOut-1 {
		if i < fanOut {
			return t.values[i]
		}
	}
	return value{}
}

func (t *trie) node() trie {
	if t == nil {
		return trie{}
	}
	return trie{values: t.values, children: t.children}
}

func (t *trie) with(i int, v value) *trie {
	changed := t.node()
	if i < fanOut {
		changed.values[i] = v
	} else {
		changed.children[i%fanOut] = changed.children[i%fanOut].with(i/fanOut-1, v)
	}
	return &changed
}

func (t *trie) join(other *trie, j *junction) *trie {
	if t == other {
		return t
	}
	joined, theirs := t.node(), other.node()
	for i := range fanOut {
		if mine := joined.values[i]; mine != theirs.values[i] {
			both := mine.join(theirs.values[i])
			if both.set && !both.bound {
				both.gap = j.gapOf(mine, theirs.values[i])
			}
			joined.values[i] = both
		}
		joined.children[i] = joined.children[i].join(theirs.children[i], j)
	}
	switch joined {
	case t.node():
		return t
	case theirs:
		return other
	}
	return new(joined)
}

// untyped returns t with every assigned variable of unknown type.
func (t *trie) untyped() *trie {
	if t == nil || t.isUntyped {
		return t
	}
	changed := t.node()
	for i := range fanOut {
		if v := &changed.values[i]; v.set {
			v.types, v.class, v.argument = builtin.Any, nil, 0
		}
		changed.children[i] = changed.children[i].untyped()
	}
	changed.isUntyped = true
	return &changed
}
