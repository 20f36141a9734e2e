package host_test

import (
	"crypto/tls"
	"encoding/base64"
	"fmt"
	"net"
	"net/textproto"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

// An smtpServer accepts mail on loopback.
type smtpServer struct {
	config    string // the [smtp] table that names it
	delivered chan delivery
	mode      string // as the setting tls
	tls       *tls.Config

	international atomic.Bool
}

type delivery struct {
	login, sender string
	recipients    []string
	data          string
}

func startSMTP(t *testing.T) *smtpServer { return startSecureSMTP(t, "auto", nil) }

func startSecureSMTP(t *testing.T, mode string, config *tls.Config) *smtpServer {
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	hosttest.Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	s := &smtpServer{delivered: make(chan delivery, 10), mode: mode, tls: config}
	s.config = fmt.Sprintf("[smtp]\nhost = '127.0.0.1'\nport = %s\ntls = '%s'\n", port, mode)
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go s.serve(conn)
		}
	}()
	return s
}

// serve refuses the recipient nobody, and never answers about the recipient slow.
// It hangs up on accepting mail from hasty, and offers SMTPUTF8 if international is set.
func (s *smtpServer) serve(raw net.Conn) {
	defer raw.Close()
	conn := textproto.NewConn(raw)
	if s.mode == "tls" {
		conn = textproto.NewConn(tls.Server(raw, s.tls))
	}
	var d delivery
	for reply := "220 ready"; ; {
		if reply != "" {
			_ = conn.PrintfLine("%s", reply)
		}
		line, err := conn.ReadLine()
		if err != nil {
			return
		}
		_, address, _ := strings.Cut(line, "<")
		address, _, _ = strings.Cut(address, ">")
		verb, _, _ := strings.Cut(line, " ")
		switch reply = "250 ok"; {
		case verb == "EHLO" && s.international.Load():
			reply = "250-hello\r\n250 SMTPUTF8"
		case verb == "EHLO":
			reply = "250-hello\r\n250-STARTTLS\r\n250 AUTH PLAIN"
		case verb == "STARTTLS":
			_ = conn.PrintfLine("220 go on")
			conn, reply = textproto.NewConn(tls.Server(raw, s.tls)), ""
		case verb == "AUTH":
			login, _ := base64.StdEncoding.DecodeString(strings.TrimPrefix(line, "AUTH PLAIN "))
			d.login, reply = string(login), "235 ok"
		case verb == "MAIL":
			d.sender = address
		case strings.HasPrefix(address, "nobody@"):
			reply = "550 no such user"
		case strings.HasPrefix(address, "slow@"):
			reply = ""
		case verb == "RCPT":
			d.recipients = append(d.recipients, address)
		case verb == "DATA":
			_ = conn.PrintfLine("354 go on")
			data, _ := conn.ReadDotBytes()
			d.data = string(data)
			s.delivered <- d
			if strings.HasPrefix(d.sender, "hasty@") {
				_ = conn.PrintfLine("250 queued")
				return
			}
		case verb == "QUIT":
			reply = "221 bye"
		}
	}
}
