package site_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/site"
)

func openShop() *site.Site {
	shop, err := site.Open("testdata/shop", site.Options{})
	if err != nil {
		panic(err)
	}
	return shop
}

func Example() {
	shop, err := site.Open("testdata/shop", site.Options{})
	if err != nil {
		log.Print(err)
		return
	}
	defer shop.Close()
	pages, err := shop.Pages()
	fmt.Println(filepath.Base(shop.Root()), pages, err)
	// Output: shop [draft.hei index.hei order.hei] <nil>
}

func ExampleSite_Check() {
	shop := openShop()
	defer shop.Close()
	findings, err := shop.Check(context.Background())
	if err != nil {
		log.Print(err)
	}
	for _, f := range findings {
		line, column := site.Position(f.Source, f.Start)
		fmt.Printf("%s:%d:%d: %s\n", filepath.Base(f.Source.Name()), line, column, f.Rule)
	}
	// Output: draft.hei:2:15: undeclared-variable
}

func ExampleSite_Fix() {
	shop := openShop()
	defer shop.Close()
	written, err := shop.Fix(context.Background(), "index.hei")
	fmt.Println(len(written), "files rewritten;", err)
	// Output: 0 files rewritten; <nil>
}

func ExampleSite_Run() {
	shop := openShop()
	defer shop.Close()
	handler := func(w http.ResponseWriter, r *http.Request) {
		var page bytes.Buffer // so that a failure can still set the status
		switch _, err := shop.Run(&page, r); {
		case errors.Is(err, site.ErrNoPage):
			http.NotFound(w, r)
		case errors.Is(err, site.ErrBadRequest):
			http.Error(w, err.Error(), http.StatusBadRequest)
		case err != nil:
			log.Print(err)
			http.Error(w, "the page failed", http.StatusInternalServerError)
		default:
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			_, _ = page.WriteTo(w)
		}
	}
	for _, url := range []string{"/?below=5", "/heitml.toml"} {
		reply := httptest.NewRecorder()
		handler(reply, httptest.NewRequest(http.MethodGet, url, nil))
		fmt.Println(reply.Code, strings.TrimSpace(reply.Body.String()))
	}
	// Output:
	// 200 <ul><li>Assam</li></ul>
	// 404 404 page not found
}

func ExampleSite_Render() {
	shop := openShop()
	defer shop.Close()
	result, err := shop.Render(context.Background(), io.Discard, site.Job{File: "order.hei", Query: "tea=Sencha"})
	if err != nil {
		log.Print(err)
	}
	for _, e := range result.Effects {
		fmt.Printf("%s to %s, sent: %v: %s\n", e.Kind, e.To, e.Done, e.Text)
	}
	// Output: mail to shop@example.org, sent: false: One tin of Sencha
}

func ExampleAllow() {
	dir, err := os.MkdirTemp("", "site")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	s, err := site.Open(dir, site.Options{Allow: site.Allow{WriteFile: true}})
	if err != nil {
		panic(err)
	}
	defer s.Close()
	page := strings.NewReader(`<writefile "note.txt">Back at noon</writefile>`)
	_, err = s.Render(context.Background(), io.Discard, site.Job{File: "note.hei", Content: page})
	note, _ := os.ReadFile(filepath.Join(dir, "note.txt"))
	fmt.Println(string(note), err)
	// Output: Back at noon <nil>
}
