package project

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heitml-tools/heitml/internal/source"
)

const fullConfig = `version = 1
include = ["lib", 'thèmes\blue']
include-all = true
secure = false
ignore = "old/"
default-database = "shop"

[rules]
unused = "off"

[format]
indent = "tab"
keep-text = true
ignore = ["vendor"]

[databases.shop]
driver = "mariadb"
dsn-env = "HEITML_SHOP"

[databases.local]
file = "data/./site.db"
seeds = ["a.sql", "b.sql"]

[smtp]
host = "localhost"
port = 2525
user = "site"
password-env = "HEITML_SMTP"
from = "site@example.org"
tls = "none"

[session]
timeout = "45m"

[preview.fields."shop/item.hei"]
z = "a b"
user = { id = 7, adult = true }
colours = ["red", "blue"]
`

func TestConfigInEveryEncoding(t *testing.T) {
	want := &Config{
		Include: []string{"lib", "thèmes/blue"}, IncludeAll: true, Ignore: Patterns{"old/"},
		Rules:  map[string]string{"unused": "off"},
		Format: Format{Indent: "\t", KeepText: true, Ignore: Patterns{"vendor"}},
		Databases: map[string]Database{
			"shop":  {Driver: "mysql", DSNEnv: "HEITML_SHOP"},
			"local": {Driver: "sqlite", File: "data/site.db", Seeds: []string{"a.sql", "b.sql"}},
		},
		DefaultDatabase: "shop",
		SMTP:            SMTP{"localhost", 2525, "site", "HEITML_SMTP", "site@example.org", "none"},
		SessionTimeout:  45 * time.Minute,
		PreviewFields:   map[string]string{"shop/item.hei": "z=a+b&user.id=7&user.adult=true&colours.=red&colours.=blue"},
	}
	for enc := source.UTF8; enc <= source.Windows1252; enc++ {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, err := source.Encode(strings.ReplaceAll(fullConfig, "\n", lineEnd), enc)
			must(t, err)
			snap := Open(newSite(t, files{ConfigName: string(data)}).dir)
			must(t, snap.ConfigErr())
			if diff := cmp.Diff(want, snap.Config(), cmpopts.IgnoreUnexported(Config{})); diff != "" {
				t.Errorf("%v, %q (-want +got):\n%s", enc, lineEnd, diff)
			}
		}
	}
}

func TestConfigErrors(t *testing.T) {
	for text, want := range map[string]string{
		`inclde = ["lib"]`:                      `1:1: unknown key "inclde"; did you mean "include"?`,
		"[format]\n  keep_text = true":          `2:3: unknown key "format.keep_text"; did you mean "keep-text"?`,
		`format = { indent = 2, "é" = 1 }`:      `1:24: unknown key "format.é"; the keys here are ignore, indent, keep-text`,
		"[database.main]\nfile = 'a.db'":        `1:2: unknown key "database"; did you mean "databases"?`,
		"[format]\ninclude = ['lib']":           `2:1: unknown key "format.include"; it belongs at the top`,
		"[rules]\nignore = ['old']":             `2:1: unknown key "rules.ignore"; it belongs at the top`,
		"[rules]\nunused = false":               `2:1: rules.unused must be "error", "warning", "hint" or "off"`,
		"version = 2\nnew = 1":                  `1:1: this release reads version 1`,
		"include = [1]":                         `1:1: include must be a list of strings`,
		strings.Repeat("#", maxConfigSize+1):    `1:1: larger than 256 KiB`,
		"secure = 'yes'":                        `1:1: secure must be true or false`,
		"ignore = ['[']":                        `1:1: "[" is not a valid pattern`,
		"format.indent = 0":                     `1:8: format.indent must be a number of spaces`,
		"[[databases]]":                         `1:3: databases must be a table`,
		"[databases]\nseeds = ['a.sql']":        `2:1: each database needs a name`,
		"[databases.a]\nfile = '../a.db'":       `2:1: "../a.db" must be a path inside the project`,
		"[databases.a]\nseeds = ['/etc/a']":     `2:1: "/etc/a" must be a path inside the project`,
		"[databases.a]\ndsn = 'hunter2'":        `1:12: dsn needs driver`,
		"[databases.a]\ndriver = 'postgres'":    `2:1: a database on a server needs dsn`,
		"[databases.a]\ndsn-env = 'hunter2'":    `2:1: databases.a.dsn-env must name an environment variable`,
		"[databases.a]\ndsn = \"hunter2":        `2:14: invalid TOML`,
		"[databases.a]\ndsn = hunter2":          `2:7: invalid TOML`,
		"[databases.a]\n[databases.b]":          `1:2: with several databases`,
		"default-database = 'a'":                `1:1: there is no [databases.a]`,
		"[smtp]\npassword = 'hunter2'":          `2:1: a password does not belong`,
		"smtp.port = 70000":                     `1:6: smtp.port must be from 1`,
		"session.timeout = 30":                  `1:9: session.timeout must be a duration`,
		"[preview.fields.item.hei]\nid = 1":     `1:17: "item" is not a page`,
		"secure = true\nsecure = false":         `2:1: invalid TOML`,
		"[preview.fields.'a.hei']\nid = [[1]]":  `2:1: the list id may hold only`,
		"[preview.fields.'../a.hei']\nid = 'x'": `1:17: "../a.hei" must be a path inside`,
	} {
		_, errs := parseConfig("c", source.NewMapper(text))
		if len(errs) != 1 || !strings.HasPrefix(errs[0].Error(), "c:"+want) || strings.Contains(errs[0].Error(), "hunter2") {
			t.Errorf("%q gives %v, want %q", text, errs, want)
		}
	}
}

func TestDeepConfigIsRefused(t *testing.T) {
	_, errs := parseConfig("c", source.NewMapper("[preview.fields.'a.hei']\n"+strings.Repeat("a.", 100)+"a = 1"))
	if len(errs) != 1 || !strings.Contains(errs[0].Message, "nested more than") {
		t.Errorf("got %v", errs)
	}
}

func TestManualShowsValidConfig(t *testing.T) {
	manual, _, err := source.ReadFile("../../docs/configuration.md")
	must(t, err)
	_, example, _ := strings.Cut(manual, "```toml")
	example, _, _ = strings.Cut(example, "```")
	if config, errs := parseConfig("c", source.NewMapper(example)); errs != nil || config.DefaultDatabase != "main" {
		t.Errorf("got %+v and %v", config, errs)
	}
}

func TestConfigKeepsWhatIsValid(t *testing.T) {
	config, errs := parseConfig("c", source.NewMapper("typo = 1\ninclude = ['lib']\nsecure = 0"))
	if len(errs) != 2 || len(config.Include) != 1 || !config.Secure {
		t.Errorf("got %+v and %v", config, errs)
	}
}

func TestPatterns(t *testing.T) {
	patterns := Patterns{"old/", "*.bak.hei", "/top.hei", "./a/b", "gen/**/x.hei"}
	for rel, want := range map[string]bool{
		"old/a.hei": true, "x/old/y/a.hei": true, "older/a.hei": false, "x/a.bak.hei": true, "top.hei": true, "x/top.hei": false,
		"a/b/c.hei": true, "x/a/b/c.hei": false, "gen/x.hei": true, "gen/1/2/x.hei": true, ".": false,
	} {
		if got := patterns.Match(rel); got != want {
			t.Errorf("Match(%q) = %v", rel, got)
		}
	}
}

func TestLegacyConfig(t *testing.T) {
	s := newSite(t, files{
		".heitml":         "# old server\r\ndbname = shop\r\ninclude = lib:layout\r\n[SHOP]\r\nInclude = \"my lib\"\r\nincludeall = yes\r\n",
		"shop/HEITML.INI": "include = own\n[c:\\inetpub\\gone]\ninclude = c:\\inetpub\\gone\\More;extra\nsecure = off\n",
		"shop/more/a.hei": "",
	})
	snap := Open(s.dir)
	s.wantNames("at the top", snap.SearchFolders(s.path("a.hei")), ".", "lib", "layout")
	s.wantNames("in shop", snap.SearchFolders(s.path("shop/a.hei")),
		"shop", "shop/own", "shop/more", "shop/extra", "shop/my lib", "lib", "layout", ".")
	if top, shop := snap.rulesFor(s.dir), snap.rulesFor(s.path("shop")); !top.secure || top.includeAll || shop.secure || !shop.includeAll {
		t.Errorf("rules at the top %+v, in shop %+v", top, shop)
	}
	s.wantNames("from a root below the file", Open(s.path("news")).SearchFolders(s.path("news/a.hei")), "news", "lib", "layout")

	snap = snap.WithBuffer(s.path(ConfigName), "")
	s.wantNames("with heitml.toml", snap.SearchFolders(s.path("shop/a.hei")), "shop", ".")
}
