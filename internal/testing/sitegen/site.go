// Package sitegen makes heitml sites and pages of any size for tests and
// benchmarks. The same arguments always give the same text.
package sitegen

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// The size of the site that the project's scale figures are measured on.
const (
	LargePages   = 2000
	LinesPerPage = 250
)

// Shared is the path of the library that every page includes.
const Shared = "lib/layout.hei"

const (
	pagesPerSection = 100
	topicLibraries  = 10
)

// PagePath returns the slashed path of the i-th page, counted from 0.
func PagePath(i int) string { return fmt.Sprintf("section%02d/page%04d.hei", i/pagesPerSection, i) }

// Site returns the files of a site by slashed path: heitml.toml, the shared
// library and the one it includes, ten libraries that each serve a tenth of the
// pages, a footer fragment, and pages of LinesPerPage lines. It has no errors or
// warnings, and every page renders.
func Site(pages int) map[string]string {
	files := map[string]string{
		"heitml.toml":    "include = [\"lib\"]\n",
		Shared:           layout,
		"lib/text.hei":   textLibrary(),
		"lib/footer.hei": footer,
	}
	for topic := range min(topicLibraries, pages) {
		files[fmt.Sprintf("lib/topic%d.hei", topic)] = strings.ReplaceAll(topicLibrary, "#", fmt.Sprint(topic))
	}
	for i := range pages {
		files[PagePath(i)] = page(i)
	}
	return files
}

// Write writes Site(pages) into dir.
func Write(dir string, pages int) error {
	for name, text := range Site(pages) {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			return err
		}
	}
	return nil
}

const layout = `<includeonce>
<include text.hei>
// The frame of every page.
<defenv layout title>
  <html>
    <head><title><? title></title></head>
    <body>
      <h1><? title></h1>
      <defbody>
    </body>
  </html>
</defenv>

// A framed part of a page.
<defenv panel heading tone="plain">
  <div class=<? tone "P">>
    <h2><? heading></h2>
    <defbody>
  </div>
</defenv>

// An amount with its currency.
<def money amount currency="EUR"><? amount ".2"> <? currency></def>
`

func textLibrary() string {
	var text strings.Builder
	text.WriteString("<includeonce>\n")
	for i := range 40 {
		fmt.Fprintf(&text, `// Shortens s to at most %[2]d characters.
<def clip%[1]d s;
  if len(s) <= %[2]d;
    return s;
  /if;
  return substring(s, 0, %[2]d) + "...";
/def>
`, i, 10+i)
	}
	return text.String()
}

const topicLibrary = `<includeonce>
// The badge of topic #.
<def badge# count>
  <if count == 0><i>none</i><else><b><? count></b></if>
</def>
`

const footer = `<p class="footer">Page <? pageNumber>, in stock for <money stock * 1.5></p>
`

const pageHead = `<include layout.hei>
<include topic%d.hei>
<let pageNumber = %d; stock = 0>
<layout title="Catalogue, page %[2]d">
`

const pageBlock = `  <panel "Article %[1]d.%[2]d" tone="light">
    <let count = (pageNumber + %[2]d) %% 7; stock = stock + count>
    <p>Größe %[2]d is <a href="page%04[1]d.hei?item=%[2]d">described here</a> at some length.</p>
    <if 2 < count>
      <p><? clip%[3]d("Ready to ship from our own store")> for <money count * 2.5></p>
    <else>
      <p>Only <badge%[4]d count> left.</p>
    </if>
    <table>
      <for row 1 2><tr><td><? row></td><td><? default(ff.note, "") "H"></td></tr></for>
    </table>
  </panel>
`

const pageTail = `  <include footer.hei>
</layout>
`

func page(i int) string {
	var text strings.Builder
	topic := i % topicLibraries
	fmt.Fprintf(&text, pageHead, topic, i)
	left, blockLines := LinesPerPage-strings.Count(pageHead+pageTail, "\n"), strings.Count(pageBlock, "\n")
	for block := range left / blockLines {
		fmt.Fprintf(&text, pageBlock, i, block, (i+block)%40, topic)
	}
	text.WriteString(strings.Repeat("  <br>\n", left%blockLines))
	return text.String() + pageTail
}
