package lsp_test

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/lsp"
)

// A command passes os.Stdin and os.Stdout. Here a client's whole side of the
// conversation is written in advance.
func ExampleServe() {
	var in, out bytes.Buffer
	for _, message := range []string{
		`"id":1,"method":"initialize","params":{"capabilities":{}}`,
		`"method":"textDocument/didOpen","params":{"textDocument":
			{"uri":"untitled:1","languageId":"heitml","version":1,"text":"<if true>\nyes\n</if>"}}`,
		`"id":2,"method":"textDocument/foldingRange","params":{"textDocument":{"uri":"untitled:1"}}`,
		`"id":3,"method":"shutdown"`,
		`"method":"exit"`,
	} {
		body := `{"jsonrpc":"2.0",` + message + `}`
		fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}

	err := lsp.Serve(context.Background(), &in, &out)

	for frame := range strings.SplitSeq(out.String(), "Content-Length") {
		if _, body, _ := strings.Cut(frame, "\r\n\r\n"); strings.Contains(body, `"id":2`) {
			fmt.Println(body)
		}
	}
	fmt.Println(err)
	// Output:
	// {"jsonrpc":"2.0","id":2,"result":[{"startLine":0,"endLine":1}]}
	// <nil>
}
