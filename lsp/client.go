package lsp

import (
	"context"
	"fmt"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/source"
)

// A client is what the editor has said it understands.
type client struct {
	unit    source.Unit
	trusted bool
	// mendsEncodings is true for an editor that reopens a misread file by itself.
	mendsEncodings bool

	completion ide.CompletionOptions

	insertReplace, noActiveParameter bool

	hoverMarkdown, completionMarkdown, signatureMarkdown bool

	definitionLinks bool
	documentChanges bool
	prepareRename   bool
	nestedSymbols   bool
	actionLiterals  bool
	appliesEdits    bool
	preferredAction bool
	disabledAction  bool
	labelOffsets    bool
	snippets        bool
	preselect       bool
	completionKinds []protocol.CompletionItemKind
	foldLimit       int // zero for none

	pushed, pulled diagnosticFields
	pulls          bool // it asks for diagnostics

	refreshDiagnostics, refreshTokens, refreshHints bool

	watchesFiles bool
	progress     bool
	showDocument bool
}

// diagnosticFields says which optional parts of a diagnostic are understood.
type diagnosticFields struct{ related, unnecessary bool }

func newClient(all protocol.ClientCapabilities, trusted bool) *client {
	c := &client{unit: source.UTF16Units, trusted: trusted}
	for _, encoding := range value(all.General).PositionEncodings {
		if encoding == protocol.PositionEncodingKindUTF8 {
			c.unit = source.Bytes
		}
	}
	workspace, window := value(all.Workspace), value(all.Window)
	c.appliesEdits = value(workspace.ApplyEdit)
	c.documentChanges = value(value(workspace.WorkspaceEdit).DocumentChanges)
	c.refreshDiagnostics = value(value(workspace.Diagnostics).RefreshSupport)
	c.refreshTokens = value(value(workspace.SemanticTokens).RefreshSupport)
	c.refreshHints = value(value(workspace.InlayHint).RefreshSupport)
	c.watchesFiles = value(value(workspace.DidChangeWatchedFiles).DynamicRegistration)
	c.progress = value(window.WorkDoneProgress)
	c.showDocument = value(window.ShowDocument).Support
	c.readDocumentCapabilities(value(all.TextDocument))
	return c
}

func (c *client) readDocumentCapabilities(all protocol.TextDocumentClientCapabilities) {
	item := value(value(all.Completion).CompletionItem)
	signature := value(value(all.SignatureHelp).SignatureInformation)
	action, folding := value(all.CodeAction), value(all.FoldingRange)

	c.hoverMarkdown = prefersMarkdown(value(all.Hover).ContentFormat)
	c.completionMarkdown = prefersMarkdown(item.DocumentationFormat)
	c.signatureMarkdown = prefersMarkdown(signature.DocumentationFormat)
	c.definitionLinks = value(value(all.Definition).LinkSupport)
	c.prepareRename = value(value(all.Rename).PrepareSupport)
	c.nestedSymbols = value(value(all.DocumentSymbol).HierarchicalDocumentSymbolSupport)
	c.actionLiterals = action.CodeActionLiteralSupport.CodeActionKind.ValueSet != nil
	c.preferredAction, c.disabledAction = value(action.IsPreferredSupport), value(action.DisabledSupport)
	c.labelOffsets = value(value(signature.ParameterInformation).LabelOffsetSupport)
	c.snippets, c.preselect = value(item.SnippetSupport), value(item.PreselectSupport)
	c.insertReplace, c.noActiveParameter = value(item.InsertReplaceSupport), value(signature.NoActiveParameterSupport)
	c.completionKinds = value(value(all.Completion).CompletionItemKind).ValueSet
	c.foldLimit = int(value(folding.RangeLimit))

	c.pulls = all.Diagnostic != nil
	c.pushed = fieldsOf(value(all.PublishDiagnostics).DiagnosticsCapabilities)
	// Before version 3.18 a client declared these for pushed diagnostics only.
	pulled := fieldsOf(value(all.Diagnostic).DiagnosticsCapabilities)
	c.pulled = diagnosticFields{c.pushed.related || pulled.related, c.pushed.unnecessary || pulled.unnecessary}
}

func fieldsOf(all protocol.DiagnosticsCapabilities) diagnosticFields {
	return diagnosticFields{
		related:     value(all.RelatedInformation),
		unnecessary: slices.Contains(all.TagSupport.ValueSet, protocol.DiagnosticTagUnnecessary),
	}
}

func prefersMarkdown(formats []protocol.MarkupKind) bool {
	return len(formats) > 0 && formats[0] == protocol.MarkupKindMarkdown
}

// value returns what p points to, or the zero value.
func value[T any](p *T) (v T) {
	if p != nil {
		return *p
	}
	return v
}

// callTimeout bounds the wait for an editor that never answers.
const callTimeout = 10 * time.Second

// call sends a request to the client and waits for the answer, so it must not
// run on the read loop.
func (s *server) call(ctx context.Context, method string, params any) error {
	ctx, cancel := context.WithTimeout(context.WithValue(ctx, unprompted{}, true), callTimeout)
	defer cancel()
	_, err := s.conn.Call(ctx, method, params, nil)
	return err
}

// ask sends a request whose answer does not matter.
func (s *server) ask(method string, params any) {
	s.spawn(method, func(ctx context.Context) { _ = s.call(ctx, method, params) })
}

func (s *server) notify(method string, params any) {
	// The connection notices a failed write and ends.
	_ = s.conn.Notify(context.WithValue(s.life, unprompted{}, true), method, params)
}

// log writes to the editor's log of the server.
func (s *server) log(level protocol.MessageType, format string, args ...any) {
	s.notify(protocol.MethodWindowLogMessage, &protocol.LogMessageParams{Type: level, Message: fmt.Sprintf(format, args...)})
}

// show puts a message before the user.
func (s *server) show(level protocol.MessageType, message string) {
	s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: level, Message: message})
}
