package analysis

// This file judges the reads of variables that some path leaves undeclared,
// for undeclared-variable and maybe-undeclared alike.

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

// A verdict says on which paths a read finds its variable.
type verdict uint8

const (
	onNoPath verdict = iota
	onSomePaths
	onEveryPath
)

// keywordReads holds the reads in methods without parameters. These take any
// keyword argument, so the verdict waits until the calls of every page are known.
type keywordReads struct {
	reads map[findingKey]keywordRead
	calls map[Location]map[int]*flow.Frame // by definition and page
}

type keywordRead struct {
	flow.Read
	pass   *pass
	frame  *flow.Frame
	wanted verdict
}

// checkReads reports the reads that get the wanted verdict.
func (p *pass) checkReads(frame *flow.Frame, wanted verdict) {
	for _, read := range frame.Reads {
		at := locate(read.Node)
		switch {
		case !p.wants(at):
		case frame.Method == nil && p.isLent(read.Node.Text()):
		case takesKeywords(frame) && !isServerName(read.Node.Text()):
			if !p.Survey.Dynamic() {
				p.deferRead(keywordRead{read, p, frame, wanted})
			}
		case read.Sometimes == (wanted == onSomePaths):
			p.reportRead(frame, read, wanted, "")
		}
	}
}

func takesKeywords(frame *flow.Frame) bool {
	if frame.Method == nil {
		return false
	}
	signature := frame.Method.Signature()
	return signature.Open || signature.Variadic && len(signature.Targets) == 0
}

func isServerName(name string) bool { return len(name) > 3 && strings.EqualFold(name[:3], "srv") }

func (p *pass) deferRead(read keywordRead) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.keywords.reads == nil {
		p.keywords.reads = map[findingKey]keywordRead{}
	}
	key := findingKey{locate(read.Node), p.rule.ID}
	if earlier, ok := p.keywords.reads[key]; !ok || p.page < earlier.pass.page {
		p.keywords.reads[key] = read
	}
}

func (p *pass) countKeywords() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, frame := range p.Frames {
		if len(frame.Reads) == 0 || !takesKeywords(frame) {
			continue
		}
		if p.keywords.calls == nil {
			p.keywords.calls = map[Location]map[int]*flow.Frame{}
		}
		def := locate(frame.Method.Node)
		if p.keywords.calls[def] == nil {
			p.keywords.calls[def] = map[int]*flow.Frame{}
		}
		p.keywords.calls[def][p.page] = &flow.Frame{Calls: frame.Calls, Keywords: maps.Clone(frame.Keywords)}
	}
}

func (r *run) judgeKeywordReads() {
	keys := slices.SortedFunc(maps.Keys(r.keywords.reads), func(a, b findingKey) int { return a.Start - b.Start })
	for _, key := range keys {
		read, calls, passing := r.keywords.reads[key], 0, 0
		method, name := read.frame.Method, read.Node.Text()
		for _, counts := range r.keywords.calls[locate(method.Node)] {
			calls, passing = calls+counts.Calls, passing+counts.Keywords[syntax.Fold(name)]
		}
		verdict, why := onSomePaths, ""
		switch {
		case calls > 0 && passing >= calls:
			verdict = onEveryPath
		case passing > 0:
			why = "only some calls of " + method.Name + " pass it"
		case read.Sometimes:
		case calls == 0:
			why = method.Name + " never assigns it, so every call must pass it"
		default:
			verdict = onNoPath
		}
		read.pass.rule = ruleOf(key.rule)
		if verdict == read.wanted {
			read.pass.reportRead(read.frame, read.Read, verdict, why)
		}
	}
}

func (p *pass) reportRead(frame *flow.Frame, read flow.Read, v verdict, why string) {
	name, at := read.Node.Text(), locate(read.Node)
	f := findingAt(at, "variable %q is not declared", name)
	include := p.Program.IncludeOf(read.Node.Tree())
	if why != "" {
		f = findingAt(at, "variable %q may not be declared: %s", name, why)
	} else if v == onSomePaths {
		f = findingAt(at, "variable %q may not be declared: only some paths assign it", name)
	}
	if frame.Method == nil && include.Exists() {
		f.Message += " (in the page " + baseName(p.Program.Root.Name()) + ")"
		f.relate(include, "the file is included here")
	}
	switch entry := builtin.LookupVariable(name); {
	case entry != nil && entry.WriteOnly:
		f.Message = entry.Name + " can be assigned but not read"
	case read.Sometimes:
		f.Message += "; assign it on all, or test it with isdecl(" + name + ")"
	case frame.Method != nil && p.pageAssigns(name):
		f.Message = fmt.Sprintf("variable %q is not declared here: a method does not see the page's variables; pass it as a parameter, or use gl.%s in both places", name, name)
	case p.mayAdvise() && slices.Contains(p.Survey.AssignedFields("gl"), syntax.Fold(name)):
		f.Message += "; did you mean gl." + name + "?"
		f.offer("Change to gl."+name, Edit{at.atStart(), "gl."})
	case p.suggest(&f, variableNames(frame), at):
	case isServerName(name):
		// Version 2 may have server variables that the known part of its manual does not list.
		f.Message, f.Severity = name+" is not a known server variable", Hint
	case why == "":
		f.Message += "; assign it first, or test it with isdecl(" + name + ")"
	}
	p.report(f)
}

func (p *pass) pageAssigns(name string) bool {
	return p.mayAdvise() && slices.ContainsFunc(p.Frames[0].Variables, func(v flow.Variable) bool {
		return v.Assigned && strings.EqualFold(v.Name, name)
	})
}

func variableNames(frame *flow.Frame) iter.Seq[string] {
	return lazily(func() []string {
		names := append(entryNames(builtin.Variables()), "html", "quoted", "furl", "heitml")
		for _, v := range frame.Variables {
			if v.Assigned && v.Name != "" {
				names = append(names, v.Name)
			}
		}
		return names
	})
}
