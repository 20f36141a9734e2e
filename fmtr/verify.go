package fmtr

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// A Difference is the first thing that a page does differently once formatted.
type Difference struct {
	// File is the name of the source whose formatting makes the difference, and
	// Offset is where in its old text the change ends that does so.
	File   string
	Offset int
	// What is "the page", "the outcome" or an effect, such as "the mail".
	What string
	// Before and After are short excerpts around the difference.
	Before, After string
}

func (d *Difference) Error() string {
	return fmt.Sprintf("formatting would change %s\n  before: %q\n  after:  %q", d.What, d.Before, d.After)
}

// Verify runs a page as it is and with formatted files, and returns a
// [*Difference] if a browser would show the two differently, or if their mails,
// commands, files or SQL differ. The only other error is that of ctx. The map
// gives the formatted text by source name, of the page or of files it includes.
//
// Both runs are in the interpreter's sandbox, with no form fields, no database
// rows, a fixed clock, a fixed session id and a small budget. A missing include
// is taken to be empty. A page that cannot run to its end is compared as far as
// it runs.
func Verify(ctx context.Context, page *syntax.Source, loader syntax.Loader, formatted map[string]string) error {
	before := runPage(ctx, page, &overlay{loader: loader})
	styled := styledBy(spaceSelectors(before.tree, loader))
	originals := map[string]string{}
	compare := func(texts map[string]string) *Difference {
		files := &overlay{loader: loader, texts: texts, originals: originals, sources: map[string]*syntax.Source{}}
		return compareRuns(before, runPage(ctx, page, files), styled)
	}
	d := compare(formatted)
	if d != nil {
		d = locate(d, originals, formatted, compare)
	}
	if err := ctx.Err(); err != nil || d == nil {
		return err
	}
	return d
}

// locate finds the first change that makes a difference, by formatting more and
// more of the files.
func locate(d *Difference, originals, formatted map[string]string, compare func(map[string]string) *Difference) *Difference {
	texts := map[string]string{}
	names := slices.Sorted(maps.Keys(originals))
	for i, name := range names {
		old, whole := originals[name], formatted[name]
		if texts[name] = whole; i < len(names)-1 && compare(texts) == nil {
			continue
		}
		// Both texts have the same visible characters, which align them.
		visible := sort.Search(min(countVisible(old), countVisible(whole))+1, func(n int) bool {
			texts[name] = firstVisible(whole, n) + old[len(firstVisible(old, n)):]
			found := compare(texts)
			d = cmp.Or(found, d)
			return found != nil
		})
		d.File, d.Offset = name, skipSpace(old, len(firstVisible(old, max(visible-1, 0))))
		break
	}
	return d
}

type run struct {
	tree    *syntax.Tree
	output  string
	effects []interp.Effect
	err     error
}

func runPage(ctx context.Context, page *syntax.Source, files *overlay) run {
	tree := syntax.Parse(files.replace(page), files)
	program, err := interp.Compile(tree, files)
	if err != nil {
		return run{tree: tree, err: err}
	}
	var output strings.Builder
	result, err := program.Run(ctx, &output, interp.Options{
		Now:    time.Date(2001, time.February, 3, 4, 5, 6, 0, time.UTC),
		Limits: interp.Limits{Steps: 200_000, Memory: 32 << 20, Time: 2 * time.Second},
	})
	return run{tree, output.String(), result.Effects, err}
}

// An overlay loads some files with another text, and missing ones as empty.
type overlay struct {
	loader    syntax.Loader
	texts     map[string]string
	originals map[string]string // filled in for the texts that were used
	sources   map[string]*syntax.Source
}

func (o *overlay) Load(from, name string) (*syntax.Source, error) {
	if o.loader != nil {
		if src, err := o.loader.Load(from, name); err == nil {
			return o.replace(src), nil
		}
	}
	return syntax.NewSource("<missing>/"+name, ""), nil
}

func (o *overlay) replace(src *syntax.Source) *syntax.Source {
	name := src.Name()
	text, ok := o.texts[name]
	if !ok {
		return src
	}
	if o.sources[name] == nil {
		o.sources[name], o.originals[name] = syntax.NewSource(name, text), src.Text()
	}
	return o.sources[name]
}

func compareRuns(a, b run, styled styled) *Difference {
	// Time and memory may run out at different points.
	if errors.Is(a.err, interp.ErrLimit) || errors.Is(b.err, interp.ErrLimit) {
		visible, effects := min(countVisible(a.output), countVisible(b.output)), min(len(a.effects), len(b.effects))
		a = run{output: firstVisible(a.output, visible), effects: a.effects[:effects]}
		b = run{output: firstVisible(b.output, visible), effects: b.effects[:effects]}
	}
	if d := comparePages(a.output, b.output, styled); d != nil {
		return d
	}
	for i := range max(len(a.effects), len(b.effects)) {
		kindA, textA := describeEffect(a.effects, i)
		kindB, textB := describeEffect(b.effects, i)
		if d := compareText("the "+string(max(kindA, kindB)), textA, textB); d != nil {
			return d
		}
	}
	return compareText("the outcome", describeError(a.err), describeError(b.err))
}

func describeEffect(effects []interp.Effect, i int) (interp.EffectKind, string) {
	if i >= len(effects) {
		return "", ""
	}
	e := effects[i]
	if e.Kind == interp.EffectQuery {
		e.Text = strings.TrimRight(e.Text, blanks) // the indentation of its first section
	}
	return e.Kind, fmt.Sprint(e.Kind, []string{e.Name, e.To, e.From, e.Cc, e.Bcc, e.Subject}, " ", e.Text)
}

// describeError leaves out the message, which may name a line.
func describeError(err error) string {
	if err != nil {
		return "it stops with an error"
	}
	return "it runs to its end"
}

// excerptRadius is how many bytes are shown on each side of a difference.
const excerptRadius = 40

func compareText(what, a, b string) *Difference {
	if a == b {
		return nil
	}
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	return &Difference{What: what, Before: excerpt(a, same), After: excerpt(b, same)}
}

func excerpt(text string, at int) string {
	start, end := max(at-excerptRadius, 0), min(at+excerptRadius, len(text))
	for start > 0 && !utf8.RuneStart(text[start]) {
		start--
	}
	for end < len(text) && !utf8.RuneStart(text[end]) {
		end++
	}
	return text[start:end]
}
