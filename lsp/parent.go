package lsp

import (
	"context"
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

const parentInterval = time.Second

// watchParent ends the conversation when the editor's process is gone, since a
// child of the editor may keep the server's input open.
func (s *server) watchParent(pid int) {
	if pid <= 0 {
		return
	}
	// A process that is not there at the start runs on another machine or outside this container.
	parent, err := os.FindProcess(pid)
	if err != nil || hasEnded(parent) {
		return
	}
	ended := make(chan struct{})
	if runtime.GOOS == "windows" { // it has no signals, but can wait for any process
		go func() {
			if _, err := parent.Wait(); err == nil {
				close(ended)
			}
		}()
	}
	s.spawn("watching the editor", func(ctx context.Context) {
		for tick := time.Tick(parentInterval); !hasEnded(parent); {
			select {
			case <-ctx.Done():
				return
			case <-ended:
				close(s.orphaned)
				return
			case <-tick:
			}
		}
		close(s.orphaned)
	})
}

func hasEnded(process *os.Process) bool {
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
