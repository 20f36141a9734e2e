package builtin

import "strings"

// Markdown documents e for a hover or the reference page: signature, types,
// behaviour, our reading and an example.
func (e *Entry) Markdown() string {
	parts := []string{codeBlock("heitml", e.Signature()), e.Doc}
	if e.SameAs != "" {
		parts = append(parts, "Another name for `"+e.SameAs+"`.")
	}
	if types := e.describeTypes(); types != "" {
		parts = append(parts, types)
	}
	if e.Hidden() {
		return strings.Join(append(parts, "*A system function of this toolchain, for its bundled library.*"), "\n\n")
	}
	if e.Reading == "" {
		parts = append(parts, "*As documented by the vendor.*")
	} else {
		parts = append(parts, "*Our reading:* "+e.Reading)
	}
	parts = append(parts, "Example:", codeBlock("heitml", e.Example))
	if e.Output != "" {
		parts = append(parts, "prints `"+strings.TrimSpace(e.Output)+"`")
	}
	return strings.Join(parts, "\n\n")
}

func codeBlock(language, code string) string {
	return "```" + language + "\n" + code + "\n```"
}

func (e *Entry) describeTypes() string {
	if e.Kind != Function {
		if e.Result == 0 {
			return ""
		}
		return "Type: " + e.Result.String() + "."
	}
	var b strings.Builder
	for _, p := range e.Params {
		accepted := p.Type.String()
		if p.Mode == FieldRef {
			accepted = "a field such as `o.k` or `o[0]`"
		}
		b.WriteString("`" + p.Name + "`: " + accepted + ". ")
	}
	return b.String() + "Result: " + e.Result.String() + "."
}
