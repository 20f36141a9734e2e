package fmtr

// This file compares pages as a browser shows them. It uses a real HTML parser
// and nothing of the formatter's own idea of HTML, which it is there to check.

import (
	"strings"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
)

// styled reports whether a style sheet keeps the white space in an element.
type styled func(*html.Node) bool

// Matching tries every choice of ancestors for a selector's compounds, so both are bounded.
const (
	maxStyledDepth = 40
	maxCombinators = 8 // counted in blanks
)

// styledBy passes over the selectors that it cannot parse, as a browser does.
func styledBy(selectors []string) styled {
	var all cascadia.SelectorGroup
	for _, list := range selectors {
		group, _ := cascadia.ParseGroupWithPseudoElements(list)
		for _, selector := range group {
			if selector.PseudoElement() == "" && strings.Count(selector.String(), " ") <= maxCombinators {
				all = append(all, selector)
			}
		}
	}
	return func(n *html.Node) bool { return len(all) > 0 && depthOf(n) <= maxStyledDepth && all.Match(n) }
}

func depthOf(n *html.Node) (depth int) {
	for range n.Ancestors() {
		depth++
	}
	return depth
}

func comparePages(a, b string, styled styled) *Difference {
	if a == b {
		return nil
	}
	if d := compareText("the page", collapse(a), collapse(b)); d != nil {
		return d
	}
	// The parser refuses very deep nesting. What comes before that is compared.
	for visible := countVisible(a); ; visible /= 2 {
		shownA, errA := displayed(a, styled)
		shownB, errB := displayed(b, styled)
		if errA == nil && errB == nil {
			return compareText("the page", shownA, shownB)
		}
		a, b = firstVisible(a, visible/2), firstVisible(b, visible/2)
	}
}

// displayed returns a page with white space collapsed wherever a browser does so.
func displayed(page string, styled styled) (string, error) {
	document, err := html.ParseWithOptions(strings.NewReader(page), html.ParseOptionEnableScripting(false))
	if err != nil {
		return "", err
	}
	var b strings.Builder
	writeDisplayed(&b, document, false, styled)
	return b.String(), nil
}

func writeDisplayed(b *strings.Builder, parent *html.Node, preserved bool, styled styled) {
	for n := range parent.ChildNodes() {
		switch {
		case n.Type == html.TextNode && preserved:
			b.WriteString(n.Data)
		case n.Type == html.TextNode:
			b.WriteString(collapse(n.Data))
		case n.Type == html.ElementNode:
			b.WriteString("<" + n.Data)
			for _, attr := range n.Attr {
				b.WriteString(" " + attr.Key + "='" + attr.Val + "'")
			}
			b.WriteString(">")
			writeDisplayed(b, n, preserved || preserves(n) || styled(n), styled)
			b.WriteString("</" + n.Data + ">")
		}
	}
}

func preserves(n *html.Node) bool {
	switch n.Data {
	case "pre", "listing", "plaintext", "xmp", "textarea", "script", "style":
		return true
	}
	for _, attr := range n.Attr {
		if attr.Key == "style" && stylePreserves(attr.Val) || strings.HasSuffix(attr.Key, "space") && attr.Val == "preserve" {
			return true
		}
	}
	return false
}

func stylePreserves(style string) bool {
	for declaration := range strings.SplitSeq(strings.ToLower(style), ";") {
		property, value, _ := strings.Cut(declaration, ":")
		if strings.Contains(property, "white-space") && (strings.Contains(value, "pre") || strings.Contains(value, "break-spaces")) {
			return true
		}
	}
	return false
}

// collapse turns each run of white space into one blank.
func collapse(text string) string {
	var b strings.Builder
	b.Grow(len(text))
	for i := 0; i < len(text); {
		if end := skipSpace(text, i); end > i {
			b.WriteByte(' ')
			i = end
		} else {
			b.WriteByte(text[i])
			i++
		}
	}
	return b.String()
}

func countVisible(text string) (n int) {
	for i := skipSpace(text, 0); i < len(text); i = skipSpace(text, i+1) {
		n++
	}
	return n
}

// firstVisible cuts text after n bytes that are not white space.
func firstVisible(text string, n int) string {
	end := 0
	for ; n > 0 && end < len(text); n-- {
		end = min(skipSpace(text, end)+1, len(text))
	}
	return text[:end]
}
