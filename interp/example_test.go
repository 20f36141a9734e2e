package interp_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

func ExampleCompilePartial() {
	page := syntax.NewSource("club.hei", `<include layout.hei><h1><? gl.title></h1><menu2 "top">Welcome`)
	program := interp.CompilePartial(syntax.Parse(page, nil), nil)
	if _, err := program.Run(context.Background(), os.Stdout, interp.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <h1>[gl.title]</h1><menu2 "top">Welcome
}

func Example() {
	page := syntax.NewSource("thanks.hei", `<p>Thank you, <? ff.name>.</p>
<mail to="shop@example.org">An order from <? ff.name></mail>`)
	program, err := interp.Compile(syntax.Parse(page, nil), nil)
	if err != nil {
		log.Fatal(err)
	}
	opts := interp.Options{Fields: []interp.Field{{Name: "name", Value: "Kim & Lee"}}}
	result, err := program.Run(context.Background(), os.Stdout, opts)
	if err != nil {
		log.Fatal(err)
	}
	for _, effect := range result.Effects {
		fmt.Printf("recorded %s to %s: %s\n", effect.Kind, effect.To, effect.Text)
	}
	// Output:
	// <p>Thank you, Kim &amp; Lee.</p>
	// recorded mail to shop@example.org: An order from Kim & Lee
}
