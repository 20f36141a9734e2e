package sheet

import (
	"fmt"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
)

func TestEncodingOfASheet(t *testing.T) {
	for _, c := range []struct{ site, saved, cell, tail, want, notice string }{
		{site: "iso-8859-2", saved: "windows-1250", cell: "Śledź", want: "Śledź", notice: "read as Windows-1250"},
		{site: "iso-8859-15", saved: "windows-1252", cell: "5 €", want: "5 €", notice: "read as Windows-1252"},
		{site: "euc-jp", saved: "shift_jis", cell: "表示", want: "表示", notice: "read as Shift_JIS"},
		{site: "koi8-r", saved: "windows-1251", cell: "Щука", want: "ыСЙЮ", notice: `on line 2; if that should be "Щука"`},
		{site: "iso-8859-2", saved: "iso-8859-2", cell: "Żółw", want: "Żółw"},
		{site: "koi8-r", saved: "utf-8", cell: "Щука", want: "Щука"},
		{site: "latin1", saved: "latin1", cell: "Äsche", want: "Äsche"},
		{site: "latin1", saved: "utf-8", cell: "Süßöl", tail: "2;\xc4sche\r\n", want: "SÃ¼ÃŸÃ¶l", notice: `"\xc4sche" on line 3`},
	} {
		site, _ := source.LookupEncoding(c.site)
		saved, _ := source.LookupEncoding(c.saved)
		data, _ := source.Encode("n;fish\r\n1;"+c.cell+"\r\n", saved)
		table, err := Read("t.csv", opener(string(data)+c.tail), func() source.Encoding { return site })
		if err != nil {
			t.Fatal(err)
		}
		var cells []string
		for row, err := range table.Rows() {
			if err != nil {
				t.Fatal(err)
			}
			cells = append(cells, fmt.Sprint(row.Values[1]))
		}
		notices := strings.Join(table.Notices, "\n")
		if cells[0] != c.want || !strings.Contains(notices, c.notice) || c.notice == "" && notices != "" {
			t.Errorf("%+v gives %q, %s", c, cells, notices)
		}
	}
}
