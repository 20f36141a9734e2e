// Package lsp is the heitml language server. It is the only package that knows
// the Language Server Protocol: the features themselves are computed elsewhere,
// in byte offsets. [Serve] is its whole interface; the rest of this comment is
// for those who change it.
//
// # State
//
// A workspace is all that the editor has open at one moment: its folders, its
// documents (one version of each open file) and a snapshot of each site that
// they belong to. A file is known by its name, which is the same however its
// URI is spelled; replies use the editor's spelling. A workspace is immutable.
// The server's update method derives the next one, and wakes the loader, the
// publisher, the surveyor and the previews.
//
// # Messages
//
// The stream frames messages and answers the malformed ones. The read loop takes
// the others in the order of their arrival, through the tables in dispatch.go.
// A notification is handled on that loop, so it must not wait. A request takes
// the current workspace and then runs beside later messages, so it never waits
// for diagnostics or for another request. Its handler gets a view: one file of
// that workspace, with the conversion between offsets and positions. The client
// value says which forms of an answer the editor understands. A panic is logged,
// and becomes an error reply if there is a request to answer.
//
// # Diagnostics
//
// The judge computes findings. Its verdict is the findings of one file in one
// snapshot. A library is judged in every page that includes it, which can take
// seconds, so there are two kinds: a provisional verdict comes at once from a
// sample of those pages, and the final one, which equals that of "heitml-ls
// check", from all of them. For a file that few pages read, the first verdict is
// final.
//
// A lesson is how a final verdict differed from its sample: the findings that
// the other pages refuted, and those that the sample missed. The judge applies
// it to the next provisional verdicts, so that diagnostics do not flicker while
// the user types. Findings are compared in two ways. A spot is a rule and a
// place, and identifies a finding within one text, where the message may depend
// on the page. A claim is a rule and a message, and identifies one across edits,
// which move its place.
//
// The publisher brings verdicts to the editor, in passes on one goroutine. A
// pass serves one workspace, and the next edit cancels it. It first judges the
// edited files and those that the change is likely to affect, then waits for a
// pause in typing, and then judges all open files, provisionally and finally.
// It pushes diagnostics until the editor first pulls some; from then on it only
// tells the editor when to pull again. A digest is the hash by which it knows
// that a file's diagnostics have changed.
//
// The surveyor judges the closed files, when typing has paused for longer. A
// survey is the errors and warnings of all files in the folders, as "heitml-ls
// check" finds them. The publisher pushes it unless the editor pulls it.
//
// # Several sites
//
// A complete workspace has a site for each heitml.toml inside its folders. The
// readers of a file are the sites whose pages read it: several, for a library
// beside them. It is judged in all of them, and references, renames and moves go
// through all of them.
//
// # Background work
//
// The loader watches each site's folders, indexes which files include which, and
// parses pages ahead of need. It is blind if some folder cannot be watched. Only
// the publisher waits for the index; a request reads what it lacks. A preview is
// a web server for one site, started on demand and handed each new snapshot. Its
// site is pinned: it stays in the workspace when none of its files is open.
package lsp
