package host

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/interp"
)

// Allow says which effects are really carried out; the others are recorded.
// Only the user's command line or editor settings may set it, never a project.
// A pointer to it is the value of the flag -allow.
type Allow struct {
	Shell, Mail, WriteFile, DBWrite bool
}

// AllowUsage is the help text of the flag -allow.
const AllowUsage = "really carry out the effects in this comma-separated `list`: shell, mail, writefile, db-write"

type permission struct {
	name    string
	granted *bool
}

func (a *Allow) permissions() []permission {
	return []permission{{"shell", &a.Shell}, {"mail", &a.Mail}, {"writefile", &a.WriteFile}, {"db-write", &a.DBWrite}}
}

// Grants reports whether a mail, shell or writefile is carried out.
func (a *Allow) Grants(kind interp.EffectKind) bool {
	return slices.ContainsFunc(a.permissions(), func(p permission) bool { return p.name == string(kind) && *p.granted })
}

// Set adds the effects in a list such as "mail,db-write".
func (a *Allow) Set(list string) error {
	all := a.permissions()
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		i := slices.IndexFunc(all, func(p permission) bool { return p.name == name })
		switch {
		case i >= 0:
			*all[i].granted = true
		case name != "":
			return fmt.Errorf("%q is not one of shell, mail, writefile, db-write", name)
		}
	}
	return nil
}

// String returns the list in the form that Set reads.
func (a *Allow) String() string {
	var names []string
	for _, p := range a.permissions() {
		if *p.granted {
			names = append(names, p.name)
		}
	}
	return strings.Join(names, ",")
}
