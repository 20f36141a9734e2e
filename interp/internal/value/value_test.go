package value

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

type roots []Value

func (r *roots) Roots(c *Census) { c.Values(*r...) }
func (*roots) Poll()             {}

func testHeap() *Heap { return NewHeap(1<<30, new(roots)) }

func TestRealsKeepTheirKind(t *testing.T) {
	oddNaN := math.Float64frombits(math.MaxUint64)
	for _, x := range []float64{0, math.Copysign(0, -1), 5e-324, -math.MaxFloat64, math.Inf(-1), oddNaN} {
		v := Real(x)
		if v.Kind() != KindReal || v.IsString() || v.Equal(Real(x)) == math.IsNaN(x) {
			t.Errorf("Real(%v) has kind %v and equals itself: %v", x, v.Kind(), v.Equal(Real(x)))
		}
	}
}

func TestFixedAgreesWithStrconv(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := float64(rapid.Int64Range(-1e13, 1e13).Draw(t, "n")) / rapid.SampledFrom([]float64{1, 8, 1000, 1024, 1e7}).Draw(t, "unit")
		for decimals := range 12 {
			if got, want := string(AppendFixed(nil, x, decimals)), strconv.FormatFloat(x, 'f', decimals, 64); got != want {
				t.Fatalf("%v to %d decimals is %s, want %s", x, decimals, got, want)
			}
		}
	})
}

func characters(s string) (chars []string) {
	for s != "" {
		_, size := utf8.DecodeRuneInString(s)
		chars, s = append(chars, s[:size]), s[size:]
	}
	return chars
}

// Strings that share a text must go on behaving like plain copies.
func TestStringsAgreeWithAModel(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", "é", "€", "😀", "\xe2", "\xc3", "\x82", "\xac", strings.Repeat("x", 40), strings.Repeat("ñ-", 50)})
	rapid.Check(t, func(t *rapid.T) {
		h := testHeap()
		models := []string{"", strings.Repeat("ö.", 64)}
		values := []Value{h.String(models[0]), Constant(models[1])}
		for range 60 {
			k := len(values) - 1 - rapid.IntRange(0, len(values)-1).Draw(t, "age")
			v, chars := values[k], characters(models[k])
			i := rapid.IntRange(0, len(chars)+40).Draw(t, "position")
			switch rapid.IntRange(0, 4).Draw(t, "operation") {
			case 0, 1:
				piece := pieces.Draw(t, "piece")
				values, models = append(values, h.Append(v, piece)), append(models, models[k]+piece)
			case 2:
				from := rapid.IntRange(0, min(i, len(chars))).Draw(t, "from")
				values, models = append(values, h.Substring(v, from, i)), append(models, strings.Join(chars[from:min(i, len(chars))], ""))
			case 3:
				for _, i := range []int{i, i, i + 1, i + 2, i + 3} {
					if got := v.CharAt(int32(i)); got.IsUnset() != (i >= len(chars)) || i < len(chars) && got.Text() != chars[i] {
						t.Fatalf("character %d of %q is %q", i, models[k], got.Text())
					}
				}
			case 4:
				if v.Len() != len(chars) {
					t.Fatalf("%q has length %d", models[k], v.Len())
				}
			}
		}
		for k, v := range values {
			if !v.Equal(Constant(models[k])) {
				t.Fatalf("%q has become %q", models[k], v.Text())
			}
		}
	})
}

func TestObjectsAgreeWithAModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := testHeap()
		o := h.NewObject()
		var names []string // each field's value is its name, or null
		for step := range 120 {
			name := "F" + strconv.Itoa(step)
			i := rapid.IntRange(0, max(len(names)-1, 0)).Draw(t, "position")
			switch operation := rapid.IntRange(0, 9).Draw(t, "operation"); {
			case operation < 4 || len(names) == 0:
				h.SetText(o, name, h.String(name))
				names = append(names, name)
			case operation < 6:
				h.Insert(o, i, h.String(name))
				h.Rename(o, i, h.Name(name))
				names = slices.Insert(names, i, name)
			case operation < 8:
				o.Delete(i)
				names = slices.Delete(names, i, i+1)
			case operation == 8:
				h.Resize(o, len(names)+2)
				names = append(names, "", "")
			default:
				h.Resize(o, len(names)-1)
				names = names[:len(names)-1]
			}
			for i, name := range names {
				if o.NameAt(i).String() != name || o.Values()[i].Text() != name || name != "" && o.FindKey(Key(name)) != i {
					t.Fatalf("field %d is %q, want %q, found at %d", i, o.NameAt(i), name, o.FindKey(Key(name)))
				}
			}
			if found := o.FindKey(Key(name)) >= 0; o.Len() != len(names) || found != slices.Contains(names, name) {
				t.Fatalf("%d fields, want %d; %s found: %v", o.Len(), len(names), name, found)
			}
		}
	})
}

func TestOnlyLiveMemoryCounts(t *testing.T) {
	var live roots
	h, block := NewHeap(1<<20, &live), strings.Repeat("x", 100<<10)
	for range 100 {
		h.String(block)
	}
	defer func() {
		if thrown := recover(); thrown != (OutOfMemory{}) || len(live) != 10 {
			t.Errorf("stopped with %v after keeping %d strings, want OutOfMemory after 10", thrown, len(live))
		}
	}()
	for range 100 {
		live = append(live, h.String(block))
	}
}

func TestEncodingKeepsTheGraph(t *testing.T) {
	h := testHeap()
	root, shared := h.NewObject(), h.NewArray(1)
	shared.Class, shared.Creator = &Class{Name: "Cart"}, root
	scalars := []Value{Int(-7), Real(2.5), Bool(true), Null(), h.String("\xffé")}
	for _, v := range append(scalars, shared.Value(), root.Value()) {
		h.Add(root, nil, v)
	}
	h.SetText(root, "Again", shared.Value())
	data := h.Encode(root)
	class := func(name string) *Class { return &Class{Name: name} }

	got, err := h.Decode(data, class)
	if err != nil {
		t.Fatal(err)
	}
	fields := got.Values()
	cart := fields[5].Object()
	if !slices.EqualFunc(fields[:5], scalars, Value.Equal) || fields[6].Object() != got || fields[7].Object() != cart ||
		got.NameAt(7).String() != "Again" || cart.Class.Name != "Cart" || cart.Creator != got {
		t.Errorf("decoded %+v", got)
	}
	for size := range data {
		if _, err := h.Decode(data[:size], class); !errors.Is(err, ErrCorrupt) {
			t.Errorf("the first %d bytes give error %v", size, err)
		}
	}
}
