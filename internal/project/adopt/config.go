package adopt

// This file writes the text of a new heitml.toml.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

func (c *change) newConfig() string {
	text := "# The settings of this site for heitml-ls and heitmlfmt. Paths start at this folder.\nversion = 1\n"
	text = appendSection(text, c.encodingSection())
	text = appendSection(text, c.includeSection())
	for _, db := range c.databases {
		text = appendSection(text, db.section())
	}
	return text
}

// appendSection sets a section off by a blank line, in the line ends of text.
func appendSection(text, section string) string {
	if section == "" {
		return text
	}
	lineEnd := source.LineEnd(text)
	if text != "" && !strings.HasSuffix(text, lineEnd) {
		text += lineEnd
	}
	return text + strings.ReplaceAll("\n"+section, "\n", lineEnd)
}

func (c *change) encodingSection() string {
	switch charsets := c.snap.Charsets(); {
	case len(charsets) == 1:
		return fmt.Sprintf("# For files that name no charset, as %q declares it.\nencoding = %q\n",
			relative(c.snap, charsets[0].File), charsets[0].Encoding.Label())
	case c.guessesEncoding():
		return fmt.Sprintf("# Some files name no charset, and are read as Windows-1252. If their letters look wrong, name it here.\n# encoding = %q\n",
			"iso-8859-2")
	}
	return ""
}

func (c *change) guessesEncoding() bool {
	return slices.ContainsFunc(c.snap.Files(), func(file string) bool {
		_, guessed := c.snap.EncodingOf(file)
		return guessed
	})
}

func (c *change) noteEncoding() {
	if !c.guessesEncoding() {
		return
	}
	var declared []string
	for _, charset := range c.snap.Charsets() {
		declared = append(declared, fmt.Sprintf("%s in %s", charset.Encoding.Label(), relative(c.snap, charset.File)))
	}
	if len(declared) > 1 {
		c.plan.note("The site declares several charsets (%s). Set encoding in %s for the files that name none.", listed(declared), project.ConfigName)
	} else {
		c.plan.note("Files that name no charset are read as Windows-1252. If letters look wrong, set encoding in %s.", project.ConfigName)
	}
}

func (c *change) includeSection() string {
	var text strings.Builder
	if len(c.includes.Include) > 0 {
		fmt.Fprintf(&text, "# Where includes are sought, after the including file's own folder.\ninclude = [%s]\n", project.QuoteList(c.includes.Include))
	}
	if c.includes.IncludeAll {
		text.WriteString("# Include names may hold \"..\".\ninclude-all = true\n")
	}
	if !c.includes.Secure {
		text.WriteString("# As in the old server's configuration, include names may have any extension.\nsecure = false\n")
	}
	return text.String()
}

func (db *database) section() string {
	if db.file == "" && len(db.allSeeds()) == 0 && !db.isOneOfSeveral {
		return ""
	}
	var text strings.Builder
	text.WriteString("# Pages work on a copy in memory; these files stay as they are.\n")
	text.WriteString(project.Heading("databases", db.name) + "\n")
	if db.file != "" {
		fmt.Fprintf(&text, "file = %s\n", project.QuoteList([]string{db.file}))
	}
	if seeds := db.allSeeds(); len(seeds) > 0 {
		fmt.Fprintf(&text, "seeds = [%s]\n", project.QuoteList(seeds))
	}
	if db.dialect != "" {
		fmt.Fprintf(&text, "# The server that the site's SQL seems written for.\ndialect = %q\n", db.dialect)
	}
	return text.String()
}
