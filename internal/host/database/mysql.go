package database

import (
	"context"
	"database/sql"
	"errors"
	"math/big"
	"strconv"
	"strings"

	"github.com/go-sql-driver/mysql"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

type mysqlConn struct {
	db       *sql.DB
	conn     *sql.Conn
	id       int64
	readOnly bool
	maxRows  int // as last told to the server

	hasOwnCharset bool
}

func mysqlDialer(cfg Config) (dialer, error) {
	config, err := mysqlConfig(cfg)
	if err != nil {
		return dialer{}, err
	}
	dial := func(ctx context.Context, p purpose) (serverConn, error) {
		connector, err := mysql.NewConnector(config)
		if err != nil {
			return nil, errMySQLDSN
		}
		c := &mysqlConn{db: sql.OpenDB(connector), readOnly: p == forReading, hasOwnCharset: cfg.Trusted && namesCharset(cfg.DSN)}
		if err := c.begin(ctx); err != nil {
			c.close()
			return nil, mysqlError(err)
		}
		return c, nil
	}
	return dialer{dial: dial, password: config.Passwd}, nil
}

func (c *mysqlConn) begin(ctx context.Context) (err error) {
	if c.conn, err = c.db.Conn(ctx); err != nil {
		return err
	}
	if err := c.conn.QueryRowContext(ctx, "select connection_id()").Scan(&c.id); err != nil {
		return err
	}
	if c.readOnly {
		return c.exec(ctx, "start transaction read only")
	}
	// Unlike START TRANSACTION, this lasts beyond the implicit commit of DDL.
	return c.exec(ctx, "set autocommit = 0")
}

func (c *mysqlConn) exec(ctx context.Context, statement string) error {
	_, err := c.conn.ExecContext(ctx, sqltext.MySQL.EndCommentsAtLF(statement))
	return c.outcome(ctx, err)
}

func (c *mysqlConn) query(ctx context.Context, statement string, maxRows int, yield func([]any) bool) ([]string, error) {
	statement = sqltext.MySQL.EndCommentsAtLF(statement)
	if c.readOnly {
		var err error
		if statement, err = c.requireSelect(ctx, statement); err != nil {
			return nil, err
		}
	}
	// A result cannot be abandoned half-way, so the server must not send more.
	if maxRows != c.maxRows {
		if err := c.exec(ctx, "set sql_select_limit = "+strconv.Itoa(maxRows)); err != nil {
			return nil, err
		}
		c.maxRows = maxRows
	}
	rows, err := c.conn.QueryContext(ctx, statement)
	if err != nil {
		return nil, c.outcome(ctx, err)
	}
	columns, err := scanRows(rows, mysqlValue, yield)
	return columns, c.outcome(ctx, err)
}

// chooseCoding asks for the connection's character set, if the DSN has named one.
func (c *mysqlConn) chooseCoding(ctx context.Context) (coding, error) {
	if !c.hasOwnCharset {
		return coding{}, nil
	}
	var charset string
	if err := c.conn.QueryRowContext(ctx, "select @@character_set_client").Scan(&charset); err != nil {
		return coding{}, c.outcome(ctx, err)
	}
	if chosen, known := codingNamed(charset); known {
		return chosen, nil
	}
	if charset == "binary" {
		return coding{}, nil
	}
	return coding{}, errors.New("text in the DSN's charset, " + charset + ", cannot be read; leave it out, and the server converts")
}

// outcome explains err. If ctx cut the statement short, it also stops the
// server, which would go on working after we hang up.
func (c *mysqlConn) outcome(ctx context.Context, err error) error {
	if ctx.Err() == nil {
		return mysqlError(err)
	}
	killCtx, cancel := context.WithTimeout(context.WithoutCancel(ctx), hangUpTime)
	defer cancel()
	_, _ = c.db.ExecContext(killCtx, "kill "+strconv.FormatInt(c.id, 10))
	return ctx.Err()
}

func (c *mysqlConn) close() {
	if c.conn != nil {
		_ = c.conn.Close()
	}
	_ = c.db.Close()
}

func mysqlError(err error) error {
	if failure, ok := errors.AsType[*mysql.MySQLError](err); ok {
		return errors.New(failure.Message)
	}
	return err
}

func mysqlValue(value any, columnType string) any {
	switch v := value.(type) {
	case uint64:
		return decimal(strconv.FormatUint(v, 10))
	case float32: // Widening it directly would turn 0.1 into 0.100000001.
		return realOrText(strconv.FormatFloat(float64(v), 'g', -1, 32))
	case []byte:
		switch columnType {
		case "DECIMAL":
			return decimal(string(v))
		case "BIT":
			return decimal(new(big.Int).SetBytes(v).String())
		}
		if strings.HasSuffix(columnType, "BLOB") || strings.HasSuffix(columnType, "BINARY") || columnType == "GEOMETRY" {
			return v
		}
		return string(v)
	}
	return value
}
