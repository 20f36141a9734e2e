package interp

// This file runs code that is known only at run time: a dynamic include, or text
// in the heitml format. It is read as if it stood at the end of the page.

import (
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

const (
	maxDynamicDepth    = 100
	maxRememberedFiles = 1000
	maxCachedBytes     = 16 << 20

	// treeBytesPerByte estimates the syntax tree of text that is dense with tags.
	treeBytesPerByte = 24

	// definitionSize is what a unit that defines something takes for each
	// definition before it, in the tables that it copies.
	definitionSize = 150
)

type dynamicState struct {
	// context is the last unit that defined something: the page, at first.
	context     *unit
	definitions int // top-level names in context
	contextSize int

	// version counts the different pieces of code that have defined something.
	// Each can change how all later code is read; running one again cannot.
	version int
	seen    map[codeKey]bool

	files     map[codeKey]*syntax.Source
	cache     map[codeKey]cachedUnit
	cacheSize int

	depth       int
	runningSize int
}

// A codeKey is a text or include name with the tag that has it, or a file's
// own name without.
type codeKey struct {
	site *dynamicSite
	text string
}

type cachedUnit struct {
	*unit
	version int
}

func (d *dynamicState) start(page *unit) {
	d.context, d.definitions = page, len(page.linked.Methods)
	d.seen, d.files = map[codeKey]bool{}, map[codeKey]*syntax.Source{}
}

func (d *dynamicState) size() int { return d.contextSize + d.cacheSize + d.runningSize }

// A dynamicSite is a tag that runs dynamic code.
type dynamicSite struct {
	at     *Place
	weight int
}

func (c *compiler) dynamicSite(at *Place) *dynamicSite {
	return &dynamicSite{at, c.depth + 2*callOverhead}
}

func (c *compiler) dynamicInclude(n syntax.Node) stmt {
	site := c.dynamicSite(c.header(n))
	return c.enclosing(site.at, c.capturing(n, func(f *frame, text value.Value) flow {
		name := strings.TrimSpace(text.Text())
		src := site.load(f, name)
		if src == nil {
			f.m.lacksInclude = true
			return proceed
		}
		return site.run(f, f.m.dynamicUnit(codeKey{text: src.Name()}, src, nil))
	}))
}

// load asks the loader for a file, once for each name however often the tag runs.
// In a partial program a missing file is nil.
func (site *dynamicSite) load(f *frame, name string) *syntax.Source {
	m, key := f.m, codeKey{site, name}
	if src := m.dynamic.files[key]; src != nil {
		return src
	}
	if m.opts.Loader == nil {
		f.fail(site.at, "cannot include %q: this page has no files to include from", name)
	}
	src, err := m.opts.Loader.Load(site.at.Source.Name(), name)
	if err != nil && m.program.partial {
		return nil
	}
	if err != nil {
		f.failWith(site.at, err, "%v", err)
	}
	if len(m.dynamic.files) < maxRememberedFiles {
		m.dynamic.files[key] = src
	}
	return src
}

func (site *dynamicSite) runText(f *frame, text string) flow {
	f.mark(site.at)
	if len(text) > source.MaxSize {
		f.failWith(site.at, ErrLimit, "the text to run as heitml is %v", source.ErrTooLarge)
	}
	// The name lets includes in the text be found beside the file that runs it.
	src := syntax.NewSource(site.at.Source.Name()+" (heitml format)", text)
	return site.run(f, f.m.dynamicUnit(codeKey{site, text}, src, site.at))
}

// dynamicUnit returns src compiled after all definitions so far.
func (m *machine) dynamicUnit(key codeKey, src *syntax.Source, origin *Place) *unit {
	d := &m.dynamic
	if cached, ok := d.cache[key]; ok && cached.version == d.version && d.context.keepsDefinitionsOf(cached.unit) {
		return cached.unit
	}
	var u *unit
	if origin == nil {
		u = m.includedUnit(src)
	} else {
		u = m.compileDynamic(src, origin, m.opts.Loader)
	}
	if d.cache == nil || d.cacheSize > maxCachedBytes {
		d.cache, d.cacheSize = map[codeKey]cachedUnit{}, 0
		clear(m.dispatches) // they refer to the units
	}
	d.cache[key] = cachedUnit{u, d.version}
	d.cacheSize += u.size
	if u.linked.Root.Root().HasDefinitions() {
		m.extendContext(key, u)
	}
	return u
}

func (m *machine) compileDynamic(src *syntax.Source, origin *Place, loader syntax.Loader) *unit {
	context := m.dynamic.context
	m.heap.Charge(treeBytesPerByte * len(src.Text()))
	tree := context.linked.Root.Continue(src, loader)
	var found *faults
	err := firstSyntaxError(tree)
	if m.program.partial {
		found = faultsOf(tree, m.lacksInclude)
		err = found.mistake
	}
	if err != nil {
		if origin != nil && err.At.Source == src {
			err.Message = fmt.Sprintf("in the text run as heitml, at %d:%d: %s", err.Line, err.Column, err.Message)
			err.At = *origin
		}
		panic(err)
	}
	c := compiler{unit: newUnit(context.linked.Continue(tree), context, context.variant), origin: origin}
	c.faults = found
	c.transient = origin != nil || context.transient
	c.size = len(src.Text())
	c.grow = func() {
		m.heap.Charge(nodeSize)
		m.dynamic.runningSize += nodeSize
	}
	running := m.dynamic.runningSize
	c.compileUnit()
	m.dynamic.runningSize = running
	return c.unit
}

// keepsDefinitionsOf reports whether nothing up to u has redefined a method of earlier.
func (u *unit) keepsDefinitionsOf(earlier *unit) bool {
	for _, def := range earlier.linked.Methods {
		if def.Owner == earlier.linked.Top.Class && u.linked.Top.Class.Lookup(def.Key) != def.Final() {
			return false
		}
	}
	return true
}

// extendContext makes the definitions of u those of the page from now on.
func (m *machine) extendContext(key codeKey, u *unit) {
	d := &m.dynamic
	for _, def := range u.linked.Methods {
		switch {
		case def.Owner != u.linked.Top.Class:
		case d.context.linked.Top.Class.Lookup(def.Key) != nil:
			m.redefined = true
		default:
			d.definitions++
		}
	}
	if !d.seen[key] {
		d.seen[key] = true
		d.version++
	}
	size := u.size + d.definitions*definitionSize
	m.heap.Charge(size)
	d.context = u
	d.contextSize += size
	m.pageSelf.Class = u.pageClass
}

// run runs u with the variables of f. They are copied into slots and back, which
// nothing can notice: no code of f's own runs in between.
func (site *dynamicSite) run(f *frame, u *unit) flow {
	m, d := f.m, &f.m.dynamic
	d.depth++
	if d.depth > maxDynamicDepth {
		f.failWith(site.at, ErrLimit, "includes and text run as heitml are nested deeper than the limit of %d", maxDynamicDepth)
	}
	d.runningSize += u.size
	f.runFirst(u)
	g := f.push(&u.main.scope, site.at)
	g.this, g.dynamic = f.this, true
	for slot, name := range g.scope.names {
		g.vars[slot] = f.variable(name)
	}
	f.enter(site.at, site.weight)
	how := u.main.body(g)
	f.mark(site.at)
	for slot, name := range g.scope.names {
		if v := g.vars[slot]; !v.IsUnset() && !isHidden(name) {
			f.setVariable(name, v)
		}
	}
	if how == returning {
		f.result = g.result
	}
	g.dynamic = false
	m.leave(g, site.weight)
	d.depth--
	d.runningSize -= u.size
	return how
}

func isHidden(name *value.Name) bool { return strings.HasPrefix(name.Key(), hiddenMark) }
