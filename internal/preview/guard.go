package preview

import (
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"sync"
)

// Reasons for which a request is refused.
var (
	errForeignHost = errors.New("the preview does not answer to this host name")
	errForeignSite = errors.New("the preview does not answer requests that another web site makes")
)

// A guard keeps other web sites out. Even a GET runs a page and may change
// data, so every method is held to the same rules.
type guard struct {
	key        string // lets an editor's frame in, which is another site by nature
	listenName string // the host part of the address that the user chose
	public     bool   // the server listens beyond loopback

	mu     sync.Mutex
	mounts []mount
}

// A mount is an address under which a trusted editor's proxy shows the site.
type mount struct {
	origin string // scheme://host[:port]
	host   string // host[:port]
	prefix string // "" or "/path", which the proxy removes
}

func newGuard(listenName string, public bool) *guard {
	return &guard{key: rand.Text(), listenName: listenName, public: public}
}

// trust admits requests that arrive through the proxy at external.
func (g *guard) trust(external string) (mount, error) {
	u, err := url.Parse(external)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" {
		return mount{}, fmt.Errorf("the preview's external address %q is not an http or https URL", external)
	}
	defaultPort := ":80"
	if u.Scheme == "https" {
		defaultPort = ":443"
	}
	host := strings.TrimSuffix(strings.ToLower(u.Host), defaultPort)
	m := mount{origin: u.Scheme + "://" + host, host: host, prefix: strings.TrimRight(u.EscapedPath(), "/")}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.mounts = append(slices.DeleteFunc(g.mounts, func(old mount) bool { return old.host == host }), m)
	return m, nil
}

// mountOf returns the mount that r came through, or the zero mount. A proxy
// keeps the Host header or moves it to X-Forwarded-Host; one that does neither
// shows only in the Origin or the Referer.
func (g *guard) mountOf(r *http.Request) mount {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, m := range g.mounts {
		if strings.EqualFold(m.host, r.Host) || strings.EqualFold(m.host, r.Header.Get("X-Forwarded-Host")) ||
			m.origin == r.Header.Get("Origin") || strings.HasPrefix(r.Referer(), m.origin+m.prefix+"/") {
			return m
		}
	}
	return mount{}
}

// checkHost defeats DNS rebinding, which needs a name that the other site controls.
func (g *guard) checkHost(r *http.Request, via mount) error {
	name := hostName(r.Host)
	_, err := netip.ParseAddr(name)
	switch {
	case isLoopback(name), g.public && err == nil:
	case name != "" && (strings.EqualFold(name, g.listenName) || strings.EqualFold(r.Host, via.host)):
	default:
		return errForeignHost
	}
	return nil
}

// checkSite admits what the user, a program or one of the site's own pages asked for.
func (g *guard) checkSite(r *http.Request, via mount) error {
	site, origin := r.Header.Get("Sec-Fetch-Site"), r.Header.Get("Origin")
	var own bool
	switch {
	case site != "" && site != "same-origin" && site != "none":
	case origin != "":
		// A page with a strict referrer policy names no origin even to its own site.
		own = isOwn(origin, r, via) || origin == "null" && site == "same-origin"
	case site != "":
		own = true
	case r.Referer() != "":
		own = isOwn(r.Referer(), r, via)
	default:
		// Over plain HTTP a browser tells only a loopback host who asked, and
		// another site can withhold the Referer.
		own = isLoopback(hostName(r.Host)) || !strings.HasPrefix(r.UserAgent(), "Mozilla/")
	}
	if !own {
		return errForeignSite
	}
	return nil
}

func (g *guard) isKey(key string) bool {
	return subtle.ConstantTimeCompare([]byte(key), []byte(g.key)) == 1
}

func isOwn(address string, r *http.Request, via mount) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && (strings.EqualFold(u.Host, r.Host) || u.Scheme+"://"+u.Host == via.origin)
}

func hostName(host string) string { return (&url.URL{Host: host}).Hostname() }

func isLoopback(name string) bool {
	addr, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && addr.IsLoopback()
}
