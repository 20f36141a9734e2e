//go:build e2e && linux

package databases

import (
	"fmt"
	"net/url"
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

const (
	allTowns = `<dbquery q>select name from town order by id<dbrow><? q.name html> </dbquery>`
	findTown = `<dbquery q>select id from town where name = <? ff.name "Q"><dbrow><? q.id></dbquery>`
)

// withOwnDSN opens a site whose DSN is the user's. settings are the top of its heitml.toml.
func (k *serverKind) withOwnDSN(t *testing.T, opts host.Options, settings, dsn string) *hosttest.Site {
	t.Setenv("HEITML_DSN", dsn)
	config := fmt.Sprintf("%s\n[databases.main]\ndriver = %q\ndsn-env = 'HEITML_DSN'", settings, k.driver)
	return hosttest.New(t, opts, hosttest.Files{"heitml.toml": config})
}

func (k *serverKind) testPostgresText(t *testing.T) {
	k.must(t, "create database bytes owner site template template0 encoding 'SQL_ASCII'")
	k.withOwnDSN(t, hosttest.Writable, "", k.dsn("site", password, "bytes")).
		Page(`<dbupdate>create table town (id int, name text); insert into town values (1, E'K\366ln'), (2, E'\243\363d\274'), (3, 'Malmö')</dbupdate>`).Succeeds()
	for _, user := range []string{"site", "boss"} {
		dsn := k.dsn(user, password, "bytes")
		k.withOwnDSN(t, host.Options{}, "", dsn).Page(allTowns).Prints("Köln £ód¼ Malmö")
		for _, s := range []struct{ settings, dsn string }{{"encoding = 'iso-8859-2'", dsn}, {"", dsn + "?client_encoding=latin2"}} {
			site := k.withOwnDSN(t, host.Options{}, s.settings, s.dsn)
			site.Page(allTowns).Prints("Köln Łódź Malmö")
			site.Page(findTown, "name="+url.QueryEscape("Łódź")).Prints("2")
			site.Page(findTown, "name="+url.QueryEscape("東京")).Fails("encoding")
		}
	}
	k.withOwnDSN(t, host.Options{}, "", k.dsn("site", password, k.seeded(t))+"?client_encoding=latin1").
		Page(`<dbquery q>select 'Łódź' as name<dbrow><? q.name html></dbquery>`).Prints("Łódź")
}

func (k *serverKind) testMySQLText(t *testing.T) {
	dsn := k.dsn("site", password, k.empty(t))
	// The second row is UTF-8 that a site has stored through a Latin-1 connection.
	k.withOwnDSN(t, hosttest.Writable, "", dsn).Page(`<dbupdate>create table town (id int, name text) charset latin1</dbupdate>
		<dbupdate>insert into town values (1, 'Köln'), (2, _latin1 X'4d616c6dc3b6')</dbupdate>`).Succeeds()
	k.withOwnDSN(t, host.Options{}, "", dsn).Page(allTowns).Prints("Köln MalmÃ¶")
	site := k.withOwnDSN(t, host.Options{}, "", dsn+"?charset=latin1")
	site.Page(allTowns).Prints("Köln Malmö")
	site.Page(findTown, "name="+url.QueryEscape("Köln")).Prints("1")
}

func (k *serverKind) testSelectOptions(t *testing.T) {
	s := open(t, host.Options{}, k.keys("site", password, k.seeded(t)))
	for _, sql := range []string{
		"select SQL_CALC_FOUND_ROWS id from plant order by id limit 1",
		"select distinct sql_no_cache high_priority sql_buffer_result min(id) as id from plant",
		"select /*!40001 SQL_CACHE */ 1 as id",
		"select 1 as id; -- the first",
		"select 1 as id ;; # one\n/* two */",
		"select 2 -- less\r - 1 as id",
	} {
		s.Page(`<dbquery q><? ff.sql html><dbrow><? q.id></dbquery>`, "sql="+url.QueryEscape(sql)).Prints("1")
	}
	s.Page(`<dbquery q>select sql_calc_found_rows id from plant limit 1<dbrow></dbquery>
		<dbquery q>select found_rows() as n<dbrow><? q.n></dbquery>`).Prints("3")
}
