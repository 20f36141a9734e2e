package project

// This file adds to the text of heitml.toml, and keeps its comments and layout.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/heitml-tools/heitml/internal/source"
)

// AddToList returns the text of a heitml.toml with items at the end of the list
// at key, such as "databases", "main", "seeds". It makes the list if need be.
func AddToList(text string, key []string, items ...string) (string, error) {
	changed := withItems(text, key, items)
	if _, mistakes := parseConfig(ConfigName, source.NewMapper(changed)); len(mistakes) > 0 {
		return "", fmt.Errorf("add %s to %s in %s by hand", QuoteList(items), strings.Join(key, "."), ConfigName)
	}
	return changed, nil
}

func withItems(text string, key, items []string) string {
	list, lineEnd := QuoteList(items), source.LineEnd(text)
	table, name := key[:len(key)-1], key[len(key)-1]
	newLine := name + " = [" + list + "]" + lineEnd

	var parser unstable.Parser
	var heading []string
	lineAt := -1 // where a line of the table can go
	if len(table) == 0 {
		lineAt = 0
	}
	for parser.Reset(withoutBareCR(text)); parser.NextExpression(); {
		node := parser.Expression()
		parts, end := keyOf(node)
		switch {
		case node.Kind != unstable.KeyValue:
			heading = parts
			if slices.Equal(heading, table) {
				lineAt = nextLineStart(text, end)
			}
		case slices.Equal(slices.Concat(heading, parts), key):
			return withLongerList(text, end, node.Value(), list)
		}
	}
	if lineAt >= 0 && lineAt < len(text) {
		return text[:lineAt] + newLine + text[lineAt:]
	}
	if text != "" && !strings.HasSuffix(text, lineEnd) {
		text += lineEnd
	}
	if lineAt < 0 {
		text += lineEnd + Heading(table...) + lineEnd
	}
	return text + newLine
}

// keyOf returns the parts of a node's key, and the offset after them.
func keyOf(node *unstable.Node) (parts []string, end int) {
	for key := node.Key(); key.Next(); {
		parts = append(parts, string(key.Node().Data))
		end = endOf(key.Node())
	}
	return parts, end
}

func endOf(node *unstable.Node) int { return int(node.Raw.Offset + node.Raw.Length) }

func nextLineStart(text string, offset int) int {
	lines := source.NewMapper(text)
	line := lines.Position(offset, source.Bytes).Line
	if line+1 == lines.LineCount() {
		return len(text)
	}
	start, _ := lines.LineSpan(line + 1)
	return start
}

// withLongerList extends a value, which is a list or stands for a list of one.
func withLongerList(text string, keyEnd int, value *unstable.Node, items string) string {
	if value.Kind == unstable.String {
		start, end := int(value.Raw.Offset), endOf(value)
		return text[:start] + "[" + text[start:end] + ", " + items + "]" + text[end:]
	}
	at, separator := keyEnd+strings.Index(text[keyEnd:], "[")+1, ""
	for children := value.Children(); children.Next(); {
		if child := children.Node(); child.Kind == unstable.String {
			at, separator = endOf(child), ", "
		}
	}
	return text[:at] + separator + items + text[at:]
}

// QuoteList writes strings as TOML does, with commas between them.
func QuoteList(items []string) string {
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = quoteTOML(item)
	}
	return strings.Join(quoted, ", ")
}

// Heading writes the line that starts a table, without its line end.
func Heading(table ...string) string {
	parts := make([]string, len(table))
	for i, part := range table {
		line, _ := toml.Marshal(map[string]int{part: 0})
		parts[i] = strings.TrimSuffix(string(line), " = 0\n")
	}
	return "[" + strings.Join(parts, ".") + "]"
}

// quoteTOML prefers double quotes, as the manual has them; the encoder takes single ones.
func quoteTOML(text string) string {
	line, _ := toml.Marshal(map[string]string{"v": text})
	value := strings.TrimSuffix(strings.TrimPrefix(string(line), "v = "), "\n")
	if value == "'"+text+"'" && !strings.ContainsAny(text, `"\`) {
		return `"` + text + `"`
	}
	return value
}
