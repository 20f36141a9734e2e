package preview

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestOtherSitesNeitherReadNorChange(t *testing.T) {
	f := serve(t, notes, Options{})
	f.write("style.css", "/* seeded */")
	for _, headers := range [][]string{
		{"Host: other.example"},
		{"Host: other.example", "Sec-Fetch-Site: same-origin", "Origin: http://other.example"},
		{"Host: localhost.other.example"},
		{"Host: 192.0.2.1"},
		{"Host: other.example", "X-Forwarded-Host: localhost"},
		{"Sec-Fetch-Site: cross-site"},
		{"Sec-Fetch-Site: cross-site", "Sec-Fetch-Mode: navigate", "Sec-Fetch-Dest: document"},
		{"Sec-Fetch-Site: same-site"},
		{"Origin: http://other.example"},
		{"Origin: http://127.0.0.1:1"},
		{"Origin: null"},
		{"Referer: http://other.example/"},
	} {
		for _, target := range []string{"/?note=forged", "/style.css", socketRoute, enterRoute + "?key=guess&page=/"} {
			for _, body := range []string{"", "note=forged"} {
				if status, text := f.request(target, body, headers...); status != http.StatusForbidden || strings.Contains(text, "seeded") {
					t.Errorf("%s %q with %q: status %d: %s", target, body, headers, status, text)
				}
			}
		}
	}
	equal(t, "page", f.get("/"), "[seeded;]")
}

func TestOwnRequestsAreAdmitted(t *testing.T) {
	f := serve(t, files{"index.hei": "home"}, Options{})
	for _, headers := range [][]string{
		{},
		{"Host: localhost:9"}, // a tunnel
		{"Host: [::1]:9"},
		{"Sec-Fetch-Site: none"},
		{"Sec-Fetch-Site: same-origin", "Origin: null"},
		{"Origin: " + f.origin},
		{"Referer: " + f.origin + "/a.hei"},
	} {
		equal(t, strings.Join(headers, ", "), f.get("/", headers...), "home")
	}
	equal(t, "public", f.Public(), false)
}

func TestPublicAddress(t *testing.T) {
	g := newGuard("box.lan", true)
	for _, c := range []struct {
		url, agent, referer string
		want                error
	}{
		{"http://192.0.2.1:80/", "curl", "", nil},
		{"http://box.lan/", "Mozilla/5.0", "http://box.lan/a.hei", nil},
		{"http://other.example/", "curl", "", errForeignHost},
		{"http://box.lan/", "Mozilla/5.0", "", errForeignSite}, // typed, or sent by a site that hides
	} {
		r := httptest.NewRequestWithContext(t.Context(), http.MethodGet, c.url, nil)
		r.Header.Set("User-Agent", c.agent)
		r.Header.Set("Referer", c.referer)
		err := g.checkHost(r, mount{})
		if err == nil {
			err = g.checkSite(r, mount{})
		}
		equal(t, c.url+" "+c.agent, err, c.want)
	}
}

func TestEditorFrame(t *testing.T) {
	const proxy = "Host: box.example"
	f := serve(t, files{"a b.hei": `<a href="/x.hei">`, "s.css": "a { background: url(/i.gif) }"}, Options{})
	status, _ := f.request("/s.css", "", proxy)
	equal(t, "status before the editor names its proxy", status, http.StatusForbidden)

	url, err := f.FrameURL("https://Box.example:443/proxy/7/", f.path("a b.hei"))
	f.check(err)
	entry, ok := strings.CutPrefix(url, "https://box.example/proxy/7")
	if page := f.get(entry, proxy, "Sec-Fetch-Site: cross-site"); !ok || !strings.Contains(page, `"/proxy/7/a%20b.hei"`) {
		t.Errorf("%s gives %s", url, page)
	}
	equal(t, "page", f.get("/a%20b.hei", proxy, "Origin: https://box.example"), `<a href="/proxy/7/x.hei">`)
	equal(t, "style sheet", f.get("/s.css", "X-Forwarded-Host: box.example"), "a { background: url(/proxy/7/i.gif) }")
	equal(t, "page without the proxy", f.get("/a%20b.hei"), `<a href="/x.hei">`)

	for _, headers := range [][]string{
		{proxy, "Sec-Fetch-Site: cross-site"},
		{proxy, "Origin: https://other.example"},
		{"Host: box.example:8443"},
		{"Host: other.example", "Referer: https://box.example/proxy/7/"},
	} {
		status, _ := f.request("/a%20b.hei?key="+f.guard.key, "", headers...)
		equal(t, strings.Join(headers, ", "), status, http.StatusForbidden)
	}
	if _, err := f.FrameURL("vscode-webview://x", ""); err == nil {
		t.Error("an external address that is not HTTP was accepted")
	}
}
