package analysis

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/syntax"
)

func TestSilenceAddsALineOnlyWhereItCannotShow(t *testing.T) {
	const library = "<defenv code><pre><defbody></pre></defenv><defenv box><div><defbody></div></defenv><def open><pre></def>"
	for around, addsLine := range map[string]bool{
		"<script>§</script>":                  false,
		"<STYLE>§</STYLE>":                    false,
		"<xmp>§</xmp>":                        false,
		"<listing>§</listing>":                false,
		"<textarea>§</textarea>":              false,
		`<p title="§">`:                       false,
		`<p style="white-space: pre">§</p>`:   false,
		"<code>§</code>":                      false,
		"<open>§</pre>":                       false,
		"<def row>§</def><pre><row></pre>":    false,
		"<assign gl.a>§</assign>":             false,
		`<mail "a@example.org">§</mail>`:      false,
		`<writefile "a">§</writefile>`:        false,
		"<shell>§</shell>":                    false,
		"<dbupdate>'§'</dbupdate>":            false,
		"<dbquery q>'§'<dbrow></dbquery>":     false,
		"<dbdatabase>§</dbdatabase>":          false,
		"<dbquery q>select<dbrow>§</dbquery>": true,
		"<box>§</box>":                        true,
		"<pre></pre>§":                        true,
		"<!-- <pre> -->§":                     true,
		"<pre-view>§</pre-view>":              true,
		"<def row>§</def><row>":               true,
	} {
		text := library + strings.Replace(around, "§", "\n<? x>", 1)
		s := pageOf(text)
		options := Options{Severities: map[string]Severity{"unused": Off}}
		findings := s.check(t, options)
		if len(findings) != 1 {
			t.Errorf("%s: %+v", around, findings)
			continue
		}
		got := apply(s["page.hei"], Silence(syntax.Parse(s["page.hei"], nil), findings[0]))
		if added := strings.Count(got, "\n") > 1; added != addsLine || len(pageOf(got).check(t, options)) > 0 {
			t.Errorf("%s became %q", around, got[len(library):])
		}
	}
}
