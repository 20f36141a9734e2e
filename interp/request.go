package interp

// This file provides the globals and the server variables.

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

const (
	globalGl = iota
	globalFf
	globalSe
	globalPage
	globalCount
)

var globalNames = [globalCount]string{"gl", "ff", "se", "page"}

const languageVersion = 2.1

func (m *machine) startRequest(page *unit) {
	for i := range m.globals {
		m.globals[i] = m.heap.NewObject().Value()
	}
	m.pageSelf = m.heap.NewObject()
	m.pageSelf.Class = page.pageClass
	m.db = databaseState{maxRows: defaultMaxRows, maxNesting: defaultMaxNesting, field: value.Unset(), column: value.Unset()}
	m.dynamic.start(page)
	m.dispatches = map[dispatchKey]*dispatch{}
	for _, field := range m.opts.Fields {
		m.addField(field)
	}
	m.setServerVariables()
}

func (m *machine) addField(field Field) {
	o, name := m.globals[globalFf].Object(), field.Name
	for {
		outer, rest, nested := strings.Cut(name, ".")
		if !nested {
			break
		}
		inner := fieldNamed(o, outer).Object()
		if inner == nil {
			inner = m.heap.NewObject()
			m.heap.SetText(o, outer, inner.Value())
		}
		o, name = inner, rest
	}
	v := m.heap.Adopt(field.Value)
	if field.Upload != nil {
		v = m.upload(field.Upload, v)
	}
	if name != "" {
		m.heap.SetText(o, name, v)
	} else if field.Name != "" {
		m.heap.Add(o, nil, v)
	}
}

func fieldNamed(o *value.Object, name string) value.Value {
	if i := o.FindKey(value.Key(name)); i >= 0 {
		return o.Values()[i]
	}
	return value.Unset()
}

func (m *machine) upload(upload *Upload, contents value.Value) value.Value {
	h := m.heap
	file := h.NewObject()
	h.SetText(file, "filename", h.String(upload.Filename))
	h.SetText(file, "contents", contents)
	h.SetText(file, "Content-Type", h.String(upload.ContentType))
	var first, last, length int32
	if _, err := fmt.Sscanf(upload.ContentRange, "bytes %d-%d/%d", &first, &last, &length); err == nil {
		part := h.NewObject()
		h.SetText(part, "first_byte_pos", value.Int(first))
		h.SetText(part, "last_byte_pos", value.Int(last))
		h.SetText(part, "entity_length", value.Int(length))
		h.SetText(file, "Content-Range", part.Value())
	}
	return file.Value()
}

// firstName returns the name under which a server variable is stored.
func firstName(variable *builtin.Entry) string {
	if variable.SameAs != "" {
		return variable.SameAs
	}
	return variable.Name
}

func (m *machine) setServerVariables() {
	m.server = map[string]value.Value{
		"SrvServer":   value.Constant("CGI"),
		"SrvOs":       value.Constant(strings.ToUpper(runtime.GOOS)),
		"SrvFileName": value.Constant(m.program.tree.Name()),
	}
	for name, text := range m.opts.Server {
		if variable := builtin.LookupVariable(name); variable != nil {
			m.server[firstName(variable)] = value.Constant(text)
		}
	}
	now := m.opts.Now
	if now.IsZero() {
		now = time.Now()
	}
	m.server["SrvDate"] = packed(now.Format("20060102"))
	m.server["SrvTime"] = packed(strings.Replace(now.Format("150405.000"), ".", "", 1))
	m.server["SrvDebug"] = value.Bool(m.opts.Debug)
	m.server["SrvHeitmlVersion"] = value.Real(languageVersion)
}

func packed(digits string) value.Value {
	n, _ := strconv.ParseInt(digits, 10, 32)
	return value.Int(int32(n))
}

// serverVariable returns the value of a server variable, or Unset if it has none here.
func (m *machine) serverVariable(variable *builtin.Entry) value.Value {
	switch name := firstName(variable); {
	case variable.WriteOnly:
		return value.Unset()
	case name == "SrvField":
		return m.db.field
	case name == "SrvFname":
		return m.db.column
	case name == "SrvDbsys":
		return m.heap.String(m.database().System())
	default:
		return m.server[name]
	}
}

func (f *frame) setServerVariable(at *Place, variable *builtin.Entry, v value.Value) {
	switch variable.Name {
	case "SrvMax":
		if !v.IsInt() || v.Int() < 1 {
			f.fail(at, "SrvMax must be an integer of at least 1, not %s", describe(v))
		}
		f.m.db.maxRows = int(v.Int())
	case "SrvMaxNest":
		if !v.IsInt() || v.Int() < 1 || v.Int() > highestMaxNesting {
			f.fail(at, "SrvMaxNest must be an integer from 1 to %d, not %s", highestMaxNesting, describe(v))
		}
		f.m.db.maxNesting = int(v.Int())
	default:
		f.fail(at, "the server variable %s cannot be assigned", variable.Name)
	}
}
