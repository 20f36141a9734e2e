package host

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"mime"
	"mime/multipart"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// A Request asks for one page. Running it does not change it.
type Request struct {
	// Page is the page's absolute path.
	Page string

	// Fields fill ff; of two with one name the later wins.
	Fields []interp.Field

	// Server holds server variables under their long names, such as
	// Srv_Remote_Addr. Those it lacks describe a visitor on this machine.
	Server map[string]string

	// Now is the page's date and time; zero means the present.
	Now time.Time

	// Loader, if not nil, finds the page's includes in place of the snapshot.
	Loader syntax.Loader

	// Partial asks for as much of a faulty page as can be shown, and for
	// [Result.Lacks]. The run then carries out no effect and changes no database.
	Partial bool

	// Drive, if not nil, runs the compiled page in the host's stead. A debugger
	// can so run it many times within one request.
	Drive func(ctx context.Context, w io.Writer, launch Launch) (*interp.Result, error)
}

// A Launch is a page that is ready to run.
type Launch struct {
	Program *interp.Program
	Options interp.Options

	// Allow says what this run carries out, and Result is filled as it goes.
	Allow  Allow
	Result *Result
}

// Run runs the page once.
func (l Launch) Run(ctx context.Context, w io.Writer) (*interp.Result, error) {
	return l.Program.Run(ctx, w, l.Options)
}

const maxBodyBytes = 64 << 20

// ErrTooLarge is the error for a request body over the limit.
var ErrTooLarge = fmt.Errorf("the request is larger than the limit of %d MiB", maxBodyBytes>>20)

// ReadRequest reads r, with its body, as a request for the file page. Its
// error is [ErrTooLarge] or describes a malformed body.
func ReadRequest(snap *project.Snapshot, r *http.Request, page string) (Request, error) {
	posted, err := readForm(snap, r)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return Request{}, ErrTooLarge
	}
	if err != nil {
		return Request{}, fmt.Errorf("cannot read the form: %w", err)
	}
	return Request{Page: page, Fields: append(ParseQuery(snap, r.URL.RawQuery), posted...), Server: serverVariables(snap, r)}, nil
}

func serverVariables(snap *project.Snapshot, r *http.Request) map[string]string {
	client, _, _ := net.SplitHostPort(r.RemoteAddr)
	address := url.URL{Host: r.Host}
	variables := map[string]string{
		"Srv_Http_User_Agent": snap.AsText(r.UserAgent()),
		"Srv_Http_Accept":     snap.AsText(r.Header.Get("Accept")),
		"Srv_Remote_Addr":     client,
		"Srv_Remote_Host":     client,
		"Srv_Server_Name":     address.Hostname(),
		"Srv_Server_Port":     address.Port(),
		"Srv_Server_Protocol": r.Proto,
	}
	maps.DeleteFunc(variables, func(_, value string) bool { return value == "" })
	return variables
}

func readForm(snap *project.Snapshot, r *http.Request) ([]interp.Field, error) {
	if r.Body == nil {
		return nil, nil
	}
	body := http.MaxBytesReader(nil, r.Body, maxBodyBytes)
	kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	switch kind {
	case "multipart/form-data":
		return readParts(snap, multipart.NewReader(body, parameters["boundary"]))
	case "application/x-www-form-urlencoded":
		data, err := io.ReadAll(body)
		return ParseQuery(snap, string(data)), err
	}
	return nil, nil
}

func readParts(snap *project.Snapshot, parts *multipart.Reader) (fields []interp.Field, err error) {
	for {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped EOF means that the body is cut short.
			return fields, nil
		}
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(part)
		if err != nil {
			return nil, err
		}
		if part.FormName() != "" {
			fields = append(fields, partField(snap, part, string(data)))
		}
	}
}

func partField(snap *project.Snapshot, part *multipart.Part, content string) interp.Field {
	name := snap.AsText(part.FormName())
	// A file input with no file chosen has an empty name, and is still an upload.
	_, parameters, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition"))
	filename, isFile := parameters["filename"]
	if !isFile {
		return interp.Field{Name: name, Value: snap.AsText(content)}
	}
	filename = snap.AsText(filename) // first, as a backslash can be half a character
	return interp.Field{Name: name, Value: content, Upload: &interp.Upload{
		Filename:     filename[strings.LastIndexAny(filename, `/\`)+1:],
		ContentType:  part.Header.Get("Content-Type"),
		ContentRange: part.Header.Get("Content-Range"),
	}}
}

// ParseQuery returns the fields of a query string such as "a=1&b=2", in order.
// It refuses nothing: a % that starts no escape stands for itself, and what is
// not UTF-8 is read in the site's encoding, which old links and forms use.
func ParseQuery(snap *project.Snapshot, query string) []interp.Field {
	var fields []interp.Field
	for pair := range strings.SplitSeq(query, "&") {
		if name, value, _ := strings.Cut(pair, "="); name != "" {
			fields = append(fields, interp.Field{Name: unescape(snap, name), Value: unescape(snap, value)})
		}
	}
	return fields
}

// unescape is url.QueryUnescape as lenient as a browser.
func unescape(snap *project.Snapshot, s string) string {
	var out strings.Builder
	for i := 0; i < len(s); i++ {
		b := s[i]
		if b == '+' {
			b = ' '
		} else if b == '%' && i+2 < len(s) {
			if code, err := strconv.ParseUint(s[i+1:i+3], 16, 8); err == nil {
				b, i = byte(code), i+2
			}
		}
		out.WriteByte(b)
	}
	return snap.AsText(out.String())
}
