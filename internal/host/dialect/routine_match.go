package dialect

// This file matches LIKE and regular expressions.

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

type matcher func(text string) bool

// maxPatterns bounds what a session keeps, where each row has a pattern of its own.
const maxPatterns = 64

// match takes a text, a pattern, its escape, the operator and a collator.
func match(s *Session, args []any) any {
	pattern, escape, operator, collator := textOf(args[1]), textOf(args[2]), textOf(args[3]), textOf(args[4])
	key := operator + " " + collator + " " + escape + " " + pattern
	matches, ok := s.patterns[key]
	if !ok {
		if s.patterns == nil || len(s.patterns) == maxPatterns {
			s.patterns = map[string]matcher{}
		}
		matches = s.compile(pattern, escape, operator, collator)
		s.patterns[key] = matches
	}
	return matches(textOf(args[0]))
}

func (s *Session) compile(pattern, escape, operator, collator string) matcher {
	if utf8.RuneCountInString(escape) > 1 {
		refuse(nowhere, "the escape must be one character")
	}
	switch operator {
	case "like":
		return s.likeMatcher(pattern, escape, sameLetter(collator))
	case "ilike":
		return s.likeMatcher(pattern, escape, strings.EqualFold)
	case "similar":
		return s.regexp("^(?:"+similarPattern(pattern, escape)+")$", false).MatchString
	}
	return s.regexp(pattern, operator == "~*" || collator != bytewise && collator != mysqlBinary).MatchString
}

func sameLetter(collator string) func(a, b string) bool {
	compare := comparer(collator)
	foldsASCII := compare("i", "I") == 0
	return func(a, b string) bool {
		if foldsASCII && len(a) == 1 && len(b) == 1 { // the common case, which needs no table
			return strings.EqualFold(a, b)
		}
		return a == b || compare(a, b) == 0
	}
}

// In a compiled LIKE, a letter is its own text.
const (
	anyLetter = ""
	anyText   = "%%"
)

func (s *Session) likeMatcher(pattern, escape string, same func(a, b string) bool) matcher {
	var parts []string
	letters := strings.Split(pattern, "")
	for i := 0; i < len(letters); i++ {
		switch letter := letters[i]; {
		case letter == escape && i+1 < len(letters):
			i++
			parts = append(parts, letters[i])
		case letter == escape && !s.isMySQL():
			refuse(nowhere, "LIKE pattern must not end with escape character")
		case letter == "%":
			parts = append(parts, anyText)
		case letter == "_":
			parts = append(parts, anyLetter)
		default:
			parts = append(parts, letter)
		}
	}
	return func(text string) bool { return matchesLike(parts, text, same) }
}

// matchesLike goes back only to the latest "%", which then takes one more letter.
func matchesLike(parts []string, text string, same func(a, b string) bool) bool {
	next, retryPart, retryText := 0, -1, ""
	for text != "" {
		_, size := utf8.DecodeRuneInString(text)
		switch {
		case next < len(parts) && parts[next] == anyText:
			next++
			retryPart, retryText = next, text
		case next < len(parts) && (parts[next] == anyLetter || same(parts[next], text[:size])):
			next, text = next+1, text[size:]
		case retryPart < 0:
			return false
		default:
			_, size = utf8.DecodeRuneInString(retryText)
			retryText = retryText[size:]
			next, text = retryPart, retryText
		}
	}
	for next < len(parts) && parts[next] == anyText {
		next++
	}
	return next == len(parts)
}

func similarPattern(pattern, escape string) string {
	var translated strings.Builder
	isEscaped, inBrackets := false, false
	for letter := range strings.SplitSeq(pattern, "") {
		switch {
		case !isEscaped && letter == escape:
			isEscaped = true
			continue
		case isEscaped:
			letter = `\` + letter
		case inBrackets || letter == "[":
			inBrackets = letter != "]"
		case letter == "%":
			letter = ".*"
		case letter == "_":
			letter = "."
		case strings.ContainsAny(letter, `.^$\`):
			letter = `\` + letter
		}
		isEscaped = false
		translated.WriteString(letter)
	}
	return translated.String()
}

// regexp compiles what Go's expressions and the server's read alike. The classes
// of letters are widened, as the server's go beyond ASCII.
func (s *Session) regexp(pattern string, ignoreCase bool) *regexp.Regexp {
	flags := ""
	if ignoreCase {
		flags += "(?i)"
	}
	wordEnds := `\b`
	if !s.isMySQL() {
		flags, wordEnds = flags+"(?s)", `\y`
	}
	translated := strings.NewReplacer(`\\`, `\\`, wordEnds, `\b`, `\b`, `\x08`, "[[:<:]]", `\b`, "[[:>:]]", `\b`,
		"[:alpha:]", `\pL`, "[:alnum:]", `\pL\pN`, "[:upper:]", `\p{Lu}`, "[:lower:]", `\p{Ll}`).Replace(pattern)
	compiled, err := regexp.Compile(flags + wideWordClass(translated))
	if problem, ok := errors.AsType[*syntax.Error](err); ok && (problem.Code == syntax.ErrMissingParen || problem.Code == syntax.ErrMissingBracket) {
		refuse(nowhere, "invalid regular expression: %s", problem.Code)
	}
	if err != nil {
		giveUp(s.settings.Dialect, nowhere, fmt.Sprintf("the regular expression %.80q", pattern))
	}
	if !s.isMySQL() && !strings.Contains(pattern, "*?") && !strings.Contains(pattern, "+?") {
		compiled.Longest()
	}
	return compiled
}

// wideWordClass makes \w and \W know all letters.
func wideWordClass(pattern string) string {
	const class = `\pL\pN_`
	var wide strings.Builder
	inBrackets := false
	for i := 0; i < len(pattern); i++ {
		piece := pattern[i : i+1]
		if piece == `\` && i+1 < len(pattern) {
			piece = pattern[i : i+2]
			i++
		}
		switch {
		case piece == "[", piece == "]":
			inBrackets = piece == "["
		case piece == `\w` && inBrackets:
			piece = class
		case piece == `\w`:
			piece = "[" + class + "]"
		case piece == `\W` && !inBrackets:
			piece = "[^" + class + "]"
		}
		wide.WriteString(piece)
	}
	return wide.String()
}

// regexpReplace takes a text, a pattern, its replacement and flags.
func regexpReplace(s *Session, args []any) any {
	text, flags := textOf(args[0]), textOf(optional(args, 3, ""))
	if strings.Trim(flags, "gi") != "" {
		giveUp(s.settings.Dialect, nowhere, "the flags "+flags)
	}
	pattern := s.regexp(textOf(args[1]), strings.Contains(flags, "i"))
	pairs := []string{"$", "$$", `\\`, `\`, `\&`, "${0}"}
	for digit := range strings.SplitSeq(digitSet, "") {
		pairs = append(pairs, `\`+digit, "${"+digit+"}")
	}
	template := strings.NewReplacer(pairs...).Replace(textOf(args[2]))
	count := 1
	if strings.Contains(flags, "g") {
		count = -1
	}
	var result []byte
	end := 0
	for _, found := range pattern.FindAllStringSubmatchIndex(text, count) {
		checkLength(int64(len(result)) + int64(len(template))*int64(1+found[1]-found[0]))
		result = pattern.ExpandString(append(result, text[end:found[0]]...), template, text, found)
		end = found[1]
	}
	return string(result) + text[end:]
}

// regexpSubstring returns what the first parenthesis matches, or else the whole pattern.
func regexpSubstring(s *Session, args []any) any {
	text := textOf(args[0])
	found := s.regexp(textOf(args[1]), false).FindStringSubmatchIndex(text)
	if len(found) > 2 {
		found = found[2:]
	}
	if found == nil || found[0] < 0 {
		return nil
	}
	return text[found[0]:found[1]]
}
