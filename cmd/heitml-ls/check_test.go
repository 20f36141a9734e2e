package main

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/sitegen"
)

func TestExamplesAreClean(t *testing.T) {
	if said := output(t, "check", "-strict", "../../examples"); said != "" {
		t.Errorf("check says:\n%s", said)
	}
}

func TestNurseryRenders(t *testing.T) {
	for page, want := range map[string]string{
		"index.hei": "127 pots", "plants/index.hei": "sold out", "plants/plant.hei": "Salvia pratensis", "search.hei": "2 found", "order.hei": "18.40",
	} {
		if got := output(t, "render", "-query", "id=sage&q=bees&quantity=3", "../../examples/nursery/"+page); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", page, want, got)
		}
	}
}

func TestGeneratedSiteIsSound(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := sitegen.Write(".", 12); err != nil {
		t.Fatal(err)
	}
	output(t, "check", "-strict")
	if got := output(t, "render", sitegen.PagePath(11)); !strings.Contains(got, "Page 11, in stock") {
		t.Errorf("the page lacks its footer:\n%s", got)
	}
}
