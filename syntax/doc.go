// Package syntax turns heitml text into a lossless tree.
//
// [Parse] accepts any bytes and always returns a [Tree]: its leaves add up to
// the input, and what the grammar refuses is listed by [Tree.Errors]. Trees
// and sources are immutable and safe for concurrent use. Every position is a
// byte offset into the text.
//
// A page is read as a list of statements. The brackets and ";" only separate
// them and the text between two tags is one more statement, so a block that
// opens in one bracket and closes in another is an ordinary node. HTML is only
// text. [Kind] gives the shape of each node.
//
// Whether "<card>" is a call or text depends on the definitions before it, in
// the file and in its static includes. The package knows no files: it asks a
// [Loader] for each include and reads it in place.
//
// # How it works
//
// The parser descends recursively, and cuts a token only when it needs one,
// since it alone knows where text ends and a tag begins. A keyword is a built-in
// tag, and a marker one that divides a block, such as else. A shape is what the
// parser must know of a user's tag to read its calls. A frame is an open block;
// after a mistake, the frames decide where reading goes on.
//
// The parser builds elements, which store widths and no positions, so trees can
// share them. A [Node] is an element together with its tree and offset.
//
// The context is all that decides how the next statement is read: the tags that
// the file may name and the open blocks. Each statement records its hash, and an
// effect records each change to it. The damage is the span that edits have
// touched since the last parse. A reparse takes over each old statement that has
// the same context and never looked into the damage, and replays its effects.
package syntax
