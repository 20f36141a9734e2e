package check

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/cli/report"
)

func TestSaysWhenALogIsTooLongForGitHub(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.hei")
	count := report.MaxSARIFResults + 1
	if err := os.WriteFile(page, []byte(strings.Repeat("<? 1 \"?\">\n", count)), 0o644); err != nil {
		t.Fatal(err)
	}
	var notices strings.Builder
	command := Command{Format: "sarif", Out: io.Discard, Err: &notices}
	if _, err := command.Run(t.Context(), []string{page}); err != nil {
		t.Fatal(err)
	}
	if want := fmt.Sprintf("the log has %d results", count); !strings.Contains(notices.String(), want) {
		t.Errorf("got %q, want %q", notices.String(), want)
	}
}
