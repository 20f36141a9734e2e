package database

import (
	"errors"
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
	"host", "port", "dbname", "user", "password", "connect_timeout", "ssl", "sslmode", "sslnegotiation",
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
	config.RuntimeParams["client_encoding"] = "UTF8"
	config.RuntimeParams["datestyle"] = "ISO"
	config.RuntimeParams["bytea_output"] = "hex"
	return config, nil
}

// projectPostgresConfig parses a DSN that a stranger may have written. It must
// not make us read a file of its choice, or log in with what the user has stored.
func projectPostgresConfig(dsn string) (*pgconn.Config, error) {
	_, err := pgconn.ParseConfigWithOptions(dsn, pgconn.ParseConfigOptions{ConnStringAllowedKeys: projectKeys})
	if err != nil {
		if strings.Contains(err.Error(), "ConnStringAllowedKeys") {
			return nil, errUntrustedDSN
		}
		return nil, err
	}
	config, err := pgconn.ParseConfig(withoutStoredCredentials(dsn))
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

// withoutStoredCredentials overrides PGPASSWORD, ~/.pgpass and client certificates.
func withoutStoredCredentials(dsn string) string {
	if !strings.HasPrefix(dsn, "postgres://") && !strings.HasPrefix(dsn, "postgresql://") {
		return "password='' passfile='' sslcertmode=disable " + dsn
	}
	settings := "passfile=&sslcertmode=disable"
	if !hasPassword(dsn) {
		settings = "password=&" + settings
	}
	if strings.Contains(dsn, "?") {
		return strings.TrimSuffix(dsn, "&") + "&" + settings
	}
	return dsn + "?" + settings
}

func hasPassword(dsn string) bool {
	u, err := url.Parse(dsn)
	if err != nil {
		return false
	}
	password, _ := u.User.Password()
	return password != "" || u.Query().Get("password") != ""
}
