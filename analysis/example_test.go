package analysis_test

import (
	"context"
	"fmt"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/syntax"
)

func ExampleCheck() {
	page := syntax.Parse(syntax.NewSource("page.hei", `<let total = 3><? total + totl>`), nil)
	findings, err := analysis.Check(context.Background(), []*syntax.Tree{page}, analysis.Options{})
	if err != nil {
		panic(err)
	}
	for _, f := range findings {
		fmt.Println(f.Source.Name(), f.Start, f.Rule, f.Message)
	}
	// Output: page.hei 26 undeclared-variable variable "totl" is not declared; did you mean "total"?
}
