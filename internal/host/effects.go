package host

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/heitml-tools/heitml/internal/host/effect"
	"github.com/heitml-tools/heitml/interp"
)

// Perform implements [interp.Effects]. A mail with a bad address fails whether
// or not it is sent. A file that is only recorded never does: where it may be
// written depends on the machine, so the note says what is wrong.
func (r *run) Perform(ctx context.Context, asked interp.Effect) (output string, err error) {
	allow := r.allowed()
	e := Effect{Effect: asked}
	switch {
	case e.Kind == interp.EffectShell && allow.Shell:
		e.Done = true
		output, e.Note, err = effect.Shell(ctx, filepath.Dir(r.req.Page), e.Text)
	case e.Kind == interp.EffectMail:
		e.Done = allow.Mail
		err = r.mail(ctx, e)
	case e.Kind == interp.EffectWriteFile:
		e.Done = allow.WriteFile
		err = r.writeFile(e)
	}
	if err != nil && (e.Done || e.Kind == interp.EffectMail) {
		return "", err
	}
	if err != nil {
		e.Note = "this would fail: " + err.Error()
	}
	r.result.addEffect(e)
	return output, nil
}

// mail checks e and, if it is to be done, sends it.
func (r *run) mail(ctx context.Context, e Effect) error {
	settings := r.snap.Config().SMTP
	mail, err := effect.NewMail(effect.Letter{
		From: cmp.Or(e.From, settings.From), To: e.To, Cc: e.Cc, Bcc: e.Bcc, Subject: e.Subject, Body: e.Text,
	})
	if err != nil || !e.Done {
		return err
	}
	server := effect.SMTP{Host: settings.Host, Port: settings.Port, User: settings.User, TLS: settings.TLS}
	if settings.PasswordEnv != "" {
		if server.Password, err = environment(settings.PasswordEnv); err != nil {
			return err
		}
	}
	return mail.Send(ctx, server)
}

// writeFile checks e and, if it is to be done, writes it.
func (r *run) writeFile(e Effect) error {
	file, err := effect.NewFile(r.snap.Root(), filepath.Dir(r.req.Page), e.Name)
	if err != nil || !e.Done {
		return err
	}
	return file.Write(e.Text)
}
