package dap_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/dap"
	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/testing/daptest"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
	"github.com/heitml-tools/heitml/internal/testing/progen"
)

func TestReverseContinue(t *testing.T) {
	s := openPage(t, "<for i 1 6>", "<let a = i>", "<let b = i>", "</for>", "<? nobody>")
	s.launch(args{}, args{"line": 3, "logMessage": "{i}"})
	s.Break(s.path("page.hei"), args{"line": 2, "hitCondition": "% 2", "condition": "i < 6"}, args{"line": 3, "logMessage": "{i}"})
	for _, want := range []string{"4", "2"} {
		s.walk("reverseContinue page.hei:2")
		same(t, s.Stop.Reason+s.watch("i"), "breakpoint"+want)
	}
	s.walk("reverseContinue page.hei:1")
	same(t, s.Printed["console"], "1\n2\n3\n4\n5\n6\n")
}

func TestReplaySeesTheSameWorld(t *testing.T) {
	s := openPage(t,
		`<include ses.hei><session mode="create">`,
		"<dbquery q>select random() as n</dbquery><let se.visits = 1; seen = q.n + \" \" + SrvTime + _session().id>",
		"<? seen>",
		"</session>")
	same(t, s.launch(args{}, args{"line": 3}), "page.hei:3")
	seen := s.watch("seen")
	s.Move("reverseContinue")
	s.walk("continue page.hei:3")
	same(t, s.watch("seen"), seen)
	contains(t, s.Show("se"), "visits=1")
}

func TestNoEffectIsCarriedOutTwice(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a Unix shell")
	}
	page := "<let a = 1>\n<assign lines><shell>echo x >> log.txt; cat log.txt</shell></assign>\n<let b = 2>\n<? len(lines) + a>"
	s := open(t, dap.Options{Allow: host.Allow{Shell: true}}, files{"page.hei": page})
	s.launch(args{}, args{"line": 4})
	s.walk("reverseContinue page.hei:1", "next page.hei:2")
	s.Refused("setExpression", args{"expression": "a", "value": "5"}, "the shell at page.hei:2 has been carried out")
	s.walk("continue page.hei:4", "stepBack page.hei:3")
	s.Call("setExpression", args{"expression": "a", "value": "5"})
	s.walk("reverseContinue page.hei:1", "continue page.hei:4", "continue ended")
	log, err := os.ReadFile(s.path("log.txt"))
	hosttest.Check(t, err)
	same(t, string(log)+strings.TrimSpace(s.Printed["stdout"]), "x\n7")
	contains(t, s.Printed["console"], "Repeated your change: a = 5")

	s = openPage(t, page)
	s.launch(args{}, args{"line": 4})
	s.walk("reverseContinue page.hei:1", "continue page.hei:4")
	same(t, strings.Count(s.Printed["console"], "recorded shell (needs -allow shell)"), 1)
	if _, err := os.Stat(s.path("log.txt")); err == nil {
		t.Error("the command ran without being allowed")
	}
}

func TestChangeInThePastUndoesLaterUpdates(t *testing.T) {
	s := openPage(t,
		"<dbupdate>create table t (n int)</dbupdate><dbupdate>insert into t values (1)</dbupdate><let n = 2>",
		"<dbupdate>insert into t values (<? n>)</dbupdate>",
		"<dbquery q>select n from t order by n<dbrow><? q.n></dbquery>",
		"<let n = 0>")
	s.launch(args{}, args{"line": 2}, args{"line": 4})
	s.walk("continue page.hei:4", "reverseContinue page.hei:2")
	s.Evaluate("repl", "n = 7")
	s.walk("continue page.hei:4")
	contains(t, s.Show("Response"), "output=\n\n17\n")
	contains(t, s.Printed["console"], "output differs")
}

// A generated program prints the same however it is stepped through, and each
// stop on the way shows a state that plain stepping has shown too.
func TestSteppedProgramsPrintTheSame(t *testing.T) {
	moves := []string{"stepIn", "stepIn", "stepIn", "next", "next", "stepOut", "stepBack", "stepBack", "reverseContinue"}
	whole := 0
	for seed := range uint64(40) {
		generated := progen.Generate(seed, progen.Options{Statements: 6, Undeclared: seed%4 == 0})
		site := hosttest.New(t, host.Options{}, files(generated))
		want := site.Get(progen.PageName)
		if want.Err == nil {
			whole++
		}
		start := func() (*session, string) {
			s := serve(t, site.Snapshot.Root(), dap.Options{})
			return s, s.launch(args{"stopOnEntry": true})
		}
		state := func(s *session) string {
			return fmt.Sprint(s.stack(), s.Frames[0].Line, s.Frames[0].Column, s.Show("Locals"), s.Show("gl"), s.Show("Response"))
		}

		var states []string
		forwards, at := start()
		for ; at != daptest.Ended; at = forwards.Move("stepIn") {
			states = append(states, state(forwards))
		}
		random := rand.New(rand.NewPCG(seed, 0))
		toAndFro, at := start()
		for i := 0; at != daptest.Ended; i++ {
			if now := state(toAndFro); !slices.Contains(states, now) {
				t.Fatalf("seed %d: stepping never showed %s\n%s", seed, now, generated)
			}
			if i < 60 {
				at = toAndFro.Move(moves[random.IntN(len(moves))])
			} else {
				at = toAndFro.Move("continue")
			}
		}
		for _, s := range []*session{forwards, toAndFro} {
			if s.Printed["stdout"] != want.Output || (s.Printed["stderr"] == "") != (want.Err == nil) {
				t.Fatalf("seed %d: printed %q, want %q and %v\n%s", seed, s.Printed, want.Output, want.Err, generated)
			}
		}
	}
	if whole < 15 {
		t.Errorf("%d programs that run to their end are too few to show anything", whole)
	}
}

// BenchmarkGoingBack goes back from the end of a run of 100,000 steps, over the protocol.
func BenchmarkGoingBack(b *testing.B) {
	for _, command := range []string{"stepBack", "reverseContinue"} {
		b.Run(command, func(b *testing.B) {
			s := openPage(b,
				`<def label n; return "row " + n; /def>`,
				"<for i 1 20000>",
				"  <li><let text = label(i)><? text>",
				"</for>",
				"<let a = 1>",
				"<let b = 2>")
			s.launch(args{}, args{"line": 5}, args{"line": 6})
			for b.Loop() {
				s.walk("next page.hei:6", command+" page.hei:5")
			}
		})
	}
}
