package adopt

// This file puts the findings together as plans.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
)

// Init plans the heitml.toml of a site that has none. For a site that has one, it
// plans no write, and notes what that file lacks.
func Init(ctx context.Context, snap *project.Snapshot) (*Plan, error) {
	c, err := newChange(snap)
	if err != nil {
		return nil, err
	}
	c.plan.Title = "Write " + project.ConfigName
	c.findIncludes(func(string) bool { return true })
	c.noteMissingIncludes()
	c.findDatabases(ctx)
	if c.old == nil {
		c.noteEncoding()
		return c.finish()
	}
	for _, addition := range c.additions() {
		c.plan.note("Add %s to %s in %s.", project.QuoteList(addition.items), strings.Join(addition.key, "."), project.ConfigName)
	}
	if len(c.plan.Writes) > 0 {
		c.plan.note("To get that draft, use the button that the preview shows for a missing table.")
	}
	c.plan.Writes = nil
	return c.plan, nil
}

// AddInclude plans to add the folder that has a missing include. The error is a
// sentence for the user.
func AddInclude(snap *project.Snapshot, name string) (*Plan, error) {
	c, err := newChange(snap)
	if err != nil {
		return nil, err
	}
	c.findIncludes(func(missing string) bool { return strings.EqualFold(missing, name) })
	if len(c.newFolders) == 0 {
		return nil, fmt.Errorf("no folder of the site has %s; copy it from the old server", name)
	}
	c.plan.Title = fmt.Sprintf("Add the folder %s to %s", listed(c.newFolders), project.ConfigName)
	return c.finish()
}

// AddTables plans to supply the tables that the site's queries lack: from the
// dumps that have them, or else as a draft. The error is a sentence for the user.
func AddTables(ctx context.Context, snap *project.Snapshot) (*Plan, error) {
	c, err := newChange(snap)
	if err != nil {
		return nil, err
	}
	c.findDatabases(ctx)
	var found, drafted []string
	for _, db := range c.databases {
		found = append(found, db.found()...)
		if db.draft != "" {
			drafted = append(drafted, db.draft)
		}
	}
	var steps []string
	if len(found) > 0 {
		steps = append(steps, "use "+listed(found))
	}
	if len(drafted) > 0 {
		steps = append(steps, "draft the tables in "+listed(drafted))
	}
	if len(steps) == 0 {
		return nil, errors.New("no dump in the site has the table, and the site's SQL does not show enough to draft it")
	}
	title := strings.Join(steps, " and ")
	c.plan.Title = strings.ToUpper(title[:1]) + title[1:]
	return c.finish()
}

// A change is a plan in the making.
type change struct {
	plan *Plan
	old  *project.File // heitml.toml, or nil
	// snap is the site as it will be with the settings so far.
	snap *project.Snapshot

	includes   project.Config // its Include, Secure and IncludeAll
	newFolders []string       // the end of includes.Include
	databases  []*database
}

func newChange(snap *project.Snapshot) (*change, error) {
	c := &change{plan: &Plan{root: snap.Root()}, snap: snap, includes: snap.IncludeSettings()}
	if !HasConfig(snap) {
		c.applyIncludes()
		return c, nil
	}
	if err := snap.ConfigErr(); err != nil {
		return nil, err
	}
	// The disk's text, not an editor's: Apply replaces the file.
	old, err := snap.WithoutBuffer(configPath(snap)).File(configPath(snap))
	c.old = old
	return c, err
}

// applyIncludes makes snap search the folders chosen so far.
func (c *change) applyIncludes() {
	if text, err := c.configText(); err == nil {
		c.snap = c.snap.WithBuffer(configPath(c.snap), text)
	}
}

// An addition is what an existing heitml.toml gains in one of its lists.
type addition struct{ key, items []string }

func (c *change) additions() []addition {
	all := []addition{{[]string{"include"}, c.newFolders}}
	for _, db := range c.databases {
		all = append(all, addition{[]string{"databases", db.name, "seeds"}, db.allSeeds()})
	}
	return slices.DeleteFunc(all, func(a addition) bool { return len(a.items) == 0 })
}

func (c *change) configText() (text string, err error) {
	if c.old == nil {
		return c.newConfig(), nil
	}
	text = c.old.Text()
	for _, db := range c.databases {
		if !db.isConfigured {
			text = appendSection(text, db.section())
		}
	}
	for _, addition := range c.additions() {
		if len(addition.key) == 1 || c.snap.Config().DefaultDatabase != "" {
			if text, err = project.AddToList(text, addition.key, addition.items...); err != nil {
				return "", err
			}
		}
	}
	return text, nil
}

func (c *change) finish() (*Plan, error) {
	text, err := c.configText()
	if err != nil {
		return nil, err
	}
	c.plan.Writes = append(c.plan.Writes, Write{File: project.ConfigName, Text: text, old: c.old})
	return c.plan, nil
}
