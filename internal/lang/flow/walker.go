package flow

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A walker follows the statements of one frame.
type walker struct {
	*Analysis
	*Frame
	summary *summary // nil for the page
	basis   *basis   // nil once the walk cannot serve another page
	slots   map[string]int
	scope   *link.Scope
	state   state
	history history
	checks  []check
	aliases []alias
	records map[int]*freshRecord

	breaks        *meeting // where the paths that break out end; nil outside loops
	destination   destination
	leftInSession *data // by the paths that have ended the page
	captured      *data // what has been printed into the innermost assign

	// branches counts the constructs around this point that may skip it, and
	// never drops to 0 again after a return or break.
	branches int
	// counting counts the for and while loops around this point.
	counting int
	// repeats counts all that may run this point more than once.
	repeats int
	// testsTypes is set once the frame has asked for the type of a value.
	testsTypes bool
	// quiet is set in a header with a syntax error, which explains all else there.
	quiet bool
	// storing is set in the value of an assignment.
	storing bool
	// includes lists the dynamic includes so far. isBlind is set after any other code that cannot be seen.
	includes []syntax.Node
	isBlind  bool
	// inDeadCode is set within a span that is already recorded as unreachable.
	inDeadCode bool
}

// These slots come first in every frame.
const (
	glSlot = iota
	ffSlot
	seSlot
	pageSlot
	thisSlot
	contentSlot // is assigned by defbody
	extrasSlot  // holds the arguments admitted by "..."
	firstLocalSlot
)

func (a *Analysis) newWalker(m *link.Method, scope *link.Scope) *walker {
	w := &walker{
		Analysis: a, Frame: &Frame{Method: m, Uncalled: a.pageIsDone, Variables: make([]Variable, firstLocalSlot, 16)}, scope: scope,
		slots:       map[string]int{"gl": glSlot, "ff": ffSlot, "se": seSlot, "page": pageSlot},
		destination: toPage, state: state{variables: pageEntry},
	}
	if m != nil {
		w.destination, w.state.variables = toCaller, methodEntry
	}
	a.Frames = append(a.Frames, w.Frame)
	return w
}

// The variables at the start of the page and of a method.
var pageEntry, methodEntry = func() (page, method *trie) {
	for slot := glSlot; slot <= thisSlot; slot++ {
		page, method = page.with(slot, object(nil)), method.with(slot, object(inputData(slot)))
	}
	return page, method
}()

// silent reports whether nothing about values should be recorded here.
func (w *walker) silent() bool { return w.quiet || w.state.dead }

func (w *walker) block(block syntax.Node) {
	var dead Span
	wasInDeadCode := w.inDeadCode
	for n := range block.Children() {
		kind := n.Kind()
		if kind != syntax.Text && !kind.IsStatement() {
			continue
		}
		if w.state.dead && !wasInDeadCode && hasEffect(n) && !w.runsFirst(n) {
			dead.Last = n
			if !dead.First.Exists() {
				dead.First = n
			}
			w.inDeadCode = true
		}
		if kind == syntax.Text {
			w.text(n)
		} else if w.ctx.Err() == nil {
			before := w.state
			w.statement(n)
			if w.types != nil {
				w.types.statements[n] = passage{w.slots, before, w.state}
			}
		}
	}
	w.inDeadCode = wasInDeadCode
	if dead.First.Exists() && !block.Tree().Root().HasError() {
		w.Unreachable = append(w.Unreachable, dead)
	}
}

// hasEffect tells what is worth a hint when it cannot run. Definitions count wherever they stand.
func hasEffect(n syntax.Node) bool {
	if n.Kind() == syntax.Text {
		return strings.TrimSpace(n.Text()) != ""
	}
	return !n.HasDefinitions()
}

// text allows for the tags of a missing library, which read as text and may declare their arguments.
func (w *walker) text(n syntax.Node) {
	if w.mayPrintSQL() {
		w.advance(sqltext.ShiftOf(n.Text()))
	}
	if w.Survey.Incomplete && !w.state.open && HasForeignTag(n.Text()) {
		w.unseenCode()
	}
}

// unseenCode allows for code that may read and assign any variable.
func (w *walker) unseenCode() {
	w.isBlind = true
	w.openState()
}

// dynamicInclude is unseenCode for files that a rule may yet look into.
func (w *walker) dynamicInclude(n syntax.Node) {
	if !slices.Contains(w.includes, n) {
		w.includes = append(w.includes, n)
	}
	w.isBlind = w.isBlind || len(w.includes) > maxTurns
	w.openState()
}

func (w *walker) openState() {
	w.Dynamic, w.state.open, w.records = true, true, nil
	w.state.variables = w.state.variables.untyped()
}

func (w *walker) statement(n syntax.Node) {
	w.beginHeader(n)
	switch n.Kind() {
	case syntax.Print:
		w.print(n)
	case syntax.Let:
		w.eval(n.Expr(0))
		w.noteRecord(n.Expr(0))
		w.noteSpacedEnd(n)
	case syntax.Return:
		w.noteSpacedEnd(n)
		w.returnFrom(n.Expr(0))
	case syntax.Break:
		w.breakOut()
	case syntax.Defbody:
		w.defbody(n)
	case syntax.Include:
		w.include(n)
	case syntax.If:
		w.ifStatement(n)
	case syntax.While:
		w.whileLoop(n)
	case syntax.For:
		w.forLoop(n)
	case syntax.Forin:
		w.forinLoop(n)
	case syntax.DBQuery:
		w.query(n)
	case syntax.Def:
		w.definition(n)
	case syntax.Call:
		w.callByName(n, n.Body())
	case syntax.CallEnv:
		w.callEnv(n)
	default:
		w.redirection(n)
	}
}

// beginHeader prepares for the operands of a statement or clause.
func (w *walker) beginHeader(n syntax.Node) {
	w.quiet = HeaderHasError(n)
	if !w.quiet {
		return
	}
	// What the parser passed over may have assigned any name in it.
	for _, name := range strings.FieldsFunc(n.Child(syntax.Skipped).Text(), isPunctuation) {
		if slot := w.slotOf(name); slot >= firstLocalSlot {
			w.Variables[slot].Used = true
			w.state.put(slot, unknown(nil))
		}
	}
}

func isPunctuation(r rune) bool { return !syntax.IsName("x" + string(r)) }

// HeaderHasError reports whether a statement or clause has a syntax error before its Block.
func HeaderHasError(n syntax.Node) bool {
	body := n.Body()
	if !n.HasError() || !body.Exists() {
		return n.HasError()
	}
	end := body.End() // of the header: an error may be at the ">" or ";" that came too soon
	for child := range body.Children() {
		if !child.Kind().IsTrivia() {
			end = child.Start()
			break
		}
	}
	errors := n.Tree().Errors()
	first, _ := slices.BinarySearchFunc(errors, n.Start(), func(e syntax.Error, offset int) int { return e.Start - offset })
	for _, e := range errors[first:] {
		if e.Start > end {
			break
		}
		if e.Kind == syntax.Malformed {
			return true
		}
	}
	return false
}

func (w *walker) include(n syntax.Node) {
	if tree := n.Included(); tree != nil {
		wasInDeadCode := w.inDeadCode
		w.inDeadCode = w.state.dead // other pages may well reach the file
		w.block(tree.Root())
		w.inDeadCode = wasInDeadCode
	} else if n.IncludedName() == "" && n.Expr(0).Exists() || w.quiet {
		w.unseenCode()
	}
}

// definition walks an unclosed definition in place, since its body is mostly the rest of the page.
func (w *walker) definition(n syntax.Node) {
	m := w.Program.Method(n)
	if m == nil || n.Child(syntax.EndTag).Exists() || w.summaries[m] != nil && w.summaries[m] != unknownSummary {
		return
	}
	w.summaries[m] = unknownSummary
	before, outerScope := w.state, w.scope
	w.scope, w.Dynamic = m.Scope, true
	w.branches++
	for param := range n.Child(syntax.Params).All(syntax.Param) {
		w.state.put(w.slotOf(param.Name()), unknown(nil))
	}
	if w.quiet {
		w.unseenCode()
	}
	defbodies := w.Defbodies
	w.block(n.Body())
	w.state, w.scope, w.Defbodies = before.join(w.state), outerScope, defbodies
}

func (w *walker) ifStatement(n syntax.Node) {
	w.branches++
	otherwise := w.testCondition(n)
	w.block(n.Body())
	var branches meeting
	for clause := range n.All(syntax.Clause) {
		branches.add(w.state)
		w.state, otherwise = otherwise, otherwise.unreachable()
		if clause.Expr(0).Exists() {
			w.beginHeader(clause)
			otherwise = w.testCondition(clause)
		}
		w.block(clause.Body())
	}
	w.state = branches.with(w.state).join(otherwise)
	w.branches--
}

func (w *walker) breakOut() {
	if w.breaks == nil {
		w.returnFrom(syntax.Node{})
		return
	}
	w.breaks.add(w.state)
	w.state.dead = true
	w.branches++
}

func (w *walker) returnFrom(result syntax.Node) {
	v := ofType(builtin.Null)
	if result.Exists() {
		v = w.eval(result)
		v.data = w.vetted(v.data, result).through(result, Returned)
	}
	if w.summary == nil {
		w.leavePage()
	}
	if w.summary != nil && !w.state.dead {
		w.summary.leave(w.state, v, result.Kind() == syntax.This)
	}
	w.state.dead = true
	w.branches++
}

func (w *walker) defbody(n syntax.Node) {
	if w.Method == nil || w.Method.Node.Keyword() != "defenv" {
		w.Defbodies = append(w.Defbodies, n)
		return
	}
	if w.state.dead {
		return
	}
	s := w.summary
	s.repeatsContent = s.repeatsContent || w.state.get(contentSlot).set || w.state.vague
	s.contentGoes |= w.destination
	s.defbodies.add(w.state)
	w.state.put(contentSlot, ofType(builtin.Null))
	w.branches++ // the content may break out
}
