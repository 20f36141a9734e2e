package host_test

import (
	"html"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func TestGuestbookExample(t *testing.T) {
	root, err := filepath.Abs("../../examples/guestbook")
	hosttest.Check(t, err)
	s := hosttest.Open(t, host.Options{}, root)

	front := s.Get("index.hei").Shows("9 entries", "Night ferry crew", "13 Sep 2025", "Page 1 of 3")
	older := html.UnescapeString(regexp.MustCompile(`href="([^"]*)" rel="next"`).FindStringSubmatch(front.Output)[1])
	s.Get(older).Shows("Page 2 of 3", "Class 4b")
	s.Get("index.hei?page=99").Shows("Page 3 of 3", "Winter walker")
	s.Get("index.hei?search=PUFFINS&page.x=1").Shows("1 entry", "Birdwatch club")
	s.Get("index.hei?search='%25").Shows("0 entries", "Nothing found")

	send := strings.Replace(older, "page=2&", "", 1)
	s.Get(send+"&name=&message=Lovely").Shows("Please tell us your name", ">Lovely</textarea>", "9 entries")
	signed := s.Get(send+"&name=O'Hara&message=<b>Lovely").Shows("Thank you, O&#39;Hara", "&lt;b&gt;Lovely", "10 entries")
	if len(signed.Effects) != 1 || signed.Effects[0].Subject != "New guestbook entry by O'Hara" {
		t.Errorf("effects: %+v", signed.Effects)
	}
	s.Get(send + "&name=O'Hara&message=<b>Lovely").Shows("10 entries")
	s.Get(send).Shows(`value="O&#39;Hara"`)
}
