package htmltext

import (
	"fmt"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/syntax"
)

func scan(text string) *Document { return Scan(syntax.Parse(syntax.NewSource("page.hei", text), nil)) }

func TestIsElement(t *testing.T) {
	for name, want := range map[string]bool{
		"TABLE": true, "blink": true, "ILayer": true, "feGaussianBlur": true, "mfrac": true, "my-menu": true, "o:p": true,
		"card": false, "": false, "-x": false, "x-": false, "if": false,
	} {
		if IsElement(name) != want {
			t.Errorf("IsElement(%q) is %v", name, !want)
		}
	}
	if !IsVoid("BR") || IsVoid("p") || !HasOptionalEnd("Li") || HasOptionalEnd("ul") {
		t.Error("wrong kind of end tag")
	}
}

// Each tag is shown as name(attribute=value …), with ~ after a dynamic value.
func TestTagsAndAttributes(t *testing.T) {
	for text, want := range map[string]string{
		`<TD nowrap Width = 50% a='>' b=""></td >`:            `TD(nowrap Width=50% a=> b=) /td()`,
		`<a href="p?k=<? k "U">&x" id=<? i "P"> rel=me>`:      `a(href=p?k=<? k "U">&x~ id=<? i "P">~ rel=me)`,
		`<option <if s>selected</if> value=1>`:                `option(selected value=1)`,
		`<input accept="a/*x*/b">`:                            `input(accept=a/*x*/b~)`,
		`<!-- <b> --><script>i<b</script><i>`:                 `script() /script() i()`,
		`<script><!-- w("<script></script><b>") --></script>`: `script() /script()`,
		`<\title>a<b<\/title><i>`:                             `title() /title() i()`,
		`<def p><\p x><\/p></def> 1 < 2`:                      `p(x) /p()`,
		`<dbquery q>a<b and c<dbrow><li></dbquery>`:           `li()`,
		`<if a><a href="x<else><a href="y</if>"><b>`:          `a(href=x<else><a href="y</if>~) a(href=y<~) b()`,
		`<<? name> id=1><h<? n>>`:                             `(id=1) h()`,
		`<a title="<def f><b></def>">`:                        `a(title=<def f><b></def>~) b()`,
	} {
		var got []string
		for _, tag := range scan(text).Tags {
			var attrs []string
			for _, a := range tag.Attrs {
				shown := a.Name
				if a.Value != (Span{}) {
					shown += "=" + text[a.Value.Start:a.Value.End]
				}
				if a.Dynamic {
					shown += "~"
				}
				attrs = append(attrs, shown)
			}
			if tag.Closing {
				tag.Name = "/" + tag.Name
			}
			got = append(got, fmt.Sprintf("%s(%s)", tag.Name, strings.Join(attrs, " ")))
		}
		if got := strings.Join(got, " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestNesting(t *testing.T) {
	for text, want := range map[string]string{
		`<UL><li>a<li><b>b</ul>`:                            `<UL><li>a<li><b>b | <li>a | <li><b>b`,
		`<table><tr><td>a<td>b<tr><td>c</table>`:            `<table><tr><td>a<td>b<tr><td>c | <tr><td>a<td>b | <td>a | <td>b | <tr><td>c | <td>c`,
		`<font><table><td>a</font></table>`:                 `<table><td>a</font> | <td>a</font>`,
		`<div><if a><div x><else><div y></if>b</div></div>`: `<div><if a><div x><else><div y></if>b</div> | >b`,
		`<div><b><if a></b><else></b></if>c</div>`:          `<div><b><if a></b><else></b></if>c | <b><if a></b><else></b></if`,
		`<def top><div></def><def end></div></def>`:         ``,
		`<li>a<if b><li>c</if>`:                             `<li>a< | <li>c<`,
	} {
		var got []string
		for _, tag := range scan(text).Tags {
			if tag.Nest.Start < tag.Nest.End {
				got = append(got, text[tag.Nest.Start:tag.Nest.End])
			}
		}
		if got := strings.Join(got, " | "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func FuzzScan(f *testing.F) {
	f.Add(`<ul><li a="<if x>1<else>2</if>"><!-- <? y> --><\/ul><script></script>`)
	f.Add(`<if a><<else><!--</if>b c=<def f>d</def>>`)
	f.Fuzz(func(t *testing.T, text string) {
		doc := scan(text)
		spans := doc.Comments
		for _, tag := range doc.Tags {
			spans = append(spans, tag.Span, tag.Nest)
			for _, a := range tag.Attrs {
				spans = append(spans, a.Value)
			}
			if tag.Partner >= 0 && !strings.EqualFold(doc.Tags[tag.Partner].Name, tag.Name) {
				t.Errorf("%q is paired with %q", tag.Name, doc.Tags[tag.Partner].Name)
			}
		}
		for _, s := range spans {
			if s.Start < 0 || s.Start > s.End || s.End > len(text) {
				t.Errorf("bad span %v", s)
			}
		}
	})
}
