package interp

import (
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
)

func TestEveryFunctionHasOneImplementation(t *testing.T) {
	for entry := range builtin.Functions() {
		_, lazy := lazyFunction(entry.Name)
		_, eager := functions[entry.Name]
		switch {
		case !lazy && !eager:
			t.Errorf("the built-in function %s has no implementation: add it to functions in builtin.go", entry.Name)
		case lazy && eager:
			t.Errorf("the built-in function %s has two implementations", entry.Name)
		}
	}
	for name := range functions {
		if entry := builtin.LookupFunction(name); entry == nil || entry.Name != name {
			t.Errorf("%s is implemented, but the catalogue has no function of that spelling", name)
		}
	}
}
