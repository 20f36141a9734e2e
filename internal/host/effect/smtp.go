package effect

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"

	"github.com/wneessen/go-mail"
)

// An SMTP is a mail server.
type SMTP struct {
	Host           string
	Port           int // 0 for the usual port
	User, Password string

	// TLS is "tls", "starttls" or "none". Anything else uses STARTTLS if the
	// server offers it and is on another machine.
	TLS string
}

// Send hands the mail to server.
func (m Mail) Send(ctx context.Context, server SMTP) error {
	if server.Host == "" {
		return errors.New("no mail server is configured; name one under [smtp] in heitml.toml")
	}
	// Past the greeting the client takes no notice of ctx, so hang up for it.
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	dial := func(dialCtx context.Context, network, address string) (net.Conn, error) {
		conn, err := server.dial(dialCtx, network, address)
		if err == nil {
			context.AfterFunc(ctx, func() { _ = conn.Close() })
		}
		return conn, err
	}
	client, err := mail.NewClient(server.Host, append(server.options(), mail.WithDialContextFunc(dial))...)
	if err == nil {
		err = m.deliver(ctx, client)
	}
	// Once the server has accepted the mail, it does not matter how the talk ends.
	if m.message.IsDelivered() {
		return nil
	}
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	reason := err.Error()
	if server.Password != "" {
		reason = strings.ReplaceAll(reason, server.Password, "***")
	}
	return fmt.Errorf("cannot send mail through %s: %s", server.Host, reason)
}

func (m Mail) deliver(ctx context.Context, client *mail.Client) error {
	conn, err := client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = client.CloseWithSMTPClient(conn) }()
	if offered, _ := conn.Extension("SMTPUTF8"); !offered && m.international != "" {
		return fmt.Errorf("the address %q has letters beyond ASCII before its @, and the server does not offer SMTPUTF8", m.international)
	}
	return client.SendWithSMTPClient(conn, m.message)
}

func (s SMTP) dial(ctx context.Context, network, address string) (net.Conn, error) {
	if s.TLS == "tls" {
		return new(tls.Dialer).DialContext(ctx, network, address)
	}
	return new(net.Dialer).DialContext(ctx, network, address)
}

func (s SMTP) options() []mail.Option {
	policy, port := mail.TLSOpportunistic, mail.DefaultPort
	switch {
	case s.TLS == "tls": // dial has encrypted the connection already.
		policy, port = mail.NoTLS, mail.DefaultPortSSL
	case s.TLS == "starttls":
		policy, port = mail.TLSMandatory, mail.DefaultPortTLS
	case s.TLS == "none" || isLoopback(s.Host):
		policy = mail.NoTLS
	}
	options := []mail.Option{mail.WithTLSPolicy(policy), mail.WithPort(cmp.Or(s.Port, port))}
	if s.User != "" {
		options = append(options, mail.WithSMTPAuth(s.authentication()), mail.WithUsername(s.User), mail.WithPassword(s.Password))
	}
	return options
}

// authentication never sends a readable password over an unencrypted network.
func (s SMTP) authentication() mail.SMTPAuthType {
	// Discovery would take these connections for unsafe ones.
	if s.TLS == "tls" || (isLoopback(s.Host) && s.TLS != "starttls") {
		return mail.SMTPAuthPlain
	}
	return mail.SMTPAuthAutoDiscover
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || (err == nil && address.IsLoopback())
}
