// Package sitecheck runs the analysis on the files of a project. The check
// command and the language server both get their findings here, so they agree.
//
// The analysis judges pages, that is, files that no other includes. So [Check]
// finds the pages that read the files it is asked about, parses those in
// parallel, and keeps the findings that lie in these files. It also gives the
// analysis what only a project knows: the rules' severities, the library that
// defines a missing name, where dynamic includes search, where links lead, and
// the site's tables.
//
// A cause is a finding whose mistake may bring others, its consequences. Where a
// file has a cause and more, it is checked again with the first fix of each cause
// applied, and what has gone then is left out.
//
// [Fix] works in rounds, on buffers. A round applies the safe fixes that do not
// touch each other and checks again. A file is harmed if it then has more
// errors; such a round is dropped, and tried again without the files to blame.
// Nothing is written until the last round is over.
package sitecheck
