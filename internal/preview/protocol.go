package preview

// The messages of the socket; client/protocol.ts is the other half and says what each type carries.

type serverMessage struct {
	Type     string   `json:"type"`
	Output   *version `json:"output,omitempty"`
	Report   *report  `json:"report,omitempty"`
	Revision int      `json:"revision,omitempty"`
	Extents  []extent `json:"extents,omitempty"`
	Reveal   bool     `json:"reveal,omitempty"`
	Paths    []string `json:"paths,omitempty"`
	Text     string   `json:"text,omitempty"`
	URL      string   `json:"url,omitempty"`
}

type clientMessage struct {
	Type     string `json:"type"`
	Revision int    `json:"revision"`
	Offset   int    `json:"offset"`
	Link     int    `json:"link"`
	Fields   []pair `json:"fields"`
	State    string `json:"state"`
	Ticket   string `json:"ticket"`
}

// A version is an output as the client gets it.
type version struct {
	Revision int    `json:"revision"`
	HTML     string `json:"html"`
	Printed  string `json:"printed,omitempty"`
}

type report struct {
	File           string   `json:"file"`
	Milliseconds   float64  `json:"milliseconds"`
	Replay         bool     `json:"replay,omitempty"`
	Fields         []pair   `json:"fields,omitempty"`
	Queries        []query  `json:"queries,omitempty"`
	Effects        []effect `json:"effects,omitempty"`
	OmittedQueries int      `json:"omittedQueries,omitempty"`
	OmittedEffects int      `json:"omittedEffects,omitempty"`
	Problem        *problem `json:"problem,omitempty"`
	Hint           string   `json:"hint,omitempty"`
	HasEditor      bool     `json:"hasEditor,omitempty"`
}

type pair struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

type place struct {
	Link   int    `json:"link"`
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

type problem struct {
	Title   string   `json:"title"`
	Message string   `json:"message"`
	SQL     string   `json:"sql,omitempty"`
	Place   *place   `json:"place,omitempty"`
	Excerpt []string `json:"excerpt,omitempty"`
	Stack   []frame  `json:"stack,omitempty"`
	Partial string   `json:"partial,omitempty"`
	Lacks   []lack   `json:"lacks,omitempty"`
	Wanted  []pair   `json:"wanted,omitempty"`
}

type lack struct {
	Message string `json:"message"`
	Place   *place `json:"place,omitempty"`
}

type frame struct {
	Name      string `json:"name"`
	Place     *place `json:"place,omitempty"`
	Variables []pair `json:"variables,omitempty"`
}

type query struct {
	Statement    string  `json:"statement"`
	Milliseconds float64 `json:"milliseconds"`
	Outcome      string  `json:"outcome"`
	Place        *place  `json:"place,omitempty"`
}

type effect struct {
	Kind    string `json:"kind"`
	Summary string `json:"summary"`
	Body    string `json:"body"`
	Outcome string `json:"outcome"`
	Place   *place `json:"place,omitempty"`
}
