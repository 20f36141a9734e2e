package dialect

import "context"

// define carries out a statement that starts with CREATE, ALTER, DROP, TRUNCATE, RENAME or COMMENT.
func (s *Session) define(_ context.Context, p *parser) error {
	p.unsupported(p.peek(), "definitions")
	return nil
}
