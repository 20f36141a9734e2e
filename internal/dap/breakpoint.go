package dap

// This file sets breakpoints, and tests them at each step.

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/syntax"
)

// A breakpointSet never changes, so that a running page can read it.
type breakpointSet struct {
	byFile    map[string][]*breakpoint
	functions []*breakpoint
}

type breakpoint struct {
	id int
	wish
	admits func(hits int) bool // nil without a hit count

	shownLine atomic.Int64 // where the client has been told that it is, or nowhere
}

// A wish is a breakpoint as the client has set it.
type wish struct {
	line                         int // from 0
	function                     string
	condition, hitCount, message string
}

// breakpointFor returns the one among old that has the same wish, so that it
// keeps its count of hits, or else a new one.
func (d *Debugger) breakpointFor(w wish, old []*breakpoint) (b *breakpoint, err error) {
	if i := slices.IndexFunc(old, func(b *breakpoint) bool { return b.wish == w }); i >= 0 {
		return old[i], nil
	}
	d.lastID++
	b = &breakpoint{id: d.lastID, wish: w}
	b.admits, err = parseHitCount(w.hitCount)
	return b, err
}

func (d *Debugger) setBreakpoints(args protocol.SetBreakpointsArguments) (any, error) {
	if args.Source.Path == "" {
		return nil, errors.New("the source of a breakpoint needs a path")
	}
	file, err := d.client.fileNamed(args.Source.Path)
	if err != nil {
		return nil, err
	}
	if args.Breakpoints == nil {
		for _, line := range args.Lines {
			args.Breakpoints = append(args.Breakpoints, protocol.SourceBreakpoint{Line: line})
		}
	}
	set := *d.breakpoints.Load()
	stops, unreadable := d.stopsOf(file)
	var kept []*breakpoint
	replies := []protocol.Breakpoint{}
	for _, asked := range args.Breakpoints {
		w := wish{line: asked.Line - d.client.firstLine, condition: strings.TrimSpace(asked.Condition), hitCount: asked.HitCondition, message: asked.LogMessage}
		b, err := d.breakpointFor(w, set.byFile[file])
		if err != nil {
			replies = append(replies, protocol.Breakpoint{Id: b.id, Line: asked.Line, Message: err.Error()})
			continue
		}
		line := place(stops, w.line)
		b.shownLine.Store(int64(line))
		reply := d.describeBreakpoint(b, line)
		if unreadable != nil {
			reply.Message = unreadable.Error()
		}
		replies = append(replies, reply)
		if !slices.Contains(kept, b) {
			kept = append(kept, b)
		}
	}
	byFile := map[string][]*breakpoint{}
	maps.Copy(byFile, set.byFile)
	byFile[file] = kept
	d.breakpoints.Store(&breakpointSet{byFile, set.functions})
	return protocol.SetBreakpointsResponseBody{Breakpoints: replies}, nil
}

func (d *Debugger) describeBreakpoint(b *breakpoint, line int) protocol.Breakpoint {
	if line == nowhere {
		return protocol.Breakpoint{Id: b.id, Line: b.line + d.client.firstLine, Message: "nothing runs on this line or after it"}
	}
	return protocol.Breakpoint{Id: b.id, Verified: true, Line: line + d.client.firstLine}
}

func (d *Debugger) setFunctionBreakpoints(args protocol.SetFunctionBreakpointsArguments) (any, error) {
	set := *d.breakpoints.Load()
	var kept []*breakpoint
	replies := []protocol.Breakpoint{}
	for _, asked := range args.Breakpoints {
		w := wish{function: syntax.Fold(strings.Trim(asked.Name, " <>()")), condition: strings.TrimSpace(asked.Condition), hitCount: asked.HitCondition}
		b, err := d.breakpointFor(w, set.functions)
		if name := w.function[strings.IndexByte(w.function, '.')+1:]; !syntax.IsName(name) {
			err = errors.New("write the name of a def or defenv, or class.method")
		}
		if err != nil {
			replies = append(replies, protocol.Breakpoint{Id: b.id, Message: err.Error()})
			continue
		}
		replies = append(replies, protocol.Breakpoint{Id: b.id, Verified: true})
		if !slices.Contains(kept, b) {
			kept = append(kept, b)
		}
	}
	d.breakpoints.Store(&breakpointSet{set.byFile, kept})
	return protocol.SetFunctionBreakpointsResponseBody{Breakpoints: replies}, nil
}

func (d *Debugger) setExceptionBreakpoints(args protocol.SetExceptionBreakpointsArguments) (any, error) {
	d.stopsAtErrors.Store(slices.Contains(args.Filters, errorFilter))
	return nil, nil
}

// parseHitCount reads a number with an optional operator before it.
func parseHitCount(text string) (admits func(hits int) bool, err error) {
	compact := strings.ReplaceAll(text, " ", "")
	if compact == "" {
		return nil, nil
	}
	digits := strings.TrimLeft(compact, "<=>%")
	if n, err := strconv.Atoi(digits); err == nil && n >= 0 {
		switch operator := strings.TrimSuffix(compact, digits); {
		case operator == "" || operator == "=" || operator == "==":
			return func(hits int) bool { return hits == n }, nil
		case operator == ">":
			return func(hits int) bool { return hits > n }, nil
		case operator == ">=":
			return func(hits int) bool { return hits >= n }, nil
		case operator == "<":
			return func(hits int) bool { return hits < n }, nil
		case operator == "<=":
			return func(hits int) bool { return hits <= n }, nil
		case operator == "%" && n > 0:
			return func(hits int) bool { return hits%n == 0 }, nil
		}
	}
	return nil, fmt.Errorf("%q is no hit count; write 5 for the fifth hit, >= 5, < 5, or %% 5 for every fifth", text)
}

// breakpointsHit returns the ids of the breakpoints that stop at step, and the reason to give.
func (p *page) breakpointsHit(run probe.Run, step *probe.Step) (ids []int, reason string) {
	set := p.d.breakpoints.Load()
	if method := step.Enters; method != nil {
		for _, b := range set.functions {
			isNamed := b.function == syntax.Fold(method.Name) || b.function == syntax.Fold(method.Class+"."+method.Name)
			if isNamed && p.stopsAt(b, run, step) {
				ids, reason = append(ids, b.id), "function breakpoint"
			}
		}
	}
	if step.StartsLine {
		for _, b := range p.breakpointsAt(set, step.Site) {
			if p.stopsAt(b, run, step) {
				ids, reason = append(ids, b.id), "breakpoint"
			}
		}
	}
	return ids, reason
}

// stopsAt counts a hit of b if its condition holds, and prints its message if it is a log point.
func (p *page) stopsAt(b *breakpoint, run probe.Run, step *probe.Step) bool {
	if p.goal.motion == seeking && b.admits == nil {
		return false // a seek only has to count
	}
	if b.condition != "" && !p.holds(b, run, step) {
		return false
	}
	p.hits[b]++
	if b.admits != nil && !b.admits(p.hits[b]) {
		return false
	}
	if b.message != "" && !p.goal.isBehind() {
		src := step.Site.Source
		line, _ := p.d.client.position(src, step.Site.Start)
		p.d.client.notify("output", protocol.OutputEventBody{
			Category: "console", Output: interpolate(run, b.message) + "\n", Source: p.d.client.sourceOf(src.Name()), Line: line,
		})
	}
	return b.message == ""
}

// holds takes a condition that fails for false, since ff.x == "1" is meant so, but says it once.
func (p *page) holds(b *breakpoint, run probe.Run, step *probe.Step) bool {
	v, err := run.Evaluate(0, b.condition)
	if err == nil {
		truth, isBool := v.Bool()
		if isBool {
			return truth
		}
		err = fmt.Errorf("it gives %s, not true or false", v.Describe(valueLength))
	}
	if !p.complained[b] {
		p.complained[b] = true
		p.d.client.tell("%s: the condition %s counts as false: %v", describePlace(step.Site.Source, step.Site.Start), b.condition, err)
	}
	return false
}

// interpolate replaces each {expression} in a log point's message by its value.
func interpolate(run probe.Run, message string) string {
	var line strings.Builder
	for {
		before, rest, opens := strings.Cut(message, "{")
		expression, after, closes := strings.Cut(rest, "}")
		if !opens || !closes {
			return line.String() + message
		}
		line.WriteString(before)
		if v, err := run.Evaluate(0, expression); err != nil {
			fmt.Fprintf(&line, "{%s: %v}", expression, err)
		} else {
			line.WriteString(plainText(v))
		}
		message = after
	}
}
