package sqltext

// This file serves those who read a seed piece by piece.

// NewScript returns an empty script of a file.
func NewScript(file string) *Script { return &Script{file: file} }

// Add appends one statement, which stands at offset in the script's file.
func (s *Script) Add(d Dialect, sql string, offset int) {
	l := lexer{dialect: d, text: sql}
	statement := l.statement()
	statement.move(offset)
	s.statements = append(s.statements, statement)
}

func (ts tokens) move(by int) {
	for i := range ts {
		ts[i].offset += by
		ts[i].inner.move(by)
	}
}

// UnescapeCopy returns the value of a field in the text format of PostgreSQL's COPY.
func UnescapeCopy(field string) string {
	value := make([]byte, 0, len(field))
	for i := 0; i < len(field); i++ {
		switch {
		case field[i] != '\\' || i+1 == len(field):
			value = append(value, field[i])
		case field[i+1]|0x20 == 'u': // an escape in strings only
		default:
			var length int
			value, length = appendPostgresEscape(value, field[i+1:])
			i += length
		}
	}
	return string(value)
}
