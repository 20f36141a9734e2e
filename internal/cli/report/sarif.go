package report

import (
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/cli/version"
	"github.com/heitml-tools/heitml/internal/source"
)

const (
	sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
	sarifBase   = "SRCROOT"
)

// MaxSARIFResults is the most results that GitHub's code scanning takes in one run.
const MaxSARIFResults = 25_000

// risks holds, for the rules on security, the number in the Common Weakness
// Enumeration and a score. GitHub calls 9.0 and above critical, 7.0 high and 4.0 medium.
var risks = map[string]struct{ weakness, score string }{
	"code-injection":  {"094", "9.3"},
	"html-injection":  {"079", "6.1"},
	"shell-injection": {"078", "9.8"},
	"sql-injection":   {"089", "8.8"},
}

type object = map[string]any

// writeSARIF writes a SARIF 2.1.0 log with one run.
func writeSARIF(w io.Writer, r Report) error {
	dir := r.repositoryDir()
	rules, ruleIndex := make([]object, len(r.Rules)), map[string]int{}
	for i, rule := range r.Rules {
		ruleIndex[rule.ID] = i
		rules[i] = object{
			"id":                   rule.ID,
			"shortDescription":     object{"text": rule.Summary},
			"fullDescription":      object{"text": rule.Summary},
			"help":                 object{"text": rule.Doc, "markdown": rule.Doc},
			"defaultConfiguration": object{"level": sarifLevel(rule.Severity)},
		}
		if risk, ok := risks[rule.ID]; ok {
			rules[i]["properties"] = object{"tags": []string{"security", "external/cwe/cwe-" + risk.weakness}, "security-severity": risk.score}
		}
	}
	results := make([]object, len(r.Findings))
	for i, f := range r.Findings {
		results[i] = sarifResult(dir, f, ruleIndex[f.Rule])
	}
	return encode(w, object{"$schema": sarifSchema, "version": "2.1.0", "runs": []object{{
		"tool":               object{"driver": object{"name": "heitml-ls", "version": version.String(), "rules": rules}},
		"originalUriBaseIds": object{sarifBase: object{"uri": strings.TrimSuffix(source.URIOf(dir), "/") + "/"}},
		"columnKind":         "unicodeCodePoints",
		"newlineSequences":   []string{"\r\n", "\n", "\r"},
		"results":            results,
	}}})
}

func sarifResult(dir string, f Finding, ruleIndex int) object {
	result := object{
		"ruleId":    f.Rule,
		"ruleIndex": ruleIndex,
		"level":     sarifLevel(f.Severity),
		"message":   sarifMessage(f.Message),
		"locations": []object{{"physicalLocation": sarifLocation(dir, f.Span)}},
	}
	var related []object
	for i, note := range f.Notes {
		related = append(related, object{"id": i + 1, "message": sarifMessage(note.Message), "physicalLocation": sarifLocation(dir, note.Span)})
	}
	if related != nil {
		result["relatedLocations"] = related
	}
	return result
}

func sarifLevel(severity string) string {
	if severity == "hint" {
		return "note"
	}
	return severity
}

// sarifEscaper keeps quoted code from being read as placeholders and links.
var sarifEscaper = strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`)

func sarifMessage(text string) object { return object{"text": sarifEscaper.Replace(text)} }

func sarifLocation(dir string, s Span) object {
	name := source.Relative(dir, s.File)
	artifact := object{"uri": (&url.URL{Path: filepath.ToSlash(name)}).String(), "uriBaseId": sarifBase}
	if filepath.IsAbs(name) {
		artifact = object{"uri": source.URIOf(name)}
	}
	at := s.region()
	return object{
		"artifactLocation": artifact,
		"region":           object{"startLine": at.Line, "startColumn": at.Column, "endLine": at.EndLine, "endColumn": at.EndColumn},
	}
}
