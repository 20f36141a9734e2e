package lsptest

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
)

// checks has nil for the markers that are checked a file at a time.
var checks = map[string]func(*marker){
	"loc": nil, "diag": nil, "halftyped": nil, "inlay": nil, "fold": nil, "link": nil,

	"hover":      checkHover,
	"def":        checkDefinition,
	"refs":       checkReferences,
	"highlight":  checkHighlights,
	"complete":   checkCompletion,
	"accept":     checkAccept,
	"signature":  checkSignature,
	"rename":     checkRename,
	"renameerr":  checkRenameError,
	"renamefile": checkRenameFile,
	"action":     checkAction,
	"noaction":   checkNoAction,
	"format":     checkFormat,
	"incoming":   hierarchy("prepareCallHierarchy", "callHierarchy/incomingCalls"),
	"outgoing":   hierarchy("prepareCallHierarchy", "callHierarchy/outgoingCalls"),
	"supertypes": hierarchy("prepareTypeHierarchy", "typeHierarchy/supertypes"),
	"subtypes":   hierarchy("prepareTypeHierarchy", "typeHierarchy/subtypes"),
	"symbols":    checkSymbols,
	"search":     checkSearch,
	"selection":  checkSelection,
	"linked":     checkLinked,
	"token":      checkToken,
}

// cursor returns the parameters of a request at the marker's first place.
func (m *marker) cursor(more ...any) Object {
	at := m.place(0)
	return m.Document(at.file, append(more, "position", m.rangeOf(at).Start)...)
}

func (m *marker) ask(method string, params Object, result any) {
	if err := m.Try("textDocument/"+method, params, result); err != nil {
		m.fatalf("%v", err)
	}
}

// here converts a range in the file of the marker's first place.
func (m *marker) here(r Range) place { return m.placeAt(m.URI(m.place(0).file), r) }

func (m *marker) mustTouchCursor(r Range) {
	if got, at := m.here(r), m.place(0).start; got.start > at || got.end < at {
		m.errorf("the range %q does not touch the cursor", m.describe(got))
	}
}

func (m *marker) compare(got, want []string) {
	if !slices.Equal(got, want) {
		m.errorf("\n got %q\nwant %q", got, want)
	}
}

func (m *marker) compareSets(got, want []place) {
	m.compare(slices.Sorted(slices.Values(m.describe(got...))), slices.Sorted(slices.Values(m.describe(want...))))
}

// expect checks texts, some of them negated, with has.
func (m *marker) expect(texts []string, has func(string) bool, got any) {
	for _, text := range texts {
		if text, negated := strings.CutPrefix(text, "!"); has(text) == negated {
			m.errorf("%q present: %t, in:\n%v", text, negated, got)
		}
	}
}

func checkHover(m *marker) {
	var hover *struct {
		Contents struct{ Value string }
		Range    Range
	}
	m.ask("hover", m.cursor(), &hover)
	if (hover == nil) != (len(m.args) == 1) {
		m.errorf("got %+v", hover)
	} else if hover != nil {
		m.mustTouchCursor(hover.Range)
		m.expect(m.strs(1), func(text string) bool { return strings.Contains(hover.Contents.Value, text) }, hover.Contents.Value)
	}
}

func checkDefinition(m *marker) {
	var links []struct {
		TargetURI                                               string
		OriginSelectionRange, TargetRange, TargetSelectionRange Range
	}
	m.ask("definition", m.cursor(), &links)
	var got []place
	for _, link := range links {
		m.mustTouchCursor(link.OriginSelectionRange)
		got = append(got, m.nameWithin(link.TargetURI, link.TargetSelectionRange, link.TargetRange))
	}
	m.compare(m.describe(got...), m.describe(m.places()...))
}

// nameWithin converts the range of a name, which the protocol wants inside that of the whole.
func (m *marker) nameWithin(uri string, name, whole Range) place {
	inner, outer := m.placeAt(uri, name), m.placeAt(uri, whole)
	if inner.start < outer.start || inner.end > outer.end {
		m.errorf("%q is not inside %q", m.describe(inner), m.describe(outer))
	}
	return inner
}

func checkReferences(m *marker) {
	var locations []Location
	m.ask("references", m.cursor("context", Object{"includeDeclaration": true}), &locations)
	var got []place
	for _, l := range locations {
		got = append(got, m.placeAt(l.URI, l.Range))
	}
	m.compareSets(got, m.places())
}

func checkHighlights(m *marker) {
	var highlights []Location
	m.ask("documentHighlight", m.cursor(), &highlights)
	var got []place
	for _, h := range highlights {
		got = append(got, m.here(h.Range))
	}
	m.compareSets(got, m.places())
}

type completionItem struct {
	Label               string
	TextEdit            TextEdit
	AdditionalTextEdits []TextEdit
}

func (m *marker) completions() (items []completionItem, labels []string) {
	var list struct{ Items []completionItem }
	m.ask("completion", m.cursor(), &list)
	for _, item := range list.Items {
		m.mustTouchCursor(item.TextEdit.Range)
		labels = append(labels, item.Label)
	}
	return list.Items, labels
}

func checkCompletion(m *marker) {
	_, labels := m.completions()
	if len(m.args) == 1 {
		m.compare(labels, nil)
	}
	m.expect(m.strs(1), func(label string) bool { return slices.Contains(labels, label) }, labels)
}

func checkAccept(m *marker) {
	items, labels := m.completions()
	i := slices.Index(labels, m.str(1))
	if i < 0 {
		m.errorf("the completions are %q", labels)
		return
	}
	m.compareFile(m.place(0).file, append(items[i].AdditionalTextEdits, items[i].TextEdit), m.str(2))
}

func checkSignature(m *marker) {
	var help struct {
		Signatures []struct {
			Label      string
			Parameters []struct{ Label [2]int }
		}
		ActiveParameter *int
	}
	m.ask("signatureHelp", m.cursor(), &help)
	var got []string
	for _, signature := range help.Signatures {
		active := ""
		if help.ActiveParameter != nil {
			span := signature.Parameters[*help.ActiveParameter].Label
			active = string(utf16.Decode(utf16.Encode([]rune(signature.Label))[span[0]:span[1]]))
		}
		got = append(got, signature.Label, active)
	}
	m.compare(got, m.strs(1))
}

func checkRename(m *marker) {
	var prepared Location
	m.ask("prepareRename", m.cursor(), &prepared)
	m.mustTouchCursor(prepared.Range)
	var edit WorkspaceEdit
	m.ask("rename", m.cursor("newName", m.str(1)), &edit)
	m.compareEdit(edit, m.str(2))
}

func checkRenameError(m *marker) {
	if err := m.Try("textDocument/rename", m.cursor("newName", m.str(1)), nil); err == nil || !strings.Contains(err.Error(), m.str(2)) {
		m.errorf("the error is: %v", err)
	}
}

func checkRenameFile(m *marker) {
	var edit WorkspaceEdit
	m.Call("workspace/willRenameFiles", Object{"files": []Object{{"oldUri": m.URI(m.str(0)), "newUri": m.URI(m.str(1))}}}, &edit)
	m.compareEdit(edit, m.str(2))
}

// actions returns the edits of the code actions with the marker's title, and all titles.
func (m *marker) actions() (edits []WorkspaceEdit, titles []string) {
	var all []struct {
		Title string
		Edit  WorkspaceEdit
	}
	at := m.place(0)
	m.ask("codeAction", m.Document(at.file, "range", m.rangeOf(at), "context", Object{"diagnostics": []Object{}}), &all)
	for _, action := range all {
		if titles = append(titles, action.Title); strings.Contains(action.Title, m.str(1)) {
			edits = append(edits, action.Edit)
		}
	}
	return edits, titles
}

func checkAction(m *marker) {
	if edits, titles := m.actions(); len(edits) == 1 {
		m.compareEdit(edits[0], m.str(2))
	} else {
		m.errorf("the actions are %q", titles)
	}
}

func checkNoAction(m *marker) {
	if edits, titles := m.actions(); len(edits) > 0 {
		m.errorf("the actions are %q", titles)
	}
}

func checkFormat(m *marker) {
	var edits []TextEdit
	params := m.Document(m.line.file, "options", Object{"tabSize": 8, "insertSpaces": false})
	if len(m.args) == 1 {
		m.ask("formatting", params, &edits)
	} else {
		params["range"] = m.rangeOf(m.place(0))
		m.ask("rangeFormatting", params, &edits)
	}
	m.compareFile(m.line.file, edits, m.str(len(m.args)-1))
}

func (m *marker) compareFile(file string, edits []TextEdit, golden string) {
	m.compareEdit(WorkspaceEdit{Changes: map[string][]TextEdit{m.URI(file): edits}}, golden)
}

func (m *marker) compareEdit(edit WorkspaceEdit, golden string) {
	changes := map[string][]TextEdit{}
	maps.Copy(changes, edit.Changes)
	for _, change := range edit.DocumentChanges {
		changes[change.TextDocument.URI] = change.Edits
	}
	got, want := map[string]string{}, map[string]string{}
	maps.Copy(want, m.goldens[golden])
	for uri, edits := range changes {
		file, _ := m.fileOf(uri)
		text, err := m.textOf(file).Apply(edits)
		if err != nil {
			m.fatalf("%s: %v", file, err)
		}
		if text != m.files[file] {
			got[file] = strings.ReplaceAll(text, padding, "")
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		m.errorf("changed files (-want +got):\n%s", diff)
	}
}

type hierarchyItem struct {
	URI                   string
	Range, SelectionRange Range
}

func hierarchy(prepare, expand string) func(*marker) {
	return func(m *marker) {
		var roots []json.RawMessage
		if m.ask(prepare, m.cursor(), &roots); len(roots) == 0 {
			m.errorf("there is no item")
			return
		}
		var edges []struct {
			hierarchyItem
			From, To hierarchyItem
		}
		m.Call(expand, Object{"item": roots[0]}, &edges)
		var got []place
		for _, edge := range edges {
			for _, item := range []hierarchyItem{edge.hierarchyItem, edge.From, edge.To} {
				if item.URI != "" {
					got = append(got, m.nameWithin(item.URI, item.SelectionRange, item.Range))
				}
			}
		}
		m.compareSets(got, m.places())
	}
}
