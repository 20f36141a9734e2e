package builtin

import "sync"

var (
	tagTables      = [][]Entry{controlTags, definitionTags, outputTags, databaseTags}
	functionTables = [][]Entry{presenceFunctions, typeFunctions, stringFunctions, objectFunctions, fieldFunctions, systemFunctions}
	variableTables = [][]Entry{globals, words, serverVariables}

	tagIndex, functionIndex, variableIndex index
)

// LookupTag returns the tag, section or modifier of that name ("?" and `\`
// are names too), or nil. Letter case matters: <IF> is not built in.
func LookupTag(name string) *Entry {
	if e := tagIndex.find(tagTables, name); e != nil && e.Name == name {
		return e
	}
	return nil
}

// LookupFunction returns the function of that name in any letter case, or nil.
func LookupFunction(name string) *Entry { return functionIndex.find(functionTables, name) }

// LookupVariable returns the server variable, global or reserved word of that
// name in any letter case, or nil.
func LookupVariable(name string) *Entry { return variableIndex.find(variableTables, name) }

// maxName is longer than any built-in name.
const maxName = 32

// An index finds entries by lower-case name. It is built on first use, so that
// linking the package costs no start-up time.
type index struct {
	once    sync.Once
	entries map[string]*Entry
}

func (x *index) find(tables [][]Entry, name string) *Entry {
	if len(name) > maxName {
		return nil
	}
	x.once.Do(func() {
		x.entries = map[string]*Entry{}
		for _, table := range tables {
			for i := range table {
				x.entries[string(appendLower(nil, table[i].Name))] = &table[i]
			}
		}
	})
	var buf [maxName]byte
	return x.entries[string(appendLower(buf[:0], name))]
}

func appendLower(dst []byte, name string) []byte {
	for i := range len(name) {
		c := name[i]
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		dst = append(dst, c)
	}
	return dst
}
