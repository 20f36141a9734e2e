package ide

// This file records the values of a watch in a run, and puts them into words.

import (
	"fmt"
	"strings"

	langprobe "github.com/heitml-tools/heitml/internal/lang/probe"
)

const (
	maxStreaks     = 8 // besides the last
	maxValueLength = 120
)

// Values is an observer that records what one watch is at its moment.
type Values struct {
	file, expression string
	moment           Moment

	hasRun  bool // the page has taken a step
	times   int
	streaks []streak // the first ones, and the last
	omitted int      // how many times lie between those
}

// A streak is a value that a watch had several times in a row. It is "" for none.
type streak struct {
	value string
	times int
}

// NewValues returns the observer for a result of [WatchAt].
func NewValues(file string, w Watch, at Moment) *Values {
	return &Values{file: file, expression: w.Expression, moment: at}
}

func (v *Values) Step(run langprobe.Run, step *langprobe.Step) bool {
	v.hasRun = true
	if !v.moment.IsAfter && v.isAt(step.Site) && (step.Site.Kind != langprobe.Round || v.moment.InRounds) {
		v.record(run)
	}
	return true
}

func (v *Values) Finished(run langprobe.Run, site *langprobe.Site) {
	if v.moment.IsAfter && v.isAt(site) {
		v.record(run)
	}
}

func (*Values) Failed(langprobe.Run, *langprobe.Step, error) {}

func (v *Values) isAt(site *langprobe.Site) bool {
	return site.Start == v.moment.Site && site.Source.Name() == v.file
}

func (v *Values) record(run langprobe.Run) {
	shown := ""
	if value, err := run.Evaluate(0, v.expression); err == nil {
		shown = value.Describe(maxValueLength)
	} else if run.Context().Err() != nil {
		return // the time is up, which says nothing of the value
	}
	v.times++
	switch last := len(v.streaks) - 1; {
	case last >= 0 && v.streaks[last].value == shown:
		v.streaks[last].times++
	case last == maxStreaks:
		v.omitted += v.streaks[last].times
		v.streaks[last] = streak{shown, 1}
	default:
		v.streaks = append(v.streaks, streak{shown, 1})
	}
}

// Markdown describes the values in the preview's run of a page, or is "" if
// that tells nothing. A run that was cut short might have had more.
func (v *Values) Markdown(page string, wasCutShort bool) string {
	title := "In the preview of " + code(page)
	switch {
	case v.times == 0 && (wasCutShort || !v.hasRun):
		return ""
	case v.times == 0 && v.moment.IsAfter:
		return title + ", it was not assigned here."
	case v.times == 0:
		return title + ", the run did not get here."
	case wasCutShort:
		title += ", as far as it ran in time"
	}
	if v.times > 1 {
		title += fmt.Sprintf(", %d times", v.times)
	}
	var lines []string
	for i, s := range v.streaks {
		if i == maxStreaks && v.omitted > 0 {
			lines = append(lines, fmt.Sprintf("… %d more", v.omitted))
		}
		lines = append(lines, s.line(len(v.streaks) > 1))
	}
	return paragraphs(title+":", fenced(strings.Join(lines, "\n")))
}

func (s streak) line(showsTimes bool) string {
	line := s.value
	if line == "" {
		line = "(no value)"
	}
	if showsTimes && s.times > 1 {
		line += fmt.Sprintf("  (%d times)", s.times)
	}
	return line
}

// fenced returns a block of plain text that no value can break out of.
func fenced(text string) string {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + "text\n" + text + "\n" + fence
}
