package sqltext

import (
	"strings"
	"testing"
)

const seed = `
-- the shop's tables; none is big
CREATE TABLE IF NOT EXISTS main.plant (
  id integer primary key, "Name" varchar(40) not null, price double precision default 1,
  key varchar(9), old text, KEY by_name (name), constraint c check (price > 0));
insert into plant values (1, 'it''s; create table no(x)', 2);
create table bed (id int, plant int references plant(id), [row] int);
/* create table gone (x int); */
create table scratch (x int); drop table scratch;
alter table plant add column stock int, drop column old;
alter table bed rename column plant to plant_id;
create view cheap as select id, price as cost from plant where price < 5;
`

var queries = map[string]string{
	"select a, B from t": "a B",
	"SELECT DISTINCT t.a, count(*) AS n, max(b) top FROM t":                   "a n top",
	"select count(*), a+b, 1, case when a then b end, c":                      "c",
	"select a+b total, 'x' as \"the name\", ? extra":                          "total the name extra",
	"select top 5 a from t":                                                   "a",
	"select * from plant":                                                     "id:integer Name:varchar(40) price:double precision key:varchar(9) stock:int",
	"select b.*, p.name from plant p left join bed as b on b.plant_id = p.id": "id:int plant_id:int row:int name:varchar(40)",
	"select * from bed, cheap where x":                                        "id:int plant_id:int row:int cost:double precision",
	"select * from (select stock left_over from plant) s":                     "left_over:int",
	"with few as (select id from bed) select * from few":                      "id:int",
	"select a from t union select b from u":                                   "a",
	"select (select x from u) as y, z from t":                                 "y z",
	"select * from scratch, gone, no":                                         "",
	"select ?, a, from":                                                       "a",
	"delete from plant":                                                       "",
}

func TestResult(t *testing.T) {
	schema := Schema{}
	schema.Apply(ReadScript("seed.sql", seed))
	for query, want := range queries {
		var got []string
		for _, column := range schema.Result("page", query) {
			got = append(got, strings.TrimSuffix(column.Name+":"+column.Type, ":"))
			first := column.Places[0]
			if text := map[string]string{"page": query, "seed.sql": seed}[first.File]; text[first.Start:first.End] != column.Name {
				t.Errorf("%s: %s is placed at %q", query, column.Name, text[first.Start:first.End])
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s\n got %q\nwant %q", query, strings.Join(got, " "), want)
		}
	}
}

func TestEveryPrefixIsRead(t *testing.T) {
	for query := range queries {
		for end := range max(len(seed), len(query)) + 1 {
			schema, text := Schema{}, query[:min(end, len(query))]
			schema.Apply(ReadScript("seed.sql", seed[:end]))
			for _, column := range schema.Result("page", text) {
				if first := column.Places[0]; first.File == "page" && first.End > len(text) {
					t.Fatalf("%q: %+v lies outside the query", text, column)
				}
			}
		}
	}
}
