package preview

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
)

var anyTag = regexp.MustCompile(`<[^>]*>`)

func TestFaultyPageShowsWhatItCan(t *testing.T) {
	for page, want := range map[string]struct{ text, title string }{
		`<include gone.hei>a<box 1>b</box>c<rule>`:                    {"a&lt;box 1&gt;bc&lt;rule&gt;", "Incomplete page"},
		`a<dbquery q>select * from fish<dbrow>b<dbempty>c</dbquery>d`: {"acd", "Incomplete page"},
		`a<? ff.name>b`:              {"a", "Missing form field"},
		`a<? 1/0>b`:                  {"a", "Runtime error"},
		`a<? 1 +>b`:                  {"a", "Syntax error"},
		`<include gone.hei>a<? 1/0>`: {"a", "Runtime error"},
	} {
		for _, allow := range []host.Allow{{}, {WriteFile: true}} {
			f := serve(t, files{"index.hei": `<writefile "out.txt">x</writefile>` + page}, Options{Allow: allow})
			tab := f.open("/", "")
			equal(t, page, anyTag.ReplaceAllString(tab.output.HTML, ""), want.text)
			equal(t, page, tab.report.Problem.Title, want.title)
			if _, err := os.Stat(f.path("out.txt")); err == nil || !strings.HasSuffix(tab.report.Problem.Partial, "No effect was carried out.") {
				t.Errorf("%s: %v, %q", page, err, tab.report.Problem.Partial)
			}
			if status, text := f.request("/", ""); status != http.StatusInternalServerError || strings.Contains(text, f.root) {
				t.Errorf("%s: status %d: %s", page, status, text)
			}
		}
	}
}

func TestRehearsalLeavesASoundPageItsEffects(t *testing.T) {
	f := serve(t, files{
		"index.hei": `<writefile "out.txt">x</writefile>done`,
		"made.hei":  `<writefile "part.hei">made</writefile><include>part.hei</include>`,
	}, Options{Allow: host.Allow{WriteFile: true}})
	equal(t, "page", f.get("/"), "done")
	f.request("/made.hei", "")
	for _, name := range []string{"out.txt", "part.hei"} {
		_, err := os.Stat(f.path(name))
		f.check(err)
	}
}

func TestPartialPageStaysWhileATagIsHalfTyped(t *testing.T) {
	tab := serve(t, files{"index.hei": "<include gone.hei>one two"}, Options{}).open("/", "")
	equal(t, "place", *tab.report.Problem.Lacks[0].Place, place{File: "index.hei", Line: 1, Column: 2})
	tab.edit("index.hei", "<include gone.hei>one <if 1 ==> two")
	tab.await(func(serverMessage) bool { return tab.report.Problem.Title == "Syntax error" })
	equal(t, "page", tab.output.HTML, "one two")
	tab.edit("index.hei", "<include gone.hei>three")
	tab.awaitText("three")
	tab.edit("gone.hei", "found ")
	tab.awaitText("found three")
	equal(t, "problem", tab.report.Problem, nil)
}

func TestPlaceholdersKeepTheSourceMap(t *testing.T) {
	const page = `<include gone.hei><box a="<? 1>"><p>one<p>two</box></stray><b>three</b>`
	tab := serve(t, files{"index.hei": page}, Options{}).open("/", "")
	equal(t, "printed", tab.output.Printed, `<box a="1"><p>one<p>two</box></stray><b>three</b>`)
	for shown, source := range map[string]string{"<section": "<box", "two": "two", "</section>": "</box>", "three": "three"} {
		tab.send(clientMessage{Type: "jump", Revision: tab.output.Revision, Offset: strings.Index(tab.output.HTML, shown)})
		equal(t, shown, tab.next("location").Text, fmt.Sprintf("index.hei:1:%d", strings.Index(page, source)+1))
	}
}

func TestMissingFieldIsOfferedWithItsLastValue(t *testing.T) {
	const page = `Dear <? ff.Name>, <let ff.own = ff.town><? ff.a.b><? ff["name"]><? ff.id>`
	f := serve(t, files{"thanks.hei": page, "other.hei": ""}, Options{})
	f.request("/thanks.hei", "name=Kim&town=Ulm")
	f.request("/other.hei", "name=Lee&a.b=1")
	tab := f.open("/thanks.hei?id=7", "")
	equal(t, "wanted", fmt.Sprint(tab.report.Problem.Wanted), "[{Name Kim} {town Ulm} {a.b 1}]")
	tab.send(clientMessage{Type: "fields", Fields: append(tab.report.Fields, tab.report.Problem.Wanted...)})
	tab.awaitText("Dear Kim, 1Kim7")
}

var ticketPattern = regexp.MustCompile(`<button value="(\w+)">`)

// offers returns the frame of the notice's buttons as a browser gets it for that destination, and its first ticket.
func (t *tab) offers(destination string) (text, ticket string) {
	v, _ := t.views.latest(func(view) bool { return true })
	text = t.get(offersRoute+"?view="+v.id, "Sec-Fetch-Dest: "+destination)
	if match := ticketPattern.FindStringSubmatch(text); match != nil {
		ticket = match[1]
	}
	return text, ticket
}

func (t *tab) accept(ticket string) string {
	t.send(clientMessage{Type: "accept", Ticket: ticket})
	return t.next("say").Text
}

func TestOffersLeadToAWorkingPage(t *testing.T) {
	const query = `<dbquery q>select name from fish<dbrow><? q.name><dbempty>none</dbquery>`
	for want, site := range map[string]files{
		"found": {"index.hei": "<include lib.hei>", "inc/lib.hei": "found"},
		"pike":  {"index.hei": query, "club.sql": "create table fish (name text); insert into fish values ('pike');"},
		"none":  {"index.hei": query},
	} {
		tab := serve(t, site, Options{}).open("/", "")
		text, ticket := tab.offers("iframe")
		if !strings.Contains(text, "heitml.toml</small>") {
			t.Fatalf("%s: %s", want, text)
		}
		if said := tab.accept(ticket); !strings.HasPrefix(said, "Wrote ") {
			t.Fatal(said)
		}
		tab.Update(project.Open(tab.root))
		tab.await(func(serverMessage) bool { return tab.report.Problem == nil })
		equal(t, "page", tab.output.HTML, want)
	}
}

func TestOfferNeedsItsTicketAndASavedConfiguration(t *testing.T) {
	tab := serve(t, files{"index.hei": "<include lib.hei>", "inc/lib.hei": "", "heitml.toml": "# mine\n"}, Options{}).open("/", "")
	for _, destination := range []string{"empty", "document", "script", ""} {
		_, ticket := tab.offers(destination)
		equal(t, "ticket for "+destination, ticket, "")
	}
	equal(t, "without a ticket", tab.accept(""), "That offer has expired. Reload the page for a new one.")
	_, ticket := tab.offers("iframe")
	tab.edit("heitml.toml", "# mine, edited\n")
	equal(t, "unsaved", tab.accept(ticket), "heitml.toml has unsaved changes. Save it, and reload the page.")
	config, _ := os.ReadFile(tab.path("heitml.toml"))
	equal(t, "configuration", string(config), "# mine\n")
}

func TestAddressesOfTheOldServer(t *testing.T) {
	f := serve(t, files{
		"page.hei": "<? 6*7>", ".htaccess": "DirectoryIndex .secret.hei start.hei", "a/start.hei": "start", "a/.secret.hei": "secret",
		"b/default.heitml": "default", "club.tar.gz": "archive", "club.sql.gz": "dump",
	}, Options{})
	for target, want := range map[string]string{"/page.hei/more/x.gif": "42", "/a/": "start", "/b/": "default", "/club.tar.gz": "archive"} {
		equal(t, target, f.get(target), want)
	}
	status, _ := f.request("/club.sql.gz", "")
	equal(t, "a packed dump", status, http.StatusNotFound)
}

func TestDialogIsAnsweredByTheEditor(t *testing.T) {
	ask := func(_ context.Context, d Dialog) (*string, error) { return new(d.Kind + d.Message + d.Value), nil }
	_, answer := serve(t, files{"index.hei": ""}, Options{Ask: ask}).request(dialogRoute, `{"kind":"prompt","message":"?","value":"x"}`)
	equal(t, "answer", answer, `"prompt?x"`+"\n")
}
