// Package analysis finds mistakes in heitml pages without running them.
//
// [Check] applies every [Rule] to parsed pages. A finding of severity [Error]
// marks something that fails when it is reached. Where code that cannot be seen,
// such as a missing or dynamic include, could make it right, there is no finding.
//
// # How it works
//
// A run is one call of Check, and a pass is its work on one page. A pass links
// the page and walks it in the order in which it would run. The walk leaves one
// frame of facts for the page and one for each method: reads of variables, calls,
// type faults, the paths of request data. Rules only judge. Each is one value in
// one file, with functions that look at a frame, the whole page, an error of the
// parser or the HTML of a file. Last, the run drops the findings that another
// rule supersedes or that a comment silences.
//
// # Words
//
//   - A reading is one way in which a file parses. That depends on the tags that
//     its includer has defined, so a file may have several.
//   - The host of a shared file is the one page that judges those of its methods
//     which no page calls.
//   - A lender is a page with a dynamic include. It lends its names to the files
//     that the include can name, which would otherwise seem to lack them.
//   - A glance is a quick look at a file's text, which decides whether reading its
//     HTML can lead to a finding.
//   - A verdict says on which paths a read finds its variable.
//   - A sink is where request data does harm: SQL, a command, code or raw HTML.
//   - Advice is a suggestion or fix whose cost grows with the page. A pass has a
//     budget for it.
package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// Options adjust [Check]. The zero value checks everything with the default
// severities. The functions may be called concurrently.
type Options struct {
	// Severities overrides the severity of rules, by id.
	Severities map[string]Severity
	// Only, if set, selects by name the files whose findings are wanted.
	Only func(file string) bool
	// Ignored, if set, selects the files whose findings nobody ever sees. A
	// mistake in one of them is reported where it shows in the others.
	Ignored func(file string) bool
	// FindLibrary, if set, returns the name under which the file from can
	// include another file of the site that defines the tag or function, or "".
	FindLibrary func(from, name string) string
	// DynamicPages, if set, returns the site's pages that hold a dynamic
	// include. A file that one of them may include can use its names.
	DynamicPages func() []*syntax.Tree
	// EncodingDoubt, if set, says why the encoding in which a file was read is a
	// guess, and what to do about it. It returns "" for the other files.
	EncodingDoubt func(file string) string
	// IncludeSearch, if set, tells which files those includes can reach: the
	// folders in which a file's includes are sought, and the file that a name
	// finds there. Without it, any folder may be one of them.
	IncludeSearch interface {
		SearchFolders(from string) []string
		Resolve(from, name string) (string, error)
	}
}

// Severity says how serious a finding is.
type Severity string

// The severities. A rule that is set to Off reports nothing.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Hint    Severity = "hint"
	Off     Severity = "off"
)

// A Location is a span of bytes in a file.
type Location struct {
	Source     *syntax.Source
	Start, End int
}

// A Finding is one mistake.
type Finding struct {
	Location
	Rule     string // the id
	Severity Severity
	Message  string
	// Related lists other places that explain the finding, such as the
	// definition of a tag or the path that request data takes.
	Related []Related
	// Fixes lists ways to mend it, the likeliest first.
	Fixes []Fix
}

// Related is a place that explains a finding.
type Related struct {
	Location
	Message string
}

// A Fix is a set of edits, which do not overlap and may be in several files.
type Fix struct {
	Title string
	Edits []Edit
	// Safe is set if the fix is the only sensible one and changes nothing for
	// a request that worked, so that it can be applied unseen.
	Safe bool
}

// An Edit replaces a span with Text.
type Edit struct {
	Location
	Text string
}

// A Rule is one kind of finding.
type Rule struct {
	ID       string
	Severity Severity // the default
	// Summary is one sentence on what the rule finds, and Doc explains it in Markdown.
	Summary, Doc string
	// Example is a page that the rule reports.
	Example string

	// supersedes is the rule whose findings give way to this one's at the same place.
	supersedes string
	checks
}

var rules []*Rule

// register adds a rule. Each rule's file calls it once.
func register(rule Rule) {
	rules = append(rules, &rule)
	slices.SortFunc(rules, func(a, b *Rule) int { return strings.Compare(a.ID, b.ID) })
}

// Rules returns every rule, ordered by id.
func Rules() []Rule {
	all := make([]Rule, len(rules))
	for i, rule := range rules {
		all[i] = *rule
	}
	return all
}
