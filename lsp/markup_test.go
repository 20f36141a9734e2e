package lsp_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

// In the cases | is the cursor. The result shows code as # and, after the start tag of the open block, its name.
func TestMarkup(t *testing.T) {
	client := lsptest.Start(t, map[string]string{
		"lib.hei": "<def card n></def><defenv Box><defbody></defenv>",
	}, nil)
	for page, want := range map[string]string{
		`😀<a href="<? 1<2>">| // note`:     `😀<a href="#######"> #######`,
		`<card 1>|<other 1>`:               `########<other 1>`,
		`<box>|<p>`:                        `#####[box]<p>`,
		`<box/>|`:                          `######`,
		`<if true>|</if>`:                  `##############`,
		`<if true>x<if true>|y</if>`:       `#########x#########[if]y#####`,
		`<box>x<if true; ? 1>|y</box>`:     `#####x##############[if]y######`,
		`<box>x<while true>y</|z</box>`:    `#####x############[while]y</z######`,
		`<if true>x<else>y</|`:             `#########[if]x######y</`,
		`<if true>x<box>|</box>y`:          `#########x###########y`,
		`<include>|`:                       `#########[include]`,
		`<def t a>|<p>x</p><def u></def>y`: `#########[def]<p>x</p>#############y`,
	} {
		before, after, _ := strings.Cut(page, "|")
		client.Open("page.hei", "<include lib.hei>\n"+before+after)
		var result struct {
			Code      []lsptest.Range
			OpenBlock *struct {
				Name         string
				ContentStart lsptest.Position
			}
		}
		cursor := lsptest.Position{Line: 1, Character: len(utf16.Encode([]rune(before)))}
		client.Call("heitml/markup", client.Document("page.hei", "position", cursor), &result)
		client.Close("page.hei")

		line := utf16.Encode([]rune(before + after))
		for _, code := range result.Code[1:] {
			for i := code.Start.Character; i < code.End.Character; i++ {
				line[i] = '#'
			}
		}
		if block := result.OpenBlock; block != nil {
			line = slices.Insert(line, block.ContentStart.Character, utf16.Encode([]rune("["+block.Name+"]"))...)
		}
		if got := string(utf16.Decode(line)); got != want {
			t.Errorf("%s\n got %s\nwant %s", page, got, want)
		}
	}
}
