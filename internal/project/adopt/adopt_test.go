package adopt

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/project"
)

type files = map[string]string

const query = "<dbquery c>select * from catch<dbrow><? c.fish></dbquery>"

func open(t *testing.T, site files) *project.Snapshot {
	t.Helper()
	root := filepath.Join(t.TempDir(), "www")
	for name, text := range site {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return project.Open(root)
}

// applied returns the heitml.toml that a plan leaves, which must be valid, and the notes.
func applied(t *testing.T, snap *project.Snapshot, plan *Plan, err error) string {
	t.Helper()
	if err == nil {
		err = plan.Apply()
	}
	if err == nil {
		err = project.Open(snap.Root()).ConfigErr()
	}
	if err != nil {
		return err.Error()
	}
	text, _ := os.ReadFile(configPath(snap))
	return string(text) + strings.Join(plan.Notes, "\n")
}

func TestInit(t *testing.T) {
	const table, rows = "create table catch (fish text);", "insert into catch values ('Eel');"
	for name, c := range map[string]struct {
		site files
		want string
	}{
		"tables, then rows": {files{"p.hei": query, "db/a-rows.sql": rows, "db/tables.sql": table}, `seeds = ["db/tables.sql", "db/a-rows.sql"]`},
		"the one with rows": {files{"p.hei": query, "a.sql": table, "b.sql": table + rows}, `seeds = ["b.sql"]`},
		"a wanted sheet":    {files{"p.hei": query, "Catch.csv": "fish\nEel", "prices.csv": "a\nb"}, `seeds = ["Catch.csv"]`},
		"a partial dump":    {files{"p.hei": query + "<dbupdate>delete from log</dbupdate>", "a.sql": table}, `seeds = ["a.sql", "draft-tables.sql"]`},
		"no query at all":   {files{"p.hei": "<include dba.hei>", "a.sql": table}, `seeds = ["a.sql"]`},
		"an SQLite file":    {files{"p.hei": query, "club.db": "SQLite format 3\x00"}, `file = "club.db"`},
		"an archive":        {files{"p.hei": query, "club.dump": "PGDMP"}, "pg_restore"},
		"a named database":  {files{"p.hei": "<dbdatabase Lake>" + query, "q.hei": query, "a.sql": table}, "[databases.lake]"},
		"MySQL's functions": {files{"p.hei": "<dbupdate>update t set d = curdate()</dbupdate>"}, `dialect = "mysql"`},
		"a library beside":  {files{"p.hei": "<include dba.hei>", "../lib/dba.hei": ""}, `include = ["../lib"]`},
		"not the editor's":  {files{"p.hei": "<include co.hei>", "control/co.hei": "", "heitml/lib/co.hei": ""}, `include = ["heitml/lib"]`},
		"no charset":        {files{"p.hei": "Gr\xfc\xdfe"}, "read as Windows-1252"},
	} {
		snap := open(t, c.site)
		plan, err := Init(t.Context(), snap)
		if got := applied(t, snap, plan, err); !strings.Contains(got, c.want) {
			t.Errorf("%s: no %s in\n%s", name, c.want, got)
		}
	}
}

func TestAdditionsKeepTheRestOfTheFile(t *testing.T) {
	site := files{
		"heitml.toml": "# mine\r\ninclude = ['a']\r\n", "a/x.hei": "", "b/y.hei": "", "c/z.hei": "",
		"p.hei": "<include x.hei><include y.hei><include z.hei>" + query,
	}
	snap := open(t, site)
	plan, err := AddInclude(snap, "y.hei")
	if got := applied(t, snap, plan, err); got != "# mine\r\ninclude = ['a', \"b\"]\r\n" {
		t.Errorf("got %q", got)
	}
	if got := applied(t, snap, plan, nil); !strings.Contains(got, "changed on disk") {
		t.Errorf("a stale plan gives %q", got)
	}
	if _, err := AddInclude(snap, "nowhere.hei"); err == nil {
		t.Error("a folder was found for a file that is not there")
	}

	for config, want := range map[string]string{
		"secure = true":                       "secure = true\n\n#",
		"[databases.club]\nseeds = 'o.sql'\n": "[databases.club]\nseeds = ['o.sql', \"draft-tables.sql\"]\n",
	} {
		snap = open(t, files{"heitml.toml": config, "o.sql": "create table other (a);", "p.hei": query})
		plan, err = AddTables(t.Context(), snap)
		if got := applied(t, snap, plan, err); !strings.HasPrefix(got, want) || strings.Count(got, `"draft-tables.sql"`) != 1 {
			t.Errorf("%q became %q", config, got)
		}
	}
}

func TestDraftFindsKeysCalledAfterTheirTable(t *testing.T) {
	snap := open(t, files{"p.hei": `<dbquery>select title, entry_id, user_id from entries</dbquery>
<dbquery>select user_id, id from users</dbquery><dbupdate>insert into log values (1, 2)</dbupdate>`})
	plan, err := Init(t.Context(), snap)
	applied(t, snap, plan, err)
	draft, _ := os.ReadFile(filepath.Join(snap.Root(), "draft-tables.sql"))
	for _, want := range []string{
		"(\n  `entry_id` integer primary key,\n  `title` text,\n  `user_id` integer\n)",
		"(\n  `id` integer primary key,\n  `user_id` integer\n)",
		"does not name them.\ncreate table `log`",
	} {
		if !strings.Contains(string(draft), want) {
			t.Errorf("no %q in\n%s", want, draft)
		}
	}
}
