package database

import (
	"errors"
	"net/url"
	"strings"

	"github.com/go-sql-driver/mysql"

	"github.com/heitml-tools/heitml/internal/lazy"
)

var errMySQLDSN = errors.New("the DSN is not of the form mysql://user:password@host:port/database or " +
	"user:password@tcp(host:port)/database; in a URL, special characters of the password need %-encoding")

// The driver pastes a DSN's unknown parameters into a SET statement.
var harmlessSetting = lazy.Regexp(`^(sql_mode|time_zone)='[\w,+:/-]*'$`)

func mysqlConfig(cfg Config) (*mysql.Config, error) {
	config, err := parseMySQL(cfg.DSN)
	// A stray @ means that part of the password has ended up in a name that errors show.
	if err != nil || strings.Contains(config.Addr+config.DBName, "@") || (config.Net != "tcp" && config.Net != "unix") {
		return nil, errMySQLDSN
	}
	if !cfg.Trusted {
		if config.Net != "tcp" {
			return nil, errUntrustedDSN
		}
		for name, value := range config.Params {
			if !harmlessSetting().MatchString(name + "=" + value) {
				return nil, errUntrustedDSN
			}
		}
	}
	config.AllowAllFiles = false
	config.MultiStatements = false
	config.ParseTime = false
	config.ColumnsWithAlias = false
	config.Logger = &mysql.NopLogger{}
	if cfg.Trusted && namesCharset(cfg.DSN) {
		return config, nil
	}
	return config, config.Apply(mysql.Charset("utf8mb4", ""))
}

func namesCharset(dsn string) bool {
	_, parameters, _ := strings.Cut(dsn[strings.LastIndex(dsn, "/")+1:], "?")
	return strings.Contains("&"+parameters, "&charset=")
}

func parseMySQL(dsn string) (*mysql.Config, error) {
	if !strings.HasPrefix(dsn, "mysql://") && !strings.HasPrefix(dsn, "mariadb://") {
		return mysql.ParseDSN(dsn)
	}
	u, err := url.Parse(dsn)
	if err != nil || u.Fragment != "" || strings.Contains(u.RawQuery, "@") {
		return nil, errMySQLDSN
	}
	config, err := mysql.ParseDSN("tcp(" + u.Host + ")/" + strings.TrimPrefix(u.EscapedPath(), "/") + "?" + u.Query().Encode())
	if err != nil {
		return nil, err
	}
	config.User = u.User.Username()
	config.Passwd, _ = u.User.Password()
	return config, nil
}
