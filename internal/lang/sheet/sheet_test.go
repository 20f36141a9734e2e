package sheet

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func opener(text string) Opener {
	return func() (io.ReadCloser, error) { return io.NopCloser(iotest.OneByteReader(strings.NewReader(text))), nil }
}

// describe gives the columns, the rows and the notices, or the error.
func describe(text string) string {
	table, err := Survey("t", opener(text))
	if err != nil {
		return err.Error()
	}
	var columns []string
	for _, c := range table.Columns {
		typeName := []string{"text", "int", fmt.Sprint("dec", c.Scale), "bool", "date", "time"}[c.Type]
		if c.IsKey {
			typeName = "key"
		}
		columns = append(columns, c.Name+":"+typeName)
	}
	parts := []string{strings.Join(columns, " ")}
	for row, err := range table.Rows() {
		if err != nil {
			return err.Error()
		}
		parts = append(parts, fmt.Sprint(row.Values))
	}
	return strings.Join(append(parts, table.Notices...), " ")
}

func TestOneTableInManyForms(t *testing.T) {
	const want = "id:key fish:text kg:dec2 caught:date [1 Pike, young 1204.50 2001-03-09] [2 Eel 0.75 2001-11-24]"
	for _, text := range []string{
		"id,fish,kg,caught\n1,\"Pike, young\",1204.50,2001-03-09\n2,Eel,0.75,2001-11-24",
		"id;fish;kg;caught\r\n1;Pike, young;1.204,50;09.03.2001\r\n\r\n;;;\r\n2;Eel;0,75;24.11.2001\r\n\x1a",
		"id\tfish\tkg\tcaught\r1\tPike, young\t1,204.50\t3/9/2001\r2\tEel\t0.75\t11/24/2001\r",
		"sep=|\n id |fish|kg|caught||\n1|Pike, young|1 204,50|09/03/2001||\n2|Eel| 0,75 |24/11/2001||\n",
		"\"id\";\"fish\";\"kg\";\"caught\"\n\"1\";\"Pike, young\";\"1'204.50\";\"9 Mar 2001\"\n\"2\";\"Eel\";\"0.75\";\"24-Nov-2001\"\n",
	} {
		if got := describe(text); got != want {
			t.Errorf("%q gives\n%s", text, got)
		}
	}
}

func TestCells(t *testing.T) {
	for text, want := range map[string]string{
		"zip,tel\n01067,+49351\n80331,+4989":        "zip:text tel:text [01067 +49351] [80331 +4989]",
		"id,n\n1,\n1,NULL\n2,-3":                    "id:int n:int [1 <nil>] [1 <nil>] [2 -3]",
		"a,b\nx\n,y":                                "a:text b:text [x ] [ y]",
		"a;b\nWAHR;1.1.2002 8:05\nfalse;2.1.2002":   "a:bool b:time [true 2002-01-01 08:05:00] [false 2002-01-02]",
		"a,b\n5\" disk,\"two\nlines\"":              "a:text b:text [5\" disk two\nlines]",
		"name\nMeier, Jo\nLund\nOtt":                "name:text [Meier, Jo] [Lund] [Ott]",
		"a,,c\n1,2,3":                               "a:int column2:int c:int [1 2 3]",
		"a,b\n":                                     "a:text b:text",
		"a,b\n1.250,\"1,250\"":                      "a:dec3 b:int [1.250 1250]",
		"a;b\n1.250;2,5":                            "a:int b:dec1 [1250 2.5]",
		"a,b\n1/2/2003,30/1/2003":                   "a:date b:date [2003-02-01 2003-01-30]",
		"Catches, 2001;;\n\na;b;c\n1;2;3\n4;5;6":    "a:int b:int c:int [1 2 3] [4 5 6] line 1 is taken for a title, and passed over",
		"a,b\nx,1/2/2003":                           `a:text b:text [x 1/2/2003] the column "b" stays text, as 1/2/2003 on line 2 may mean 2003-02-01 or 2003-01-02`,
		"a;b\nx;1.250":                              `a:text b:text [x 1.250] the column "b" stays text, as 1.250 on line 2 may mean 1.250 or 1250`,
		"":                                          "line 1: the file is empty",
		"1,Pike\n2,Eel":                             "line 1: this line starts with the number 1",
		"a,A\n1,2":                                  `line 1: two columns are called "A"`,
		"a,b\r1,2\r3,4,5":                           "line 3: 3 cells, but the header names 2 columns",
		"a,b\n1,2\n3,\"open\n4,5\n":                 "line 3: a quoted cell does not end",
		"a,b\n1,5\" disk\n3,\"open\n4,5\n6,\"x\"\n": "line 3: a quoted cell does not end",
	} {
		got := describe(text)
		if withoutAdvice, _, _ := strings.Cut(got, "; "); withoutAdvice != want && (!strings.HasPrefix(want, "line") || !strings.HasPrefix(got, want)) {
			t.Errorf("%q gives\n%s\nwant\n%s", text, got, want)
		}
	}
}

func TestTableName(t *testing.T) {
	for file, want := range map[string]string{"db/Catch.CSV": "Catch", "a.tsv.gz": "a", "a.sql": "", "csv": ""} {
		if got, ok := TableName(file); got != want || ok != (want != "") {
			t.Errorf("%s: %q, %v", file, got, ok)
		}
	}
}

// Whatever the survey accepts can be read.
func FuzzSurvey(f *testing.F) {
	f.Add("id;fish;kg\r\n1;\"Pike; young\";1.204,50\r\n")
	f.Add("Title\n\na,b\n5\" disk,1/2/2003\n")
	f.Fuzz(func(t *testing.T, text string) {
		table, err := Survey("t", opener(text))
		if err != nil {
			return
		}
		for _, err := range table.Rows() {
			if err != nil {
				t.Fatal(err)
			}
		}
	})
}
