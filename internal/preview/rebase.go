package preview

import (
	"regexp"
	"strings"

	"golang.org/x/net/html"
)

// Each pattern's first group ends where a root-relative URL starts.
var (
	attributeURL = regexp.MustCompile(`(?i)([\s"'](?:href|src|srcset|action|formaction|background|poster|data|lowsrc|codebase)\s*=\s*["']?\s*)(/(?:[^/]|$))`)
	refreshURL   = regexp.MustCompile(`(?i)(;\s*url\s*=\s*["']?)(/(?:[^/]|$))`)
	styleURL     = regexp.MustCompile(`(?i)(url\(\s*["']?|@import\s*["'])(/(?:[^/]|$))`)
	srcsetURL    = regexp.MustCompile(`(\d[wx]\s*,\s*)(/[^/])`)
)

// rebaseHTML moves the root-relative links of a page under a proxy's path prefix.
func rebaseHTML(output, prefix string) string {
	if prefix == "" {
		return output
	}
	var b strings.Builder
	var last token
	for t := range tokens(output) {
		text := output[t.start:t.end]
		switch {
		case t.kind == html.StartTagToken && strings.Contains(text, "/"):
			text = rebaseTag(t.name, text, prefix)
		case t.kind == html.TextToken && last.kind == html.StartTagToken && last.name == "style":
			text = rebaseCSS(text, prefix)
		}
		b.WriteString(text)
		last = t
	}
	return b.String() + output[last.end:]
}

func rebaseTag(name, tag, prefix string) string {
	switch name {
	case "meta":
		return insertPrefix(refreshURL, tag, prefix)
	case "img", "source":
		tag = insertPrefix(srcsetURL, tag, prefix)
	}
	return rebaseCSS(insertPrefix(attributeURL, tag, prefix), prefix)
}

// rebaseCSS does for a style sheet what rebaseHTML does for a page.
func rebaseCSS(css, prefix string) string { return insertPrefix(styleURL, css, prefix) }

func insertPrefix(pattern *regexp.Regexp, text, prefix string) string {
	if prefix == "" {
		return text
	}
	return pattern.ReplaceAllString(text, "${1}"+strings.ReplaceAll(prefix, "$", "$$")+"${2}")
}
