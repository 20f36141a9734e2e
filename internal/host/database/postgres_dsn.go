package database

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// The drivers' own messages quote the DSN, so they are never passed on.
var (
	errPostgresDSN = errors.New("the DSN is not of the form postgres://user:password@host:port/database or host=... dbname=...; " +
		"in a URL, special characters of the password need %-encoding")
	errUntrustedDSN = errors.New("a dsn in heitml.toml must name a TCP host, and no file, socket or server option; " +
		"give any other DSN through dsn-env")
)

// projectKeys are the settings that a project's own DSN may have.
var projectKeys = []string{
	"host", "port", "dbname", "user", "password", "connect_timeout", "sslmode", "sslnegotiation",
	"channel_binding", "target_session_attrs", "application_name", "search_path", "timezone",
}

func postgresConfig(cfg Config) (*pgconn.Config, error) {
	parse := projectPostgresConfig
	if cfg.Trusted {
		parse = pgconn.ParseConfig
	}
	config, err := parse(cfg.DSN)
	if errors.Is(err, errUntrustedDSN) {
		return nil, err
	}
	// An unencoded @ in the password leaves its rest in a name that errors show.
	if err != nil || strings.Contains(config.Host+config.Database, "@") {
		return nil, errPostgresDSN
	}
	if config.RuntimeParams["client_encoding"] == "" {
		config.RuntimeParams["client_encoding"] = "UTF8"
	}
	config.RuntimeParams["datestyle"] = "ISO"
	config.RuntimeParams["bytea_output"] = "hex"
	return config, nil
}

// projectPostgresConfig parses a DSN that a stranger may have written. It must
// not make us read a file of its choice, or log in with what the user has stored.
func projectPostgresConfig(dsn string) (*pgconn.Config, error) {
	dsn, err := asKeywords(dsn)
	if err != nil {
		return nil, err
	}
	_, err = pgconn.ParseConfigWithOptions(dsn, pgconn.ParseConfigOptions{ConnStringAllowedKeys: projectKeys})
	if err != nil {
		if strings.Contains(err.Error(), "ConnStringAllowedKeys") {
			return nil, errUntrustedDSN
		}
		return nil, err
	}
	// These override PGPASSWORD, ~/.pgpass and client certificates.
	config, err := pgconn.ParseConfig("password='' passfile='' sslcertmode=disable " + dsn)
	if err != nil {
		return nil, err
	}
	delete(config.RuntimeParams, "options")
	for _, host := range append(config.Fallbacks, &pgconn.FallbackConfig{Host: config.Host}) {
		if network, _ := pgconn.NetworkAddress(host.Host, host.Port); network != "tcp" {
			return nil, errUntrustedDSN
		}
	}
	return config, nil
}

// asKeywords rewrites a URL as keyword='value' pairs, to which defaults can be
// prefixed with no doubt about how the driver reads them.
func asKeywords(dsn string) (string, error) {
	if !strings.HasPrefix(dsn, "postgres://") && !strings.HasPrefix(dsn, "postgresql://") {
		return dsn, nil
	}
	u, err := url.Parse(dsn)
	if err != nil || u.Fragment != "" || strings.Contains(u.RawQuery, "@") {
		return "", errPostgresDSN
	}
	var pairs strings.Builder
	add := func(key, value string) {
		if value != "" {
			fmt.Fprintf(&pairs, " %s='%s'", key, strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(value))
		}
	}
	password, _ := u.User.Password()
	add("host", u.Hostname())
	add("port", u.Port())
	add("dbname", strings.TrimPrefix(u.Path, "/"))
	add("user", u.User.Username())
	add("password", password)
	for key, values := range u.Query() {
		add(key, values[len(values)-1])
	}
	return pairs.String(), nil
}
