package database

import (
	"errors"
	"fmt"
	"strings"

	"modernc.org/sqlite"
)

var (
	errOtherFile   = errors.New("SQL cannot reach other files: ATTACH and VACUUM are not allowed")
	errTransaction = errors.New("a request is one transaction: a page cannot begin or end another")
)

// authorize is asked by SQLite about each thing that a statement would do.
func (c *sqliteConn) authorize(action sqlite.AuthorizerActionCode, name, argument, _, _ string) sqlite.AuthorizerReturnCode {
	switch {
	case c.author == byHost:
	case action == sqlite.AuthAttach: // VACUUM attaches its target.
		return c.refuse(errOtherFile)
	case action == sqlite.AuthTransaction && c.author == byPage:
		return c.refuse(errTransaction)
	case action == sqlite.AuthPragma && !onlyReports(name, argument):
		if c.author == bySeed { // Dumps begin with settings that do not matter here.
			return sqlite.AuthorizerIgnore
		}
		return c.refuse(fmt.Errorf("a page cannot use PRAGMA %s", name))
	}
	return sqlite.AuthorizerOK
}

func (c *sqliteConn) refuse(why error) sqlite.AuthorizerReturnCode {
	c.refusal = why
	return sqlite.AuthorizerDeny
}

// onlyReports tells whether a pragma leaves the connection's settings alone.
func onlyReports(pragma, argument string) bool {
	switch strings.ToLower(pragma) {
	case "table_list", "table_info", "table_xinfo", "index_list", "index_info", "index_xinfo",
		"foreign_key_list", "foreign_key_check", "integrity_check", "quick_check", "user_version":
		return true
	case "data_version", "encoding", "foreign_keys", "page_count", "page_size":
		return argument == ""
	}
	return false
}
