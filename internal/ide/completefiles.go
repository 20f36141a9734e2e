package ide

// This file completes the names of files, and the tags of libraries not yet included.

import (
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/graph"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// includeNames offers the files and folders that may follow the typed part of a path.
func (c *completer) includeNames() {
	written := c.at.node()
	start := written.Start()
	if written.Kind() == syntax.String {
		start++
	}
	typed := c.text[min(start, c.offset):c.offset]
	if !c.isFirstReading || strings.ContainsAny(typed, "\r\n") {
		return
	}
	dir, _ := path.Split(typed)
	if dir != "" && !filepath.IsLocal(dir) && (path.IsAbs(dir) || !c.snap.Config().IncludeAll) {
		return
	}
	span := Span{min(start, c.offset) + len(dir), c.fileNameEnd()}
	from := written.Tree().Name()
	includers := graph.Reachable([]string{from}, c.snap.Includers)
	for _, folder := range c.snap.SearchFolders(from) {
		for _, entry := range entriesOf(filepath.Join(folder, dir)) {
			item := Completion{Label: entry.Name(), Kind: KindFile, Edit: Edit{Span: span}}
			if entry.IsDir() {
				item.Label, item.Kind = item.Label+"/", KindFolder
			} else if file, err := c.snap.Resolve(from, dir+entry.Name()); err != nil || slices.Contains(includers, file) {
				continue
			} else if item.Detail = fileName(c.snap, file); written.Kind() == syntax.Word && includeOperand(dir+item.Label) != dir+item.Label {
				item.Edit, item.Filter = Edit{Span{start, span.End}, includeOperand(dir + item.Label)}, dir+item.Label
			}
			c.add(item, nil)
		}
	}
	for _, file := range project.BundledNames() {
		if name, ok := c.snap.IncludeName(from, file); ok && dir == "" {
			c.add(Completion{Label: name, Kind: KindFile, Detail: "bundled library", Edit: Edit{Span: span}}, nil)
		}
	}
}

// entriesOf lists what is not hidden in a folder. One that cannot be read offers nothing.
func entriesOf(folder string) []fs.DirEntry {
	entries, _ := os.ReadDir(folder)
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") || e.Name() == "node_modules" })
}

// An export is a top-level method of a library.
type export struct {
	Location
	shape      tagShape
	kind       Kind
	isFunction bool
	header     string
	comment    string
	include    Edit // set by completer.exports
}

var libraryExports sourceCache[[]export]

// exportsOf returns nothing for a file that would print text where it is included.
func exportsOf(snap *project.Snapshot, src *syntax.Source) (exports []export) {
	if !strings.Contains(src.Text(), "def") {
		return nil
	}
	tree := snap.Page(src.Name())
	prints := false
	tree.Root().Walk(func(n syntax.Node) bool {
		kind := n.Kind()
		prints = prints || kind == syntax.Print || kind == syntax.Call && n.Body().Exists() || kind == syntax.Text && !isBlankHTML(n.Text())
		return !prints && (kind == syntax.Block || kind == syntax.If || kind == syntax.Clause)
	})
	if prints {
		return nil
	}
	for _, m := range link.New(tree).Top.Class.Methods() {
		if m.Node.Tree() == tree && m.Constructor() != nil && m.Name != "" && m.Name[0] != '_' {
			exports = append(exports, export{
				Location: nameOf(m), shape: shapeOf(m), kind: kindOf(m), isFunction: !m.IsEnv() && isFunction(m.Constructor()),
				header: header(m), comment: paragraphs(kindPhrase(m), documentation(m)),
			})
		}
	}
	return exports
}

// isBlankHTML reports whether text is white space and HTML comments.
func isBlankHTML(text string) bool {
	for {
		rest, isComment := strings.CutPrefix(strings.TrimSpace(text), "<!--")
		if !isComment {
			return rest == ""
		}
		_, text, _ = strings.Cut(rest, "-->")
	}
}

// exports returns the methods that the page does not have and one more include would give it.
func (c *completer) exports(ctx context.Context) (available []export) {
	if !c.isFirstReading {
		return nil
	}
	p, from := c.at.page, c.at.node().Tree().Name()
	files := slices.DeleteFunc(c.includableFiles(), func(file string) bool { return file == from || file == p.Root.Name() })
	includes := map[string]Edit{}
	for _, e := range gather(ctx, c.snap, &libraryExports, files, func(src *syntax.Source) []export { return exportsOf(c.snap, src) }) {
		include, known := includes[e.File]
		if !known {
			if name, ok := c.snap.IncludeName(from, e.File); ok && !slices.Contains(c.snap.Includes(e.File), from) {
				include = c.includeEdit(name)
			}
			includes[e.File] = include
		}
		e.include = include
		if include.Text != "" && p.Top.Class.Lookup(e.shape.name) == nil {
			available = append(available, e)
		}
	}
	return available
}

// includableFiles returns the site's files, those in its include folders and the bundled ones.
func (c *completer) includableFiles() []string {
	files := slices.Concat(siteFiles(c.snap), project.BundledNames())
	from := c.at.node().Tree().Name()
	for _, folder := range c.snap.SearchFolders(from) {
		if _, inside := c.snap.Rel(folder); inside {
			continue
		}
		for _, entry := range entriesOf(folder) {
			if file, err := c.snap.Resolve(from, entry.Name()); err == nil {
				files = append(files, file)
			}
		}
	}
	return files
}

// includeEdit puts an include on a line after those before the cursor, or else at the top.
func (c *completer) includeEdit(name string) Edit {
	return lineBefore(c.original, c.word.Start, "<include "+includeOperand(name)+">", syntax.Include)
}

func (c *completer) addExport(e export, item Completion) {
	item.Kind, item.Also = e.kind, []Edit{e.include}
	item.Detail = "adds " + strings.TrimSpace(e.include.Text)
	c.add(item, func() string {
		return paragraphs(codeBlock(e.header), e.comment, "Defined in "+code(placeName(c.snap, e.Location))+".")
	})
}
