//go:build e2e && linux

package databases

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

const (
	password = "s3cr@t/wörd"
	nobody   = 65534
)

// A server is a database server that lives as long as one test.
type server struct {
	t    *testing.T
	dir  string // the server can write here
	port string

	// admin runs a statement with all rights and returns its first value.
	admin func(statement string) (string, error)

	databases int
}

func newServer(t *testing.T) *server {
	// Not t.TempDir: its parent is closed to other users, and sockets need short paths.
	dir, err := os.MkdirTemp("", "heitml-db-") //nolint:usetesting // See above.
	hosttest.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	if os.Geteuid() == 0 {
		hosttest.Check(t, os.Chown(dir, nobody, nobody))
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	hosttest.Check(t, err)
	defer listener.Close()
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	return &server{t: t, dir: dir, port: port}
}

// command runs as an ordinary user, since the servers refuse to run as root.
func (s *server) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.Background(), name, args...)
	cmd.Dir = s.dir
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	if os.Geteuid() == 0 {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: nobody, Gid: nobody}
	}
	return cmd
}

func (s *server) prepare(name string, args ...string) {
	if output, err := s.command(name, args...).CombinedOutput(); err != nil {
		s.t.Fatalf("%s: %v (see e2e/databases/install)\n%s", name, err, output)
	}
}

// start returns once the server answers. The signal stop shuts it down.
func (s *server) start(stop syscall.Signal, name string, args ...string) {
	log, err := os.Create(filepath.Join(s.dir, "log"))
	hosttest.Check(s.t, err)
	defer log.Close()
	cmd := s.command(name, args...)
	cmd.Stdout, cmd.Stderr = log, log
	hosttest.Check(s.t, cmd.Start())
	s.t.Cleanup(func() {
		_ = cmd.Process.Signal(stop)
		_ = cmd.Wait()
	})
	if err := s.await("select 1", "1"); err != nil {
		output, _ := os.ReadFile(log.Name())
		s.t.Fatalf("%s does not answer: %v\n%s", name, err, output)
	}
}

// await repeats a query until it gives want.
func (s *server) await(query, want string) error {
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(50 * time.Millisecond) {
		got, err := s.admin(query)
		if err == nil && got == want {
			return nil
		}
		if time.Now().After(deadline) {
			return fmt.Errorf("%s gives %q (%w), want %q", query, got, err, want)
		}
	}
}

func (s *server) must(t *testing.T, statement string) {
	t.Helper()
	_, err := s.admin(statement)
	hosttest.Check(t, err)
}

func (s *server) nextDatabase() string {
	s.databases++
	return "site" + strconv.Itoa(s.databases)
}
