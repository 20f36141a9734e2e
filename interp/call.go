package interp

// This file compiles calls: it finds the method and the object it runs on.

import (
	"strconv"
	"sync/atomic"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// A callSite is a call in the source. Which method it reaches can depend on the
// object's class, so it has a plan for each.
type callSite struct {
	at      *Place
	name    string
	argList syntax.Node
	args    []argument
	weight  int  // the closures between the caller's start and the callee's
	content stmt // nil unless the callee must be an environment

	// subclass is the class of the object made, if the content defines methods.
	subclass *value.Class

	// written is the plan for the method that the name means in the text, if any.
	written *plan
	recent  atomic.Pointer[dispatch]
}

// A dispatch is the plan for the objects of one class.
type dispatch struct {
	class *value.Class
	plan  *plan
}

type argument struct {
	at     *Place
	name   *value.Name // the keyword, or nil
	value  expr
	target *target // nil unless it can be assigned
}

// callOverhead is the weight of the interpreter's own functions in a call.
const callOverhead = 4

func (c *compiler) callSite(at *Place, name string, argList syntax.Node) *callSite {
	site := &callSite{at: at, name: name, argList: argList, weight: c.depth + callOverhead}
	c.depth += callOverhead
	for n := range argList.All(syntax.Arg) {
		site.args = append(site.args, c.argument(n))
	}
	c.depth -= callOverhead
	return site
}

func (c *compiler) argument(n syntax.Node) argument {
	arg, given := argument{at: c.place(n)}, n.Expr(0)
	if n.Name() != "" {
		arg.name = c.name(n.Name())
	}
	place := link.Place(given)
	switch {
	case !given.Exists():
		arg.value = constant(value.Constant(n.Name()))
	case !place.Exists():
		arg.value = c.expr(given)
	case isIdle(place, maxIdleDepth):
		arg.value, arg.target = c.expr(place), c.target(place)
	default: // compiling it twice would be exponential in the nesting of calls
		t := c.target(place)
		arg.target, arg.value = t, func(f *frame) value.Value {
			r := t.find(f, false)
			return r.mustLoad()
		}
	}
	if c.faults != nil {
		arg.value = partialArgument(given, arg.value)
	}
	return arg
}

func (c *compiler) tagCall(n syntax.Node) stmt {
	def, holder := c.visible.Resolve(n)
	if def == nil {
		return discard(failure(c.header(n), "the tag %s is not defined here", n.Name()))
	}
	site := c.callSite(c.header(n), n.Name(), n.Child(syntax.Args))
	if def.Timing != link.InPlace {
		site.content = c.detachedContent(n, def.Timing)
	} else if def.IsEnv() || n.Body().Exists() {
		c.content(site, n)
		site.content = c.calledContent(n, n.Name(), site.content)
	}
	site.written = site.plan(c.unit, def)
	receiver := c.receiver(site.at, holder)
	if receiver == nil {
		return func(f *frame) flow {
			_, how := site.onPage(f).run(f, f.m.pageSelf)
			return how
		}
	}
	return func(f *frame) flow {
		this := receiver(f)
		_, how := site.on(f, this).run(f, this)
		return how
	}
}

// content compiles the content of the environment call n.
func (c *compiler) content(site *callSite, n syntax.Node) {
	outer, inside := c.visible, c.linked.Inside(c.visible, n)
	if inside == outer {
		site.content = c.block(n.Body())
		return
	}
	if inside.Class.Definition == nil {
		site.subclass = c.newClass(inside.Class.Name, inside.Class)
	}
	slot := c.instanceSlot(inside)
	c.visible = inside
	content := c.block(n.Body())
	c.visible = outer
	site.content = func(f *frame) flow {
		f.vars[slot] = f.m.enclosing.Value()
		return content(f)
	}
}

// instanceSlot returns the hidden local that holds the object whose call has
// the given content, one of those around the node at hand.
func (c *compiler) instanceSlot(content *link.Scope) int {
	level := 0
	for s := content; s != c.home; s = s.Outer {
		level++
	}
	return c.scope.slot(c.name(hiddenMark + strconv.Itoa(level)))
}

// hiddenMark starts the name of a local that only the interpreter uses.
const hiddenMark = "#"

// receiver compiles the object on which a method of the scope holder runs. It
// returns nil for the page's own methods.
func (c *compiler) receiver(at *Place, holder *link.Scope) func(*frame) *value.Object {
	switch {
	case holder.Outer == nil:
		return nil
	case holder == c.home:
		return func(f *frame) *value.Object { return f.this }
	}
	for s := c.visible; s != c.home; s = s.Outer {
		if s == holder {
			slot := c.instanceSlot(holder)
			return func(f *frame) *value.Object {
				if o := f.vars[slot].Object(); o != nil {
					return o
				}
				return f.outerObject(at, holder.Class)
			}
		}
	}
	return func(f *frame) *value.Object { return f.outerObject(at, holder.Class) }
}

// outerObject returns the nearest object of the wanted class among the parents
// and creators of this: a nested class or a hook calls a method from around it.
func (f *frame) outerObject(at *Place, wanted *link.Class) *value.Object {
	seen := map[*value.Object]bool{nil: true}
	for queue := []*value.Object{f.this.Parent, f.this.Creator}; len(queue) > 0; queue = queue[1:] {
		o := queue[0]
		if seen[o] {
			continue
		}
		if class, ok := classOf(o); ok && class.Is(wanted) {
			return o
		}
		seen[o] = true
		queue = append(queue, o.Parent, o.Creator)
	}
	f.fail(at, "this is a method of %s, and there is no such object here to run it on", wanted.Name)
	return nil
}

func (c *compiler) functionCall(n syntax.Node) expr {
	if !n.Child(syntax.Name).Exists() {
		return resultOf(c.objectCall(n, nil))
	}
	if def, _ := c.visible.Resolve(n); def != nil {
		return c.namedCall(n)
	}
	if entry := builtin.LookupFunction(n.Name()); entry != nil {
		return c.builtinCall(n, entry)
	}
	return c.namedCall(n)
}

// An invocation runs a call and returns its result and how its content ended.
type invocation func(*frame) (value.Value, flow)

//go:noinline
func resultOf(call invocation) expr {
	return func(f *frame) value.Value {
		result, _ := call(f)
		return result
	}
}

func (c *compiler) namedCall(n syntax.Node) expr {
	site, receiver := c.namedSite(n, nil)
	if receiver != nil {
		return resultOf(site.through(receiver))
	}
	if p := site.written; p != nil && p.isDirect() {
		return p.directFunction()
	}
	return resultOf(site.through(nil))
}

// namedSite compiles name(arguments). A name that the text does not define may
// yet come from dynamic code.
func (c *compiler) namedSite(n syntax.Node, content stmt) (*callSite, func(*frame) *value.Object) {
	site := c.callSite(c.place(n), n.Name(), n.Child(syntax.Args))
	site.content = content
	def, holder := c.visible.Resolve(n)
	if def == nil {
		return site, func(f *frame) *value.Object { return f.m.pageSelf }
	}
	site.written = site.plan(c.unit, def)
	return site, c.receiver(site.at, holder)
}

//go:noinline
func (site *callSite) through(receiver func(*frame) *value.Object) invocation {
	if receiver == nil {
		return func(f *frame) (value.Value, flow) { return site.onPage(f).run(f, f.m.pageSelf) }
	}
	return func(f *frame) (value.Value, flow) {
		this := receiver(f)
		return site.on(f, this).run(f, this)
	}
}

// objectCall compiles o.name(arguments) or o[name](arguments).
func (c *compiler) objectCall(n syntax.Node, content stmt) invocation {
	callee := n.Expr(0)
	site := c.callSite(c.place(n), callee.Name(), n.Child(syntax.Args))
	site.content = content
	owner := c.expr(callee.Expr(0))
	receiver := func(f *frame) *value.Object {
		v := owner(f)
		if !v.IsObject() {
			f.typeError(site.at, "%s has no methods; only objects do", describe(v))
		}
		return v.Object()
	}
	if callee.Kind() == syntax.Field {
		return site.through(receiver)
	}
	key := c.operand(callee.Expr(1))
	return func(f *frame) (value.Value, flow) {
		this := receiver(f)
		name := key.after(f, this.Value())
		if !name.IsString() {
			f.typeError(site.at, "the name of a method must be a string, not %s", describe(name))
		}
		return site.lookup(f, this, name.Text()).run(f, this)
	}
}

func (c *compiler) callEnv(n syntax.Node) stmt {
	target, content := n.Expr(0), c.block(n.Body())
	content = c.calledContent(n, "callenv", content)
	var call invocation
	if target.Child(syntax.Name).Exists() {
		site, receiver := c.namedSite(target, content)
		call = site.through(receiver)
	} else {
		call = c.objectCall(target, content)
	}
	return func(f *frame) flow {
		_, how := call(f)
		return how
	}
}

// onPage returns the plan for a method of the page.
func (site *callSite) onPage(f *frame) *plan {
	if f.m.redefined {
		return site.on(f, f.m.pageSelf)
	}
	return site.written
}

// on returns the plan for the object this.
func (site *callSite) on(f *frame, this *value.Object) *plan {
	recent := site.recent.Load()
	if recent == nil || recent.class != this.Class {
		key := dispatchKey{site, this.Class}
		if recent = f.m.dispatches[key]; recent == nil {
			recent = &dispatch{this.Class, site.lookup(f, this, site.name)}
			f.m.dispatches[key] = recent
		}
		site.recent.Store(recent)
	}
	return recent.plan
}

type dispatchKey struct {
	site  *callSite
	class *value.Class
}

func (site *callSite) lookup(f *frame, this *value.Object, name string) *plan {
	class, defined := classOf(this)
	if defined {
		if def := class.Lookup(name); def != nil {
			return site.plan(class.unit, def)
		}
	}
	switch {
	case site.written != nil:
	case this == f.m.pageSelf:
		f.failWith(site.at, errUnknownName, "the function %s is not defined; an include may be missing", name)
	case this.Class == nil:
		f.fail(site.at, "the object has no method %s: no class made it", name)
	case !defined:
		f.fail(site.at, "the object's class %s is not defined in this page, so it has no method %s", this.Class.Name, name)
	default:
		f.failWith(site.at, errUnknownName, "the class %s has no method %s", this.Class.Name, name)
	}
	return site.written
}
