package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "unknown-tag", Severity: Warning,
		Summary: "A tag that is neither HTML nor defined, or an unknown superclass.",
		Doc: "heitml prints a tag that it does not know, so a misspelt call or a forgotten include fails silently. " +
			"The message names the nearest tag, or the file of the site that defines it. " +
			"Elements of old and current HTML, SVG and MathML, custom elements (`<my-menu>`) and the tags of an XML file are known. " +
			"Write `<\\name>` for any other tag that is meant as text.",
		Example: "<def greeting>Hello</def>\n<greting>",
		checks:  checks{html: checkTags, page: checkSuperclasses},
	})
}

func checkTags(p *pass, tree *syntax.Tree, document *htmltext.Document) {
	if p.Survey.Incomplete {
		return
	}
	isXML := isXMLFile(p.Program.Root.Text())
	isUnknown := func(tag *htmltext.Tag) bool {
		return !htmltext.IsElement(tag.Name) && !tag.Closing && tag.Complete && !tag.Captured
	}
	for tag := range textTags(tree, document, isUnknown) {
		name := tag.names[0].text()
		if isMiscased(name) || p.pageMethod(name) != nil || p.isLent(name) || p.mayComeFromIncluder(name) {
			continue
		}
		f := findingAt(tag.names[0], "<%s> is neither HTML nor a defined tag, so it is printed as it stands", name)
		if !p.explainTag(&f, tree, tag, isXML) && isXML {
			continue
		}
		f.offer(`Keep it as text with <\`+name+">", escape(tag.names...)...)
		p.report(f)
	}
}

// explainTag reports whether it has found what the tag was meant as.
func (p *pass) explainTag(f *Finding, tree *syntax.Tree, tag textTag, isXML bool) bool {
	name := tag.names[0].text()
	if p.mayAdvise() {
		if i := slices.IndexFunc(p.Program.Methods, func(m *link.Method) bool { return m.Key == syntax.Fold(name) }); i >= 0 {
			m := p.Program.Methods[i]
			f.Message += "; the method of that name is a tag only within " + m.Owner.Name + ", after its definition"
			f.relateDefinition(m)
			return true
		}
	}
	if isXML {
		return p.suggest(f, p.methodsAnd(builtinTags), tag.names...)
	}
	return p.suggestLibrary(f, tree, name) || p.suggest(f, p.methodsAnd(func() []string { return knownTagsLike(name) }), tag.names...)
}

// knownTagsLike has the elements in capitals if name is.
func knownTagsLike(name string) []string {
	elements := htmltext.Elements()
	if name == strings.ToUpper(name) {
		for i, element := range elements {
			elements[i] = strings.ToUpper(element)
		}
	}
	return append(builtinTags(), elements...)
}

func isXMLFile(text string) bool {
	head := text[:min(len(text), 2000)]
	return strings.Contains(head, "?xml ") && !strings.Contains(strings.ToLower(head), "<html")
}

func checkSuperclasses(p *pass) {
	for _, m := range p.Program.Methods {
		if m.Class == nil {
			continue
		}
		for _, inherit := range m.Class.Inherits {
			name, at := inherit.Name.Text(), locate(inherit.Name)
			switch {
			case inherit.Method != nil && inherit.Method.Class == nil && inherit.Method != m:
				f := findingAt(at, "%s is not a class, so there is nothing to inherit; begin its definition with inherit Object", name)
				f.relateDefinition(inherit.Method)
				p.report(f)
			case !inherit.IsUnknown() || p.Survey.Incomplete || !p.wants(at) || p.isLent(name) || p.mayComeFromIncluder(name):
			case p.pageMethod(name) != nil:
				p.report(findingAt(at, "%s cannot inherit from %s, since that makes it its own superclass", m.Name, name))
			default:
				f := findingAt(at, "there is no class %q", name)
				_ = p.suggestLibrary(&f, inherit.Name.Tree(), name) || p.suggest(&f, lazily(p.classNames), at)
				p.report(f)
			}
		}
	}
}

func (p *pass) classNames() []string {
	names := []string{"Object"}
	for _, m := range p.Program.Methods {
		if m.Class != nil {
			names = append(names, m.Name)
		}
	}
	return names
}
