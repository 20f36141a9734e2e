//go:build !windows

package effect

import (
	"context"
	"os/exec"
	"strings"
	"syscall"
)

func shellCommand(ctx context.Context, command string) *exec.Cmd {
	// The shell would take the CR of a page with CRLF line ends as part of a word.
	command = strings.ReplaceAll(command, "\r\n", "\n")
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", "--", command)
	// A process group lets the time limit end the shell's children too.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	return cmd
}
