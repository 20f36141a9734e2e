// Package htmltext answers every question on the HTML in a heitml tree: which
// tags the text holds, where a piece of output lands, and whether white space
// matters there.
//
// To heitml, HTML is only text: a heitml tag may interrupt an HTML tag or an
// attribute value, and an element may open in one branch or method and close in
// another. So nothing here is an error. A [Lexer] reads HTML in pieces, and is
// copied to follow two branches. One table, in elements.go, says what each
// element does. Two walks build on these.
//
// # Tags
//
// [Scan] reads one file in the order of its text and pairs tags loosely. Its
// cursor is the lexer with the stack of open elements. A section is the body of
// a heitml block or clause, and a tag's nest is as much of its element as nests
// properly with the sections.
//
// # White space
//
// [Verbatim] follows output in the order in which it is printed, through
// branches, loops, includes and calls. Text is verbatim if changing its white
// space may change what the page does. When in doubt, it is.
//
//   - A place is one state that the output may be in. The tracer carries the set
//     of those that can reach each statement.
//   - A keeper is an open element that keeps white space: pre, say, or one that
//     its style or the site's [Styles] may give white-space. A mark is a class, an
//     id or an attribute for which a selector asks. A shield is a table or list
//     inside a keeper, whose tags do not end the keeper by implication.
//   - The frozen place stands for captured output and for all that is not
//     understood or is past a limit. All text is verbatim there.
//   - A guard is the branch of an if that opened a keeper. A later if with the
//     same condition takes the same side for that place.
//   - A summary is what a method does when called from one place: the places in
//     which it ends, and those in which it runs its content.
package htmltext
