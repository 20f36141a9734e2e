package project

import "testing"

func TestFileOfURL(t *testing.T) {
	s := newSite(t, files{
		"index.hei": "", "index.html": "", "a b.hei": "", "100%.hei": "", "café.hei": "",
		"shop/cart.hei": "", "shop/Default.HTM": "", "img/Logo.GIF": "", "odd/index.hei/x.txt": "", "odd/index.htm": "",
		"new/default.heitml": "", "club/index.hei": "", "club/Start.hei": "", "club/a/start.hei": "", "club/b/index.htm": "", "club/c/x.txt": "",
		"club/.htaccess":   "# DirectoryIndex index.hei\r\n  directoryindex gone.php\r\nDirectoryIndex \"start.hei\" index.hei\r\n",
		"club/c/.htaccess": "DirectoryIndex /shop/cart.hei",
	})
	snap := Open(s.dir).WithBuffer(s.path("shop/new.hei"), "")
	page := s.path("shop/cart.hei")
	for _, c := range []struct {
		address, file string
		exists        bool
	}{
		{"cart.hei?id=1#top", "shop/cart.hei", true},
		{" ./cart.hei\n", "shop/cart.hei", true},
		{"new.hei", "shop/new.hei", true},
		{"/", "index.hei", true},
		{"..", "index.hei", true},
		{"../../../index.html", "index.html", true},
		{"/%2e%2e/index.html", "index.html", true},
		{"./", "shop/Default.HTM", true},
		{"/odd", "odd/index.htm", true},
		{`..\IMG\logo.gif`, "img/Logo.GIF", true},
		{"/a%20b.hei", "a b.hei", true},
		{"/100%.hei", "100%.hei", true},
		{"/caf%C3%A9.hei", "café.hei", true},
		{"cart.hei/more/x.gif", "shop/cart.hei", true},
		{"/new/", "new/default.heitml", true},
		{"/club/", "club/Start.hei", true},
		{"/club/a", "club/a/start.hei", true},
		{"/club/b/", "club/b/index.htm", true},
		{"/club/c/", "shop/cart.hei", true},
		{"/club/c/gone", "club/c/gone", false},
		{"/index.html/more", "index.html/more", false},
		{"gone.hei", "shop/gone.hei", false},
		{"/img/", "img", false},
		{"?id=1", "", false},
		{"#top", "", false},
		{"//example.org/index.hei", "", false},
		{"HTTP://example.org/", "", false},
		{"mailto:shop@example.org", "", false},
		{"a%00b", "", false},
	} {
		file, exists := snap.FileOfURL(page, c.address)
		if sameFile := file == s.path(c.file) || c.file == "" && file == ""; exists != c.exists || !sameFile && !ignoresCase(s) {
			t.Errorf("%q: got %q, %v; want %q, %v", c.address, s.rel(file), exists, c.file, c.exists)
		}
		if exists && !snap.LeadsTo(page, c.address, file) {
			t.Errorf("LeadsTo denies that %q leads to %s", c.address, s.rel(file))
		}
	}
	if snap.LeadsTo(page, "/", s.path("index.html")) {
		t.Error("a folder leads to an index page that another is preferred to")
	}
}

func ignoresCase(s site) bool { return isFolder(s.path("SHOP")) }
