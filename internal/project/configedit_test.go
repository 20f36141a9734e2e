package project

import (
	"strings"
	"testing"
)

func TestAddToList(t *testing.T) {
	for _, c := range []struct{ key, text, want string }{
		{"include", "", "include = [\"new\"]\n"},
		{"include", "[rules]\r\n", "include = [\"new\"]\r\n[rules]\r\n"},
		{"include", "include = [] # none", "include = [\"new\"] # none"},
		{"include", "include = 'a'\n", "include = ['a', \"new\"]\n"},
		{"include", "include = [\n  \"a\", # why\n]\n", "include = [\n  \"a\", \"new\", # why\n]\n"},
		{"databases.m.seeds", "[databases.m] # x\ndriver = 'sqlite'", "[databases.m] # x\nseeds = [\"new\"]\ndriver = 'sqlite'"},
		{"databases.m.seeds", "[databases.m]", "[databases.m]\nseeds = [\"new\"]\n"},
		{"databases.m.seeds", "[databases]\nm.seeds = ['a']", "[databases]\nm.seeds = ['a', \"new\"]"},
		{"databases.my shop.seeds", "secure = true", "secure = true\n\n[databases.'my shop']\nseeds = [\"new\"]\n"},
		{"databases.m.seeds", "databases = { m = { seeds = ['a'] } }", `add "new" to databases.m.seeds in heitml.toml by hand`},
	} {
		got, err := AddToList(c.text, strings.Split(c.key, "."), "new")
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q became %q, want %q", c.text, got, c.want)
		}
	}
}
