package host_test

import (
	"os"
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func TestPartialRunNamesWhatItLacks(t *testing.T) {
	const query = `<dbquery q>select * from fish<dbempty>none</dbquery>`
	for name, c := range map[string]struct {
		config, page string
		want         host.Lack
	}{
		"include":         {"", `<include gone.hei>none`, host.Lack{Kind: host.LacksInclude, Name: "gone.hei"}},
		"dynamic include": {"", `<include>gone.hei</include>none`, host.Lack{Kind: host.LacksInclude, Name: "gone.hei"}},
		"table":           {"", query, host.Lack{Kind: host.LacksTable, Name: "fish"}},
		"MySQL's table":   {"[databases.main]\ndialect = 'mysql'", query, host.Lack{Kind: host.LacksTable, Name: "fish"}},
		"Postgres' table": {"[databases.main]\ndialect = 'postgres'", query, host.Lack{Kind: host.LacksTable, Name: "fish"}},
		"other database":  {"[databases.main]", `<dbdatabase club>` + query, host.Lack{Kind: host.LacksDatabase, Name: "club"}},
		"file":            {"[databases.main]\nfile = 'gone.db'", query, host.Lack{Kind: host.LacksDatabase, Name: "main"}},
		"seed":            {"[databases.main]\nseeds = ['gone.sql']", query, host.Lack{Kind: host.LacksDatabase, Name: "main"}},
		"address":         {"[databases.main]\ndriver = 'mysql'\ndsn-env = 'HEITML_NOT_SET'", query, host.Lack{Kind: host.LacksDatabase, Name: "main"}},
	} {
		t.Run(name, func(t *testing.T) {
			page := `<writefile "out.txt">x</writefile>` + c.page
			s := hosttest.New(t, host.Options{Allow: host.Allow{WriteFile: true}}, hosttest.Files{"heitml.toml": c.config, "page.hei": page})
			lacks := s.Serve(host.Request{Page: s.Path("page.hei"), Partial: true}).Prints("none").Lacks
			if len(lacks) == 0 || lacks[0].Kind != c.want.Kind || lacks[0].Name != c.want.Name {
				t.Errorf("got %+v, want %+v", lacks, c.want)
			}
			if _, err := os.Stat(s.Path("out.txt")); err == nil {
				t.Error("the partial run wrote a file")
			}
			if strict := s.Get("page.hei"); strict.Err == nil || len(strict.Lacks) != 1 {
				t.Errorf("strictly: %v, %+v", strict.Err, strict.Lacks)
			}
		})
	}
}

func TestMistakeInSQLIsNoLack(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{
		"heitml.toml": "[databases.main]\nseeds = ['seed.sql']", "seed.sql": "insert into fish values (1);",
		"page.hei": `<dbquery q>select 1<dbrow></dbquery>`,
	})
	if lacks := s.Serve(host.Request{Page: s.Path("page.hei"), Partial: true}).Fails("seed.sql").Lacks; len(lacks) > 0 {
		t.Errorf("lacks: %+v", lacks)
	}
}
