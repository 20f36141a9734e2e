// Package effect really does what the tags mail, shell and writefile ask for.
// Whether a page may have that done is for the caller to decide.
//
// Mail and files take two steps. [NewMail] checks a [Letter], the strings that
// the page gave, and [NewFile] checks that a name may be written; neither changes
// anything, so the caller can tell why an effect that it only records would fail.
// [Mail.Send] and [File.Write] then carry it out. [Shell] has no such check.
package effect

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

const (
	maxOutput    = 64 << 20
	maxComplaint = 4 << 10

	// pipeWait bounds the wait for a child that the command left running and
	// that still holds its output open.
	pipeWait = 200 * time.Millisecond
)

// Shell runs command with the system's shell in dir and returns its standard
// output. A command that fails is no error, as pages use commands like grep;
// complaint has its exit status and the start of its standard error.
func Shell(ctx context.Context, dir, command string) (output, complaint string, err error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	stdout := &boundedBuffer{limit: maxOutput, onFull: func() {
		stop(fmt.Errorf("the command printed more than the limit of %d MiB", maxOutput>>20))
	}}
	stderr := &boundedBuffer{limit: maxComplaint, onFull: func() {}}

	cmd := shellCommand(ctx, strings.TrimSpace(command))
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, stdout, stderr, pipeWait
	err = cmd.Run()
	if ctx.Err() != nil {
		return "", "", context.Cause(ctx)
	}
	complaint = strings.TrimSpace(stderr.data.String())
	if exit, failed := errors.AsType[*exec.ExitError](err); failed {
		complaint = strings.TrimSuffix(exit.Error()+": "+complaint, ": ")
	} else if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return "", "", fmt.Errorf("cannot run the command: %w", err)
	}
	return stdout.data.String(), complaint, nil
}

// A boundedBuffer drops what is written past its limit.
type boundedBuffer struct {
	data   bytes.Buffer
	limit  int
	onFull func()
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	room := b.limit - b.data.Len()
	if len(p) > room {
		b.onFull()
	}
	b.data.Write(p[:min(len(p), room)])
	return len(p), nil
}
