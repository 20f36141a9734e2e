package library_test

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project/library"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

// The session library is tested with the sessions, in package host.

func TestIncludingPrintsNothing(t *testing.T) {
	names, err := fs.Glob(library.FS, "*")
	hosttest.Check(t, err)
	s := hosttest.New(t, host.Options{}, nil)
	for _, name := range names {
		s.Page("[<include " + name + "><include " + name + ">]").Prints("[]")
	}
}

func TestOwnCopyWins(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{"stdlay.hei": "<defenv stdpage>mine</defenv>"})
	s.Page("<include stdlay.hei><stdpage/>").Prints("mine")
}

func TestStdpage(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	s.Page(`<def body>B</def><include stdlay.hei><stdpage "A & B" bgcolor="white">text</stdpage>`).
		Shows("<title>A &amp; B</title>", `<body bgcolor="white">text</body>`, "</html>")
	s.Page(`<include stdlay.hei><stdpage>text</stdpage>`).Shows("<body>text</body>")
}

func TestPartsOfDateAndTime(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{"page.hei": `<include date.hei>` +
		`<? year()> <? year2()> <? month()> <? day()> <? hour()> <? minute()> <? sec()> <? weekday()> ` +
		`<? year$() + year2$() + month$() + day$() + hour$() + minute$() + sec$()> <? month$(19991231)> <? hour(235900000)>`})
	s.Serve(host.Request{Page: s.Path("page.hei"), Now: time.Date(2004, 2, 8, 7, 6, 5, 999e6, time.UTC)}).
		Prints("2004 4 2 8 7 6 5 6 2004040208070605 12 23")
}

func TestCalendarAgreesWithGo(t *testing.T) {
	first := time.Date(1582, 10, 15, 0, 0, 0, 0, time.UTC)
	var page, want strings.Builder
	for days := 0; days <= 3074323; days += 1 + days/200 {
		d := first.AddDate(0, 0, days)
		isLeap := time.Date(d.Year(), 12, 31, 0, 0, 0, 0, time.UTC).YearDay() == 366
		fmt.Fprintf(&page, "<? daynum(%s)> <? weekdaym(%s)> <? leap(%d)>;", d.Format("20060102"), d.Format("2006, 1, 2"), d.Year())
		fmt.Fprintf(&want, "%d %d %t;", days, (d.Weekday()+6)%7, isLeap)
	}
	hosttest.New(t, host.Options{}, nil).Page("<include date.hei>" + page.String()).Prints(want.String())
}

func TestInvalidDates(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	s.Page("<include date.hei><? daynum(99991231)> <? daynum(20000229)> <? isdecl(gl.errno)>").Prints("3074323 152443 false")
	for _, date := range []string{"15821014", "19000229", "20010431", "20011301", "20010100", "100000101", "-1"} {
		s.Page("<include date.hei><? daynum(" + date + ")> <? weekday(" + date + ")> <? isstring(gl.errno)>").Prints("-1 -1 true")
	}
}
