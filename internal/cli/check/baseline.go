package check

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/heitml-tools/heitml/internal/cli/baseline"
)

// loadBaseline returns nil if no baseline was asked for.
func (c *Command) loadBaseline() (*baseline.Baseline, error) {
	if c.Baseline == "" {
		return nil, nil
	}
	known, err := baseline.Load(c.Baseline)
	switch {
	case !errors.Is(err, fs.ErrNotExist):
		return known, err
	case c.UpdateBaseline:
		return known, nil
	}
	return nil, fmt.Errorf("%s: no such file; add -update-baseline to create it", c.Baseline)
}

func (c *Command) useBaseline(known *baseline.Baseline) error {
	switch {
	case known == nil:
	case c.UpdateBaseline:
		if err := known.Update(c.findings, c.checked); err != nil {
			return err
		}
		fmt.Fprintf(c.Err, "%s: recorded %s\n", c.Baseline, count(len(c.findings), "finding"))
		c.findings = nil
	default:
		var gone int
		c.findings, gone = known.Filter(c.findings, c.checked)
		if gone > 0 {
			fmt.Fprintf(c.Err, "%s: %s no longer found; add -update-baseline to bring it up to date\n", c.Baseline, count(gone, "recorded finding"))
		}
	}
	return nil
}
