// Package relink finds what to insert into a finished page so that its links,
// frames and forms carry the session.
//
// Only an address of this site's own pages gets it: one without a host, to a
// heitml file or a folder. So the session's id reaches no other server.
package relink

import (
	"html"
	"net/url"
	"path"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/source"
)

// windowField tells ses.hei the target of a link.
const windowField = "_window"

// A tag is a start tag of the page.
type tag struct {
	name       string // in lower case, as are the keys of attributes
	attributes map[string]attribute
	end        int
}

type attribute struct {
	start int
	text  string // as written, without quotes
}

func (t *tag) value(name string) string { return html.UnescapeString(t.attributes[name].text) }

type relinker struct {
	query     string
	marker    string // the first field of query, by which an address has it already
	target    string // of the base element
	elsewhere bool   // the base element leads to another site
	form      *tag   // open, and so far without the marker
	edits     []source.Edit
}

// Edits returns the insertions for a page. query holds the session's fields, as in a URL.
func Edits(page, query string) []source.Edit {
	marker, _, _ := strings.Cut(query, "=")
	r := relinker{query: query, marker: marker}
	var lexer htmltext.Lexer
	var current *tag
	name := ""
	for at := 0; at < len(page) && marker != ""; {
		kind, length := lexer.Next(page[at:])
		text := page[at : at+length]
		switch {
		case kind == htmltext.TagName && lexer.Closing():
			current = nil
			if strings.EqualFold(text, "form") {
				r.endForm()
			}
		case kind == htmltext.TagName:
			current = &tag{name: strings.ToLower(text), attributes: map[string]attribute{}}
		case current == nil:
		case kind == htmltext.AttrName:
			name = strings.ToLower(text)
			if _, isRepeated := current.attributes[name]; isRepeated {
				name = "" // a browser keeps the first
			}
			current.attributes[name] = attribute{}
		case kind == htmltext.AttrValue:
			current.attributes[name] = attribute{at, text}
		case kind == htmltext.TagEnd:
			current.end = at + length
			r.visit(current)
			current = nil
		}
		at += length
	}
	r.endForm()
	return r.edits
}

func (r *relinker) visit(t *tag) {
	switch t.name {
	case "base":
		r.target, r.elsewhere = t.value("target"), hasHost(t.value("href"))
	case "a", "area":
		r.extend(t, "href", r.targetOf(t))
	case "frame", "iframe":
		r.extend(t, "src", t.value("name"))
	case "form":
		r.endForm()
		if r.isOwnPage(t.value("action")) {
			r.form = t
		}
	case "input":
		if t.value("name") == r.marker {
			r.form = nil
		}
	}
}

func (r *relinker) targetOf(t *tag) string {
	if _, ok := t.attributes["target"]; ok {
		return t.value("target")
	}
	return r.target
}

// extend adds the query to an address, before its fragment.
func (r *relinker) extend(t *tag, name, window string) {
	written := t.attributes[name]
	address := strings.TrimRight(beforeFragment(written.text), " \t\r\n")
	_, query, hasQuery := strings.Cut(html.UnescapeString(address), "?")
	if strings.TrimSpace(address) == "" || !r.isOwnPage(html.UnescapeString(address)) || strings.Contains("&"+query, "&"+r.marker+"=") {
		return
	}
	joint := "?"
	if hasQuery {
		joint = "&"
	}
	r.insert(written.start+len(address), html.EscapeString(joint+r.queryFor(window)))
}

// beforeFragment does not take the "#" of a character reference for a fragment's.
func beforeFragment(address string) string {
	for i := range len(address) {
		if address[i] == '#' && (i == 0 || address[i-1] != '&') {
			return address[:i]
		}
	}
	return address
}

func (r *relinker) queryFor(window string) string {
	if window == "" {
		return r.query
	}
	return r.query + "&" + windowField + "=" + url.QueryEscape(window)
}

func (r *relinker) endForm() {
	if r.form == nil {
		return
	}
	var inputs strings.Builder
	for field := range strings.SplitSeq(r.queryFor(r.targetOf(r.form)), "&") {
		name, value, _ := strings.Cut(field, "=")
		inputs.WriteString(`<input type="hidden" name="` + asAttribute(name) + `" value="` + asAttribute(value) + `">`)
	}
	r.insert(r.form.end, inputs.String())
	r.form = nil
}

func asAttribute(encoded string) string {
	if text, err := url.QueryUnescape(encoded); err == nil {
		encoded = text
	}
	return html.EscapeString(encoded)
}

func (r *relinker) insert(at int, text string) {
	r.edits = append(r.edits, source.Edit{Start: at, End: at, Text: text})
}

func (r *relinker) isOwnPage(address string) bool {
	if r.elsewhere || hasHost(address) {
		return false
	}
	file, _, _ := strings.Cut(address, "?")
	file, _, _ = strings.Cut(file, "#")
	file = strings.ToLower(strings.TrimSpace(file))
	extension := path.Ext(file)
	return extension == "" || extension == "." || extension == ".hei" || extension == ".heitml" || strings.Contains(file, ".hei/")
}

// asBrowsersRead drops the characters that a browser ignores in an address.
var asBrowsersRead = strings.NewReplacer("\t", "", "\r", "", "\n", "", `\`, "/")

// hasHost is also true for a scheme without one, such as mailto.
func hasHost(address string) bool {
	address = strings.TrimLeftFunc(asBrowsersRead.Replace(address), func(r rune) bool { return r <= ' ' })
	firstMark := strings.IndexAny(address, ":/?#")
	return strings.HasPrefix(address, "//") || firstMark >= 0 && address[firstMark] == ':'
}
