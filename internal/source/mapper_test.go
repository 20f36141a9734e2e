package source

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"
)

var texts = rapid.Custom(func(t *rapid.T) string {
	pieces := []string{"a", "ä", "€", "😀", "\n", "\r", "\r\n", strings.Repeat("x😀ü", 50)}
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 12).Draw(t, "pieces"), "")
})

func TestMapperAgreesWithCounting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := texts.Draw(t, "text")
		m := NewMapper(text)
		line, columns := 0, [3]int{}
		for offset, r := range text + "." {
			if r == '\n' && strings.HasSuffix(text[:offset], "\r") {
				continue
			}
			for unit, column := range columns {
				want := Position{line, column}
				if got := m.Position(offset, Unit(unit)); got != want {
					t.Fatalf("Position(%d, %d) = %v, want %v", offset, unit, got, want)
				}
				if got := m.Offset(want, Unit(unit)); got != offset {
					t.Fatalf("Offset(%v, %d) = %d, want %d", want, unit, got, offset)
				}
			}
			columns[Chars]++
			columns[Bytes] += len(string(r))
			columns[UTF16Units] += utf16.RuneLen(r)
			if r == '\n' || r == '\r' {
				line, columns = line+1, [3]int{}
			}
		}
	})
}

func TestUpdateEqualsAFreshMapper(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		old := texts.Draw(t, "text")
		start := rapid.IntRange(0, len(old)).Draw(t, "start")
		end := rapid.IntRange(start, len(old)).Draw(t, "end")
		text := old[:start] + texts.Draw(t, "insert") + old[end:]
		m := NewMapper(old)
		m.LineCount()
		if got, want := m.Update(text, start, end).lineStarts(), NewMapper(text).lineStarts(); !slices.Equal(got, want) {
			t.Fatalf("lines start at %v, want %v", got, want)
		}
	})
}

func TestMapperClamps(t *testing.T) {
	long := strings.Repeat("é", 1000)
	m := NewMapper("a😀\r\n" + long + "\n" + long)
	for pos, want := range map[Position]int{
		{-1, 3}: 0, {0, -1}: 0, {0, 2}: 1, {0, 99}: 5, {1, 1900}: 2007, {1, 1 << 40}: 2007, {9, 0}: 4008,
	} {
		if got := m.Offset(pos, UTF16Units); got != want {
			t.Errorf("Offset(%v) = %d, want %d", pos, got, want)
		}
	}
	for offset, want := range map[int]Position{-5: {0, 0}, 3: {0, 1}, 6: {0, 3}, 1008: {1, 500}, 9999: {2, 1000}} {
		if got := m.Position(offset, UTF16Units); got != want {
			t.Errorf("Position(%d) = %v, want %v", offset, got, want)
		}
	}
}

func BenchmarkMapperKeystroke(b *testing.B) {
	text := strings.Repeat("<td>Grüße, <? name></td> and some more text\n", 10000)
	m := NewMapper(text)
	for b.Loop() {
		offset := m.Offset(Position{5000, 20}, UTF16Units)
		m = m.Update(text, offset, offset+1)
	}
}

func BenchmarkMapperLongLine(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		text := strings.Repeat("<? grün>", n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				m := NewMapper(text)
				for offset := 0; offset < len(text); offset += len("<? grün>") {
					m.Position(offset, UTF16Units)
				}
			}
		})
	}
}
