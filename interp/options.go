package interp

import (
	"time"

	"github.com/heitml-tools/heitml/syntax"
)

// Options describes one run. The zero value is a sandbox: no form fields, no
// database, no stored sessions, the default limits, and effects only recorded.
type Options struct {
	// Fields fill ff, in order. A name "a.b" makes a nested object, a name
	// that ends in a dot appends to an array, and otherwise the last one wins.
	Fields []Field

	// Server gives the server variables that describe the request, under any
	// of their names and in any letter case: "SrvIP" also sets
	// Srv_Remote_Addr. One that is missing is null, except that SrvServer, SrvOs
	// and SrvFileName have defaults. Variables that the interpreter computes
	// (SrvDate, SrvDbsys, SrvDebug, ...) cannot be set here.
	Server map[string]string

	// Debug is the value of SrvDebug.
	Debug bool

	// Now gives SrvDate and SrvTime, in its own time zone. Zero means the
	// moment at which the run starts.
	Now time.Time

	// Databases serves the database tags. If it is nil, queries find no rows
	// and every statement is listed in [Result.Effects].
	Databases Databases

	// Effects is asked to carry out mail, shell and writefile. If it is nil
	// they are only listed in [Result.Effects].
	Effects Effects

	// Sessions stores sessions. If it is nil, none can be resumed, and a new
	// one has a fixed id and is forgotten when the run ends.
	Sessions Sessions

	Limits Limits

	// SourceMap asks for [Result.Spans] and [Result.Calls].
	SourceMap bool

	// Loader, if not nil, finds this run's dynamic includes in place of the
	// loader given to [Compile]. A program compiles such a file again only when
	// the loader returns another [syntax.Source] for it or for one that it includes.
	Loader syntax.Loader
}

// A Field is one decoded form field or query parameter.
type Field struct {
	Name  string
	Value string

	// Upload, if not nil, makes the field an object that describes a file,
	// and Value holds the file's bytes.
	Upload *Upload
}

// An Upload describes a file sent with a form.
type Upload struct {
	Filename    string
	ContentType string
	// ContentRange is the part's Content-Range header ("bytes 0-99/200"), if any.
	ContentRange string
}

// Limits bound a run. A field that is zero or negative takes its default.
type Limits struct {
	// Time bounds the run, database and effects included. Default: 10 s.
	Time time.Duration

	// Memory bounds the bytes of live strings and objects plus all output.
	// Default: 512 MiB. It is lowered to fit a limit on the address space.
	Memory int64

	// CallDepth bounds the nesting of calls. Default: 10,000.
	CallDepth int

	// Steps bounds the number of loop rounds and calls. Unlike Time, it stops
	// a page at the same point on every machine and in every layout of its
	// source. Default: no bound.
	Steps int64
}

const (
	defaultTime      = 10 * time.Second
	defaultMemory    = 512 << 20
	defaultCallDepth = 10_000
)

func (l Limits) withDefaults() Limits {
	if l.Time <= 0 {
		l.Time = defaultTime
	}
	if l.Memory <= 0 {
		l.Memory = defaultMemory
	}
	if l.CallDepth <= 0 {
		l.CallDepth = defaultCallDepth
	}
	return l
}
