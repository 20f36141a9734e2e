package link

import "github.com/heitml-tools/heitml/syntax"

// IsUnknown reports whether the name is neither defined nor one of the predefined Object and Page.
func (i Inherit) IsUnknown() bool {
	key := syntax.Fold(i.Name.Text())
	return i.Method == nil && key != "object" && key != "page"
}
