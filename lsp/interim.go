package lsp

import (
	"context"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
)

type finding struct {
	File                    string
	Start, End              int
	Rule, Severity, Message string
	Related                 []finding
	Fixes                   []fix
}

type fix struct {
	Title string
	Files []ide.FileEdits
}

// check returns the syntax errors of the files that the pages read.
func check(ctx context.Context, site *project.Snapshot, _, files []string) (findings []finding, err error) {
	for _, name := range files {
		tree, _ := site.TreeOf(name)
		for _, e := range tree.Errors() {
			findings = append(findings, finding{File: name, Start: e.Start, End: e.End, Rule: "syntax", Severity: "error", Message: e.Message})
		}
	}
	return findings, ctx.Err()
}
