package dap

// This file opens a session and starts its target.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// errorFilter names the one kind of exception breakpoint.
const errorFilter = "error"

// initializeArguments tells an absent setting, which is true, from a false one.
type initializeArguments struct {
	LinesStartAt1, ColumnsStartAt1 *bool
	PathFormat                     string
}

func (d *Debugger) initialize(args initializeArguments) (any, error) {
	if d.target != nil {
		return nil, errStarted
	}
	if args.LinesStartAt1 != nil && !*args.LinesStartAt1 {
		d.client.firstLine = 0
	}
	if args.ColumnsStartAt1 != nil && !*args.ColumnsStartAt1 {
		d.client.firstColumn = 0
	}
	d.client.usesURIs = args.PathFormat == "uri"
	capabilities := protocol.Capabilities{
		SupportsConfigurationDoneRequest:  true,
		SupportsFunctionBreakpoints:       true,
		SupportsConditionalBreakpoints:    true,
		SupportsHitConditionalBreakpoints: true,
		SupportsLogPoints:                 true,
		SupportsEvaluateForHovers:         true,
		SupportsClipboardContext:          true,
		SupportsStepBack:                  true,
		SupportsSteppingGranularity:       true,
		SupportsSetVariable:               true,
		SupportsSetExpression:             true,
		SupportsExceptionInfoRequest:      true,
		SupportsDelayedStackTraceLoading:  true,
		ExceptionBreakpointFilters: []protocol.ExceptionBreakpointsFilter{
			{Filter: errorFilter, Label: "Runtime errors", Description: "Stop where the page fails.", Default: true},
		},
	}
	return sequel{capabilities, func() { d.client.notify("initialized", nil) }}, nil
}

var errStarted = errors.New("this session has been launched or attached already")

type launchArguments struct {
	Program     string `json:"program"`
	Cwd         string `json:"cwd"`
	Query       string `json:"query"`
	Now         string `json:"now"`
	Timeout     string `json:"timeout"`
	StopOnEntry bool   `json:"stopOnEntry"`
	NoDebug     bool   `json:"noDebug"`
}

func (d *Debugger) launch(args launchArguments) (_ any, err error) {
	if d.target != nil {
		return nil, errStarted
	}
	opts := host.Options{Allow: d.opts.Allow, Notify: func(line string) { d.client.tell("%s", line) }}
	if args.Timeout != "" {
		if opts.Timeout, err = time.ParseDuration(args.Timeout); err != nil || opts.Timeout <= 0 {
			return nil, fmt.Errorf(`"timeout" must be a time such as "30s", not %q`, args.Timeout)
		}
	}
	var req host.Request
	if args.Now != "" {
		if req.Now, err = time.Parse(time.RFC3339, args.Now); err != nil {
			return nil, fmt.Errorf(`"now" must be a time such as "2001-03-09T14:30:00Z", not %q`, args.Now)
		}
	}
	if req.Page, err = d.programOf(args); err != nil {
		return nil, err
	}
	snap := d.snapshotOf(req.Page, args.Cwd)
	if _, err := snap.File(req.Page); err != nil {
		return nil, err
	}
	if err := snap.ConfigErr(); err != nil {
		return nil, err
	}
	req.Fields = host.ParseQuery(snap, strings.TrimPrefix(args.Query, "?"))

	d.launched, d.ignoresStops = snap, args.NoDebug
	d.abandons.Store(true)
	d.stopsAtEntry.Store(args.StopOnEntry)
	d.target = func(ctx context.Context, d *Debugger) error {
		site := host.NewSite(opts)
		defer site.Close()
		return site.Run(ctx, io.Discard, snap, d.Debug(req)).Err
	}
	return sequel{then: d.startWhenReady}, nil
}

func (d *Debugger) programOf(args launchArguments) (string, error) {
	if args.Program == "" {
		return "", errors.New(`"program" must name the page to debug`)
	}
	if filepath.IsAbs(args.Program) || strings.Contains(args.Program, ":") {
		return d.client.fileNamed(args.Program)
	}
	return d.client.fileNamed(filepath.Join(args.Cwd, args.Program))
}

// snapshotOf returns the files among which file is debugged.
func (d *Debugger) snapshotOf(file, workspace string) *project.Snapshot {
	if d.launched != nil {
		return d.launched
	}
	if d.opts.Snapshot != nil {
		if snap := d.opts.Snapshot(file); snap != nil {
			return snap
		}
	}
	if filepath.IsAbs(workspace) {
		return project.Open(project.FindRoot(file, workspace))
	}
	return project.Open(project.FindRoot(file))
}

func (d *Debugger) attach(raw json.RawMessage) (any, error) {
	if d.target != nil {
		return nil, errStarted
	}
	if d.opts.Attach == nil {
		return nil, errors.New(`there is nothing to attach to; use "launch" with a "program"`)
	}
	return call(func(args struct{ StopOnEntry bool }) (any, error) {
		target, err := d.opts.Attach(raw)
		if err != nil {
			return nil, err
		}
		d.target = target
		d.stopsAtEntry.Store(args.StopOnEntry)
		return sequel{then: d.startWhenReady}, nil
	}, raw)
}

// startWhenReady starts the target once there is one and the breakpoints are set, in either order.
func (d *Debugger) startWhenReady() {
	if d.target == nil || !d.isConfigured || d.targetEnded != nil {
		return
	}
	d.targetEnded = make(chan struct{})
	go func() {
		defer close(d.targetEnded)
		err := d.runTarget()
		if d.ctx.Err() != nil {
			return
		}
		exit := protocol.ExitedEventBody{}
		if err != nil {
			d.client.print("stderr", describeFailure(err)+"\n")
			exit.ExitCode = 1
		}
		d.client.notify("exited", exit)
		d.client.notify("terminated", nil)
	}()
}

func (d *Debugger) runTarget() (err error) {
	defer recoverAs(&err)
	return d.target(d.ctx, d)
}

func describeFailure(err error) string {
	if failure, ok := errors.AsType[*interp.Error](err); ok && failure.SQL != "" {
		return err.Error() + "\n" + failure.SQL
	}
	return err.Error()
}
