package effect

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	netmail "net/mail"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wneessen/go-mail"
	"golang.org/x/net/idna"

	"github.com/heitml-tools/heitml/internal/source"
)

// A Letter is a mail as the page gave it. To, Cc and Bcc are lists, separated by commas.
type Letter struct {
	From, To, Cc, Bcc, Subject, Body string
}

// A Mail is a letter that is fit to send.
type Mail struct {
	message       *mail.Msg
	international string // an address that cannot be written in ASCII, if it has one
}

const (
	defaultSender = "heitml@localhost"

	maxAddress = 254 // the limit of SMTP, in bytes

	// A header is folded only at blanks. These sizes fit a line that starts "Subject: ".
	maxPlainWord   = 62
	maxEncodedWord = 36 // before base64
)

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
	m := Mail{message: mail.NewMsg(mail.WithNoDefaultUserAgent())}
	m.message.FromMailAddress(from[0])
	m.message.ToMailAddress(to...)
	m.message.CcMailAddress(cc...)
	m.message.BccMailAddress(bcc...)
	m.message.Subject(foldable(strings.Join(strings.FieldsFunc(letter.Subject, unicode.IsControl), " ")))
	m.message.SetBodyString(mail.TypeTextPlain, letter.Body)
	for _, a := range slices.Concat(from, to, cc, bcc) {
		if !source.IsASCII(a.Address) {
			m.international = a.Address
		}
	}
	return m, nil
}

// addresses returns the addresses of a list, with their domains in ASCII.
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
		a.Address, err = withASCIIDomain(a.Address)
		broken = broken || err != nil || len(a.Address) > maxAddress
	}
	if broken {
		return nil, fmt.Errorf("%s=%q is not a mail address; write name@example.org or Name <name@example.org>", parameter, list)
	}
	return parsed, nil
}

func withASCIIDomain(address string) (string, error) {
	start := strings.LastIndexByte(address, '@') + 1
	if source.IsASCII(address[start:]) {
		return address, nil
	}
	domain, err := idna.Lookup.ToASCII(address[start:])
	return address[:start] + domain, err
}

// foldable returns a subject in ASCII, with blanks at which its header can be
// folded. Encoded words give it those, and readers join them again.
func foldable(subject string) string {
	awkward := func(word string) bool {
		return len(word) > maxPlainWord || word == "" && len(subject) > maxPlainWord
	}
	if source.IsASCII(subject) && !slices.ContainsFunc(strings.Split(subject, " "), awkward) {
		return subject
	}
	var words []string
	for rest := strings.ToValidUTF8(subject, "\ufffd"); rest != ""; {
		end := min(len(rest), maxEncodedWord)
		for end < len(rest) && !utf8.RuneStart(rest[end]) {
			end--
		}
		words = append(words, "=?UTF-8?b?"+base64.StdEncoding.EncodeToString([]byte(rest[:end]))+"?=")
		rest = rest[end:]
	}
	return strings.Join(words, " ")
}
