package database

// This file makes UTF-8 of a database's text, and sends statements in a server's encoding.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/host/dialect"
	"github.com/heitml-tools/heitml/internal/source"
)

// asText reads what is not UTF-8 in the site's encoding.
func (cfg Config) asText(text string) string {
	switch {
	case utf8.ValidString(text):
		return text
	case cfg.SiteEncoding == nil:
		return source.Windows1252.Decode(text)
	}
	return cfg.SiteEncoding().Decode(text)
}

// A decodingDB passes each text of a result through decode. Binary strings stay as they are.
type decodingDB struct {
	DB
	decode func(string) string
}

func (db decodingDB) Begin(access Access) Tx { return decodingTx{db.DB.Begin(access), db.decode} }

type decodingTx struct {
	Tx
	decode func(string) string
}

func (t decodingTx) Query(ctx context.Context, sql string, maxRows int, yield func([]any) bool) ([]string, error) {
	columns, err := t.Tx.Query(ctx, sql, maxRows, decodingRows(yield, t.decode))
	return decodeNames(columns, t.decode), err
}

func decodingRows(yield func([]any) bool, decode func(string) string) func([]any) bool {
	return func(row []any) bool {
		for i, value := range row {
			if text, ok := value.(string); ok && !utf8.ValidString(text) {
				row[i] = decode(text)
			}
		}
		return yield(row)
	}
}

func decodeNames(names []string, decode func(string) string) []string {
	for i, name := range names {
		names[i] = decode(name)
	}
	return names
}

// A coding is the encoding of the text that passes between pages and a server.
// The zero coding is UTF-8.
type coding struct {
	// encoding is asked only about text beyond ASCII, as it may have to read the whole site.
	encoding func() source.Encoding
	// isBlind means that the server does not know where one character ends.
	isBlind bool
}

// codingNamed takes a server's name for an encoding.
func codingNamed(charset string) (coding, bool) {
	encoding, known := dialect.EncodingNamed(charset)
	return coding{encoding: func() source.Encoding { return encoding }}, known
}

func (c coding) encode(sql string) (string, error) {
	if c.encoding == nil || source.IsASCII(sql) || !c.encoding().IsLegacy() {
		return sql, nil
	}
	data, err := source.Encode(sql, c.encoding())
	if err != nil {
		return "", fmt.Errorf("the statement cannot be sent in the database's encoding: %w", err)
	}
	for _, mark := range []string{`\`, "'", `"`} {
		if c.isBlind && bytes.Count(data, []byte(mark)) != strings.Count(sql, mark) {
			return "", fmt.Errorf("the statement cannot be sent: in %s one of its letters holds the byte of %s, which the server would misread", c.encoding(), mark)
		}
	}
	return string(data), nil
}

// decode leaves UTF-8 alone, which old sites have stored under any label.
func (c coding) decode(text string) string {
	if c.encoding == nil || utf8.ValidString(text) || !c.encoding().IsLegacy() {
		return text
	}
	return c.encoding().Decode(text)
}

// A codedConn is a page's connection to a server.
type codedConn struct {
	serverConn
	coding coding
}

func withCoding(ctx context.Context, c serverConn) (serverConn, error) {
	chosen, err := c.chooseCoding(ctx)
	if err != nil {
		c.close()
		return nil, err
	}
	return codedConn{c, chosen}, nil
}

func (c codedConn) exec(ctx context.Context, sql string) error {
	sql, err := c.coding.encode(sql)
	if err != nil {
		return err
	}
	return c.readable(c.serverConn.exec(ctx, sql))
}

func (c codedConn) query(ctx context.Context, sql string, maxRows int, yield func([]any) bool) ([]string, error) {
	sql, err := c.coding.encode(sql)
	if err != nil {
		return nil, err
	}
	columns, err := c.serverConn.query(ctx, sql, maxRows, decodingRows(yield, c.coding.decode))
	return decodeNames(columns, c.coding.decode), c.readable(err)
}

// readable decodes a message that quotes the statement or a value.
func (c codedConn) readable(err error) error {
	if err == nil || utf8.ValidString(err.Error()) {
		return err
	}
	return errors.New(c.coding.decode(err.Error()))
}
