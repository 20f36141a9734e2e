package fmtr

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// A token is a leaf inside a tag.
type token struct {
	kind, parent syntax.Kind
	after        syntax.Kind // of the token before it
	glued        bool        // no white space stands before it
	text         string
	end          int
}

// wantsSpace reports whether a blank belongs between two tokens on one line.
func wantsSpace(a, b token) bool {
	switch {
	case gapHasMeaning(a, b):
		return !b.glued
	case b.kind == syntax.Comment:
		return true
	case clingsLeft(b):
		return false
	case b.kind == syntax.LeftParen && (b.parent == syntax.Args || b.parent == syntax.Params):
		// <card (1, 2)> reads as a tag; chained, card(1, 2) reads as a call.
		return a.kind == syntax.Keyword || a.kind == syntax.Comment || a.parent == syntax.Call && a.after == syntax.Open
	}
	return !clingsRight(a)
}

func clingsLeft(t token) bool {
	switch t.kind {
	case syntax.Close, syntax.Semicolon, syntax.Comma, syntax.Dot,
		syntax.RightParen, syntax.LeftBracket, syntax.RightBracket:
		return true
	default:
		return t.kind == syntax.Equals && t.parent != syntax.Assignment
	}
}

func clingsRight(t token) bool {
	switch t.kind {
	case syntax.Open, syntax.Dot, syntax.LeftParen, syntax.LeftBracket, syntax.At:
		return true
	case syntax.Equals:
		return t.parent != syntax.Assignment
	case syntax.Minus, syntax.Not, syntax.Star, syntax.StarStar, syntax.Slash:
		return t.parent != syntax.Binary
	default:
		return false
	}
}

// gapHasMeaning reports whether opening or closing the gap could move the end
// of a token, above all of an unquoted value.
func gapHasMeaning(a, b token) bool {
	switch {
	case a.kind == syntax.Word && b.kind == syntax.Close:
		return strings.HasSuffix(a.text, "/")
	case a.kind == syntax.Word && b.kind == syntax.SelfClose:
		return strings.HasSuffix(a.text, ";") || strings.HasSuffix(a.text, "/")
	case a.kind == syntax.Word, a.kind == syntax.Semicolon && a.after == syntax.Word && a.glued:
		return true
	case b.kind == syntax.Word:
		return a.kind == syntax.Equals && b.text[0] == '='
	}
	return b.kind == syntax.Dot && (a.kind == syntax.Integer || a.kind == syntax.Real)
}
