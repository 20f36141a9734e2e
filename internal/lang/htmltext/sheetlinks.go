package htmltext

import "strings"

// maxLinkTag bounds how far a link tag is read, which keeps the cost linear.
const maxLinkTag = 2000

// SheetLinks returns the addresses of the style sheets that a file or a sheet
// loads by link or @import. An address that heitml or a script computes is "".
func SheetLinks(text string) (addresses []string) {
	for at := range tagsNamed(text, "link") {
		if address, ok := linkedSheet(text[at+1 : min(at+maxLinkTag, len(text))]); ok {
			addresses = append(addresses, address)
		}
	}
	for rest := text; ; {
		var found bool
		if _, rest, found = strings.Cut(rest, "@"); !found {
			return addresses
		}
		if hasPrefixFold(rest, "import") {
			addresses = append(addresses, importedSheet(rest[len("import"):min(maxLinkTag, len(rest))]))
		}
	}
}

// linkedSheet reads a link tag from after its "<".
func linkedSheet(text string) (address string, isSheet bool) {
	text = strings.TrimPrefix(text, `\`)
	lexer := Lexer{mode: afterLess}
	values := map[string]string{}
	var name string
	end := 0
	for end < len(text) && lexer.mode != inData {
		kind, n := lexer.Next(text[end:])
		token := text[end : end+n]
		end += n
		switch kind {
		case AttrName:
			name = strings.ToLower(token)
		case AttrValue:
			values[name] = token
		default:
		}
	}
	rel := strings.ToLower(values["rel"])
	if strings.Contains(text[:end], "<") { // heitml stands in it, and its ">" may have ended the reading
		return "", rel == "" || strings.Contains(rel, "style") || strings.Contains(rel, "<")
	}
	return staticAddress(values["href"]), strings.Contains(rel, "stylesheet")
}

// importedSheet reads an @import rule from after its name.
func importedSheet(text string) string {
	text = strings.TrimSpace(text)
	if hasPrefixFold(text, "url(") {
		text = strings.TrimSpace(text[len("url("):])
	}
	text = strings.TrimLeft(text, `"'`)
	return staticAddress(text[:indexAnyOrEnd(text, "\"');\r\n")])
}

func staticAddress(address string) string {
	if strings.ContainsAny(address, `<"'`) {
		return ""
	}
	return strings.TrimSpace(address)
}
