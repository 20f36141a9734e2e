package analysis

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "comment-in-text", Severity: Warning,
		Summary: "A heitml comment that removes text or markup which was meant for the browser.",
		Doc: "heitml removes `/* … */` and `// …` everywhere, in scripts and HTML comments too. The rule finds a comment that takes the only " +
			"`</script>`, `-->` or `>` with it, one that starts in a string or pattern of a script, one in a code sample, and one that interrupts " +
			"prose, as in `docs/*.txt` or `<p>Home // News</p>`. In prose, write the star as `&#42;` or the second slash as `&#47;`. " +
			"A remark, and markup that is commented out whole, are no finding.",
		Example: "<script><!--\nstart();\n// --></script>",
		checks:  checks{html: checkTextComments},
	})
}

// sampleElements show their content as it stands, so a comment in them was most likely meant to be shown.
var sampleElements = []string{"pre", "code", "textarea", "xmp"}

func checkTextComments(p *pass, _ *syntax.Tree, document *htmltext.Document) {
	for _, cut := range document.Cuts {
		if cut.Node.Kind() != syntax.Comment || cut.In == htmltext.AttrValue || strings.Contains(cut.Node.Text(), "heitml-ignore") {
			continue
		}
		if found, ok := accidentAt(cut); ok {
			at := openerOf(cut)
			f := findingAt(at, "%q starts a heitml comment, which removes %s", at.text(), found.removes)
			found.advise(&f)
			p.report(f)
		}
	}
}

// An accident is a comment that was not meant as one.
type accident struct {
	removes string
	// advice says how to mend it, and starts in lower case. If there is an edit, that does so.
	advice string
	edit   *Edit
}

func (a accident) advise(f *Finding) {
	f.Message += "; " + a.advice
	if a.edit != nil {
		f.offer(strings.ToUpper(a.advice[:1])+a.advice[1:], *a.edit)
	}
}

func openerOf(cut htmltext.Cut) Location {
	return Location{cut.Node.Tree().Source(), cut.Node.Start(), cut.Node.Start() + 2}
}

// accidentAt judges a comment, or a "/*" that is never closed.
func accidentAt(cut htmltext.Cut) (accident, bool) {
	isScript := cut.Element == "script" || cut.Element == "style"
	if isScript {
		if found, ok := accidentInScript(cut); ok {
			return found, true
		}
	}
	switch {
	case cut.Closer > 0:
		return lostCloser(cut), true
	case isScript, cut.In == htmltext.TagSpace:
		return accident{}, false
	case cut.In == htmltext.Comment:
		return respelled(cut, "/ *", "/ /"), cut.Node.Kind() == syntax.Bad
	}
	isMeant := cut.In == htmltext.AttrValue || cut.Element != "" && cut.IsPlain || interruptsProse(cut.Node)
	return respelled(cut, "/&#42;", "/&#47;"), isMeant
}

// respelled returns the accident that is mended by writing "/*" or "//" in another way.
func respelled(cut htmltext.Cut, star, slash string) accident {
	at := openerOf(cut)
	if at.text() == "//" {
		return accident{"the rest of the line", "write " + slash, &Edit{at, slash}}
	}
	return accident{`everything up to the next "*/"`, "write " + star, &Edit{at, star}}
}

func lostCloser(cut htmltext.Cut) accident {
	at := openerOf(cut)
	text := at.Source.Text()
	closer := text[cut.Closer:cut.Node.End()]
	closer = closer[:strings.IndexByte(closer+">", '>')] + ">"
	found := respelled(cut, "/ *", "")
	switch {
	case cut.In == htmltext.RawData && cut.Element != "script" && cut.Element != "style":
		found = respelled(cut, "/&#42;", "/&#47;")
	case at.text() == "//":
		found.advice = "put " + closer + " on a line of its own"
		found.edit = &Edit{Location{at.Source, cut.Closer, cut.Closer}, source.LineEnd(text)}
	}
	found.removes = "the " + closer + " after it"
	return found
}

func accidentInScript(cut htmltext.Cut) (accident, bool) {
	line, at := lineBefore(cut.Node, cut.Content), openerOf(cut)
	part, closer := htmltext.ScriptPartAfter(line)
	rest := firstLine(at.Source.Text()[at.Start:])
	isStar := at.text() == "/*"
	switch {
	case part == htmltext.ScriptString && strings.IndexByte(rest, closer) >= 0:
		return respelled(cut, `/\*`, `/\/`), true
	case part != htmltext.ScriptComment && strings.HasSuffix(line, "/") && isStar:
		found := respelled(cut, "/ *", "")
		found.advice = `write "// *"`
		return found, true
	case part != htmltext.ScriptComment && strings.HasSuffix(line, "/") && (part == htmltext.ScriptPattern || isBlankBefore(line)):
		return accident{`two of the three slashes`, `write "//"`, &Edit{at, "/"}}, true
	case part == htmltext.ScriptPattern && strings.HasSuffix(line, `\`):
		found := respelled(cut, "", "")
		found.advice, found.edit = `write the escaped slash as \x2f`, &Edit{Location{at.Source, at.Start, at.Start + 1}, "x2f"}
		return found, true
	case part == htmltext.ScriptComment && isStar && (cut.Node.Kind() == syntax.Bad || len(rest) < len(cut.Node.Text())):
		return respelled(cut, "/ *", ""), true
	}
	return accident{}, false
}

// isBlankBefore reports whether white space comes before the last byte of a line.
func isBlankBefore(line string) bool { return len(line) < 2 || isBlank(line[len(line)-2]) }

// interruptsProse reports whether a comment in ordinary text continues what
// stands before it. A remark and markup that is commented out do not.
func interruptsProse(comment syntax.Node) bool {
	line, text := lineBefore(comment, 0), comment.Text()
	before := strings.TrimSpace(line)
	last, _ := utf8.DecodeLastRuneInString(before)
	followsWord := unicode.IsLetter(last) || unicode.IsDigit(last)
	isGlued := before != "" && !isBlank(line[len(line)-1]) && last != '>'
	if strings.HasPrefix(text, "/*") {
		next, _ := utf8.DecodeRuneInString(comment.Tree().Text()[comment.Start()+2:])
		isPattern := strings.ContainsRune("./", next) || isGlued && strings.ContainsRune(`*<),"'&`, next)
		hasOpener := strings.Contains(text[2:], "/*") || comment.Kind() == syntax.Bad
		return before != "" && isPattern || isGlued && hasOpener
	}
	switch {
	case before == "":
		return false
	case isGlued && (followsWord || last == ':'), endsElementOf(line, text):
		return true
	case strings.Contains(text[2:], " // "):
		return followsWord || strings.Contains(text, "<")
	}
	text = strings.TrimSpace(text[2:])
	endsSentence := strings.HasSuffix(text, ".") && !unicode.IsUpper([]rune(text)[0])
	return followsWord && (endsSentence || strings.HasSuffix(strings.ToLower(text), "<br>") && text[0] != '<')
}

// endsElementOf reports whether a comment holds the end tag of an element that the start of its line leaves open.
func endsElementOf(line, comment string) bool {
	open := map[string]int{}
	eachTag(line, func(name string, step int) { open[name] = max(open[name]+step, 0) })
	inside, ends := map[string]int{}, false
	eachTag(comment, func(name string, step int) {
		inside[name] += step
		ends = ends || inside[name] < 0 && open[name] > 0
	})
	return ends
}

// eachTag visits the HTML elements' tags in some text, with 1 for a start tag and -1 for an end tag.
func eachTag(text string, visit func(name string, step int)) {
	var lexer htmltext.Lexer
	for text != "" {
		kind, n := lexer.Next(text)
		if name := strings.ToLower(text[:n]); kind == htmltext.TagName && lexer.Closing() {
			visit(name, -1)
		} else if kind == htmltext.TagName {
			visit(name, 1)
		}
		text = text[n:]
	}
}

// maxLine bounds how much of a line is read for each comment in it.
const maxLine = 4000

// lineBefore returns the text before n on its line, from no earlier than an offset.
func lineBefore(n syntax.Node, from int) string {
	text := n.Tree().Text()[max(min(from, n.Start()), n.Start()-maxLine):n.Start()]
	return text[strings.LastIndexAny(text, "\r\n")+1:]
}

func firstLine(text string) string {
	text = text[:min(len(text), maxLine)]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end]
	}
	return text
}
