package spelling

import (
	"slices"
	"testing"
)

func TestNearest(t *testing.T) {
	candidates := []string{"total", "title", "include", "includeall", "x", "cat", "car", "Größe"}
	for name, want := range map[string]string{
		"totl":    "total",
		"totall":  "total",
		"titel":   "title",
		"TOTAL":   "total",
		"inclued": "include",
		"imclud":  "include",
		"größer":  "Größe",
		"cap":     "car",
		"X":       "x",
		"y":       "",
		"tot":     "",
		"total":   "",
		"exclaim": "",
		"":        "",
	} {
		if got, ok := Nearest(name, slices.Values(candidates)); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v; want %q", name, got, ok, want)
		}
	}
}
