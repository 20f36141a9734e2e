package lsp

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/go-json-experiment/json"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
)

// codeRequestFailed answers a well-formed request that cannot be carried out.
const codeRequestFailed = jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)

type (
	// A requestHandler runs concurrently, on the workspace of its arrival.
	requestHandler func(ctx context.Context, r *request, params []byte) (any, error)
	// A notificationHandler runs on the read loop, so it must not wait.
	notificationHandler func(s *server, params []byte) error
)

var requestHandlers = map[string]requestHandler{
	protocol.MethodTextDocumentHover:                onDocument(hover),
	protocol.MethodTextDocumentDefinition:           onDocument(definition),
	protocol.MethodTextDocumentReferences:           onDocument(references),
	protocol.MethodTextDocumentDocumentHighlight:    onDocument(highlights),
	protocol.MethodTextDocumentCompletion:           onDocument(completion),
	protocol.MethodTextDocumentSignatureHelp:        onDocument(signatureHelp),
	protocol.MethodTextDocumentInlayHint:            onDocument(inlayHints),
	protocol.MethodTextDocumentPrepareRename:        onDocument(prepareRename),
	protocol.MethodTextDocumentRename:               onDocument(rename),
	protocol.MethodTextDocumentCodeAction:           onDocument(codeActions),
	protocol.MethodTextDocumentPrepareCallHierarchy: onDocument(prepareCallHierarchy),
	protocol.MethodTextDocumentPrepareTypeHierarchy: onDocument(prepareTypeHierarchy),
	protocol.MethodTextDocumentDocumentSymbol:       onDocument(documentSymbols),
	protocol.MethodTextDocumentFoldingRange:         onDocument(foldingRanges),
	protocol.MethodTextDocumentSelectionRange:       onDocument(selectionRanges),
	protocol.MethodTextDocumentDocumentLink:         onDocument(documentLinks),
	protocol.MethodTextDocumentLinkedEditingRange:   onDocument(linkedEditingRanges),
	protocol.MethodTextDocumentSemanticTokensFull:   onDocument(allTokens),
	protocol.MethodTextDocumentSemanticTokensRange:  onDocument(tokensInRange),
	protocol.MethodTextDocumentFormatting:           onDocument(formatDocument),
	protocol.MethodTextDocumentRangeFormatting:      onDocument(formatRange),
	protocol.MethodTextDocumentDiagnostic:           pullDiagnostics,
	protocol.MethodCallHierarchyIncomingCalls:       onItem(incomingCalls),
	protocol.MethodCallHierarchyOutgoingCalls:       onItem(outgoingCalls),
	protocol.MethodTypeHierarchySupertypes:          onItem(supertypes),
	protocol.MethodTypeHierarchySubtypes:            onItem(subtypes),
	protocol.MethodWorkspaceDiagnostic:              onWorkspace(pullWorkspaceDiagnostics),
	protocol.MethodWorkspaceSymbol:                  onWorkspace(workspaceSymbols),
	protocol.MethodWorkspaceWillRenameFiles:         onWorkspace(willRenameFiles),
	protocol.MethodWorkspaceExecuteCommand:          onWorkspace(executeCommand),
	protocol.MethodTextDocumentOnTypeFormatting:     onDocument(indentNewLine),
	protocol.MethodTextDocumentInlineValue:          onDocument(inlineValues),
	methodSkipped:                                   onDocument(skipped),
	methodPage:                                      onDocument(pageToRun),
	methodStartDebugger:                             onWorkspace(startDebugger),
	methodEncodings:                                 onWorkspace(encodings),
	methodMarkup:                                    onDocument(markupAt),
}

var notificationHandlers = map[string]notificationHandler{
	protocol.MethodInitialized:                        (*server).initialized,
	protocol.MethodCancelRequest:                      onNotification((*server).cancelRequest),
	protocol.MethodTextDocumentDidOpen:                onNotification((*server).didOpen),
	protocol.MethodTextDocumentDidChange:              onNotification((*server).didChange),
	protocol.MethodTextDocumentDidSave:                onNotification((*server).didSave),
	protocol.MethodTextDocumentDidClose:               onNotification((*server).didClose),
	protocol.MethodWorkspaceDidChangeWatchedFiles:     onNotification((*server).didChangeWatchedFiles),
	protocol.MethodWorkspaceDidRenameFiles:            onNotification((*server).didRenameFiles),
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: onNotification((*server).didChangeFolders),
	methodDebug:          onNotification((*server).debugMessage),
	methodCursor:         onNotification((*server).cursorMoved),
	methodActiveDocument: onNotification((*server).documentActivated),
}

// handle is called on the read loop for each message, in order.
func (s *server) handle(ctx context.Context, message *jsonrpc2.Request) (result any, err error) {
	method := message.Method()
	if !message.IsCall() {
		s.survive(method, func() { s.notified(method, message.Params()) })
		return nil, nil // an error would end the connection
	}
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, s.panicked(method, cause)
		}
	}()
	result, err = s.answer(ctx, message)
	if err != nil || result == nil {
		return nil, replyError(err)
	}
	// Encoded here, because a panic in the connection would end it.
	encoded, err := protocol.Marshal(result)
	return jsonrpc2.RawMessage(encoded), err
}

func (s *server) notified(method string, params []byte) {
	if method == protocol.MethodExit {
		s.stop()
		s.stream.finish()
	}
	if handler := notificationHandlers[method]; handler != nil && s.stage.Load() == running {
		if err := handler(s, params); err != nil {
			s.log(protocol.MessageTypeError, "%s: %v", method, err)
		}
	}
}

func (s *server) answer(ctx context.Context, message *jsonrpc2.Request) (any, error) {
	method, stage := message.Method(), s.stage.Load()
	switch {
	case stage == uninitialized && method == protocol.MethodInitialize:
		return s.initialize(message.Params())
	case stage == uninitialized:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case stage == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case method == protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case method == protocol.MethodShutdown:
		s.stage.Store(shutDown)
		s.stop()
		return nil, nil
	}
	handler := requestHandlers[method]
	if handler == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "unknown method %q", method)
	}
	r := s.current()
	cancellable, done := s.requests.start(jsonrpc2.DetachContext(ctx), message.ID())
	defer done()
	jsonrpc2.Async(ctx)
	result, err := handler(cancellable, r, message.Params())
	if cancellable.Err() != nil {
		return nil, protocol.ErrRequestCancelled
	}
	return result, err
}

// replyError gives an error its code.
func replyError(err error) error {
	if _, coded := errors.AsType[*jsonrpc2.Error](err); coded || err == nil {
		return err
	}
	return jsonrpc2.NewError(codeRequestFailed, err.Error())
}

func isRefusal(err error) bool {
	_, ok := errors.AsType[*ide.Refusal](err)
	return ok
}

// survive runs work and logs its panic, if any.
func (s *server) survive(what string, work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			_ = s.panicked(what, cause) // nobody waits for a reply
		}
	}()
	work()
}

// panicked logs a recovered panic with its stack and returns the error to reply with.
func (s *server) panicked(what string, cause any) error {
	message := fmt.Sprintf("internal error in %s: %v", what, cause)
	s.log(protocol.MessageTypeError, "%s\n%s", message, debug.Stack())
	return jsonrpc2.NewError(jsonrpc2.InternalError, message)
}

func decode[P any](data []byte) (*P, error) {
	params := new(P)
	if err := protocol.Unmarshal(data, params); err != nil {
		return nil, invalidParams("%v", err)
	}
	return params, nil
}

func invalidParams(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: "+format, args...)
}

func onNotification[P any](handle func(*server, *P) error) notificationHandler {
	return func(s *server, data []byte) error {
		params, err := decode[P](data)
		if err != nil {
			return err
		}
		return handle(s, params)
	}
}

func onWorkspace[P any](handle func(context.Context, *request, *P) (any, error)) requestHandler {
	return func(ctx context.Context, r *request, data []byte) (any, error) {
		params, err := decode[P](data)
		if err != nil {
			return nil, err
		}
		return handle(ctx, r, params)
	}
}

// onDocument answers null for a file that is no heitml or cannot be read.
func onDocument[P any](handle func(context.Context, *view, *P) (any, error)) requestHandler {
	return func(ctx context.Context, r *request, data []byte) (any, error) {
		params, spelled, err := decodeForDocument[P](data)
		if err != nil {
			return nil, err
		}
		if v := r.view(spelled); v != nil {
			return handle(ctx, v, params)
		}
		return nil, nil
	}
}

// decodeForDocument also returns the document's URI as the client spelled it.
func decodeForDocument[P any](data []byte) (params *P, spelled string, err error) {
	params, err = decode[P](data)
	if err != nil {
		return nil, "", err
	}
	subject, err := decode[documentParams](data)
	if err != nil {
		return nil, "", err
	}
	if subject.TextDocument.URI == "" {
		return nil, "", invalidParams("textDocument.uri is missing")
	}
	return params, subject.TextDocument.URI, nil
}

// A requestTable holds the requests that are running, so that they can be cancelled.
type requestTable struct{ cancels sync.Map }

func (t *requestTable) start(parent context.Context, id jsonrpc2.ID) (ctx context.Context, done func()) {
	ctx, cancel := context.WithCancel(parent)
	t.cancels.Store(id, cancel)
	return ctx, func() {
		t.cancels.Delete(id)
		cancel()
	}
}

// withID is any object with the id of a request.
type withID struct {
	ID any `json:"id"`
}

func (s *server) cancelRequest(params *withID) error {
	entry, _ := s.requests.cancels.Load(params.id())
	if cancel, ok := entry.(context.CancelFunc); ok {
		cancel()
	}
	return nil
}

func (w *withID) id() jsonrpc2.ID {
	switch id := w.ID.(type) {
	case float64:
		return jsonrpc2.NewNumberID(int64(id))
	case string:
		return jsonrpc2.NewStringID(id)
	}
	return jsonrpc2.ID{}
}

// codec encodes the protocol's union types, which the connection's default cannot.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) {
	if raw, ok := v.(jsonrpc2.RawMessage); ok {
		return raw, nil
	}
	return protocol.Marshal(v)
}

func (codec) Unmarshal(data []byte, v any) error { return json.Unmarshal(data, v) }
