package ide

// This file puts methods and places into words.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// describeMethod gives m's header, kind, comment and place, in Markdown.
func describeMethod(snap *project.Snapshot, m *link.Method) string {
	where := "Defined in " + code(placeName(snap, nameOf(m))) + "."
	if m.Previous != nil {
		where += " Replaces the definition in " + code(placeName(snap, nameOf(m.Previous))) + "."
	}
	if m.Next != nil {
		where += " The later definition in " + code(placeName(snap, nameOf(m.Final()))) + " runs in its place."
	}
	return paragraphs(codeBlock(header(m)), kindPhrase(m), documentation(m), where)
}

func nameOf(m *link.Method) Location {
	if name := m.Node.Child(syntax.Name); name.Exists() {
		return locationOf(name)
	}
	return locationOf(m.Node.Child(syntax.Keyword))
}

// header shows how m is defined, without its body.
func header(m *link.Method) string {
	words := []string{m.Node.Keyword(), m.Name}
	for param := range m.Node.Child(syntax.Params).All(syntax.Param) {
		words = append(words, oneLine(param.Text()))
	}
	statements := []string{strings.Join(words, " ")}
	for n := range m.Node.Body().Children() {
		if n.Kind() == syntax.Inherit || n.Kind() == syntax.Modifier {
			statements = append(statements, oneLine(n.Text()))
		} else if n.Kind().IsStatement() {
			break
		}
	}
	return "<" + strings.Join(statements, "; ") + ">"
}

func kindPhrase(m *link.Method) string {
	kind, usage := "Tag", ", called without an end tag."
	switch {
	case m.Constructor() == nil:
		kind, usage = "Abstract class", "."
	case m.IsEnv() && m.Class != nil:
		kind, usage = "Environment class", ", called with content and an end tag."
	case m.IsEnv():
		kind, usage = "Environment", ", called with content and an end tag."
	case m.Class != nil:
		kind, usage = "Class", "."
	case isFunction(m):
		kind, usage = "Function", ", which returns a value."
	}
	if m.IsEnv() && m.Constructor().HasModifier("defautoclose") {
		usage = ", called with content; its end tag is optional."
	}
	if kindOf(m) == KindMethod {
		return "Method of " + code(m.Owner.Name) + ": " + strings.ToLower(kind) + usage
	}
	return kind + usage
}

// documentation returns the comment above m or, failing that, above a forward declaration.
func documentation(m *link.Method) string {
	for ; m != nil; m = m.Previous {
		if comment, _ := commentAbove(m.Node.Tree().Text(), m.Node.Start()); comment != "" {
			// A comment is prose about HTML, which an editor must show and not render.
			return escapeMarkup(comment)
		}
	}
	return ""
}

// escapeMarkup escapes "<" outside code spans.
func escapeMarkup(comment string) string {
	parts := strings.Split(comment, "`")
	for i := 0; i < len(parts); i += 2 {
		parts[i] = strings.ReplaceAll(parts[i], "<", `\<`)
	}
	return strings.Join(parts, "`")
}

// commentAbove returns the text of the comments that end directly above the
// statement at offset, with no blank line between, and where they start.
func commentAbove(text string, offset int) (comment string, start int) {
	before := strings.TrimRight(text[:offset], " \t<>%")
	before, more := cutLineEnd(before)
	comment, start = blockComment(strings.TrimRight(before, " \t"))
	if comment != "" {
		return comment, start
	}
	var lines []string
	start = offset
	for more {
		lineStart := strings.LastIndexAny(before, "\r\n") + 1
		line, ok := strings.CutPrefix(strings.TrimLeft(before[lineStart:], " \t<>"), "//")
		if !ok || line != "" && line[0] != ' ' && line[0] != '\t' {
			break
		}
		start = len(before) - len(line) - len("//")
		if !strings.Contains(line, ignoreMark) {
			lines = append(lines, strings.TrimSpace(line))
		}
		before, more = cutLineEnd(before[:lineStart])
	}
	slices.Reverse(lines)
	return strings.TrimSpace(strings.Join(lines, "\n")), start
}

func cutLineEnd(text string) (string, bool) {
	cut := strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
	return cut, len(cut) < len(text)
}

// blockComment returns the text of the heitml or HTML comment that ends text and starts a line.
func blockComment(text string) (comment string, start int) {
	for _, marks := range [][2]string{{"/*", "*/"}, {"<!--", "-->"}} {
		inner, ok := strings.CutSuffix(text, marks[1])
		if !ok {
			continue
		}
		start = strings.LastIndex(inner, marks[0])
		if start < 0 {
			continue
		}
		lead := strings.TrimRight(inner[:start], " \t<>")
		if _, startsLine := cutLineEnd(lead); !startsLine && lead != "" {
			continue
		}
		lines := strings.Split(lineEnds.Replace(inner[start+len(marks[0]):]), "\n")
		for i, line := range lines {
			lines[i] = strings.Trim(line, " \t*")
		}
		return strings.TrimSpace(strings.Join(lines, "\n")), start
	}
	return "", 0
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// fileName names a file as its project's users would.
func fileName(snap *project.Snapshot, file string) string {
	if rel, ok := snap.Rel(file); ok {
		return rel
	}
	return file
}

// placeName returns "file:line".
func placeName(snap *project.Snapshot, at Location) string {
	file, err := snap.File(at.File)
	if err != nil {
		return fileName(snap, at.File)
	}
	return fmt.Sprintf("%s:%d", fileName(snap, at.File), file.Mapper.Position(at.Start, source.Bytes).Line+1)
}

// oneLine shortens source text to fit a label.
func oneLine(text string) string {
	const most = 100
	if strings.ContainsAny(text, "\r\n") {
		text = strings.Join(strings.Fields(text), " ")
	}
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "…"
	}
	return text
}

func code(text string) string {
	if strings.Contains(text, "`") {
		return "`` " + text + " ``"
	}
	return "`" + text + "`"
}

func codeBlock(text string) string { return "```heitml\n" + text + "\n```" }

func paragraphs(parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n\n")
}
