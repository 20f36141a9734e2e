// Package source turns files into text and back, and is the one place that
// knows lines, columns and how an edit is applied.
//
// A file holds bytes in some [Encoding]. Its text is those bytes as UTF-8, with
// the line ends unchanged; [Encode] gives the same bytes back. [Rewrite] stores
// a new text atomically, and only if the file still holds the old one.
//
// An offset counts bytes of the text, and is the only kind of position that the
// other packages pass around. A [Mapper] converts it to a [Position], whose
// column counts the [Unit] that the reader wants. [MapperOf] keeps one mapper
// for each text. An [Edit] replaces the text between two offsets; see [Apply].
//
// A path has one canonical spelling ([Canonical]), by which files are told
// apart. Its folded form ([FoldPath]) is the same for all the spellings that
// one name gets on different systems, and serves only for comparing.
package source
