package structure

import (
	"cmp"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// FoldKind lets an editor fold all comments or all includes at once.
type FoldKind uint8

// The kinds of folds.
const (
	FoldBlock FoldKind = iota
	FoldComment
	FoldIncludes
)

// A Fold hides the lines after First up to and including Last.
type Fold struct {
	First, Last int
	Kind        FoldKind
	Depth       int // how many folds lie round it
}

// Folds returns the folds of a file in order: each branch of a heitml block, HTML
// elements, comments and runs of includes. End tags stay visible. The folds nest
// properly, and no two start on one line.
func Folds(tree *syntax.Tree, lines *source.Mapper) []Fold {
	f := folder{lines: lines, runs: map[FoldKind][]Fold{}}
	tree.Root().Walk(f.visit)
	html := htmltext.Scan(tree)
	for i := range html.Tags {
		if nest := html.Tags[i].Nest; nest.End > nest.Start {
			f.folds = append(f.folds, Fold{First: f.line(nest.Start), Last: f.line(nest.End) - 1})
		}
	}
	for _, comment := range html.Comments {
		f.folds = append(f.folds, Fold{First: f.line(comment.Start), Last: f.line(comment.End), Kind: FoldComment})
	}
	return nested(slices.Concat(f.folds, f.runs[FoldComment], f.runs[FoldIncludes]))
}

type folder struct {
	lines *source.Mapper
	folds []Fold
	runs  map[FoldKind][]Fold
}

func (f *folder) line(offset int) int { return f.lines.Position(offset, source.Bytes).Line }

func (f *folder) visit(n syntax.Node) bool {
	switch body := n.Body(); {
	case n.Kind() == syntax.Comment && f.standsAlone(n):
		f.addToRun(n, FoldComment)
	case n.Kind() == syntax.Comment:
		f.folds = append(f.folds, Fold{First: f.line(n.Start()), Last: f.line(n.End()), Kind: FoldComment})
	case n.Kind() == syntax.Include:
		f.addToRun(n, FoldIncludes)
	case body.Exists() && n.Kind() != syntax.Block:
		f.folds = append(f.folds, Fold{First: f.line(n.Start()), Last: f.line(body.End()) - 1})
	}
	return true
}

// standsAlone reports whether a comment shares its lines with no code.
func (f *folder) standsAlone(n syntax.Node) bool {
	start, _ := f.lines.LineSpan(f.line(n.Start()))
	_, end := f.lines.LineSpan(f.line(n.End()))
	text := f.lines.Text()
	before := strings.TrimRight(text[start:n.Start()], " \t")
	return (before == "" || strings.HasSuffix(before, "*/")) && strings.TrimLeft(text[n.End():end], " \t") == ""
}

// addToRun joins a node to one of its kind on the line above.
func (f *folder) addToRun(n syntax.Node, kind FoldKind) {
	first, last := f.line(n.Start()), f.line(n.End())
	if run := f.runs[kind]; len(run) > 0 && run[len(run)-1].Last >= first-1 {
		run[len(run)-1].Last = last
		return
	}
	f.runs[kind] = append(f.runs[kind], Fold{First: first, Last: last, Kind: kind})
}

// nested keeps the longest fold of each line, and cuts one that outlasts the fold round it.
func nested(folds []Fold) []Fold {
	slices.SortStableFunc(folds, func(a, b Fold) int { return cmp.Or(a.First-b.First, b.Last-a.Last) })
	var kept, open []Fold
	for _, fold := range folds {
		for len(open) > 0 && open[len(open)-1].Last < fold.First {
			open = open[:len(open)-1]
		}
		if fold.Depth = len(open); fold.Depth > 0 {
			outer := open[len(open)-1]
			if fold.Last = min(fold.Last, outer.Last); outer.First == fold.First {
				continue
			}
		}
		if fold.Last > fold.First {
			kept, open = append(kept, fold), append(open, fold)
		}
	}
	return kept
}
