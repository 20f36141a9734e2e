package lsp_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
	"github.com/heitml-tools/heitml/internal/testing/sitegen"
)

// manyIncluders is a site in which only the last page of many uses the method
// rare, and only it fails to set the library's variable.
func manyIncluders() files {
	site := files{"lib.hei": "<def rare></def>\n<? title>\n", "z.hei": "<include lib.hei><rare>"}
	for i := range 9 {
		site[fmt.Sprintf("p%d.hei", i)] = `<let title = "t"><include lib.hei>`
	}
	return site
}

func TestALibraryEndsWithTheVerdictOfAllItsPages(t *testing.T) {
	t.Parallel()
	site := manyIncluders()
	c := start(t, site)
	c.Open("lib.hei", site["lib.hei"])
	rule := lsptest.Rules(c.Pull("lib.hei"))
	if len(rule) != 1 {
		t.Fatalf("got %v", rule)
	}
	c.Change("lib.hei", between(0, 0, 0, 0), "\n")
	c.AwaitRules("lib.hei", rule...)

	// From now on no provisional verdict may differ.
	c.Forget()
	for line := 3; line < 6; line++ {
		c.Change("lib.hei", between(0, 0, 0, 0), "\n")
		c.AwaitRules("lib.hei", rule...)
		for _, m := range c.Received() {
			var got lsptest.Published
			must(t, json.Unmarshal(m.Params, &got))
			if len(got.Diagnostics) != 1 || got.Diagnostics[0].Range.Start.Line != got.Version {
				t.Fatalf("the diagnostics flicker: %s", m.Params)
			}
		}
	}
	c.Change("lib.hei", nil, "<def rare></def>")
	c.AwaitDiagnostics("lib.hei", func(list []lsptest.Diagnostic) bool { return len(list) == 0 })
}

func pullingClient(t *testing.T, site files) *lsptest.Client {
	t.Helper()
	return lsptest.Start(t, site, object{
		"textDocument": object{"diagnostic": object{}},
		"workspace":    object{"diagnostics": object{"refreshSupport": true}, "semanticTokens": object{"refreshSupport": true}},
	})
}

func TestPullDiagnostics(t *testing.T) {
	t.Parallel()
	c := pullingClient(t, files{"lib.hei": defBox})
	c.Open("page.hei", usesBox)
	c.AwaitRules("page.hei", "def-mismatch")

	var first, second struct {
		Kind, ResultID string
		Items          []lsptest.Diagnostic
	}
	c.Call("textDocument/diagnostic", c.Document("page.hei"), &first)
	c.Call("textDocument/diagnostic", c.Document("page.hei", "previousResultId", first.ResultID), &second)
	if first.Kind != "full" || len(first.Items) != 1 || second.Kind != "unchanged" {
		t.Errorf("got %+v and then %+v", first, second)
	}
	c.AwaitRules("page.hei") // what was pushed would now show twice

	c.Forget()
	c.Open("lib.hei", envBox)
	c.Await("workspace/diagnostic/refresh", "")
	c.Await("workspace/semanticTokens/refresh", "")
	if got := c.Pull("page.hei"); len(got) != 0 {
		t.Errorf("got %+v", got)
	}
	if slices.ContainsFunc(c.Received(), func(m lsptest.Message) bool { return strings.Contains(m.Method, "publish") }) {
		t.Error("diagnostics were pushed to a client that pulls")
	}
}

func TestAProvisionalPullIsFollowedByARefresh(t *testing.T) {
	t.Parallel()
	site := manyIncluders()
	c := pullingClient(t, site)
	c.Open("lib.hei", site["lib.hei"])
	if len(c.Pull("lib.hei")) == 0 {
		c.Await("workspace/diagnostic/refresh", "")
	}
	if got := c.Pull("lib.hei"); len(got) != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestProgressOnALargeSite(t *testing.T) {
	t.Parallel()
	site := files{}
	for i := range 100 {
		site[sitegen.PagePath(i)] = "<p>"
	}
	c := start(t, site)
	c.Await("$/progress", `"end"`)
	var steps []string
	for _, m := range c.Received() {
		var params struct{ Value struct{ Kind string } }
		must(t, json.Unmarshal(m.Params, &params))
		if params.Value.Kind != "report" {
			steps = append(steps, m.Method+" "+params.Value.Kind)
		}
	}
	if want := []string{"window/workDoneProgress/create ", "$/progress begin", "$/progress end"}; !slices.Equal(steps, want) {
		t.Errorf("got %q", steps)
	}
}
