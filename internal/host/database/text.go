package database

// This file makes UTF-8 of a database's text.

import (
	"context"
	"unicode/utf8"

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
	columns, err := t.Tx.Query(ctx, sql, maxRows, func(row []any) bool {
		for i, value := range row {
			if text, ok := value.(string); ok && !utf8.ValidString(text) {
				row[i] = t.decode(text)
			}
		}
		return yield(row)
	})
	for i, name := range columns {
		columns[i] = t.decode(name)
	}
	return columns, err
}
