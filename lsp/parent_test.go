package lsp_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"testing"

	"github.com/heitml-tools/heitml/lsp"
)

func TestTheServerEndsWithTheEditorsProcess(t *testing.T) {
	t.Parallel()
	// The test binary stands in for the editor: it waits for the end of its input.
	editor := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestStandInForAnEditor$") //nolint:gosec // this program
	editor.Env = append(os.Environ(), "HEITML_TEST_EDITOR=1")
	editorInput, err := editor.StdinPipe()
	must(t, err)
	must(t, editor.Start())

	in, toServer := io.Pipe()
	fromServer, out := io.Pipe()
	defer toServer.Close()
	ended := make(chan error, 1)
	go func() { ended <- lsp.Serve(t.Context(), in, out) }()
	request := fmt.Sprintf(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"processId":%d}}`, editor.Process.Pid)
	fmt.Fprintf(toServer, "Content-Length: %d\r\n\r\n%s", len(request), request)
	_, err = fromServer.Read(make([]byte, 1))
	must(t, err)
	go func() { _, _ = io.Copy(io.Discard, fromServer) }()

	must(t, editorInput.Close())
	must(t, editor.Wait())
	if err := <-ended; !errors.Is(err, lsp.ErrNoShutdown) {
		t.Errorf("got %v", err)
	}
}

func TestStandInForAnEditor(t *testing.T) {
	if os.Getenv("HEITML_TEST_EDITOR") == "" {
		t.Skip("runs as a child of TestTheServerEndsWithTheEditorsProcess")
	}
	_, _ = io.Copy(io.Discard, os.Stdin)
}
