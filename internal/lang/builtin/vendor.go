package builtin

// This file names the vendor's libraries that are not bundled, because too little
// is known of them for a real page to run.

import (
	"slices"
	"strings"
)

// A VendorLibrary is a library of the original installation.
type VendorLibrary struct {
	Purpose string
	File    string // empty if the manual does not give it
	// Tags holds the documented names, separated by blanks.
	Tags string
}

var vendorLibraries = []VendorLibrary{
	{"database applications", "dba.hei", `dbapp dbacreate dbaupdate dbadelete dbakeyupdate dbaTable dbaTableEntry dbaForm dbafi dbaTfi
		dbaTab dbaMailto dbaLink dbafiPassword dbaCheckBox dbaSelect dbaOption dbaOptionV dbaTextArea`},
	{"query forms", "dbq.hei", "dbqForm dbqAddRelation dbqField dbqSubmit"},
	{"outlines and menus", "", "olSection olEntry olPage olTable"},
	{"session forms", "sesform.hei", "sesform"},
	{"mail forms", "mform.hei", "mailform mailformbutton mailtext mailuseraddress"},
	{"database forms", "dbform.hei", "dbform"},
	{"scrolling through query results", "dbscroller.hei", "dbscroller"},
	{"showing one record", "dbcontainer.hei", "dbcontainer"},
	{"form components", "", `fieldtext fieldtextarea fieldtime fieldradio fieldcheckbox fieldfileupload formbutton simpleform sleform`},
	{"database components", "", `dbdisplay dbselectlink dbformat dbscrollformat dbconstrain dbtextcolumn dbfieldoperator dbqueryfield
		dfield dfieldarea dlink msglink iaContainer`},
	{"control components", "", "cond"},
}

// VendorLibraryInFile returns the library of a file, named without its folder, or nil.
func VendorLibraryInFile(name string) *VendorLibrary {
	return findVendorLibrary(func(l VendorLibrary) bool { return l.File != "" && strings.EqualFold(l.File, name) })
}

// VendorLibraryOfTag returns the library that defines a tag, or nil.
func VendorLibraryOfTag(name string) *VendorLibrary {
	return findVendorLibrary(func(l VendorLibrary) bool {
		return slices.ContainsFunc(strings.Fields(l.Tags), func(tag string) bool { return strings.EqualFold(tag, name) })
	})
}

func findVendorLibrary(matches func(VendorLibrary) bool) *VendorLibrary {
	if i := slices.IndexFunc(vendorLibraries, matches); i >= 0 {
		return &vendorLibraries[i]
	}
	return nil
}

// Advice says what the library is and how to get it, as the end of a sentence.
func (l *VendorLibrary) Advice() string {
	return "the vendor library for " + l.Purpose + `, which is not bundled; it lies in the folder lib of the old heitml installation: ` +
		`copy that folder into the site, and name it in heitml.toml as include = ["lib"]`
}

// Origin says where a tag of the library comes from, as a sentence without its full stop.
func (l *VendorLibrary) Origin(tag string) string {
	if l.File == "" {
		return tag + " comes from " + l.Advice()
	}
	return tag + " comes from " + l.File + ", " + l.Advice()
}
