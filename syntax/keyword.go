package syntax

// A keyword describes a built-in tag.
type keyword struct {
	name string
	kind Kind // Clause for a marker inside a block
	// block reports whether the tag has an end tag, in at least one form.
	block bool
	// marker is the bit that stands for a Clause keyword in a set of them.
	marker markers
	// accepts holds the markers that may divide the tag's block.
	accepts markers
	hash    uint64
}

type markers uint16

const (
	elsifMarker markers = 1 << iota
	elseMarker
	forsepMarker
	firstQueryMarker

	queryMarkers = ^(firstQueryMarker - 1)
)

// keywordsByInitial spares the many HTML tags of a page a map lookup.
var keywordsByInitial = indexKeywords([]keyword{
	{name: "let", kind: Let},
	{name: "return", kind: Return},
	{name: "break", kind: Break},
	{name: "if", kind: If, block: true, accepts: elsifMarker | elseMarker},
	{name: "else", kind: Clause, marker: elseMarker},
	{name: "elsif", kind: Clause, marker: elsifMarker},
	{name: "while", kind: While, block: true},
	{name: "for", kind: For, block: true, accepts: forsepMarker},
	{name: "forin", kind: Forin, block: true, accepts: forsepMarker},
	{name: "forsep", kind: Clause, marker: forsepMarker},
	{name: "def", kind: Def, block: true},
	{name: "defenv", kind: Def, block: true},
	{name: "defclass", kind: Def, block: true},
	{name: "defbody", kind: Defbody},
	{name: "defhtml", kind: Modifier},
	{name: "defautoclose", kind: Modifier},
	{name: "defwysiwyg", kind: Modifier},
	{name: "inherit", kind: Inherit},
	{name: "callenv", kind: CallEnv, block: true},
	{name: "include", kind: Include, block: true},
	{name: "includeonce", kind: Include},
	{name: "assign", kind: Assign, block: true},
	{name: "mail", kind: Mail, block: true},
	{name: "shell", kind: Shell, block: true},
	{name: "writefile", kind: WriteFile, block: true},
	{name: "dbquery", kind: DBQuery, block: true, accepts: queryMarkers},
	{name: "dbupdate", kind: DBUpdate, block: true},
	{name: "dbdatabase", kind: DBDatabase, block: true},
	{name: "dbrow", kind: Clause, marker: firstQueryMarker},
	{name: "dbtop", kind: Clause, marker: firstQueryMarker << 1},
	{name: "dbfoot", kind: Clause, marker: firstQueryMarker << 2},
	{name: "dbempty", kind: Clause, marker: firstQueryMarker << 3},
	{name: "dbhead", kind: Clause, marker: firstQueryMarker << 4},
	{name: "dbbody", kind: Clause, marker: firstQueryMarker << 5},
	{name: "dbcolumn", kind: Clause, marker: firstQueryMarker << 6},
	{name: "dbrowend", kind: Clause, marker: firstQueryMarker << 7},
})

func indexKeywords(all []keyword) (index [26][]keyword) {
	for _, k := range all {
		k.hash = hashName(k.name)
		index[k.name[0]-'a'] = append(index[k.name[0]-'a'], k)
	}
	return index
}

// keywordOf returns the built-in tag of that name, or nil.
func keywordOf(name string) *keyword {
	if len(name) < 2 || name[0]-'a' >= 26 {
		return nil
	}
	candidates := keywordsByInitial[name[0]-'a']
	for i := range candidates {
		if k := &candidates[i]; len(k.name) == len(name) && k.name[1] == name[1] && k.name == name {
			return k
		}
	}
	return nil
}

// canRedefine reports whether a page may define the tag itself, as pages
// written before it was built in do.
func (k *keyword) canRedefine() bool { return k.kind == For || k.kind == Forin }

// owner names the blocks that a marker belongs in, for messages.
func (k *keyword) owner() string {
	switch {
	case k.marker&queryMarkers != 0:
		return "<dbquery>"
	case k.marker == forsepMarker:
		return "<for> or <forin>"
	}
	return "<if>"
}
