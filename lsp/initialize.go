package lsp

import (
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/cli/version"
	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/source"
)

// initializeParams, like the other parameter types of this package, exists
// because the library's own types respell each URI.
type initializeParams struct {
	ProcessID    int                 `json:"processId"`
	ClientInfo   protocol.ClientInfo `json:"clientInfo"`
	RootPath     string              `json:"rootPath"`
	RootURI      string              `json:"rootUri"`
	Folders      []withURI           `json:"workspaceFolders"`
	Capabilities any                 `json:"capabilities"`
	Options      any                 `json:"initializationOptions"`
}

type withURI struct {
	URI string `json:"uri"`
}

// UnmarshalJSON also takes [], which Neovim 0.7 sends for "no folder".
func (w *withURI) UnmarshalJSON(data []byte) error {
	type plain withURI
	if string(data) == "[]" {
		return nil
	}
	return protocol.Unmarshal(data, (*plain)(w))
}

// trusted is false for anything but true, if the option is given.
func (p *initializeParams) trusted() bool {
	options, _ := p.Options.(map[string]any)
	trusted, given := options["trusted"]
	return !given || trusted == true
}

func (p *initializeParams) completion() ide.CompletionOptions {
	options, _ := p.Options.(map[string]any)
	return ide.CompletionOptions{NoHTML: options["htmlCompletion"] == false}
}

func (p *initializeParams) mendsEncodings() bool {
	options, _ := p.Options.(map[string]any)
	return options["mendsEncodings"] == true
}

func (p *initializeParams) capabilities() (*protocol.ClientCapabilities, error) {
	all, _ := p.Capabilities.(map[string]any)
	dropEmptyTables(all)
	data, err := protocol.Marshal(all)
	if err != nil {
		return nil, err
	}
	return decode[protocol.ClientCapabilities](data)
}

// dropEmptyTables drops the members that are [] or null, which is what editors
// written in Lua and Lisp may make of an empty object.
func dropEmptyTables(object map[string]any) {
	for key, member := range object {
		switch member := member.(type) {
		case nil:
			delete(object, key)
		case []any:
			if len(member) == 0 && key != "valueSet" { // that one is a list, and says something even if empty
				delete(object, key)
			}
		case map[string]any:
			dropEmptyTables(member)
		}
	}
}

func (p *initializeParams) folders() []withURI {
	switch {
	case len(p.Folders) > 0:
		return p.Folders
	case p.RootURI != "":
		return []withURI{{p.RootURI}}
	case filepath.IsAbs(p.RootPath):
		return []withURI{{source.URIOf(p.RootPath)}}
	}
	return nil
}

func (s *server) initialize(data []byte) (any, error) {
	params, err := decode[initializeParams](data)
	if err != nil {
		return nil, err
	}
	declared, err := params.capabilities()
	if err != nil {
		s.log(protocol.MessageTypeWarning, "the client's capabilities are ignored: %v", err)
	}
	s.client = newClient(value(declared), params.trusted())
	s.client.completion = params.completion()
	s.client.mendsEncodings = params.mendsEncodings()
	s.workspace.Store(s.workspace.Load().withFolders(params.folders(), nil))
	s.stage.Store(running)
	s.spawn("loading", s.loader.run)
	s.spawn("diagnostics", s.publisher.run)
	s.spawn("the diagnostics of closed files", s.surveyor.run)
	s.surveyor.follow(onDisk)
	s.watchParent(params.ProcessID)

	capabilities := s.client.capabilities()
	// Such a Neovim pulls only for the buffer being edited, so the diagnostics of
	// a page would go stale when its library changes.
	if params.ClientInfo.Name == "Neovim" && !s.client.refreshDiagnostics {
		capabilities.DiagnosticProvider = nil
	}
	return &protocol.InitializeResult{
		Capabilities: capabilities,
		ServerInfo:   protocol.ServerInfo{Name: "heitml-ls", Version: protocol.NewOptional(version.String())},
	}, nil
}

func (c *client) capabilities() protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	everyFile := protocol.FileOperationRegistrationOptions{Filters: []protocol.FileOperationFilter{
		{Scheme: new("file"), Pattern: protocol.FileOperationPattern{Glob: "**/*"}},
	}}
	all := protocol.ServerCapabilities{
		PositionEncoding: protocol.PositionEncodingKindUTF16,
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: &protocol.SaveOptions{IncludeText: new(false)},
		},
		CompletionProvider:               &protocol.CompletionOptions{TriggerCharacters: strings.Split(ide.CompletionTriggers, "")},
		SignatureHelpProvider:            &protocol.SignatureHelpOptions{TriggerCharacters: strings.Split(ide.SignatureTriggers, "")},
		HoverProvider:                    yes,
		DefinitionProvider:               yes,
		ReferencesProvider:               yes,
		DocumentHighlightProvider:        yes,
		DocumentSymbolProvider:           yes,
		WorkspaceSymbolProvider:          yes,
		RenameProvider:                   yes,
		FoldingRangeProvider:             yes,
		SelectionRangeProvider:           yes,
		CallHierarchyProvider:            yes,
		TypeHierarchyProvider:            yes,
		LinkedEditingRangeProvider:       yes,
		DocumentFormattingProvider:       yes,
		DocumentRangeFormattingProvider:  yes,
		DocumentOnTypeFormattingProvider: protocol.DocumentOnTypeFormattingOptions{FirstTriggerCharacter: "\n"},
		InlineValueProvider:              yes,
		InlayHintProvider:                yes,
		DocumentLinkProvider:             &protocol.DocumentLinkOptions{},
		SemanticTokensProvider:           &protocol.SemanticTokensOptions{Legend: tokenLegend(), Full: yes, Range: yes},
		DiagnosticProvider:               &protocol.DiagnosticOptions{InterFileDependencies: true, WorkspaceDiagnostics: true},
		CodeActionProvider:               yes,
		ExecuteCommandProvider:           protocol.ExecuteCommandOptions{Commands: []string{commandPreview}},
		Workspace: &protocol.WorkspaceOptions{
			WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
			FileOperations:   &protocol.FileOperationOptions{WillRename: everyFile, DidRename: everyFile},
		},
	}
	if c.unit == source.Bytes {
		all.PositionEncoding = protocol.PositionEncodingKindUTF8
	}
	if c.prepareRename {
		all.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	if c.actionLiterals {
		all.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: actionKinds}
	}
	if c.needsCommands() {
		all.ExecuteCommandProvider.Commands = append(all.ExecuteCommandProvider.Commands, commandApplyEdit)
	}
	return all
}

// watchedFiles are those whose change can matter to a diagnostic. The server
// watches too, but on a network drive or in a container only the editor may
// be told of a change.
const watchedFiles = "**/{*.[hH][eE][iI],*.[hH][eE][iI][tT][mM][lL],*.htm,*.html,*.sql,heitml.toml,heitml.ini,.heitml}"

func (s *server) initialized([]byte) error {
	if s.client.watchesFiles {
		watchers, err := protocol.Marshal(&protocol.DidChangeWatchedFilesRegistrationOptions{
			Watchers: []protocol.FileSystemWatcher{{GlobPattern: protocol.Pattern(watchedFiles)}},
		})
		if err != nil {
			return err
		}
		s.ask(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: []protocol.Registration{
			{ID: "heitml.files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: watchers},
		}})
	}
	s.update(nothingNew, func(w *workspace) *workspace { return w })
	return nil
}
