// Package hosttest runs heitml against a temporary site, and holds the tests
// that every kind of database must pass.
package hosttest

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
)

// Files maps slashed paths to their content.
type Files map[string]string

// A Site is a project in a temporary folder, with its runtime.
type Site struct {
	*host.Site
	Snapshot *project.Snapshot
	t        *testing.T
}

// New writes files into a new folder and opens it.
func New(t *testing.T, opts host.Options, files Files) *Site {
	t.Helper()
	root := t.TempDir()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path := filepath.Join(root, name)
		Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
		Check(t, os.WriteFile(path, []byte(files[name]), 0o666))
	}
	return Open(t, opts, root)
}

// Open opens the project at root.
func Open(t *testing.T, opts host.Options, root string) *Site {
	s := &Site{Site: host.NewSite(opts), Snapshot: project.Open(root), t: t}
	t.Cleanup(s.Close)
	return s
}

// Check ends the test if err is not nil.
func Check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Path returns the absolute path of one of the site's files.
func (s *Site) Path(name string) string { return filepath.Join(s.Snapshot.Root(), name) }

// Edit gives a file unsaved text.
func (s *Site) Edit(name, text string) { s.Snapshot = s.Snapshot.WithBuffer(s.Path(name), text) }

// An Answer is the outcome of a request.
type Answer struct {
	*host.Result
	Output string

	site    *Site
	request host.Request
}

// Serve runs a request.
func (s *Site) Serve(req host.Request) Answer { return s.serve(s.Snapshot, req) }

// Get runs one of the site's pages, named as in a link: "page.hei?a=1".
func (s *Site) Get(link string) Answer {
	page, query, _ := strings.Cut(link, "?")
	return s.Serve(host.Request{Page: s.Path(page), Fields: host.ParseQuery(s.Snapshot, query)})
}

// Page runs text as page.hei, with a query string if one is given. Several may run at once.
func (s *Site) Page(text string, query ...string) Answer {
	req := host.Request{Page: s.Path("page.hei"), Fields: host.ParseQuery(s.Snapshot, strings.Join(query, "&"))}
	return s.serve(s.Snapshot.WithBuffer(req.Page, text), req)
}

func (s *Site) serve(snap *project.Snapshot, req host.Request) Answer {
	var out strings.Builder
	result := s.Run(s.t.Context(), &out, snap, req)
	return Answer{Result: result, Output: out.String(), site: s, request: req}
}

// Replay repeats the request after its page has been edited to text.
func (a Answer) Replay(text string) Answer {
	var out strings.Builder
	s := a.site
	a.Result = s.Replay(s.t.Context(), &out, s.Snapshot.WithBuffer(a.request.Page, text), a.request, a.Result)
	a.Output = out.String()
	return a
}

// Succeeds ends the test if the page failed.
func (a Answer) Succeeds() Answer {
	a.site.t.Helper()
	Check(a.site.t, a.Err)
	return a
}

// Prints requires the page to succeed with this output, but for white space at its ends.
func (a Answer) Prints(want string) Answer {
	a.site.t.Helper()
	if got := strings.TrimSpace(a.Succeeds().Output); got != want {
		a.site.t.Errorf("the page prints\n%q, want\n%q", got, want)
	}
	return a
}

// Shows requires the page to succeed with each of parts in its output.
func (a Answer) Shows(parts ...string) Answer {
	a.site.t.Helper()
	for _, part := range parts {
		if !strings.Contains(a.Succeeds().Output, part) {
			a.site.t.Errorf("the page lacks %q:\n%s", part, a.Output)
		}
	}
	return a
}

// Fails requires an error that contains each of parts, in any letter case.
func (a Answer) Fails(parts ...string) Answer {
	a.site.t.Helper()
	if a.Err == nil {
		a.site.t.Fatalf("the page prints %q, want an error with %q", a.Output, parts)
	}
	for _, part := range parts {
		if !strings.Contains(strings.ToLower(a.Err.Error()), strings.ToLower(part)) {
			a.site.t.Errorf("the error %q lacks %q", a.Err, part)
		}
	}
	return a
}
