package ide

// This file finds a name in plain text, which spares a search most of each tree.

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/syntax"
)

// wordAt returns the run of name characters that touches offset. It may be empty.
func wordAt(text string, offset int) Span {
	return Span{
		len(strings.TrimRightFunc(text[:offset], syntax.IsNamePart)),
		len(text) - len(strings.TrimLeftFunc(text[offset:], syntax.IsNamePart)),
	}
}

// wordOffsets returns where a word may stand in text, in any letter case.
func wordOffsets(text, word string) (offsets []int) {
	if word == "" {
		return nil
	}
	// In ASCII, a candidate's first and last bytes agree but for the case bit.
	last := len(word) - 1
	head, tail := word[0]|0x20, word[last]|0x20
	hasASCIIEnds := word[0]|word[last] < utf8.RuneSelf
	for i := range max(len(text)-last, 0) {
		endsDiffer := (text[i]|0x20^head)|(text[i+last]|0x20^tail) != 0
		if endsDiffer && hasASCIIEnds || !strings.EqualFold(text[i:i+len(word)], word) {
			continue
		}
		before, _ := utf8.DecodeLastRuneInString(text[:i])
		after, _ := utf8.DecodeRuneInString(text[i+len(word):])
		// No letter may go before, but "1x" and "&ltx" do hold the name x.
		if !syntax.IsNamePart(after) && (!unicode.IsLetter(before) || i >= 3 && text[i-3] == '&') {
			offsets = append(offsets, i)
		}
	}
	return offsets
}

// A finder looks for one name, and reads each file once however many pages include it.
type finder struct {
	name    string
	offsets sync.Map // *syntax.Source to []int
}

func (f *finder) in(src *syntax.Source) []int {
	known, ok := f.offsets.Load(src)
	if !ok {
		known, _ = f.offsets.LoadOrStore(src, wordOffsets(src.Text(), f.name))
	}
	offsets, _ := known.([]int)
	return offsets
}

// mayDefine reports whether the name may stand in src as that of a definition.
func (f *finder) mayDefine(src *syntax.Source) bool {
	return slices.ContainsFunc(f.in(src), func(offset int) bool {
		before := strings.TrimRight(src.Text()[:offset], " \t\r\n")
		return strings.HasSuffix(before, "def") || strings.HasSuffix(before, "defenv") || strings.HasSuffix(before, "defclass")
	})
}

// inPage reports whether the name may stand in a tree or in its includes.
func (f *finder) inPage(root *syntax.Tree) bool {
	for tree := range root.WithIncludes() {
		if len(f.in(tree.Source())) > 0 {
			return true
		}
	}
	return false
}

// leaves visits the leaves below c that may hold the name.
func (f *finder) leaves(c cursor, visit func(cursor)) {
	var tree *syntax.Tree
	var offsets []int
	c.walk(func(at cursor) bool {
		n := at.node()
		if n.Tree() != tree {
			tree, offsets = n.Tree(), f.in(n.Tree().Source())
		}
		next, _ := slices.BinarySearch(offsets, n.Start())
		holds := next < len(offsets) && offsets[next] < n.End()
		if holds && n.IsLeaf() {
			visit(at)
		}
		return holds || n.HasDefinitions()
	})
}

// occurrences returns those of the name below c, in reading order.
func (f *finder) occurrences(c cursor) (found []occurrence) {
	f.leaves(c, func(leaf cursor) {
		if o := occurrenceAt(leaf); o.isTraceable() && syntax.Fold(o.name) == syntax.Fold(f.name) {
			o.cursor = o.kept()
			found = append(found, o)
		}
	})
	return found
}
