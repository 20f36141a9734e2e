package interp

// This file holds the system functions on which the library ses.hei stands. A
// session is one root object, stored with all it reaches; what goes into it,
// and what becomes se and page, is up to the library.

import "github.com/heitml-tools/heitml/interp/internal/value"

type session struct {
	id   string
	root *value.Object // nil without a session
}

// sandboxSessionID is the id of a new session in a run that stores none.
const sandboxSessionID = "00000000000000000000000000000000"

func openSession(m *machine, args []value.Value) value.Value {
	if m.opts.Sessions == nil || !args[0].IsString() {
		return value.Null()
	}
	id := args[0].Text()
	state, err := m.opts.Sessions.Load(m.ctx, id)
	m.check(err, "cannot load the session")
	if state == nil {
		return value.Null()
	}
	root, err := m.heap.Decode(state, m.dynamic.context.classNamed)
	m.check(err, "cannot load the session")
	m.session = session{id, root}
	return root.Value()
}

var idField = value.ConstantName("id")

func newSession(m *machine, _ []value.Value) value.Value {
	id := sandboxSessionID
	if m.opts.Sessions != nil {
		var err error
		id, err = m.opts.Sessions.NewID(m.ctx)
		m.check(err, "cannot start a session")
	}
	m.session = session{id, m.heap.NewObject()}
	m.heap.Set(m.session.root, idField, m.heap.String(id))
	return m.session.root.Value()
}

func currentSession(m *machine, _ []value.Value) value.Value { return m.session.root.Value() }

func bindSession(m *machine, args []value.Value) value.Value {
	m.globals[globalSe], m.globals[globalPage] = args[0], args[1]
	return value.Null()
}

func closeSession(m *machine, _ []value.Value) value.Value {
	m.session = session{}
	return value.Null()
}

// copyInSession is a deep copy that stops at the objects of se, which all windows share.
func copyInSession(m *machine, args []value.Value) value.Value {
	o := m.newResult()
	m.heap.CopyExcept(o, args[0].Object(), m.globals[globalSe].Object())
	return o.Value()
}

// hasMethod tells whether this page defines the class of an object from the session.
func hasMethod(_ *machine, args []value.Value) value.Value {
	class, defined := classOf(args[0].Object())
	return value.Bool(defined && class.Lookup(args[1].Text()) != nil)
}

// swapMaxRows lets the library restore SrvMax, which no page can read.
func swapMaxRows(m *machine, args []value.Value) value.Value {
	old := m.db.maxRows
	m.db.maxRows = max(int(args[0].Int()), 1)
	return value.Int(int32(old))
}

// encodeSession returns the state to save, or nil.
func (m *machine) encodeSession() []byte {
	if m.session.root == nil || m.opts.Sessions == nil {
		return nil
	}
	return m.heap.Encode(m.session.root)
}

func (m *machine) saveSession(state []byte) {
	if state != nil {
		m.check(m.opts.Sessions.Save(m.ctx, m.session.id, state), "cannot save the session")
	}
}
