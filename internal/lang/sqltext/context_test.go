package sqltext

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestContextHoweverTheTextIsCut(t *testing.T) {
	for text, want := range map[string]Context{
		"": Code, "a - ": Code, "'it''s' ": Code, "'--'": Code, "-- '\r": Code, "-- '\n": Code, "/* ' **/": Code,
		`"'"`: Code, `'\\'`: Code, "a[": Code, "# a\n": Code, "$1 ": Code,
		"'": InString, "'it''": InString, `'"`: InString, "'a\nb": InString, `'\n`: InString,
		`"a""`: InDoubleQuotes, "`": InBackticks, "--": InComment, "/*/": InComment, "/* *": InComment,
		`'\'`: Unknown, "# it's\n": Unknown, "# ": Unknown, "$$": Unknown,
	} {
		for cut := range len(text) + 1 {
			if got := ShiftOf(text[:cut]).Then(ShiftOf(text[cut:])).Context(); got != want {
				t.Errorf("%q then %q: context %d, want %d", text[:cut], text[cut:], got, want)
			}
		}
	}
}

func TestAlternatives(t *testing.T) {
	for texts, want := range map[[2]string]Context{
		{"a = '", "b like '%"}: InString, {"", "'x'"}: Code, {"a -", "a"}: Code, {"", "'"}: Unknown,
	} {
		if got := ShiftOf(texts[0]).Or(ShiftOf(texts[1])).Context(); got != want {
			t.Errorf("%q: context %d, want %d", texts, got, want)
		}
	}
}

func TestContextsAgreeWithTokens(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const alphabet = "'\"`--/*\r\n a"
	for range 20_000 {
		var text strings.Builder
		for range random.IntN(10) {
			text.WriteByte(alphabet[random.IntN(len(alphabet))])
		}
		l := lexer{text: text.String() + " end"}
		statement := l.statement()
		isCode := statement.at(len(statement) - 1).is("end")
		if context := ShiftOf(text.String()).Context(); isCode != (context == Code) {
			t.Fatalf("%q: context %d, tokens %+v", text.String(), context, statement)
		}
	}
}
