package interp

// A Result is what a run produced besides the page, up to its end or its error.
type Result struct {
	// Effects lists every effect the page asked for, in order, whether or not
	// it was carried out.
	Effects []Effect

	// Spans divides the output, in order and without gaps, among the text and
	// the tags that printed it. It needs [Options.SourceMap].
	Spans []Span

	// Calls holds all that each user tag, include and dbquery printed, in the
	// order in which they ended, so these spans nest and an inner one comes
	// first. Those that printed nothing are left out. It needs
	// [Options.SourceMap].
	Calls []Span
}

// A Span ties the output's bytes from Start up to End to their origin.
type Span struct {
	Start, End int
	At         Place

	// Verbatim reports that the output is a byte-for-byte copy of the source at At.
	Verbatim bool
}
