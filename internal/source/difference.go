package source

import "unicode/utf8"

// Difference returns the one edit that turns old into text, and leaves out what they share at both ends.
func Difference(old, text string) Edit {
	head, tail := sharedEnds(old, text)
	// No position names the middle of a line end.
	if splitsLineEnd(old, head) {
		head--
	}
	if splitsLineEnd(old, len(old)-tail) {
		tail--
	}
	return Edit{head, len(old) - tail, text[head : len(text)-tail]}
}

func splitsLineEnd(text string, offset int) bool {
	return 0 < offset && offset < len(text) && text[offset-1] == '\r' && text[offset] == '\n'
}

// sharedEnds returns how many bytes of whole characters a and b have in common
// at their start and, after that, at their end.
func sharedEnds(a, b string) (head, tail int) {
	shorter := min(len(a), len(b))
	for head < shorter && a[head] == b[head] {
		head++
	}
	for head > 0 && head < len(a) && !utf8.RuneStart(a[head]) {
		head--
	}
	for tail < shorter-head && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	for tail > 0 && !utf8.RuneStart(a[len(a)-tail]) {
		tail--
	}
	return head, tail
}
