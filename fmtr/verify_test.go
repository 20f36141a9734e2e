package fmtr

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/progen"
)

func TestVerify(t *testing.T) {
	deep := strings.Repeat("<div>", 2000)
	for _, c := range []struct{ before, after, differs string }{
		{"<p>a \n b", "<p>a\nb", ""},
		{"<b>a</b> <b>b</b>", "<b>a</b><b>b</b>", "the page"},
		{"<pre>a\n b</pre>", "<pre>a\nb</pre>", "the page"},
		{"<a title='a\n b'>", "<a title='a\nb'>", "the page"},
		{"<p style='white-space: pre-wrap'><b>a\n b", "<p style='white-space: pre-wrap'><b>a\nb", "the page"},
		{"<p style='white-space: nowrap'>a\n b", "<p style='white-space: nowrap'>a\nb", ""},
		{"<style>p>.a{white-space:pre}</style><p><b class=a>a\n b", "<style>p>.a{white-space:pre}</style><p><b class=a>a\nb", "the page"},
		{"<style>i>.a{white-space:pre}</style><p><b class=a>a\n b", "<style>i>.a{white-space:pre}</style><p><b class=a>a\nb", ""},
		{"<dbquery q>a\n  <dbrow></dbquery>", "<dbquery q>a\n<dbrow></dbquery>", ""},
		{"<dbquery q>a\n  b<dbrow></dbquery>", "<dbquery q>a\nb<dbrow></dbquery>", "the dbquery"},
		{"<script>a\n b</script>", "<script>a\nb</script>", "the page"},
		{"<assign s>\n </assign><? len(s)>", "<assign s>\n</assign><? len(s)>", "the page"},
		{"<mail to='a@b'>\n a</mail>", "<mail to='a@b'>\na</mail>", "the mail"},
		{"<dbupdate>a\n b</dbupdate>", "<dbupdate>a\nb</dbupdate>", "the dbupdate"},
		{"<? 1>", "<? 1><? missing>", "the outcome"},
		{"<? SrvTime>\n <include gone.hei>", "<? SrvTime>\n<include gone.hei>", ""},
		{"<include gone.hei><pre>\n a", "<include gone.hei><pre>\na", "the page"},
		{"<pre>\n a<? missing>", "<pre>\na<? missing>", "the page"},
		{"<? missing><pre>\n a", "<? missing><pre>\na", ""},
		{"<while true>\n a</while>", "<while true>\na</while>", ""},
		{"<pre><while true>\n a</while>", "<pre><while true>\na</while>", "the page"},
		{"<pre>\n a</pre>" + deep, "<pre>\na</pre>" + deep, "the page"},
		{deep + "\n a", deep + "\na", ""},
	} {
		var got string
		err := Verify(t.Context(), page(c.before), nil, map[string]string{progen.PageName: c.after})
		if d, ok := errors.AsType[*Difference](err); ok {
			got = d.What
		} else if err != nil {
			t.Fatal(err)
		}
		if got != c.differs {
			t.Errorf("%.60q: got a difference in %q, want %q", c.before, got, c.differs)
		}
	}
}

func TestVerifyCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Verify(ctx, page("a"), nil, map[string]string{progen.PageName: "b"}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The page and the library are one file here, since a library alone does not
// show its callers.
func TestGeneratedProgramsRenderTheSame(t *testing.T) {
	for seed := range uint64(generatedPrograms) {
		site := progen.Generate(seed, progen.Options{})
		_, rest, _ := strings.Cut(site[progen.PageName], ">")
		src := page(site[progen.LibraryName] + rest)
		before := runPage(t.Context(), src, &overlay{})
		if before.err != nil {
			t.Fatalf("seed %d does not run: %v", seed, before.err)
		}
		formatted, _ := Format(src, nil, Options{})
		if d := compareRuns(before, runPage(t.Context(), page(formatted), &overlay{}), styledBy(nil)); d != nil {
			t.Fatalf("seed %d: %v", seed, d)
		}
		formatted, _ = Format(src, nil, Options{KeepText: true})
		if after := runPage(t.Context(), page(formatted), &overlay{}); after.output != before.output {
			t.Fatalf("seed %d, keeping text: %v", seed, compareText("the output", before.output, after.output))
		}
		formatted, _ = Format(page(site[progen.PageName]), site, Options{})
		if err := Verify(t.Context(), page(site[progen.PageName]), site, map[string]string{progen.PageName: formatted}); err != nil {
			t.Fatalf("seed %d, with its library: %v", seed, err)
		}
	}
}
