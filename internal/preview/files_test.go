package preview

import (
	"net/http"
	"os"
	"strings"
	"testing"
)

func TestPrivateFilesAreNotServed(t *testing.T) {
	private := files{
		"heitml.toml":    "# secret\n[databases.main]\nfile = \"data.txt\"\nseeds = [\"seed.txt\"]\n",
		".heitml":        "secret",
		"heitml.ini":     "secret",
		"data.txt":       "secret",
		"seed.txt":       "-- secret",
		"other.sql":      "secret",
		"copy.gif":       "SQLite format 3\x00secret",
		"page.hei.bak":   "secret",
		"page.hei~":      "secret",
		"page.hic":       "secret",
		".env":           "secret",
		".git/a.txt":     "secret",
		"sub/.old/a.hei": "secret",
		"part.html":      "<note 'secret'>",
		"dynamic.htm":    "<let password = 'secret'>",
	}
	f := serve(t, private, Options{})
	f.write("page.hei", "<def note text></def><include part.html>// secret")
	f.write("../outside/a.txt", "secret")
	f.write("../outside/a.hei", "secret")
	targets := []string{
		"../outside/a.txt", "%2e%2e/outside/a.txt", "sub/..%2f..%2foutside/a.txt", "..%5coutside%5ca.txt", "HEITML.TOML", "SEED.TXT",
		"%2eenv", ".git/", "page.hei.", "page.hei%20", "page.hei%00.txt", "page.hei::$DATA",
		"out/", "out/a.txt", "out/a.hei",
	}
	for link, target := range (files{
		"out": "../outside", "out.txt": "../outside/a.txt", "out.hei": "../outside/a.hei", "abs.txt": f.path("../outside/a.txt"),
		"source.txt": "page.hei", "env.txt": ".env", "toml.hei": "heitml.toml", "seeds.css": "seed.txt", "part.txt": "part.html",
		"loop.txt": "loop.txt",
	}) {
		if err := os.Symlink(target, f.path(link)); err != nil {
			t.Skip(err)
		}
		targets = append(targets, link)
	}
	for name := range private {
		targets = append(targets, name)
	}
	for _, target := range targets {
		if status, text := f.request("/"+target, ""); status != http.StatusNotFound || strings.Contains(text, "secret") {
			t.Errorf("%s: status %d: %s", target, status, text)
		}
	}
	if listing := f.get("/"); !strings.Contains(listing, "page.hei") || strings.Contains(listing, "out") || strings.Contains(listing, ".git") {
		t.Errorf("listing: %s", listing)
	}
}

func TestSiteFiles(t *testing.T) {
	f := serve(t, files{
		"index.hei":         "<include plain.html>",
		"plain.html":        "<p>plain",
		"Über uns/PAGE.HEI": "<? 6 * 7>",
		"old/INDEX.HTM":     "<p>Gr\xfc\xdfe // kept",
		"img/Logo.GIF":      "GIF89a\xff\x00",
		"site.js":           "alert('\xe4')",
	}, Options{})
	f.edit("new.hei", "unsaved")
	f.edit("new.css", "p {}")
	for target, want := range (files{
		"/":                         "<p>plain",
		"/plain.html":               "<p>plain",
		"/%C3%9Cber%20uns/PAGE.HEI": "42",
		"/old/":                     "<p>Grüße // kept",
		"/IMG/logo.gif":             "GIF89a\xff\x00",
		"/site.js":                  "alert('ä')",
		"/new.hei":                  "unsaved",
		"/new.css":                  "p {}",
	}) {
		equal(t, target, f.get(target), want)
	}
	_, location := f.request("/old?a=1", "")
	equal(t, "redirect", location, "./old/?a=1")
	_, data := f.request("/index.hei", "", "Sec-Fetch-Dest: empty")
	equal(t, "what a script fetches", data, "<p>plain")
}

func TestURL(t *testing.T) {
	f := serve(t, files{"a #1.hei": "<include lib.hei>", "lib.hei": "", "sub/b.hei": "", ".old/c.hei": ""}, Options{})
	for path, want := range (files{
		"":                   "/",
		f.root:               "/",
		f.path("sub"):        "/sub",
		f.path("lib.hei"):    "/a%20%231.hei",
		f.path(".old/c.hei"): "hidden",
		f.path("../d.hei"):   "save it",
		"untitled:1":         "save it",
	}) {
		if url, err := f.URL(path); url != f.origin+want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("URL(%q) = %q, %v; want %q", path, url, err, want)
		}
	}
}
