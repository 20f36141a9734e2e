package host_test

import (
	"mime"
	"net/mail"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func mailingSite(t *testing.T) (*smtpServer, *hosttest.Site) {
	smtp := startSMTP(t)
	return smtp, hosttest.New(t, allowing(t, "mail"), hosttest.Files{"heitml.toml": smtp.config})
}

func TestAcceptedMailIsSentThoughTheServerHangsUp(t *testing.T) {
	smtp, s := mailingSite(t)
	s.Page(`<mail from="hasty@example.org" to="a@example.org">x</mail>thanks`).Prints("thanks")
	if len(smtp.delivered) != 1 {
		t.Errorf("%d mails arrived", len(smtp.delivered))
	}
}

func TestDomainsGoOutInASCII(t *testing.T) {
	smtp, s := mailingSite(t)
	s.Page(`<mail from="a@Bücher.example" to="Jörg <b@münchen.example>" bcc="c@пример.example">x</mail>`).Succeeds()
	d := <-smtp.delivered
	want := []string{"b@xn--mnchen-3ya.example", "c@xn--e1afmkfd.example"}
	if d.sender != "a@xn--bcher-kva.example" || !slices.Equal(d.recipients, want) || !source.IsASCII(d.data) {
		t.Errorf("got %+v", d)
	}
}

func TestInternationalMailboxNeedsTheExtension(t *testing.T) {
	smtp, s := mailingSite(t)
	const page = `<mail to="jörg@example.org">x</mail>`
	s.Page(page).Fails("jörg@example.org", "SMTPUTF8")
	if len(smtp.delivered) > 0 {
		t.Fatal("mail was sent")
	}
	smtp.international.Store(true)
	s.Page(page).Succeeds()
	if d := <-smtp.delivered; !slices.Equal(d.recipients, []string{"jörg@example.org"}) {
		t.Errorf("got %+v", d)
	}
}

func TestLongSubjectsAreFolded(t *testing.T) {
	smtp, s := mailingSite(t)
	for _, piece := range []string{"word ", "x", "Käse ", "予", "a  ", strings.Repeat("y", 62) + " "} {
		subject := strings.Repeat(piece, 400) + "end"
		s.Page(`<mail to="a@example.org" subject=ff.s>x</mail>`, "s="+url.QueryEscape(subject)).Succeeds()
		d := <-smtp.delivered
		for line := range strings.SplitSeq(d.data, "\n") {
			if len(line) > 78 {
				t.Fatalf("%q: a line has %d bytes", piece, len(line))
			}
		}
		message, err := mail.ReadMessage(strings.NewReader(d.data))
		hosttest.Check(t, err)
		if got, _ := new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject")); got != subject {
			t.Errorf("%q: the subject reads %q", piece, got)
		}
	}
}
