package host_test

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

// inSession is a page that runs body in a session and then prints "|" and its URL parameters.
func inSession(arguments, body string) string {
	return `<include ses.hei><session ` + arguments + `>` + body + `|<sessionUrl></session>`
}

const counter = `<sessionCreate><let se.n = 0>new </sessionCreate><let se.n = se.n + 1; ? se.n>`

// expect checks what a page of inSession prints, and returns its URL parameters.
func expect(t *testing.T, answer hosttest.Answer, want string) (query string) {
	t.Helper()
	got, query, _ := strings.Cut(answer.Succeeds().Output, "|")
	if got != want {
		t.Errorf("the page prints %q, want %q", got, want)
	}
	return query
}

func TestSessionsAreKeptApart(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	page := inSession(`mode="create"`, counter)
	first := expect(t, s.Page(page), "new 1")
	second := expect(t, s.Page(page), "new 1")
	if first == second || !regexp.MustCompile(`^_session=[A-Z2-7]{26}&_step=2$`).MatchString(first) {
		t.Errorf("two sessions have the parameters %q and %q", first, second)
	}
	expect(t, s.Page(page, expect(t, s.Page(page, first), "2")), "3")
	expect(t, s.Page(page, second), "2")
	if query := expect(t, s.Page(page, "_session=CHOSEN"), "new 1"); strings.Contains(query, "CHOSEN") {
		t.Error("a visitor can choose the id")
	}
	expect(t, s.Page(page, "_session.x=1&_step.=2"), "new 1")
	s.Reset()
	expect(t, s.Page(page, first), "new 1")
}

func TestInnerPagesNeedASession(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	inner := inSession(`start="/begin.hei?a=1&b=2" appkey="shop"`, "secret")
	refused := func(query string) {
		t.Helper()
		if out := s.Page(inner, query).Shows(`href="/begin.hei?a=1&amp;b=2"`).Output; strings.Contains(out, "secret") {
			t.Errorf("%q opens the inner page", query)
		}
	}
	shop := expect(t, s.Page(inSession(`mode="create" appkey="shop"`, "")), "")
	forum := expect(t, s.Page(inSession(`mode="create" appkey="forum"`, counter)), "new 1")
	expect(t, s.Page(inner, shop), "secret")
	refused("")
	refused("_session=unknown")
	refused(forum)
	expect(t, s.Page(inSession(`mode="create" appkey="shop"`, counter), forum), "new 1")
	expect(t, s.Page(inSession(`appkey="forum"`, counter), forum), "2")
	s.Page(inSession(`mode="accept"`, "open<sessionHidden>")).Prints("open|")
}

func TestStepsCountTheBackKey(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	page := inSession(`mode="create"`, `<? se.step> after <? se.laststep>`)
	second := expect(t, s.Page(page), "1 after 0")
	third := expect(t, s.Page(page, second), "2 after 1")
	expect(t, s.Page(page, expect(t, s.Page(page, third), "3 after 2")), "4 after 3")
	expect(t, s.Page(page, second), "2 after 4")
	expect(t, s.Page(page, second, "_step=many"), "3 after 2")
}

func TestEachPageHasItsOwnPageObject(t *testing.T) {
	page := inSession(`mode="create"`, `<let page.n = default(page.n, 0) + 1; ? page.n>`)
	s := hosttest.New(t, host.Options{}, hosttest.Files{"a.hei": page, "sub/a.hei": page})
	query := expect(t, s.Get("a.hei"), "1")
	expect(t, s.Get("sub/a.hei?"+query), "1")
	expect(t, s.Get("a.hei?"+query), "2")
}

func TestObjectsSurviveInASession(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	const class = `<def basket; inherit Object; def add; this.n = this.n + 1; return this.n; /def; this.n = 0; return this; /def>`
	query := expect(t, s.Page(class+inSession(`mode="create"`, `<let se.a = basket(); se.b = se.a; se.a.self = se.a>`)), "")
	expect(t, s.Page(class+inSession("", `<? se.a.add()><? se.b.self.add()>`), query), "12")
}

func TestFailedOrReplayedRequestLeavesTheSession(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	page := inSession(`mode="create"`, counter)
	start := s.Page(page)
	query := expect(t, start, "new 1")
	start.Replay(page).Prints(start.Output)

	next := s.Page(page, query)
	expect(t, next.Replay(page), "2")
	expect(t, next.Replay(inSession("", counter+counter)), "23")
	start.Replay(page).Prints(start.Output)
	s.Page(inSession("", counter+"<? 1 / 0>"), query).Fails("zero")
	expect(t, s.Page(page, query), "3")
}

func TestSessionAddedByAnEditHasLiveLinks(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	query := expect(t, s.Page("plain").Replay(inSession(`mode="create"`, counter)), "new 1")
	expect(t, s.Page(inSession("", counter), query), "2")
}

func TestSessionsExpire(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := hosttest.New(t, host.Options{}, hosttest.Files{"heitml.toml": "[session]\ntimeout = '10m'"})
		page := inSession(`mode="create"`, counter)
		query := expect(t, s.Page(page), "new 1")
		for _, want := range []string{"2", "3"} {
			time.Sleep(9 * time.Minute)
			expect(t, s.Page(page, query), want)
		}
		time.Sleep(11 * time.Minute)
		expect(t, s.Page(page, query), "new 1")
	})
}

func TestFramesShareASession(t *testing.T) {
	// The bubble's clock stands still, so no request loses its turn on a slow machine.
	synctest.Test(t, func(t *testing.T) {
		const frames = 20
		s := hosttest.New(t, host.Options{}, nil)
		page := inSession(`mode="create"`, counter)
		query := expect(t, s.Page(page), "new 1")
		var all sync.WaitGroup
		for range frames {
			all.Go(func() { s.Page(page, query) })
		}
		all.Wait()
		expect(t, s.Page(page, query), strconv.Itoa(frames+2))
	})
}

func TestLinksAndFormsCarryTheSession(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	for call, want := range map[string]string{
		`<sa "a.hei">x</sa>`:                                  `<a href="a.hei?_session=ID&amp;_step=2">x</a>`,
		`<sa href="a.hei?k=1#top" target="main" />`:           `<a href="a.hei?k=1&amp;_session=ID&amp;_step=2&amp;_window=main#top" target="main"></a>`,
		`<sa href="a.hei" par=ff urlpar="z=%20">x</sa>`:       `<a href="a.hei?q=%22%3E+%26&amp;n=2&amp;z=%20&amp;_session=ID&amp;_step=2">x</a>`,
		`<sa href='"onclick="x'></sa>`:                        `<a href="&quot;onclick=&quot;x?_session=ID&amp;_step=2"></a>`,
		`<sessionHidden>`:                                     `<input type="hidden" name="_session" value="ID"><input type="hidden" name="_step" value="2">`,
		`<session mode="create"><? se.step></session><? 1+1>`: "12",
	} {
		// The page has its own a, input and for, and leaves out </session>.
		page := `<def a>A</def><def input>I</def><defenv for></defenv><include ses.hei><session mode="create">` + call
		got := regexp.MustCompile(`[A-Z2-7]{26}`).ReplaceAllString(s.Page(page, "q=%22>+%26&n=2").Succeeds().Output, "ID")
		if got != want {
			t.Errorf("%s prints\n%s, want\n%s", call, got, want)
		}
	}
}
