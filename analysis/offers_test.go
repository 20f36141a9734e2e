package analysis

import (
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/syntax"
)

// The marker cases show what a fix does. These show that no fix is offered, or
// called safe, where it would do harm.
func TestOfferedFixes(t *testing.T) {
	for _, test := range []struct {
		page, rule string
		want       []string
	}{
		{`<let r = 1.5><? r == 1>`, "constant-comparison", nil},
		{`<? ff.a == true>`, "constant-comparison", nil},
		{`<? "a" * 2>`, "type-error", nil},
		{`<if ff.a>yes</if>`, "type-error", nil},

		{`<defenv box><defbody></defenv><box>a`, "def-mismatch", []string{"Add </box>", "Call <box/> without content"}},
		{`<defenv box><defbody></defenv><box; ? 1>`, "def-mismatch", []string{"Add </box>"}},
		{`<defenv box><defbody></defenv><? box()>`, "def-mismatch", nil},
		{
			`<defenv box><defenv inner><defbody></defenv></defenv><? box()>`, "def-mismatch",
			[]string{"Turn defenv box into def"},
		},
		{`<def base; inherit Object; /def><defenv a></defenv><defclass a; inherit base; /defclass>`, "def-mismatch", nil},
		{`<defenv base; inherit Object; /defenv><defclass box; inherit base; /defclass><? box()>`, "def-mismatch", nil},

		{`<let n = 1><if n > len(ff.a)>x</if>`, "greater-than", []string{"Change to len(ff.a) < n", "Change to &gt;"}},
		{`<def t a><if a > 1>x</if></def>`, "greater-than", []string{"Change to 1 < a", "Change to &gt;"}},

		{`<def hr><hr></def>`, "self-recursion", []string{`safe: Escape with <\hr>`}},
		{`<def hr><hr; ? 1></def>`, "self-recursion", []string{`Escape with <\hr>`}},
		{`<def hr; hr; /def>`, "self-recursion", nil},
		{`<def again><again></def>`, "self-recursion", nil},
	} {
		var got []string
		for _, fix := range onlyFindingOf(t, test.page, test.rule).Fixes {
			if fix.Safe {
				fix.Title = "safe: " + fix.Title
			}
			got = append(got, fix.Title)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.page, got, test.want)
		}
	}
}

func TestConversionIsAdvisedOnlyForText(t *testing.T) {
	for page, want := range map[string]bool{`<? "2" * 2>`: true, `<? true * 2>`: false, `<let s = "a"><? s.x>`: false} {
		message := onlyFindingOf(t, page, "type-error").Message
		if strings.Contains(message, "integer()") != want {
			t.Errorf("%s: %s", page, message)
		}
	}
}

func TestOnlyLeavesOutWhatTheWalkFindsElsewhere(t *testing.T) {
	s := pageOf(`<include lib.hei><? "page" * 2>`)
	s["lib.hei"] = syntax.NewSource("lib.hei", `<? "lib" * 2>`)
	findings := s.check(t, Options{Only: func(file string) bool { return file == "lib.hei" }})
	if len(findings) != 1 || findings[0].text() != `"lib"` {
		t.Errorf("got %+v", findings)
	}
}

func onlyFindingOf(t *testing.T, page, rule string) Finding {
	t.Helper()
	findings := slices.DeleteFunc(pageOf(page).check(t, Options{}), func(f Finding) bool { return f.Rule != rule })
	if len(findings) != 1 {
		t.Fatalf("%s: want one %s finding, got %+v", page, rule, findings)
	}
	return findings[0]
}
