package lsp_test

import (
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

func previewOf(c *lsptest.Client, name string) (url string, err error) {
	err = c.Try("workspace/executeCommand", object{"command": "heitml.preview", "arguments": []string{c.URI(name)}}, &url)
	return url, err
}

func fetch(t *testing.T, url string) (string, error) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	must(t, err)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return string(body), err
}

func TestPreviewShowsUnsavedText(t *testing.T) {
	t.Parallel()
	var url string
	t.Run("while the server runs", func(t *testing.T) {
		c := start(t, files{"shop/page.hei": "<include part.hei>", "shop/part.hei": "saved", "shop/style.css": "saved"})
		c.Open("shop/part.hei", "<? 6 * 7> apples")
		var err error
		if url, err = previewOf(c, "shop/part.hei"); err != nil || !strings.HasPrefix(url, "http://127.0.0.1:") || !strings.HasSuffix(url, "/shop/page.hei") {
			t.Fatalf("got %q, %v", url, err)
		}
		c.Change("shop/part.hei", between(0, 9, 0, 15), "pears")
		c.Open("shop/style.css", "b { color: teal }")
		c.Notify("heitml/cursor", c.Document("shop/part.hei", "position", position(0, 3)))
		c.Notify("heitml/activeDocument", c.Document("shop/part.hei"))
		if again, err := previewOf(c, "shop/page.hei"); again != url {
			t.Errorf("a second preview at %q, %v", again, err)
		}
		for address, want := range map[string]string{url: "pears", strings.Replace(url, "page.hei", "style.css", 1): "teal"} {
			if body, err := fetch(t, address); !strings.Contains(body, want) {
				t.Errorf("%s: %v, %s", address, err, body)
			}
		}
	})
	if body, _ := fetch(t, url); strings.Contains(body, "pears") {
		t.Error("the preview outlives the server")
	}
}

func TestPreviewRefusals(t *testing.T) {
	t.Parallel()
	root := source.Canonical(t.TempDir())
	lsptest.WriteFiles(t, root, files{"page.hei": "<? x>"})
	untrusted := lsptest.StartIn(t, root, object{"initializationOptions": object{"trusted": false}})
	if _, err := previewOf(untrusted, "page.hei"); err == nil || !strings.Contains(err.Error(), "not trusted") {
		t.Errorf("untrusted: %v", err)
	}
	if len(untrusted.Pull("page.hei")) != 1 {
		t.Error("an untrusted workspace has no diagnostics")
	}
	if _, err := previewOf(start(t, nil), "untitled:1"); err == nil || !strings.Contains(err.Error(), "save the file") {
		t.Errorf("unnamed: %v", err)
	}
}
