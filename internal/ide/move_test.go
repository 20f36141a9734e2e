package ide_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

type texts = map[string]string

func TestMovesMendLinksAndSettings(t *testing.T) {
	for _, test := range []struct {
		name, from, to string
		site, changed  texts
	}{
		{
			"a page", "old.hei", "shop/new page.hei",
			texts{
				"old.hei":   `<a href="a.hei#top"><img src=pics/gone.gif><a href="/a.hei"><a href="../x.hei"><a href="mailto:old.hei"><a href="old.hei">`,
				"a.hei":     `<A HREF=OLD.HEI?n=<? 1>><form action='/old.hei/more'><a href="./old.hei"><a href="http://x.org/old.hei"> old.hei`,
				"b/b.html":  `<frame src="../old.hei">`,
				"calls.hei": `<def go href></def><go "old.hei"><go href="old.hei?id=" + 1><? "old.hei">`,
			},
			texts{
				"old.hei":   `<a href="../a.hei#top"><img src=../pics/gone.gif><a href="/a.hei"><a href="../x.hei"><a href="mailto:old.hei"><a href="new%20page.hei">`,
				"a.hei":     `<A HREF=shop/new%20page.hei?n=<? 1>><form action='/shop/new%20page.hei/more'><a href="./shop/new%20page.hei"><a href="http://x.org/old.hei"> old.hei`,
				"b/b.html":  `<frame src="../shop/new%20page.hei">`,
				"calls.hei": `<def go href></def><go "shop/new%20page.hei"><go href="shop/new%20page.hei?id=" + 1><? "old.hei">`,
			},
		},
		{
			"a folder", "pics", "art/bilder",
			texts{"pics/grün.gif": "", "pics/index.hei": `<img src="grün.gif"><a href="../">`, "index.hei": `<img src="pics/grün.gif"><img src="pics/<? 1>.gif"><a href=pics><a href="/pics/">`},
			texts{"pics/index.hei": `<img src="grün.gif"><a href="../../">`, "index.hei": `<img src="art/bilder/grün.gif"><img src="art/bilder/<? 1>.gif"><a href=art/bilder><a href="/art/bilder/">`},
		},
		{
			"an index page", "shop/index.hei", "shop/list.hei",
			texts{"shop/index.hei": "", "a.hei": `<a href="shop/">`},
			texts{"a.hei": `<a href="shop/list.hei">`},
		},
		{
			"a fragment links from its pages", "nav.hei", "parts/nav.hei",
			texts{"nav.hei": `<a href="a.hei">`, "a.hei": "<include nav.hei>"},
			texts{"a.hei": "<include parts/nav.hei>"},
		},
		{
			"the pages of a fragment part", "b.hei", "sub/b.hei",
			texts{"nav.hei": `<a href="a.hei"><a href="b.hei">`, "a.hei": "<include nav.hei>", "b.hei": "<include nav.hei>"},
			texts{"nav.hei": `<a href="/a.hei"><a href="/sub/b.hei">`},
		},
		{
			"a base element", "a.hei", "sub/a.hei",
			texts{"a.hei": `<base href="/"><a href="b.hei">`, "b.hei": ""},
			texts{},
		},
		{
			"an include folder", "lib", "shared/inc",
			texts{"heitml.toml": "include = ['Lib/', \"other\"] # lib\nignore = [\"/lib/old/*.hei\", \"*.bak\"]\n", "lib/l.hei": "", "a.hei": "<include l.hei><include lib/l.hei>"},
			texts{"heitml.toml": "include = ['shared/inc/', \"other\"] # lib\nignore = [\"/shared/inc/old/*.hei\", \"*.bak\"]\n", "a.hei": "<include l.hei><include l.hei>"},
		},
		{
			"seeds and fields", "d", "e",
			texts{"heitml.toml": "databases.m = { seeds = \"d/s.sql\", file = \"d/x.db\" }\n[preview.fields]\n\"d/a.hei\" = \"d=1\"\n", "d/s.sql": "", "d/a.hei": ""},
			texts{"heitml.toml": "databases.m = { seeds = \"e/s.sql\", file = \"e/x.db\" }\n[preview.fields]\n\"e/a.hei\" = \"d=1\"\n"},
		},
		{
			"fields under a heading", "a.hei", "b/c.hei",
			texts{"heitml.toml": "[preview.fields.\"a.hei\"]\r\nid = 1\r\n[preview.fields.'a.hei'.user]\r\nid = 2\r\n", "a.hei": ""},
			texts{"heitml.toml": "[preview.fields.\"b/c.hei\"]\r\nid = 1\r\n[preview.fields.'b/c.hei'.user]\r\nid = 2\r\n"},
		},
		{
			"a page moves up", "sub/a.hei", "a.hei",
			texts{"sub/a.hei": `<a href="../b.hei"><a href="../"><img src="../pics/<? 1>.gif">`, "b.hei": ""},
			texts{"sub/a.hei": `<a href="b.hei"><a href="./"><img src="pics/<? 1>.gif">`},
		},
		{
			"references in an address", "grün", "a&b",
			texts{"grün/süß.gif": "", "a.hei": `<img src="gr&uuml;n/s&uuml;&szlig;.gif"><img src="bl&auml;ulich.gif">`},
			texts{"a.hei": `<img src="a%26b/s&uuml;&szlig;.gif"><img src="bl&auml;ulich.gif">`},
		},
		{
			"a refresh and a session's start", "a.hei", "b.hei",
			texts{
				"a.hei":  `<include ses.hei><session start="a.hei"></session><def list start></def><list start="a.hei">`,
				"c.html": `<META HTTP-EQUIV=Refresh CONTENT="0; URL=a.hei?n=1"><meta http-equiv="refresh" content="5;url='a.hei'"><meta name=x content="0; url=a.hei">`,
			},
			texts{
				"a.hei":  `<include ses.hei><session start="b.hei"></session><def list start></def><list start="a.hei">`,
				"c.html": `<META HTTP-EQUIV=Refresh CONTENT="0; URL=b.hei?n=1"><meta http-equiv="refresh" content="5;url='b.hei'"><meta name=x content="0; url=a.hei">`,
			},
		},
		{
			"the folder of a computed include", "topics", "help/texts",
			texts{"topics/a.hei": "", "topics/old/b.htm": "", "other/a.hei": "", "p.hei": `<include> Topics/t<? ff.t>.hei</include><include>other/<? ff.t></include>`},
			texts{"p.hei": `<include> help/texts/t<? ff.t>.hei</include><include>other/<? ff.t></include>`},
		},
		{
			"one file of a computed include", "topics/a.hei", "help/a.hei",
			texts{"topics/a.hei": "", "topics/b.hei": "", "p.hei": `<include>topics/<? ff.t>.hei</include>`},
			texts{},
		},
		{
			"a whole site", ".", "../moved",
			texts{"heitml.toml": `include = ["lib"]`, "lib/l.hei": "", "a.hei": `<include l.hei><a href="a.hei"><a href="/">`},
			texts{},
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			snap := project.Open(source.Canonical(t.TempDir()))
			lsptest.WriteFiles(t, snap.Root(), test.site)
			edits, err := ide.RenameFiles(t.Context(), snap, []ide.Move{{From: pathOf(snap, test.from), To: pathOf(snap, test.to)}})
			if err != nil {
				t.Fatal(err)
			}
			changed := texts{}
			for _, file := range edits {
				name, _ := snap.Rel(file.File)
				changed[name] = textOf(t, apply(snap, file), file.File)
			}
			if diff := cmp.Diff(test.changed, changed); diff != "" {
				t.Errorf("changed files (-want +got):\n%s", diff)
			}
		})
	}
}
