// Package source turns files into text and back, and is the one place that
// knows lines, columns and how an edit is applied.
//
// A file holds bytes in some [Encoding]. Its text is those bytes as UTF-8, with
// the line ends unchanged. A label is a name for an encoding, and means what it
// does in a browser. [Detect] gives the encoding that a file tells by itself; for
// the other files package project knows. [EncodeLike] turns an edited text into
// bytes that differ only in the edit. [Rewrite] stores them atomically, and only
// if the file still holds the old text.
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
