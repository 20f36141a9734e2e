package preview

import (
	"html/template"
	"net/http"
	"net/url"
	"strings"
)

// An ownPage is one that the server writes itself.
type ownPage struct {
	Title, Text string
	Links       []ownLink
	Script      template.HTML
}

type ownLink struct{ Href, Label, Target string }

var ownTemplate = template.Must(template.New("").Parse(`<!doctype html>
<html lang="en"><head>{{.Script}}<meta name="viewport" content="width=device-width">
<title>{{.Title}}</title>
<style>
html { color-scheme: light dark; background: Canvas; font: 15px/1.6 system-ui, sans-serif }
body { max-width: 40em; margin: 3em auto; padding: 0 1.5em; overflow-wrap: anywhere }
h1 { font-size: 1.25em } ul { padding: 0; list-style: none }
</style></head>
<body><h1>{{.Title}}</h1><p>{{.Text}}</p>
<ul>{{range .Links}}<li><a href="{{.Href}}"{{with .Target}} target="{{.}}"{{end}}>{{.Label}}</a></li>{{end}}</ul></body></html>
`))

var enterTemplate = template.Must(template.New("").Parse(`<!doctype html><script>location.replace({{.}})</script>`))

func (x exchange) writeOwn(status int, t *template.Template, data any) {
	x.w.Header().Set("Content-Type", htmlType)
	x.w.WriteHeader(status)
	_ = t.Execute(x.w, data) // only a browser that has left makes it fail
}

// enter sends an editor's frame on to a page, or to the pane, by a script, since after a
// redirect the browser would still call the request cross-site.
func (x exchange) enter() {
	x.w.Header().Set("Referrer-Policy", "strict-origin") // the Referer would hand the key to the page
	target := x.askedPage()
	if x.r.URL.Query().Has("pane") {
		target = paneRoute + "?page=" + url.QueryEscape(target)
	}
	x.writeOwn(http.StatusOK, enterTemplate, x.prefix+target)
}

// askedPage returns the query's parameter page as a path that cannot lead to another site.
func (x exchange) askedPage() string {
	return "/" + strings.TrimLeft(x.r.URL.Query().Get("page"), "/\\\t\r\n")
}

// refuse offers a user who followed a link from elsewhere to open the page deliberately.
func (x exchange) refuse(reason error) {
	x.w.Header().Set("Content-Security-Policy", "frame-ancestors 'none'")
	x.w.Header().Set("Cross-Origin-Opener-Policy", "same-origin")
	target := "/" + strings.TrimLeft(x.r.URL.RequestURI(), `/\`)
	x.writeOwn(http.StatusForbidden, ownTemplate, ownPage{
		Title: "Not opened",
		Text:  sentence(reason) + " If you meant to come here, follow this link.",
		Links: []ownLink{{Href: x.prefix + target, Label: target}},
	})
}

func sentence(err error) string {
	text := err.Error()
	if !strings.HasSuffix(text, "?") && !strings.HasSuffix(text, ".") {
		text += "."
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
