package lsp

import (
	"context"
	"hash/fnv"
	"strconv"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

const diagnosticSource = "heitml"

var severities = map[analysis.Severity]protocol.DiagnosticSeverity{
	analysis.Error:   protocol.DiagnosticSeverityError,
	analysis.Warning: protocol.DiagnosticSeverityWarning,
	analysis.Hint:    protocol.DiagnosticSeverityHint,
}

func (v *view) diagnostic(f analysis.Finding, fields diagnosticFields) protocol.Diagnostic {
	d := protocol.Diagnostic{
		Range:    v.between(f.Start, f.End),
		Severity: severities[f.Severity],
		Code:     protocol.String(f.Rule),
		Source:   protocol.NewOptional(diagnosticSource),
		Message:  protocol.String(f.Message),
	}
	if fields.unnecessary && (f.Rule == "unused" || f.Rule == "unreachable") {
		d.Tags = protocol.NewDiagnosticTags(protocol.DiagnosticTagUnnecessary)
	}
	for _, related := range f.Related {
		if !fields.related || !v.isCurrent(related.Source) {
			continue
		}
		if place, ok := v.location(related.Source.Name(), related.Start, related.End); ok {
			d.RelatedInformation = append(d.RelatedInformation, protocol.DiagnosticRelatedInformation{Location: place, Message: related.Message})
		}
	}
	return d
}

// isCurrent is false for an older version of a file, to which a finding that was carried over may refer.
func (v *view) isCurrent(src *syntax.Source) bool {
	file, err := v.site.File(src.Name())
	return err == nil && (file.Source == src || file.Text() == src.Text()) // each site has its own
}

func (v *view) diagnostics(findings []analysis.Finding, fields diagnosticFields) []protocol.Diagnostic {
	return convert(findings, func(f analysis.Finding) protocol.Diagnostic { return v.diagnostic(f, fields) })
}

// fileError is a diagnostic that no rule gives.
func fileError(at protocol.Range, message string) protocol.Diagnostic {
	return protocol.Diagnostic{
		Range: at, Severity: protocol.DiagnosticSeverityError,
		Source: protocol.NewOptional(diagnosticSource), Message: protocol.String(message),
	}
}

// unjudged returns the diagnostics of a file to which the rules do not apply, and whether it is one.
func (v *view) unjudged() ([]protocol.Diagnostic, bool) {
	doc := v.documents[v.name]
	_, isCopy := project.OriginOf(v.name) // an old version, say, which today's includes cannot judge
	switch {
	case isCopy, doc != nil && !doc.isHeitml, project.IsBundled(v.name), project.IsConfig(v.name), v.site.Ignored(v.name):
		return []protocol.Diagnostic{}, true
	case v.tooLarge():
		return []protocol.Diagnostic{fileError(protocol.Range{}, "this file is "+source.ErrTooLarge.Error())}, true
	}
	return nil, false
}

// configDiagnostics returns the mistakes in the configuration of all sites, by file.
func (r *request) configDiagnostics() map[string][]protocol.Diagnostic {
	byFile := map[string][]protocol.Diagnostic{}
	for _, site := range r.sites {
		for _, mistake := range sitecheck.ConfigErrors(site) {
			var at protocol.Range
			if v := r.viewIn(site, mistake.Path); v != nil {
				at = v.between(mistake.Start, mistake.End)
			}
			byFile[mistake.Path] = append(byFile[mistake.Path], fileError(at, mistake.Message))
		}
	}
	return byFile
}

// digest tells lists of diagnostics apart.
func digest(list []protocol.Diagnostic) string {
	encoded, _ := protocol.Marshal(&protocol.PublishDiagnosticsParams{Diagnostics: list}) // a failure shows when it is sent
	hash := fnv.New64a()
	hash.Write(encoded)
	return strconv.FormatUint(hash.Sum64(), 36)
}

func pullDiagnostics(ctx context.Context, r *request, data []byte) (any, error) {
	params, spelled, err := decodeForDocument[protocol.DocumentDiagnosticParams](data)
	if err != nil {
		return nil, err
	}
	r = r.complete()
	name := nameOf(spelled)
	list, final := []protocol.Diagnostic{}, true
	if v := r.viewIn(r.siteOf(name), name); v != nil {
		list, final, err = v.pull(ctx)
		if err != nil {
			return nil, err
		}
	}
	id := digest(list)
	if r.client.pulls {
		r.server.publisher.pulled(name, id, final)
	}
	if value(params.PreviousResultID) == id {
		return &protocol.UnchangedDocumentDiagnosticReport{Kind: "unchanged", ResultID: id}, nil
	}
	return &protocol.FullDocumentDiagnosticReport{Kind: "full", ResultID: &id, Items: list}, nil
}

// pull gives a provisional answer only if the client can be told to ask again.
func (v *view) pull(ctx context.Context) (list []protocol.Diagnostic, final bool, err error) {
	if list, ok := v.unjudged(); ok {
		return list, true, nil
	}
	if v.client.pulls && v.client.refreshDiagnostics && v.documents[v.name] != nil {
		quick, err := v.server.judge.quick(ctx, v)
		return v.diagnostics(quick.findings, v.client.pulled), quick.final, err
	}
	findings, err := v.server.judge.final(ctx, v.workspace, v.name)
	return v.diagnostics(findings[v.name], v.client.pulled), true, err
}
