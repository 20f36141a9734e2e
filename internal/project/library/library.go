// Package library holds the heitml files that ship inside the tools. They are
// the last stop of the include search, so a site's own copy wins.
//
// A library file is parsed in the context of the page that includes it, and
// that page may have redefined any HTML element, or for and forin. The files
// therefore write HTML as <\a> and loop with while.
//
// An include in one of these files always finds the bundled file, and none of
// their definitions replaces one of the site's. So a site's own copy of one
// library works beside the others. Names that start with "_" are private, or are
// the system functions of package builtin. A doc comment is what hover shows;
// its paragraph "Our reading" says what the vendor's manual does not.
package library

import (
	"embed"
	"io/fs"
)

//go:embed *.hei
var files embed.FS

// FS has the bundled files at its top level, such as "ses.hei". They are UTF-8
// with LF line ends, and including one prints nothing.
var FS fs.FS = files
