package sqldump

import (
	"errors"
	"io"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// Shapes reads the rest of the seed, and returns the statements that shape
// tables and views. Their places are in file, and exact if the seed is UTF-8.
// After an error it returns those before it.
func (r *Reader) Shapes(file string) (*sqltext.Script, error) {
	script := sqltext.NewScript(file)
	for {
		s, err := r.Next()
		if errors.Is(err, io.EOF) {
			return script, nil
		}
		if err != nil {
			return script, err
		}
		if s.ShapesTables() {
			// The copy lets go of the window.
			script.Add(r.Dialect, strings.Clone(s.SQL()), s.Offset)
		}
	}
}
