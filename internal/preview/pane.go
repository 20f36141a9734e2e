package preview

// This file serves the pane, which does a browser's work inside an editor's
// sandboxed frame. The folder client/pane has its script.

import (
	"context"
	"encoding/json"
	"html/template"
	"net/http"
)

var paneTemplate = template.Must(template.New("").Parse(`<!doctype html>
<html lang="en"><title>heitml preview</title>
<body><script src="{{.Script}}" data-prefix="{{.Prefix}}" data-page="{{.Page}}"></script></body></html>
`))

func (x exchange) servePane() {
	x.writeOwn(http.StatusOK, paneTemplate, struct{ Script, Prefix, Page string }{x.prefix + paneScriptRoute, x.prefix, x.askedPage()})
}

// A Dialog is a page's call of alert, confirm or prompt.
type Dialog struct {
	Kind    string `json:"kind"` // the function's name
	Message string `json:"message"`
	Value   string `json:"value"` // what a prompt proposes
}

// An Asker shows a dialog and waits. The answer is nil if the user has cancelled,
// and else the text of a prompt or "".
type Asker func(context.Context, Dialog) (answer *string, err error)

const maxDialogBytes = 1 << 20

// serveDialog keeps a page's script waiting until the user has answered in the editor.
func (s *Server) serveDialog(x exchange) {
	var dialog Dialog
	if err := json.NewDecoder(http.MaxBytesReader(x.w, x.r.Body, maxDialogBytes)).Decode(&dialog); err != nil {
		http.Error(x.w, "cannot read the dialog: "+err.Error(), http.StatusBadRequest)
		return
	}
	if s.ask == nil {
		http.Error(x.w, "no editor is there to ask", http.StatusNotImplemented)
		return
	}
	dialog.Message = shorten(dialog.Message)
	answer, err := s.ask(x.r.Context(), dialog)
	if err != nil {
		http.Error(x.w, err.Error(), http.StatusBadGateway)
		return
	}
	x.w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(x.w).Encode(answer) // only a browser that has left makes it fail
}
