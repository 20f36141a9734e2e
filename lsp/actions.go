package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
)

const (
	commandPreview = "heitml.preview"
	// commandApplyEdit carries a code action to a client that takes only commands.
	commandApplyEdit = "heitml.applyEdit"
)

var actionKinds = []protocol.CodeActionKind{protocol.CodeActionKindQuickFix, protocol.CodeActionKindRefactorExtract}

func (c *client) needsCommands() bool { return !c.actionLiterals && c.appliesEdits }

func executeCommand(ctx context.Context, r *request, params *protocol.ExecuteCommandParams) (any, error) {
	switch {
	case params.Command == commandPreview:
		return previewURL(r, params.Arguments)
	case params.Command == commandApplyEdit && r.client.needsCommands() && len(params.Arguments) == 1:
		return nil, r.server.call(ctx, protocol.MethodWorkspaceApplyEdit, map[string]protocol.LSPAny{"edit": params.Arguments[0]})
	}
	return nil, invalidParams("unknown command %q", params.Command)
}

// An extraction is checked in every page that reads the file. Editors ask for
// actions at each selection, so past this many pages it waits for a request for refactorings.
const maxPagesUnasked = 200

func codeActions(ctx context.Context, v *view, params *protocol.CodeActionParams) (any, error) {
	span, only := v.span(params.Range), params.Context.Only
	asked := len(only) > 0
	actions := []protocol.CodeAction{}
	if wants(only, protocol.CodeActionKindQuickFix) {
		fixes, err := v.quickFixes(ctx, span)
		if err != nil {
			return nil, err
		}
		actions = append(actions, fixes...)
	}
	mayExtract := wants(only, protocol.CodeActionKindRefactorExtract) && span.Start < span.End
	if mayExtract && (asked || len(v.site.PagesOf(v.name)) <= maxPagesUnasked) {
		extraction, err := v.extraction(ctx, span, asked)
		if err != nil {
			return nil, err
		}
		actions = append(actions, extraction...)
	}
	if v.client.needsCommands() {
		return convert(actions, asCommand), nil
	}
	return actions, nil
}

// wants applies a client's filter, in which "refactor" stands for "refactor.extract" too.
func wants(only []protocol.CodeActionKind, kind protocol.CodeActionKind) bool {
	return len(only) == 0 || slices.ContainsFunc(only, func(wanted protocol.CodeActionKind) bool {
		return wanted == "" || strings.HasPrefix(string(kind)+".", string(wanted)+".")
	})
}

func asCommand(action protocol.CodeAction) protocol.Command {
	edit, _ := protocol.Marshal(action.Edit) // it holds only strings and numbers
	return protocol.Command{Title: action.Title, Command: commandApplyEdit, Arguments: []protocol.LSPAny{edit}}
}

func (v *view) action(title string, kind protocol.CodeActionKind, files []ide.FileEdits) (protocol.CodeAction, error) {
	action := protocol.CodeAction{Title: title, Kind: &kind, Edit: &protocol.WorkspaceEdit{}}
	return action, v.addEdits(action.Edit, v.site, files)
}

// maxFixes keeps the menu short when a whole file is selected.
const maxFixes = 50

func (v *view) quickFixes(ctx context.Context, span ide.Span) ([]protocol.CodeAction, error) {
	if _, ok := v.unjudged(); ok {
		return nil, nil
	}
	quick, err := v.server.judge.quick(ctx, v)
	if err != nil {
		return nil, err
	}
	var mends, silences []protocol.CodeAction
	for _, f := range quick.findings {
		if f.End < span.Start || f.Start > span.End || len(mends)+len(silences) >= maxFixes {
			continue
		}
		for i, fix := range f.Fixes {
			mends = v.appendFix(mends, f, fix, i == 0)
		}
		mends = v.appendStub(ctx, mends, f)
		silences = v.appendFix(silences, f, analysis.Silence(v.tree(), f), false)
	}
	return append(mends, silences...), nil
}

// appendStub offers to define a tag or function that a finding says is unknown.
func (v *view) appendStub(ctx context.Context, actions []protocol.CodeAction, f analysis.Finding) []protocol.CodeAction {
	if f.Rule != "unknown-tag" && f.Rule != "unknown-function" && f.Rule != "syntax" || !v.isCurrent(f.Source) {
		return actions
	}
	stub := ide.Define(ctx, v.site, v.name, ide.Span{Start: f.Start, End: f.End})
	if stub == nil {
		return actions
	}
	edit := analysis.Edit{Location: analysis.Location{Source: f.Source, Start: stub.Start, End: stub.End}, Text: stub.Text}
	return v.appendFix(actions, f, analysis.Fix{Title: stub.Title, Edits: []analysis.Edit{edit}}, len(f.Fixes) == 0)
}

// appendFix leaves out a fix that would change the bundled library or refers to an older text.
func (v *view) appendFix(actions []protocol.CodeAction, f analysis.Finding, fix analysis.Fix, preferred bool) []protocol.CodeAction {
	var files []ide.FileEdits
	for _, e := range fix.Edits {
		name := e.Source.Name()
		if project.IsBundled(name) || !v.isCurrent(e.Source) {
			return actions
		}
		i := slices.IndexFunc(files, func(file ide.FileEdits) bool { return file.File == name })
		if i < 0 {
			i = len(files)
			files = append(files, ide.FileEdits{File: name})
		}
		files[i].Edits = append(files[i].Edits, ide.Edit{Span: ide.Span{Start: e.Start, End: e.End}, Text: e.Text})
	}
	action, err := v.action(fix.Title, protocol.CodeActionKindQuickFix, files)
	if err != nil || files == nil {
		return actions
	}
	action.Diagnostics = []protocol.Diagnostic{v.diagnostic(f, v.client.pushed)}
	if preferred && v.client.preferredAction {
		action.IsPreferred = new(true)
	}
	return append(actions, action)
}

// extraction gives the reason for a refusal only if the user asked for a refactoring.
func (v *view) extraction(ctx context.Context, span ide.Span, asked bool) ([]protocol.CodeAction, error) {
	const title, kind = "Extract into a def", protocol.CodeActionKindRefactorExtract
	found, err := ide.Extract(ctx, v.site, v.name, span)
	switch {
	case isRefusal(err) && asked && v.client.disabledAction && v.client.actionLiterals:
		return []protocol.CodeAction{{Title: title, Kind: new(kind), Disabled: protocol.CodeActionDisabled{Reason: err.Error()}}}, nil
	case isRefusal(err):
		return nil, nil
	case found == nil:
		return nil, err
	}
	action, err := v.action(title, kind, []ide.FileEdits{{File: v.name, Edits: found.Formatted(ctx)}})
	return []protocol.CodeAction{action}, err
}
