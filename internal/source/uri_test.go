package source

import (
	"path/filepath"
	"testing"

	"go.lsp.dev/uri"
)

func TestPathOn(t *testing.T) {
	for _, test := range []struct {
		platform  uri.Platform
		uri, want string
	}{
		{uri.PlatformWindows, "file:///c%3A/My%20Site/a.hei", `c:\My Site\a.hei`},
		{uri.PlatformWindows, "file:///C:/My%20Site/a.hei", `c:\My Site\a.hei`},
		{uri.PlatformWindows, "file://server/share/a.hei", `\\server\share\a.hei`},
		{uri.PlatformPOSIX, "file:///C:/a.hei", "/c:/a.hei"},
		{uri.PlatformPOSIX, "file:///srv/caf%C3%A9/a+b.hei", "/srv/café/a+b.hei"},
		{uri.PlatformPOSIX, "file://localhost/srv/a.hei", "/srv/a.hei"},
		{uri.PlatformPOSIX, "file:/srv/a.hei", "/srv/a.hei"},
		{uri.PlatformPOSIX, "untitled:Untitled-1", ""},
		{uri.PlatformPOSIX, "", ""},
	} {
		if got, ok := pathOn(test.platform, test.uri); got != test.want || ok != (test.want != "") {
			t.Errorf("pathOn(%q) = %q, %v; want %q", test.uri, got, ok, test.want)
		}
	}
}

func TestURIRoundTrip(t *testing.T) {
	path := Canonical(filepath.Join(t.TempDir(), "Grüße & 100%", "a #1.hei"))
	if got, ok := PathOf(URIOf(path)); !ok || got != path {
		t.Errorf("%q came back from %q as %q", path, URIOf(path), got)
	}
}
