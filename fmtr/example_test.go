package fmtr_test

import (
	"context"
	"fmt"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/syntax"
)

func Example() {
	src := syntax.NewSource("menu.hei", `<ul>
<for i 1 3>
<li><?i*10>
</for>
</ul>
`)
	text, err := fmtr.Format(src, nil, fmtr.Options{})
	if err == nil {
		err = fmtr.Verify(context.Background(), src, nil, map[string]string{src.Name(): text})
	}
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(text)
	// Output:
	// <ul>
	//   <for i 1 3>
	//     <li><? i * 10>
	//   </for>
	// </ul>
}

func ExampleRangeEdits() {
	src := syntax.NewSource("two.hei", "<let a=1>\n<let b=2>\n")
	edits, _ := fmtr.RangeEdits(src, nil, fmtr.Options{}, 12, 12)
	fmt.Print(fmtr.Apply(src.Text(), edits))
	// Output:
	// <let a=1>
	// <let b = 2>
}

// styled is a site with no includes and one style sheet.
type styled string

func (styled) Load(_, name string) (*syntax.Source, error) {
	return nil, fmt.Errorf("no file %s", name)
}

func (s styled) Styles(*syntax.Tree) string { return string(s) }

func ExampleStyleLoader() {
	var site fmtr.StyleLoader = styled(".poem { white-space: pre-wrap }")
	src := syntax.NewSource("poem.hei", "<div>\n<p class=poem>\nup\n     down</p>\n</div>\n")
	text, _ := fmtr.Format(src, site, fmtr.Options{})
	fmt.Print(text)
	// Output:
	// <div>
	//   <p class=poem>
	// up
	//      down</p>
	// </div>
}
