package host

import (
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
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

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
}

const maxBodyBytes = 64 << 20

// ErrTooLarge is the error for a request body over the limit.
var ErrTooLarge = fmt.Errorf("the request is larger than the limit of %d MiB", maxBodyBytes>>20)

// ReadRequest reads r, with its body, as a request for the file page. Its
// error is [ErrTooLarge] or describes a malformed body.
func ReadRequest(r *http.Request, page string) (Request, error) {
	posted, err := readForm(r)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return Request{}, ErrTooLarge
	}
	if err != nil {
		return Request{}, fmt.Errorf("cannot read the form: %w", err)
	}
	return Request{Page: page, Fields: append(ParseQuery(r.URL.RawQuery), posted...), Server: serverVariables(r)}, nil
}

func serverVariables(r *http.Request) map[string]string {
	client, _, _ := net.SplitHostPort(r.RemoteAddr)
	address := url.URL{Host: r.Host}
	variables := map[string]string{
		"Srv_Http_User_Agent": asText(r.UserAgent()),
		"Srv_Http_Accept":     asText(r.Header.Get("Accept")),
		"Srv_Remote_Addr":     client,
		"Srv_Remote_Host":     client,
		"Srv_Server_Name":     address.Hostname(),
		"Srv_Server_Port":     address.Port(),
		"Srv_Server_Protocol": r.Proto,
	}
	maps.DeleteFunc(variables, func(_, value string) bool { return value == "" })
	return variables
}

func readForm(r *http.Request) ([]interp.Field, error) {
	if r.Body == nil {
		return nil, nil
	}
	body := http.MaxBytesReader(nil, r.Body, maxBodyBytes)
	kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	switch kind {
	case "multipart/form-data":
		return readParts(multipart.NewReader(body, parameters["boundary"]))
	case "application/x-www-form-urlencoded":
		data, err := io.ReadAll(body)
		return ParseQuery(string(data)), err
	}
	return nil, nil
}

func readParts(parts *multipart.Reader) (fields []interp.Field, err error) {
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
			fields = append(fields, partField(part, string(data)))
		}
	}
}

func partField(part *multipart.Part, content string) interp.Field {
	name := asText(part.FormName())
	// A file input with no file chosen has an empty name, and is still an upload.
	_, parameters, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition"))
	filename, isFile := parameters["filename"]
	if !isFile {
		return interp.Field{Name: name, Value: asText(content)}
	}
	return interp.Field{Name: name, Value: content, Upload: &interp.Upload{
		Filename:     asText(filename[strings.LastIndexAny(filename, `/\`)+1:]),
		ContentType:  part.Header.Get("Content-Type"),
		ContentRange: part.Header.Get("Content-Range"),
	}}
}

// ParseQuery returns the fields of a query string such as "a=1&b=2", in order.
// It refuses nothing: a % that starts no escape stands for itself.
func ParseQuery(query string) []interp.Field {
	var fields []interp.Field
	for pair := range strings.SplitSeq(query, "&") {
		if name, value, _ := strings.Cut(pair, "="); name != "" {
			fields = append(fields, interp.Field{Name: unescape(name), Value: unescape(value)})
		}
	}
	return fields
}

// unescape is url.QueryUnescape as lenient as a browser.
func unescape(s string) string {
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
	return asText(out.String())
}

// asText reads what is not UTF-8 as Windows-1252, which old links and forms use.
func asText(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	text, _ := charmap.Windows1252.NewDecoder().String(s)
	return text
}
