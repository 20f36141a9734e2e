package lsp_test

import (
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

func TestMarkers(t *testing.T) { lsptest.RunMarkers(t, "testdata/markers/*.txtar") }
