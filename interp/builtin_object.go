package interp

import (
	"slices"

	"github.com/heitml-tools/heitml/interp/internal/value"
)

func (m *machine) fieldCount(size value.Value) int {
	if size.Int() < 0 {
		m.fail("an object cannot have %d fields", size.Int())
	}
	return int(size.Int())
}

func newArray(m *machine, args []value.Value) value.Value {
	return m.heap.NewArray(m.fieldCount(args[0])).Value()
}

func resize(m *machine, args []value.Value) value.Value {
	m.heap.Resize(args[0].Object(), m.fieldCount(args[1]))
	return value.Null()
}

// newResult returns an empty object that is held until the built-in returns.
func (m *machine) newResult() *value.Object {
	o := m.heap.NewArray(0)
	m.hold(o.Value())
	return o
}

func deepCopy(m *machine, args []value.Value) value.Value {
	if !args[0].IsObject() {
		return args[0]
	}
	o := m.newResult()
	m.heap.Copy(o, args[0].Object())
	return o.Value()
}

func assignFields(m *machine, args []value.Value) value.Value {
	m.heap.Assign(args[0].Object(), args[1].Object(), 0, args[1].Object().Len())
	return value.Null()
}

func mergeFields(m *machine, args []value.Value) value.Value {
	dst, src := args[0].Object(), args[1].Object()
	for i, v := range src.Values() {
		if name := src.NameAt(i); name != nil {
			m.heap.Set(dst, name, v)
		} else {
			m.heap.Add(dst, nil, v)
		}
	}
	return args[0]
}

func projectFields(m *machine, args []value.Value) value.Value {
	src := args[0].Object()
	var positions []int
	for _, pattern := range args[1:] {
		o := pattern.Object()
		if o == nil {
			positions = append(positions, src.FindKey(value.Key(pattern.Text())))
			continue
		}
		for i := range o.Len() {
			if name := o.NameAt(i); name != nil {
				positions = append(positions, src.Find(name))
			}
		}
	}
	slices.Sort(positions)
	dst := m.newResult()
	for _, i := range slices.Compact(positions) {
		if i >= 0 {
			m.heap.Add(dst, src.NameAt(i), src.Values()[i])
		}
	}
	return dst.Value()
}

func sliceFields(m *machine, args []value.Value) value.Value {
	dst, src := m.newResult(), args[0].Object()
	from, to := bounds(args[1:], src.Len())
	m.heap.Assign(dst, src, from, to)
	return dst.Value()
}

func appendValue(m *machine, args []value.Value) value.Value {
	m.heap.Add(args[0].Object(), nil, args[1])
	return value.Null()
}

func appendValues(m *machine, args []value.Value) value.Value {
	dst, added := args[0].Object(), args[1].Object().Values()
	end := dst.Len()
	m.heap.Resize(dst, end+len(added))
	copy(dst.Values()[end:], added)
	return value.Null()
}

func searchValue(m *machine, args []value.Value) value.Value {
	wanted := args[1]
	slow := wanted.IsString() && wanted.Size() > longString>>6
	return position(slices.IndexFunc(args[0].Object().Values(), func(v value.Value) bool {
		if slow {
			m.Poll()
		}
		return v.Equal(wanted)
	}))
}

// position returns i, or null for the -1 of a failed search.
func position(i int) value.Value {
	if i < 0 {
		return value.Null()
	}
	return value.Int(int32(i))
}

func sortFields(m *machine, args []value.Value) value.Value {
	m.heap.SortByName(args[0].Object())
	return value.Null()
}

func fieldOf(args []value.Value) (*value.Object, int) { return args[0].Object(), int(args[1].Int()) }

func fieldName(m *machine, args []value.Value) value.Value {
	o, i := fieldOf(args)
	return m.heap.Adopt(o.NameAt(i).String())
}

func fieldPosition(_ *machine, args []value.Value) value.Value { return position(int(args[1].Int())) }

// rename gives field i the name in v; null and "" stand for none.
func (m *machine) rename(o *value.Object, i int, v value.Value) {
	var name *value.Name
	if v.IsString() && v.Size() > 0 {
		name = m.heap.Name(v.Text())
		if other := o.Find(name); other >= 0 && other != i {
			m.fail("the object already has a field named %s", o.NameAt(other))
		}
	}
	m.heap.Rename(o, i, name)
}

func renameField(m *machine, args []value.Value) value.Value {
	o, i := fieldOf(args)
	m.rename(o, i, args[2])
	return value.Null()
}

func replaceField(m *machine, args []value.Value) value.Value {
	o, i := fieldOf(args)
	m.rename(o, i, args[3])
	o.Values()[i] = args[2]
	return value.Null()
}

// insertField returns the function that adds a field at the given distance from another.
func insertField(distance int) function {
	return func(m *machine, args []value.Value) value.Value {
		o, i := fieldOf(args)
		m.heap.Insert(o, i+distance, args[2])
		m.rename(o, i+distance, args[3])
		return value.Null()
	}
}

func deleteField(_ *machine, args []value.Value) value.Value {
	if o, i := fieldOf(args); i >= 0 {
		o.Delete(i)
	}
	return value.Null()
}
