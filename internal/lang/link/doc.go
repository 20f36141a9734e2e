// Package link connects the calls of a page with its definitions, and its
// dynamic includes with their files. The linter, the editor features and the
// interpreter all ask here, so they agree. Everything is immutable once built,
// and safe for concurrent use.
//
// The parser decides whether a name is a tag. This package decides which
// definition runs: the textually last one of its class, whether it stands
// before or after the call. That one is final.
//
// A [Program] is a page with its static includes. A [Method] is one def, defenv
// or defclass. A [Class] holds methods and inherits others; those outside any
// class belong to the class Page. A [Scope] is the class in which some code
// stands, and those round it. [New] collects the methods in text order, and
// then ties each class to the final definitions of its superclasses. [Bind]
// matches a call's arguments to the parameters of a [Signature].
//
// Code that is read at run time continues a program: it sees the program's
// methods, and adds its own to a new one. For a [DynamicInclude], a spelling is
// one text that its content may print, with a mark for each computed part.
// The branches of an if give a spelling each.
package link
