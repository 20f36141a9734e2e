package lsp_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"unicode/utf8"

	"go.lsp.dev/jsonrpc2"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
	"github.com/heitml-tools/heitml/internal/testing/progen"
)

var typed = []string{
	"<", ">", "</", "/>", ";", `"`, "'", "(", ")", ".", "=", ",", " ", "\n", "\r\n", "\r", "ä", "😀", "/*", "*/", "// ",
	"<if ", "<else>", "</if>", "<? ", "<let x = ", "gl.", "ff.q", "<def t a *b>", "</def>", "<defenv e>", "<defbody>", "</defenv>",
	"<e>", "</e>", "<t 1 x>", "<inherit Object>", "<include lib.hei>", "<include page.hei>", "<dbquery r>select a from b<dbrow>", "<a href=", "<p>",
}

var documentMethods = []string{
	"hover", "definition", "references", "documentHighlight", "completion", "signatureHelp", "inlayHint", "prepareRename",
	"rename", "codeAction", "prepareCallHierarchy", "prepareTypeHierarchy", "documentSymbol", "foldingRange", "selectionRange",
	"documentLink", "linkedEditingRange", "semanticTokens/full", "semanticTokens/range", "formatting", "rangeFormatting", "diagnostic",
}

var itemMethods = []string{
	"callHierarchy/incomingCalls", "callHierarchy/outgoingCalls", "typeHierarchy/supertypes", "typeHierarchy/subtypes",
	"workspace/symbol", "workspace/willRenameFiles", "heitml/markup",
}

var seeds = flag.Int("seeds", 6, "how many random conversations to hold")

func TestRandomEditsAndRequests(t *testing.T) {
	t.Parallel()
	for seed := range uint64(*seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			site := files(progen.Generate(seed, progen.Options{Statements: 12, Undeclared: true}))
			for i := range 3 { // more pages than judge a library at once
				site[fmt.Sprintf("other%d.hei", i)] = "<include lib.hei><t 1 x>"
			}
			capabilities := lsptest.Modern([]string{"utf-8", "utf-16"}[seed%2])
			s := &storm{t: t, Client: lsptest.Start(t, site, capabilities), random: rand.New(rand.NewPCG(seed, 1)), texts: site}
			open := []string{progen.PageName, progen.LibraryName}
			for _, name := range open {
				s.Open(name, site[name])
			}
			for range 60 {
				s.edit(pick(s.random, open))
				for range 8 {
					s.request(pick(s.random, open))
				}
			}
			s.replies.Wait()

			fresh := lsptest.StartIn(t, s.Root, object{"capabilities": capabilities})
			for _, name := range open {
				fresh.Open(name, s.texts[name])
			}
			for _, name := range open {
				want := fresh.Pull(name)
				s.AwaitDiagnostics(name, func(got []lsptest.Diagnostic) bool { return reflect.DeepEqual(got, want) })
			}
		})
	}
}

// A storm edits and asks without waiting for the answers.
type storm struct {
	*lsptest.Client
	t       *testing.T
	random  *rand.Rand
	texts   files // replaced at each edit, so that a request can keep the one it saw
	replies sync.WaitGroup
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// span returns a random span whose ends split no character and no CRLF.
func (s *storm) span(text string, longest int) (start, end int) {
	snap := func(offset int) int {
		for offset > 0 && offset < len(text) && (!utf8.RuneStart(text[offset]) || text[offset-1:offset+1] == "\r\n") {
			offset--
		}
		return offset
	}
	start = snap(s.random.IntN(len(text) + 1))
	return start, snap(min(start+s.random.IntN(longest), len(text)))
}

func (s *storm) edit(name string) {
	text := s.texts[name]
	start, end := s.span(text, 6)
	inserted := pick(s.random, typed)
	s.Change(name, new(lsptest.Text{Content: text, UTF8: s.UTF8}.Range(start, end)), inserted)
	s.texts = maps.Clone(s.texts)
	s.texts[name] = text[:start] + inserted + text[end:]
}

func (s *storm) request(name string) {
	at := lsptest.Text{Content: s.texts[name], UTF8: s.UTF8}.Range(s.span(s.texts[name], 200))
	if s.random.IntN(20) == 0 {
		at.Start.Character += s.random.IntN(200)
		at.End.Line += 1000
	}
	method := "textDocument/" + pick(s.random, documentMethods)
	if s.random.IntN(6) == 0 {
		method = pick(s.random, itemMethods)
	}
	// One set of parameters serves every method.
	reply := s.Send(method, s.Document(name,
		"position", at.Start, "positions", []any{at.Start, at.End}, "range", at, "newName", "renamed", "query", "t",
		"context", object{"includeDeclaration": true}, "item", object{"uri": s.URI(name), "selectionRange": at},
		"files", []object{{"oldUri": s.URI(name), "newUri": s.URI("moved/" + name)}},
	), s.random.IntN(5) == 0)
	texts := s.texts
	s.replies.Go(func() {
		raw, err := reply()
		if failure, ok := errors.AsType[*jsonrpc2.Error](err); ok && (failure.Code == -32800 || failure.Code == -32803 && strings.Contains(method, "ename")) {
			return // cancelled, or a refusal
		}
		var result any
		if err == nil && len(raw) > 0 {
			err = json.Unmarshal(raw, &result)
		}
		if err = errors.Join(err, s.checkRanges(texts, name, result)); err != nil {
			s.t.Errorf("%s at %v: %v\n%q", method, at, err, texts[name])
		}
	})
}

// checkRanges requires each range and position in a reply to lie in the file it belongs to.
func (s *storm) checkRanges(texts files, name string, node any) (err error) {
	if list, ok := node.([]any); ok {
		for _, item := range list {
			err = errors.Join(err, s.checkRanges(texts, name, item))
		}
		return err
	}
	fields, _ := node.(object)
	text := lsptest.Text{Content: texts[name], UTF8: s.UTF8}
	switch {
	case fields["start"] != nil:
		_, _, err = text.Offsets(recode[lsptest.Range](fields))
	case fields["character"] != nil:
		_, err = text.Offset(recode[lsptest.Position](fields))
	case fields["startLine"] != nil:
		_, err = text.Offset(position(recode[struct{ EndLine int }](fields).EndLine, 0))
	case fields["data"] != nil && fields["uri"] == nil:
		err = checkTokens(text, recode[struct{ Data []int }](fields).Data)
	default:
		owner := s.ownerOf(texts, name, fields)
		for key, value := range fields {
			if key == "originSelectionRange" {
				err = errors.Join(err, s.checkRanges(texts, name, value))
			} else if owner != "" {
				err = errors.Join(err, s.checkRanges(texts, owner, value))
			}
		}
	}
	return err
}

// ownerOf returns the file that an object's ranges refer to, or "" for a bundled one.
func (s *storm) ownerOf(texts files, name string, fields object) string {
	named := recode[struct {
		URI, TargetURI     string
		TextDocument, From struct{ URI string }
	}](fields)
	uri := named.URI + named.TargetURI + named.TextDocument.URI + named.From.URI
	if uri == "" {
		return name
	}
	for name := range texts {
		if s.URI(name) == uri {
			return name
		}
	}
	return ""
}

func checkTokens(text lsptest.Text, data []int) error {
	var start, end lsptest.Position
	for token := range slices.Chunk(data, 5) {
		if token[0] > 0 {
			start = position(start.Line+token[0], 0)
		}
		if start.Character += token[1]; start.Line == end.Line && start.Character < end.Character {
			return fmt.Errorf("tokens overlap at %v", start)
		}
		end = position(start.Line, start.Character+token[2])
	}
	_, _, err := text.Offsets(lsptest.Range{Start: start, End: end})
	return err
}

// recode reads decoded JSON as another type, leaving out what does not fit it.
func recode[T any](fields object) (result T) {
	data, _ := json.Marshal(fields)
	_ = json.Unmarshal(data, &result)
	return result
}
