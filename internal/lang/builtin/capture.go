package builtin

// Capture says what a tag makes of the text that its content prints. Captured
// text does not reach the page, and every byte of it may matter.
type Capture uint8

// The things that content is captured as.
const (
	NoCapture Capture = iota
	AsValue
	AsMail
	AsFile
	AsSQL // of dbquery, the content up to the first section
	AsCommand
	AsIncludeName
	AsDatabaseName
)

// CaptureOf returns what the tag of that name captures its content as. A name
// that is not built in gives NoCapture.
func CaptureOf(tag string) Capture {
	if e := LookupTag(tag); e != nil {
		return e.Captures
	}
	return NoCapture
}

// MayBeHTML reports whether text that is captured so can be meant for a browser.
func (c Capture) MayBeHTML() bool { return c == AsValue || c == AsMail || c == AsFile }
