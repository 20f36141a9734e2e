package sqltext

import (
	"fmt"
	"strings"
	"testing"
)

func TestUsage(t *testing.T) {
	for text, want := range map[string]string{
		"select * from catch where year = 2001 and not lost order by weight desc limit 5":                 "catch(year:1 lost weight angler)",
		"select count(*) as n, sum(kg) total from catch group by lake having n > 1 order by total":        "catch(kg:2 lake)",
		"select c.kg, name from catch c left join member as m on m.id = c.who; select name from member":   "catch(who kg) member(id name)",
		"select a from t where b in (select c from u where u.d = t.e) union all select f from v":          "t(a b e) u(c d) v(f)",
		"select x from (select y as x from t) s":                                                          "t(y)",
		"insert into `my t` (a, b, c) values (?, 2.5, now())":                                             "my t(a b:2 c)",
		"insert into t values (1, 2, 3); insert into t set a = 'x'":                                       "t/3(a)",
		"update t set hits = hits + 1 where day < now() - interval 2 month and extract(year from at) = ?": "t(hits:1 day at)",
		"delete from t where cast(a as char) like ?; create table u (a int); select a from u":             "t(a)",
		"select a from news_? where b = 1; select 1 from dual; select c from ?":                           "",
	} {
		var usage Usage
		usage.Add(MySQL, text, []UsedColumn{{Name: "angler"}})
		var tables []string
		for _, table := range usage.Tables() {
			var columns []string
			for _, column := range table.Columns {
				columns = append(columns, strings.TrimSuffix(fmt.Sprintf("%s:%d", column.Name, column.Holds), ":0"))
			}
			name := strings.TrimSuffix(fmt.Sprintf("%s/%d", table.Name, table.Width), "/0")
			tables = append(tables, name+"("+strings.Join(columns, " ")+")")
		}
		if got := strings.Join(tables, " "); got != want {
			t.Errorf("%s\ngives %s\nwant  %s", text, got, want)
		}
	}
}
