package host_test

import (
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

func TestTextOfSQLiteIsReadInTheSitesEncoding(t *testing.T) {
	const page = `<dbquery q>select cast(x'a3f364bc' as text) as old, 'Łódź' as new, x'a3f3' as data
		<dbrow><? q.old html> <? q.new html> <? q.data "Q"></dbquery>`
	for config, want := range map[string]string{"": "£ód¼ Łódź  X'a3f3'", "encoding = 'iso-8859-2'": "Łódź Łódź  X'a3f3'"} {
		hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": config}).Page(page).Prints(want)
	}
}

func TestCarriageReturnEndsAComment(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{})
	s.Page("<dbupdate>-- first\rcreate table t as select 'a\r--b' as v</dbupdate>" +
		"<dbquery q>select hex(v) as v from t -- one\runion all select 2<dbrow><? q.v> </dbquery>").Prints("610D2D2D62 2")
}
