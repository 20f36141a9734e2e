package syntax_test

import (
	"fmt"

	"github.com/heitml-tools/heitml/syntax"
)

func Example() {
	src := syntax.NewSource("page.hei", `<def greet name>Hi, <? name>!</def><b><greet "Ada"></b>`)
	for node := range syntax.Parse(src, nil).Root().Children() {
		if node.Kind().IsStatement() {
			fmt.Println(node.Kind(), node.Name())
		}
	}

	// After an edit, only the part around it is read again.
	end := len(src.Text())
	for _, err := range syntax.Parse(src.Edit(end, end, "<if true>"), nil).Errors() {
		fmt.Println(err.Start, err.Message)
	}
	// Output:
	// Def greet
	// Call greet
	// 56 this <if> is never closed; add </if>
}

func ExampleNameEnd() {
	text := "größe$2+1"
	fmt.Println(text[:syntax.NameEnd(text, 0)])
	// Output: größe$2
}

func ExampleIsNamePart() {
	fmt.Println(syntax.IsNamePart('é'), syntax.IsNamePart('$'), syntax.IsNamePart('€'))
	// Output: true true false
}
