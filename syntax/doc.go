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
package syntax
