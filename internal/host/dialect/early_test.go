package dialect_test

import "testing"

func TestEarlyMySQLShowsTimestampsAsDigits(t *testing.T) {
	const rows = `CREATE TABLE t (a timestamp, b timestamp(12), c timestamp(10), d timestamp(8), e timestamp(5), f timestamp(4), g timestamp(2), plain datetime);
INSERT INTO t VALUES (20010203040506,010203040506,0102030405,20010203,010203,0102,01,'2001-02-03 04:05:06');
`
	s := site(t, "", "# MySQL dump 8.16\n# Server version\t3.23.58\n"+rows)
	for sql, want := range map[string]string{
		"select concat_ws('/', a, b, c, d, e, f, g, plain) from t":  "20010203040506/010203040506/0102030405/20010203/010203/0102/01/2001-02-03 04:05:06",
		"select substring(a, 5, 2) from t where a like '200102%'":   "02",
		"select max(a) from t where a > '2001-02-03' and a = plain": "20010203040506",
		"select ifnull(a, b + 0) + 0 = 20010203040506 from t":       "1",
		"select a from t union select a from t":                     "20010203040506",
		"select d + 0 from t":                                       "20010203",
		"select date_format(c, '%d.%m.%Y %H:%i') from t":            "03.02.2001 04:05",
		"select date_add(a, interval 1 day) from t":                 "2001-02-04 04:05:06",
		"select concat(password('mypass'), password('my pass'))":    "6f8c114b58f2ce9e6f8c114b58f2ce9e",
	} {
		s.Page(printing(sql)).Prints(want)
	}
	s.Page("<dbupdate>alter table t add n int</dbupdate><dbupdate>update t set d = '2002-03-04'</dbupdate>" +
		printing("select concat(d, '/', length(a)) from t")).Prints("20020304/14")

	const later = "CREATE TABLE t (a timestamp NOT NULL default CURRENT_TIMESTAMP) TYPE=MyISAM;\nINSERT INTO t VALUES ('2006-02-03 04:05:06');"
	site(t, "", later).Page(printing("select a from t")).Prints("2006-02-03 04:05:06")
	site(t, "dialect = 'mysql'", "").Page(printing("select old_password('mypass')")).Prints("6f8c114b58f2ce9e")
}

func TestEarlyPostgresIsKnownByItsStart(t *testing.T) {
	const rows = `CREATE TABLE "t" ("n" int4, "note" text, "seen" datetime);
COPY "t" FROM stdin;
0	\N	Wed Mar 01 12:00:00 2000 MSK
\.
`
	const isNull, isEmpty = "select count(*) from t where note = null", "select count(*) from t where n = ''"
	first := site(t, "", "\\connect - postgres\n"+rows)
	first.Page(printing(isNull) + printing(isEmpty)).Prints("1 1")
	first.Page(printing("select count(*) from t where seen = '2000-03-01 09:00+00'")).Prints("1")

	second := site(t, "", "--\n-- Selected TOC Entries:\n--\n\\connect - postgres\n"+rows)
	second.Page(printing(isNull) + printing(isEmpty)).Prints("0 1")

	site(t, "", "--\n-- PostgreSQL database dump\n--\n\\connect - postgres\n"+rows).Page(printing(isEmpty)).Fails("invalid input")
}
