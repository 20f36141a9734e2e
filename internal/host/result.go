package host

import (
	"fmt"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/host/session"
	"github.com/heitml-tools/heitml/interp"
)

// A Result is what a request produced besides the page, up to its end or its
// error. It is not changed once it has been returned.
type Result struct {
	// Err is nil, an [*interp.Error], or says why the page's file or the
	// configuration cannot be read.
	Err error

	// Spans and Calls are those of [interp.Result]. They need [Options.SourceMap].
	Spans, Calls []interp.Span

	// Statements lists the page's SQL, in order.
	Statements []Statement

	// Effects lists mail, shell and writefile, and the updates that were not sent.
	Effects []Effect

	// Lacks lists what the page needs and the site does not have. Unless the
	// request is partial, the first of them ends the run.
	Lacks []Lack

	// These count the entries for which the two lists had no room.
	OmittedStatements, OmittedEffects int

	// What a replay needs to start where this request did.
	checkpoints map[string]database.Checkpoint
	sessions    session.Memory

	// refusedByServer: a database server turned down a statement, perhaps only because a replay may not write.
	refusedByServer bool

	statementBytes, effectBytes int
}

// A Statement is one dbquery or dbupdate.
type Statement struct {
	SQL      string
	Database string // its name in heitml.toml; "" if there is none
	At       interp.Place
	Duration time.Duration
	Rows     int    // how many a query fetched
	Skipped  bool   // an update that was recorded instead of sent
	Err      string // why it failed, if it did
}

// An Effect is something that a page asked to have done.
type Effect struct {
	interp.Effect

	// Done means carried out; otherwise it was only recorded.
	Done bool

	// Note says why a recorded effect would fail, or how a command that ran complained.
	Note string
}

// Summary describes the effect in one line, without its Text.
func (e Effect) Summary() string {
	var line strings.Builder
	line.WriteString(string(e.Kind))
	if e.Name != "" {
		fmt.Fprintf(&line, " %q", e.Name)
	}
	for _, header := range [][2]string{{"to", e.To}, {"cc", e.Cc}, {"bcc", e.Bcc}, {"from", e.From}, {"subject", e.Subject}} {
		if header[1] != "" {
			fmt.Fprintf(&line, " %s=%q", header[0], header[1])
		}
	}
	return line.String()
}

// Permission is the word of -allow under which the effect is carried out.
func (e Effect) Permission() string {
	if e.Kind == interp.EffectUpdate {
		return "db-write"
	}
	return string(e.Kind)
}

// The lists of a result are bounded, as a page may loop until its time is up.
// The entry that reaches the bound is still listed.
const (
	maxListedBytes = 16 << 20
	bytesPerEntry  = 1 << 10
)

func (r *Result) addStatement(s Statement) {
	if r.statementBytes >= maxListedBytes {
		r.OmittedStatements++
		return
	}
	r.statementBytes += bytesPerEntry + len(s.SQL)
	r.Statements = append(r.Statements, s)
}

func (r *Result) addEffect(e Effect) {
	if r.effectBytes >= maxListedBytes {
		r.OmittedEffects++
		return
	}
	r.effectBytes += bytesPerEntry + len(e.Text)
	r.Effects = append(r.Effects, e)
}
