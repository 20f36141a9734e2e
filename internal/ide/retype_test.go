package ide_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// TestRetypingTheExamples deletes each tag of the examples and types it again,
// key by key. Wherever a name starts that is not made up there, it is on offer.
func TestRetypingTheExamples(t *testing.T) {
	t.Parallel()
	configs, _ := filepath.Glob("../../examples/*/" + project.ConfigName)
	if len(configs) == 0 {
		t.Fatal("there are no examples")
	}
	for _, config := range configs {
		root, err := filepath.Abs(filepath.Dir(config))
		if err != nil {
			t.Fatal(err)
		}
		snap := project.Open(root)
		for _, file := range snap.Files() {
			rel, _ := snap.Rel(file)
			t.Run(filepath.Base(root)+"/"+rel, func(t *testing.T) {
				t.Parallel()
				retypeFile(t, snap.WithBuffer(file, textOf(t, snap, file)), file)
			})
		}
	}
}

// A writtenTag is the text of one pair of brackets, with the label that is expected at the start of each name.
type writtenTag struct {
	ide.Span
	labels map[int]string
}

func retypeFile(t *testing.T, whole *project.Snapshot, file string) {
	tree, _ := whole.TreeOf(file)
	text, places := tree.Text(), 0
	for _, tag := range append(heitmlTags(t, whole, tree), htmlTags(tree)...) {
		snap := whole.WithEdit(file, tag.Start, tag.End, "")
		for at := tag.Start; at < tag.End; at++ {
			if label, ok := tag.labels[at]; ok {
				places++
				if !isOffered(t, snap, file, at, label) {
					t.Errorf("%q is not offered after %q", label, text[tag.Start:at])
				}
			}
			snap = snap.WithEdit(file, at, at, text[at:at+1])
		}
	}
	if t.Logf("%d places", places); places == 0 {
		t.Error("nothing was retyped")
	}
}

func isOffered(t *testing.T, snap *project.Snapshot, file string, offset int, label string) bool {
	list, _, err := ide.Complete(t.Context(), snap, file, offset, ide.CompletionOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return slices.ContainsFunc(list, func(c ide.Completion) bool { return strings.EqualFold(c.Label, label) })
}

func heitmlTags(t *testing.T, snap *project.Snapshot, tree *syntax.Tree) (tags []writtenTag) {
	tree.Root().Walk(func(n syntax.Node) bool {
		switch {
		case n.Kind() == syntax.Open:
			tags = append(tags, writtenTag{ide.Span{Start: n.Start()}, map[int]string{}})
		case n.Kind() == syntax.Close:
			tags[len(tags)-1].End = n.End()
		case n.IsLeaf():
			if label := labelOf(t, snap, n); label != "" {
				tags[len(tags)-1].labels[n.Start()] = label
			}
		}
		return true
	})
	return tags
}

// labelOf returns the completion that gives a leaf, or "" if none can.
func labelOf(t *testing.T, snap *project.Snapshot, leaf syntax.Node) string {
	path := leaf.Tree().Path(leaf.Start())
	parent, name := path[len(path)-2], leaf.Text()
	switch kind := leaf.Kind(); {
	case parent.Kind() == syntax.EndTag && kind != syntax.Slash:
		return "/" + name
	case parent.Kind() == syntax.Include && kind == syntax.Word:
		return strings.SplitAfter(name, "/")[0]
	case kind == syntax.Keyword, syntax.True <= kind && kind <= syntax.Creator:
		return name
	case kind != syntax.Name && kind != syntax.Variable, parent.Kind() == syntax.Def, parent.Kind() == syntax.Param:
		return ""
	case isMadeUp(t, snap, leaf):
		return ""
	}
	return name
}

// isMadeUp reports whether a name gets its meaning where it stands: it is first
// assigned there, or is a field or keyword that nothing before it declares.
func isMadeUp(t *testing.T, snap *project.Snapshot, leaf syntax.Node) bool {
	file := leaf.Tree().Name()
	targets, err := ide.Definition(t.Context(), snap, file, leaf.Start())
	if err != nil {
		t.Fatal(err)
	}
	if len(targets) == 0 {
		path := leaf.Tree().Path(leaf.Start())
		parent := path[len(path)-2].Kind()
		return leaf.Kind() == syntax.Name && (parent == syntax.Field || parent == syntax.Arg)
	}
	return !slices.ContainsFunc(targets, func(target ide.Target) bool { return target.File != file || target.Start < leaf.Start() })
}

func htmlTags(tree *syntax.Tree) (tags []writtenTag) {
	for _, tag := range htmltext.Scan(tree).Tags {
		labels := map[int]string{tag.NameStart: tag.Name}
		if tag.Closing {
			labels[tag.NameStart] = "/" + tag.Name
		}
		for _, attr := range tag.Attrs {
			labels[attr.NameStart] = attr.Name
		}
		tags = append(tags, writtenTag{ide.Span(tag.Span), labels})
	}
	return tags
}
