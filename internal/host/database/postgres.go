package database

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/heitml-tools/heitml/internal/source"
)

// A postgresConn uses pgx below database/sql, where values arrive as the
// server's own text and a query can be asked for its first rows only.
type postgresConn struct {
	conn     *pgconn.PgConn
	readOnly bool

	// demoted means that queries run through [demotionSQL]'s function.
	demoted bool

	// asciiCoding is that of a database whose encoding is SQL_ASCII, which means any.
	asciiCoding   func() source.Encoding
	namesEncoding bool // the DSN does, and overrules asciiCoding
}

func postgresDialer(cfg Config) (dialer, error) {
	config, err := postgresConfig(cfg)
	if err != nil {
		return dialer{}, err
	}
	dial := func(ctx context.Context, p purpose) (serverConn, error) {
		conn, err := pgconn.ConnectConfig(ctx, config)
		if err != nil {
			return nil, postgresError(err)
		}
		c := &postgresConn{conn: conn, readOnly: p == forReading, asciiCoding: cfg.DeclaredEncoding}
		c.namesEncoding = strings.Contains(cfg.DSN, "client_encoding")
		if err := c.begin(ctx); err != nil {
			c.close()
			return nil, err
		}
		return c, nil
	}
	return dialer{dial: dial, password: config.Password}, nil
}

func (c *postgresConn) begin(ctx context.Context) error {
	switch {
	case !c.readOnly:
		return c.exec(ctx, "begin")
	case c.conn.ParameterStatus("is_superuser") == "on":
		c.demoted = true
		return c.exec(ctx, "begin;"+demotionSQL+"set transaction read only")
	default:
		// After the first query, the server lets nothing lift the restriction.
		return c.exec(ctx, "begin read only; select 1")
	}
}

// chooseCoding has the server convert where it can. Otherwise the bytes pass as they are stored.
func (c *postgresConn) chooseCoding(ctx context.Context) (coding, error) {
	stored, asked := c.conn.ParameterStatus("server_encoding"), c.conn.ParameterStatus("client_encoding")
	chosen, known := codingNamed(asked)
	switch {
	case stored == "SQL_ASCII":
		if !known || !c.namesEncoding {
			chosen.encoding = c.asciiCoding
		}
		chosen.isBlind = true
		return chosen, c.exec(ctx, "set client_encoding = 'SQL_ASCII'")
	case asked == "UTF8":
		return coding{}, nil
	case asked == stored && known:
		return chosen, nil
	}
	return coding{}, c.exec(ctx, "set client_encoding = 'UTF8'")
}

func (c *postgresConn) exec(ctx context.Context, sql string) error {
	return postgresError(c.conn.Exec(ctx, sql).Close())
}

func (c *postgresConn) query(ctx context.Context, sql string, maxRows int, yield func([]any) bool) ([]string, error) {
	described, err := c.conn.Prepare(ctx, "", sql, nil)
	if err != nil {
		return nil, postgresError(err)
	}
	if c.readOnly {
		// A read-only transaction still permits COMMIT and COPY TO PROGRAM. The
		// grammar of a cursor does not.
		if _, err := c.conn.Prepare(ctx, "", "declare probe cursor for "+sql, nil); err != nil {
			return nil, cmp.Or(ctx.Err(), errNotAQuery)
		}
	}
	columns := make([]string, len(described.Fields))
	for i, field := range described.Fields {
		columns[i] = field.Name
	}
	row := make([]any, len(columns))
	onRow := func(texts [][]byte) bool {
		for i := range min(len(row), len(texts)) {
			row[i] = postgresValue(texts[i], described.Fields[i].DataTypeOID)
		}
		return yield(row)
	}
	if c.demoted {
		return columns, c.fetchDemoted(ctx, sql, maxRows, onRow)
	}
	return columns, c.fetch(ctx, sql, maxRows, onRow)
}

// fetch runs sql and passes on the text of its first rows.
func (c *postgresConn) fetch(ctx context.Context, sql string, maxRows int, yield func([][]byte) bool) (failure error) {
	out := c.conn.Frontend()
	out.SendParse(&pgproto3.Parse{Query: sql})
	out.SendBind(&pgproto3.Bind{})
	out.SendExecute(&pgproto3.Execute{MaxRows: uint32(maxRows)})
	out.SendSync(&pgproto3.Sync{})
	if err := out.Flush(); err != nil {
		return err
	}
	for wanted := true; ; {
		message, err := c.conn.ReceiveMessage(ctx)
		if err != nil {
			c.interrupt()
			return postgresError(err)
		}
		switch m := message.(type) {
		case *pgproto3.DataRow:
			wanted = wanted && yield(m.Values)
		case *pgproto3.ErrorResponse:
			failure = postgresError(pgconn.ErrorResponseToPgError(m))
		case *pgproto3.ReadyForQuery:
			return failure
		}
	}
}

// interrupt stops the running statement, which hanging up would not.
func (c *postgresConn) interrupt() {
	ctx, cancel := context.WithTimeout(context.Background(), hangUpTime)
	defer cancel()
	_ = c.conn.CancelRequest(ctx)
}

func (c *postgresConn) close() {
	ctx, cancel := context.WithTimeout(context.Background(), hangUpTime)
	defer cancel()
	_ = c.conn.Close(ctx)
	// After a cancelled exec, the driver stops the statement in the background.
	select {
	case <-c.conn.CleanupDone():
	case <-ctx.Done():
	}
}

func postgresError(err error) error {
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		parts := []string{failure.Message, failure.Detail, failure.Hint}
		return errors.New(strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), "; "))
	}
	// A failure to connect lists each attempt, with and without TLS.
	if failure, ok := errors.AsType[*net.OpError](err); ok {
		return failure
	}
	return err
}

// The ids of the types that are not left as text.
const (
	oidBool    = 16
	oidBytea   = 17
	oidInt8    = 20
	oidInt2    = 21
	oidInt4    = 23
	oidOID     = 26
	oidFloat4  = 700
	oidFloat8  = 701
	oidNumeric = 1700
)

func postgresValue(raw []byte, oid uint32) any {
	if raw == nil {
		return nil
	}
	text := string(raw)
	switch oid {
	case oidBool:
		return text == "t"
	case oidInt2, oidInt4, oidInt8, oidOID, oidNumeric:
		return decimal(text)
	case oidFloat4, oidFloat8:
		return realOrText(text)
	case oidBytea:
		if data, err := hex.DecodeString(strings.TrimPrefix(text, `\x`)); err == nil {
			return data
		}
	}
	return text
}
