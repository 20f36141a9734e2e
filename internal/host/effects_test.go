package host_test

import (
	"encoding/pem"
	"io"
	"mime"
	"mime/quotedprintable"
	"net/http/httptest"
	"net/mail"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func allowing(t *testing.T, list string) host.Options {
	t.Helper()
	var opts host.Options
	hosttest.Check(t, opts.Allow.Set(list))
	if got := opts.Allow.String(); got != list {
		t.Errorf("Allow is %q, want %q", got, list)
	}
	return opts
}

const everyEffect = `<shell>echo ran > ran.txt</shell><mail "a@example.org" subject="Hi">text</mail><writefile "out.txt">text</writefile>`

func TestEffectsAreOnlyRecorded(t *testing.T) {
	smtp := startSMTP(t)
	files := hosttest.Files{"heitml.toml": smtp.config + oneFile, "seed.sql": hosttest.Seed}
	byDefault := hosttest.New(t, host.Options{}, files)
	allowed := hosttest.New(t, allowing(t, "shell,mail,writefile"), files)
	requireUnchanged(t, byDefault.Snapshot.Root())
	requireUnchanged(t, allowed.Snapshot.Root())

	for _, answer := range []hosttest.Answer{byDefault.Page(addOak + everyEffect), allowed.Page("").Replay(addOak + everyEffect)} {
		var got []string
		for _, e := range answer.Prints("").Effects {
			if !e.Done {
				got = append(got, e.Summary()+": "+e.Text)
			}
		}
		want := []string{"shell: echo ran > ran.txt", `mail to="a@example.org" subject="Hi": text`, `writefile "out.txt": text`}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
	if len(smtp.delivered) > 0 {
		t.Error("mail was sent")
	}
}

func TestEachPermissionGrantsOneEffect(t *testing.T) {
	for _, permission := range []string{"shell", "mail", "writefile", "db-write"} {
		s := hosttest.New(t, allowing(t, permission), hosttest.Files{"heitml.toml": startSMTP(t).config})
		for _, e := range s.Page(everyEffect).Succeeds().Effects {
			if e.Done != (e.Permission() == permission) {
				t.Errorf("under -allow %s, %s has Done = %t", permission, e.Kind, e.Done)
			}
		}
	}
}

func TestMailArrives(t *testing.T) {
	smtp := startSMTP(t)
	t.Setenv("HEITML_SMTP", "open sesame")
	s := hosttest.New(t, allowing(t, "mail"), hosttest.Files{
		"heitml.toml": smtp.config + "from = 'site@example.org'\nuser = 'me'\npassword-env = 'HEITML_SMTP'",
	})
	s.Page("<mail to='Jörg <to@example.org>' cc='c1@example.org, c2@example.org' bcc='hidden@example.org' subject=ff.s>Grüße <? '<b>'>\n.\nend</mail>",
		"s="+url.QueryEscape("Käse\r\nBcc: spy@example.org")).Prints("")

	d := <-smtp.delivered
	message, err := mail.ReadMessage(strings.NewReader(d.data))
	hosttest.Check(t, err)
	subject, _ := new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	to, _ := message.Header.AddressList("To")
	body, _ := io.ReadAll(quotedprintable.NewReader(message.Body))
	got := []string{d.login, d.sender, strings.Join(d.recipients, " "), to[0].Name, subject, message.Header.Get("Bcc"), string(body)}
	want := []string{
		"\x00me\x00open sesame", "site@example.org", "to@example.org c1@example.org c2@example.org hidden@example.org",
		"Jörg", "Käse Bcc: spy@example.org", "", "Grüße <b>\n.\nend\n",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestMailOverTLS(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux takes its trusted certificates from SSL_CERT_FILE")
	}
	certified := httptest.NewTLSServer(nil)
	certified.Close()
	trusted := filepath.Join(t.TempDir(), "trusted.pem")
	hosttest.Check(t, os.WriteFile(trusted, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certified.Certificate().Raw}), 0o666))
	t.Setenv("SSL_CERT_FILE", trusted)
	t.Setenv("HEITML_SMTP", "secret")
	for _, mode := range []string{"tls", "starttls"} {
		smtp := startSecureSMTP(t, mode, certified.TLS)
		hosttest.New(t, allowing(t, "mail"), hosttest.Files{"heitml.toml": smtp.config + "user = 'me'\npassword-env = 'HEITML_SMTP'"}).
			Page(`<mail "a@example.org">text</mail>`).Succeeds()
		if d := <-smtp.delivered; d.login != "\x00me\x00secret" {
			t.Errorf("with %s the login is %q", mode, d.login)
		}
	}
}

func TestMailErrors(t *testing.T) {
	smtp := startSMTP(t)
	s := hosttest.New(t, allowing(t, "mail"), hosttest.Files{"heitml.toml": smtp.config})
	for _, parameter := range []string{"from", "cc", "bcc"} {
		for _, address := range []string{"a@example.org\r\nBcc: spy@example.org", "=?utf-8?q?x=0D=0ABcc:?= <a@example.org>", "no address"} {
			s.Page(`<mail to="b@example.org" `+parameter+`=ff.a>x</mail>`, "a="+url.QueryEscape(address)).Fails(parameter+"=", "not a mail address")
		}
	}
	s.Page(`<mail to="">x</mail>`).Fails("no recipient")
	s.Page(`<mail to="nobody@example.org">x</mail>`).Fails("page.hei:1:", "no such user")
	hosttest.Open(t, host.Options{Allow: host.Allow{Mail: true}, Timeout: 100 * time.Millisecond}, s.Snapshot.Root()).
		Page(`<mail to="slow@example.org">x</mail>`).Fails("time")
	if len(smtp.delivered) > 0 {
		t.Error("mail was sent")
	}
	hosttest.New(t, allowing(t, "mail"), nil).Page(`<mail to="a@example.org">x</mail>`).Fails("[smtp]")

	recording := hosttest.New(t, host.Options{}, nil)
	for _, address := range []string{"webmaster", "a@b..org", "a@-ü-.org", "a@" + strings.Repeat("b.", 130) + "org"} {
		recording.Page(`<mail to=ff.a>x</mail>`, "a="+url.QueryEscape(address)).Fails("page.hei:1:", "not a mail address")
	}
}

func TestShell(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a Unix shell")
	}
	opts := allowing(t, "shell")
	opts.Timeout = 5 * time.Minute // 64 MiB take long under the race detector
	s := hosttest.New(t, opts, hosttest.Files{"sub/page.hei": "[<shell>\r\n ls\r\n echo '<b>'\r\n</shell>]"})
	s.Get("sub/page.hei").Prints("[page.hei\n<b>\n]")
	failed := s.Page(`<shell>echo out; echo bad >&2; exit 3</shell>`).Prints("out").Effects[0]
	if failed.Note != "exit status 3: bad" {
		t.Errorf("the note is %q", failed.Note)
	}
	s.Page(`<shell>yes</shell>`).Fails("limit of 64 MiB")
	opts.Timeout = 100 * time.Millisecond
	hosttest.New(t, opts, nil).Page(`<shell>sleep 600 | cat</shell>`).Fails("page.hei:1:", "time")
}

func TestWriteFileStaysInsideTheProject(t *testing.T) {
	s := hosttest.New(t, allowing(t, "writefile"), hosttest.Files{"sub/page.hei": `<writefile ff.name>ä <? "<b>"></writefile>`})
	for name, path := range map[string]string{"a.txt": "sub/a.txt", "../new/b.txt": "new/b.txt"} {
		s.Get("sub/page.hei?name=" + name).Prints("")
		if data, err := os.ReadFile(s.Path(path)); string(data) != "ä <b>" {
			t.Errorf("%s holds %q (%v)", path, data, err)
		}
	}

	outside := t.TempDir()
	requireUnchanged(t, outside)
	_ = os.Symlink(outside, s.Path("sub/folder"))
	_ = os.Symlink(filepath.Join(outside, "x"), s.Path("sub/file"))
	names := []string{"", ".", "../../x", filepath.Join(outside, "x"), "../.git/hooks/pre-commit"}
	if runtime.GOOS != "windows" {
		names = append(names, "folder/x", "file")
	}
	for _, name := range names {
		s.Get("sub/page.hei?name=" + url.QueryEscape(name)).Fails("page.hei:1:")
	}
}
