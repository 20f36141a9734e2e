// Package project is a site as the tools see it: its root, its configuration,
// its files, which of them include which, and which file a URL names.
//
// A file is known by its name, which is also the name of its syntax.Source: an
// absolute path in the spelling of source.Canonical, "<bundled>/NAME" for the
// bundled library, or any other label, such as a URI, for an unnamed buffer.
// A buffer is an editor's unsaved text, and hides the file of the same name.
//
// Every question goes to a [Snapshot], which never changes: an edit derives the
// next one. A snapshot computes each answer when first asked and keeps it in one
// of three places, according to how long it holds.
//
//   - The disk has the files and folder listings. It lasts until a change to
//     them is reported.
//   - The layout has the configuration, the resolved include names and the graph.
//     It lasts from keystroke to keystroke.
//   - The snapshot itself has the trees, which any edit may outdate.
//
// The graph, which [Snapshot.Index] builds, says which files statically include
// which. A page is a file that no other includes; the rest are fragments, and
// mean something only in their pages. A file's search folders are where its
// includes are sought: its own, the configured ones, the root.
//
// An address is a URL as a page writes it. [Snapshot.FileOfURL] follows it as a
// browser and the preview would. A folder stands for its index page.
package project
