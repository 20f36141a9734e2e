package analysis

import (
	"os"
	"path/filepath"
	"testing"
)

func TestEachRuleHasACase(t *testing.T) {
	archives, _ := filepath.Glob("testdata/*.txtar")
	hasCase := map[string]bool{}
	for _, name := range archives {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, parts := range marker.FindAllStringSubmatch(string(data), -1) {
			hasCase[parts[1]] = true
		}
	}
	for _, rule := range Rules() {
		if !hasCase[rule.ID] && !needsSite(rule) {
			t.Errorf("no case in testdata expects a finding of %s; mark one as «%[1]s|text»", rule.ID)
		}
	}
}
