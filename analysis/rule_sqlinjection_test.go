package analysis

import "testing"

func TestNoSQLFixWhereQuotingWouldNotMend(t *testing.T) {
	for _, sql := range []string{
		`a = '<? ff.a>-<? ff.b>'`,
		`a = '<? ff.a; ? 1>'`,
		`a = '<if true><? ff.a></if>'`,
		`<def open>a = '</def><open>it''s <? ff.a>'`,
		`a = X'<? ff.a>'`,
		`a = '\n<? ff.a>'`,
		`a = 'it\'s <? ff.a>'`,
		`a = '<? ff.a>`,
		`order by "<? ff.a>"`,
		"order by `<? ff.a>`",
		`-- '<? ff.a>'`,
		`<? "a = '" + ff.a + "'">`,
		`<assign v><? ff.a "Q"></assign>a = '%<? v>'`,
	} {
		findings := pageOf("<dbupdate>"+sql+"</dbupdate>").check(t, Options{})
		if len(findings) == 0 {
			t.Errorf("%s: no finding", sql)
		}
		for _, f := range findings {
			if f.Rule != "sql-injection" || len(f.Fixes) > 0 {
				t.Errorf("%s: %s, with the fixes %+v", sql, f.Message, f.Fixes)
			}
		}
	}
}
