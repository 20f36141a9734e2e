package preview

// This file offers the changes that would supply what a page lacks, and makes them.
//
// A page's scripts have the preview's origin, so they can do all that the client
// can. A change therefore needs a ticket, and the only answer that holds one goes
// to a frame with an origin of its own, which scripts can neither read nor click.

import (
	"context"
	"crypto/rand"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/adopt"
)

//go:embed offers.html
var offersHTML string

var offersTemplate = template.Must(template.New("").Parse(offersHTML))

// An offer is a plan with its button, or the reason why there is none.
type offer struct {
	Ticket, Title, Files string
	Refusal              string
}

// maxOffers bounds the plans that are made for one notice, as each reads the site.
const maxOffers = 4

func (s *Server) serveOffers(x exchange) {
	x.w.Header().Set("Cache-Control", "no-store")
	x.w.Header().Set("Content-Security-Policy", "sandbox allow-scripts")
	var offers []offer
	// No script can set this header. Another machine's program could.
	if x.r.Header.Get("Sec-Fetch-Dest") != "iframe" || !isLoopback(hostName(x.r.RemoteAddr)) {
		offers = []offer{{Refusal: `"heitml-ls init" in the site's folder looks for what is missing.`}}
	} else if v, ok := s.views.get(x.r.URL.Query().Get("view")); ok {
		offers = s.offersFor(x.r.Context(), x.snap, v.last.result.Lacks)
	}
	x.writeOwn(http.StatusOK, offersTemplate, offers)
}

func (s *Server) offersFor(ctx context.Context, snap *project.Snapshot, lacks []host.Lack) (offers []offer) {
	add := func(plan *adopt.Plan, err error) {
		o := offer{}
		if err != nil {
			o.Refusal = sentence(errors.New(s.newReporter().relative(err.Error())))
		} else {
			o.Title, o.Files = plan.Title, filesOf(plan)
		}
		if slices.ContainsFunc(offers, func(old offer) bool { return old.Title == o.Title && old.Refusal == o.Refusal }) {
			return
		}
		if err == nil {
			o.Ticket = s.tickets.issue(plan)
		}
		offers = append(offers, o)
	}
	for _, missing := range lacks[:min(len(lacks), maxOffers)] {
		if missing.Kind == host.LacksInclude {
			add(adopt.AddInclude(snap, missing.Name))
		}
	}
	if slices.ContainsFunc(lacks, func(missing host.Lack) bool { return missing.Kind != host.LacksInclude }) {
		add(adopt.AddTables(ctx, snap))
	}
	return offers
}

func filesOf(plan *adopt.Plan) string {
	var names []string
	for _, w := range plan.Writes {
		names = append(names, w.File)
	}
	return strings.Join(names, " and ")
}

// redeem carries out the plan of a ticket, and says what has happened.
func (s *Server) redeem(ticket string) string {
	plan := s.tickets.take(ticket)
	if plan == nil {
		return "That offer has expired. Reload the page for a new one."
	}
	snap := s.snapshot()
	for _, w := range plan.Writes {
		path := filepath.Join(snap.Root(), filepath.FromSlash(w.File))
		if buffer := snap.Buffer(path); buffer != nil && buffer.Text() != textOf(snap.WithoutBuffer(path), path) {
			return fmt.Sprintf("%s has unsaved changes. Save it, and reload the page.", w.File)
		}
	}
	if err := plan.Apply(); err != nil {
		return s.newReporter().relative(err.Error()) + ". Reload the page for a new offer."
	}
	return fmt.Sprintf("Wrote %s.", filesOf(plan))
}

const maxTickets = 64

// A ticketStore holds the plans that are on offer.
type ticketStore struct {
	mu     sync.Mutex
	issued []ticket // the latest last
}

type ticket struct {
	id   string
	plan *adopt.Plan
}

func (s *ticketStore) issue(plan *adopt.Plan) (id string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	id = rand.Text()
	s.issued = append(s.issued, ticket{id, plan})
	if len(s.issued) > maxTickets {
		s.issued = slices.Delete(s.issued, 0, 1)
	}
	return id
}

// take returns the plan of a ticket, once.
func (s *ticketStore) take(id string) *adopt.Plan {
	s.mu.Lock()
	defer s.mu.Unlock()
	i := slices.IndexFunc(s.issued, func(t ticket) bool { return t.id == id })
	if i < 0 {
		return nil
	}
	plan := s.issued[i].plan
	s.issued = slices.Delete(s.issued, i, i+1)
	return plan
}
