package effect

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	netmail "net/mail"
	"net/netip"
	"strings"
	"unicode"

	"github.com/wneessen/go-mail"
)

// A Letter is a mail as the page gave it. To, Cc and Bcc are lists, separated by commas.
type Letter struct {
	From, To, Cc, Bcc, Subject, Body string
}

// A Mail is a letter that is fit to send.
type Mail struct {
	message *mail.Msg
}

const defaultSender = "heitml@localhost"

// NewMail checks the letter's addresses. No part of it can add a header: an
// address with a line break is refused, and the subject becomes one line.
func NewMail(letter Letter) (Mail, error) {
	from, fromErr := addresses("from", cmp.Or(strings.TrimSpace(letter.From), defaultSender))
	to, toErr := addresses("to", letter.To)
	cc, ccErr := addresses("cc", letter.Cc)
	bcc, bccErr := addresses("bcc", letter.Bcc)
	switch err := cmp.Or(toErr, fromErr, ccErr, bccErr); {
	case err != nil:
		return Mail{}, err
	case len(from) != 1:
		return Mail{}, fmt.Errorf("from=%q is not one address", letter.From)
	case len(to)+len(cc)+len(bcc) == 0:
		return Mail{}, errors.New("the mail has no recipient")
	}
	m := mail.NewMsg(mail.WithNoDefaultUserAgent())
	m.FromMailAddress(from[0])
	m.ToMailAddress(to...)
	m.CcMailAddress(cc...)
	m.BccMailAddress(bcc...)
	m.Subject(strings.Join(strings.FieldsFunc(letter.Subject, unicode.IsControl), " "))
	m.SetBodyString(mail.TypeTextPlain, letter.Body)
	return Mail{m}, nil
}

func addresses(parameter, list string) ([]*netmail.Address, error) {
	list = strings.TrimSpace(list)
	if list == "" {
		return nil, nil
	}
	parsed, err := netmail.ParseAddressList(list)
	broken := err != nil || strings.ContainsAny(list, "\r\n")
	for _, a := range parsed {
		// A name can smuggle a line break in as an encoded word.
		broken = broken || strings.ContainsFunc(a.Name+a.Address, unicode.IsControl)
	}
	if broken {
		return nil, fmt.Errorf("%s=%q is not a mail address; write name@example.org or Name <name@example.org>", parameter, list)
	}
	return parsed, nil
}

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
		err = client.DialAndSendWithContext(ctx, m.message)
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
