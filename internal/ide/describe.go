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
			return commentMarkdown(comment)
		}
	}
	return ""
}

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
