package lsp

// This file keeps an editor from destroying the letters of a file that is not UTF-8.

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// methodEncodings is the request by which an editor learns how to read and write files.
const methodEncodings = "heitml/encodings"

type encodingsParams struct {
	Documents []withURI `json:"textDocuments"`
}

// A fileEncoding has the labels of browsers. Each is left out if nothing tells it.
type fileEncoding struct {
	File    string `json:"file,omitzero"`
	Site    string `json:"site,omitzero"`
	Guessed bool   `json:"guessed,omitzero"` // neither the file nor its site names one
}

func encodings(ctx context.Context, r *request, params *encodingsParams) (any, error) {
	r = r.complete()
	bySite := map[string]fileEncoding{}
	return convert(params.Documents, func(doc withURI) fileEncoding {
		name := nameOf(doc.URI)
		if !filepath.IsAbs(name) || ctx.Err() != nil {
			return fileEncoding{}
		}
		site := r.sites[r.rootOf(name)]
		if site == nil || len(site.Files()) == 0 && !project.IsSource(name) {
			return fileEncoding{} // no part of a heitml site
		}
		if _, known := bySite[site.Root()]; !known {
			bySite[site.Root()] = encodingOfSite(site)
		}
		return encodingOfFile(site, name, bySite[site.Root()])
	}), nil
}

// encodingOfSite goes by most files if the site declares no charset.
func encodingOfSite(site *project.Snapshot) fileEncoding {
	encoding, guessed := site.SiteEncoding()
	if !guessed {
		return fileEncoding{Site: encoding.Label()}
	}
	if len(site.Charsets()) > 0 {
		return fileEncoding{}
	}
	lead := 0
	for _, name := range site.Files() {
		if stored, _ := site.EncodingOf(name); stored.IsLegacy() {
			lead++
		} else if file, err := site.File(name); err == nil && !source.IsASCII(file.Text()) && site.Buffer(name) == nil {
			lead--
		}
	}
	if lead <= 0 {
		return fileEncoding{}
	}
	return fileEncoding{Site: encoding.Label(), Guessed: true}
}

func encodingOfFile(site *project.Snapshot, name string, ofSite fileEncoding) fileEncoding {
	encoding, guessed := site.EncodingOf(name)
	if _, undeclared := site.SiteEncoding(); undeclared && len(site.Charsets()) == 0 && encoding == source.UTF8 {
		if data, _ := source.ReadRaw(name); source.IsASCII(data) { // as a new file is
			ofSite.File = ofSite.Site
			return ofSite
		}
	}
	return fileEncoding{File: encoding.Label(), Site: ofSite.Site, Guessed: guessed}
}

// misreading says what is wrong if the editor has read an old file as UTF-8, and is else empty.
func misreading(site *project.Snapshot, name string) string {
	buffer := site.Buffer(name)
	if buffer == nil || !strings.Contains(buffer.Text(), string(utf8.RuneError)) {
		return ""
	}
	encoding, _ := site.EncodingOf(name)
	if data, _ := source.ReadRaw(name); !encoding.IsLegacy() || source.IsASCII(data) {
		return ""
	}
	return fmt.Sprintf("%s is stored as %s but was opened in another encoding. Reopen it as %[2]s, or saving will destroy its accented letters.",
		filepath.Base(name), encoding)
}

func (s *server) warnIfMisread(name string) {
	r := s.current()
	if s.client.mendsEncodings || !filepath.IsAbs(name) {
		return
	}
	// Not on the read loop: a file's encoding may depend on the whole site.
	s.spawn("the encoding of "+name, func(context.Context) {
		if problem := misreading(r.siteOf(name), name); problem != "" {
			s.show(protocol.MessageTypeWarning, problem)
		}
	})
}

// checkEditable returns a refusal if an edit to the file would lose something.
func (v *view) checkEditable() error {
	if origin, isCopy := project.OriginOf(v.name); isCopy {
		return &ide.Refusal{Reason: fmt.Sprintf("this is a copy of %s; make the change in the file itself", filepath.Base(origin))}
	}
	if v.documents[v.name] == nil {
		if v.site.IsOutdated(v.name) {
			v.server.pathsChanged([]string{v.name})
			return &ide.Refusal{Reason: v.shownName() + " has just changed on disk; try again"}
		}
		return nil
	}
	if problem := misreading(v.siteOf(v.name), v.name); problem != "" {
		return &ide.Refusal{Reason: problem}
	}
	return nil
}

// checkStorable returns a refusal if edits bring in a letter that the file's
// encoding lacks, which an editor would save as "?" or not at all.
func (v *view) checkStorable(edits []ide.Edit) error {
	for _, edit := range edits {
		for _, letter := range edit.Text {
			if letter < utf8.RuneSelf || strings.ContainsRune(v.mapper.Text(), letter) {
				continue
			}
			encoding, _ := v.site.EncodingOf(v.name)
			if _, err := source.Encode(string(letter), encoding); err != nil {
				return &ide.Refusal{Reason: fmt.Sprintf("%s is stored as %s, which has no %q; choose another name", v.shownName(), encoding, letter)}
			}
		}
	}
	return nil
}
