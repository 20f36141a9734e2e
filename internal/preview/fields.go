package preview

import (
	"fmt"
	"slices"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// fieldsOf returns the form fields that a view's page is given. Presets serve
// only a request that has none: mixed into a real one, they would tick its empty checkboxes.
func (s *Server) fieldsOf(snap *project.Snapshot, v view) []interp.Field {
	if v.edited != nil {
		return v.edited
	}
	if len(v.request.Fields) > 0 {
		return v.request.Fields
	}
	s.mu.Lock()
	preset, ok := s.presets[v.request.Page]
	s.mu.Unlock()
	if ok {
		return preset
	}
	rel, _ := snap.Rel(v.request.Page)
	return host.ParseQuery(snap, snap.Config().PreviewFields[rel])
}

// editFields gives a view the toolbar's fields, or with nil takes them back.
// They become the page's preset too, unless they stem from a request: a later
// visit must not submit that form again.
func (s *Server) editFields(v *view, pairs []pair) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if pairs == nil {
		v.edited = nil
		delete(s.presets, v.request.Page)
		return
	}
	v.edited = make([]interp.Field, len(pairs))
	for i, p := range pairs {
		v.edited[i] = interp.Field{Name: p.Name, Value: p.Value}
		// An upload is shown by its description; left alone, it stays an upload.
		if at := slices.IndexFunc(v.last.fields, func(f interp.Field) bool { return showField(f) == p }); at >= 0 {
			v.edited[i] = v.last.fields[at]
		}
	}
	s.submitted.note(v.request.Page, v.edited)
	if len(v.request.Fields) == 0 {
		s.presets[v.request.Page] = v.edited
	}
}

func showField(f interp.Field) pair {
	if f.Upload != nil {
		return pair{f.Name, fmt.Sprintf("(file %q, %d bytes)", f.Upload.Filename, len(f.Value))}
	}
	return pair{f.Name, f.Value}
}
