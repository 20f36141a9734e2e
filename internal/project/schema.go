package project

import (
	"fmt"
	"maps"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/heitml-tools/heitml/internal/source"
)

// This file is the schema of heitml.toml: a key is known because it is read here.

// envPrefix keeps a stranger's configuration from naming the user's other secrets.
const envPrefix = "HEITML_"

const maxIndent = 16

func defaultConfig() *Config { return &Config{Secure: true, SMTP: SMTP{TLS: "auto"}} }

func (c *Config) read(t *table) {
	if version, ok := get[int64](t, "version"); ok && version != configVersion {
		t.fail("version", "this release reads version %d of %s, not %d; update the heitml tools", configVersion, ConfigName, version)
		t.knowAll()
		return
	}
	for _, folder := range t.strings("include") {
		c.Include = append(c.Include, slashed(folder))
	}
	if secure, ok := get[bool](t, "secure"); ok {
		c.Secure = secure
	}
	c.IncludeAll, _ = get[bool](t, "include-all")
	c.Ignore = readPatterns(t)
	c.Encoding = readEncoding(t)
	t.within("rules", c.readRules)
	t.within("format", c.Format.read)
	t.within("databases", c.readDatabases)
	c.readDefaultDatabase(t)
	t.within("smtp", c.SMTP.read)
	t.within("session", c.readSession)
	t.within("preview", func(t *table) { t.within("fields", c.readPreviewFields) })
}

func readPatterns(t *table) Patterns {
	return slices.DeleteFunc(t.strings("ignore"), func(pattern string) bool {
		switch {
		case strings.HasPrefix(pattern, "!"):
			t.fail("ignore", "%q: a pattern cannot be negated with !", pattern)
		case pattern == "" || !doublestar.ValidatePattern(pattern):
			t.fail("ignore", "%q is not a valid pattern", pattern)
		default:
			return false
		}
		return true
	})
}

func readEncoding(t *table) *source.Encoding {
	label, ok := get[string](t, "encoding")
	if !ok {
		return nil
	}
	switch enc, known := source.LookupEncoding(label); {
	case !known:
		t.fail("encoding", "unknown encoding %q%s", label, suggestion(strings.ToLower(label), source.Labels()))
	case enc.HasMark():
		t.fail("encoding", "a file in UTF-16 is known by its byte-order mark; name the encoding of the other files, or none")
	default:
		return &enc
	}
	return nil
}

func (c *Config) readRules(t *table) {
	c.Rules = map[string]string{}
	for _, rule := range t.keys() {
		if severity := t.choice(rule, "error", "warning", "hint", "off"); severity != "" {
			c.Rules[rule] = severity
		}
	}
}

func (f *Format) read(t *table) {
	switch indent := t.value("indent"); indent {
	case nil:
	case "tab":
		f.Indent = "\t"
	default:
		if width, _ := indent.(int64); 1 <= width && width <= maxIndent {
			f.Indent = strings.Repeat(" ", int(width))
		} else {
			t.fail("indent", `%s must be a number of spaces from 1 to %d, or "tab"`, t.name("indent"), maxIndent)
		}
	}
	f.KeepText, _ = get[bool](t, "keep-text")
	f.Ignore = readPatterns(t)
}

func (c *Config) readDatabases(t *table) {
	c.Databases = map[string]Database{}
	for _, name := range t.keys() {
		if _, ok := t.value(name).(map[string]any); !ok {
			t.fail(name, "each database needs a name: write %s under a heading such as [databases.main]", name)
			continue
		}
		t.within(name, func(t *table) { c.Databases[name] = readDatabase(t) })
	}
}

func readDatabase(t *table) Database {
	db := Database{Driver: t.choice("driver", "sqlite", "postgres", "mysql", "mariadb"), DSNEnv: envName(t, "dsn-env")}
	db.DSN, _ = get[string](t, "dsn")
	if file, ok := get[string](t, "file"); ok {
		db.File = localPath(t, "file", file)
	}
	for _, seed := range t.strings("seeds") {
		if seed = localPath(t, "seeds", seed); seed != "" {
			db.Seeds = append(db.Seeds, seed)
		}
	}
	switch db.Driver {
	case "":
		db.Driver = "sqlite"
	case "mariadb":
		db.Driver = "mysql"
	}
	checkLocation(t, db)
	readDialect(t, &db)
	return db
}

func readDialect(t *table, db *Database) {
	db.Collation, _ = get[string](t, "collation")
	db.Dialect = t.choice("dialect", "sqlite", "postgres", "mysql", "mariadb")
	if db.Dialect == "mariadb" {
		db.Dialect = "mysql"
	}
	if db.Dialect != "" && db.Driver != "sqlite" && db.Dialect != db.Driver {
		t.fail("dialect", "a server speaks its own dialect; another one is for the embedded database only")
	}
}

// checkLocation reports a database whose keys do not fit its driver.
func checkLocation(t *table, db Database) {
	if t.failed {
		return
	}
	switch onServer := db.DSN != "" || db.DSNEnv != ""; {
	case db.DSN != "" && db.DSNEnv != "":
		t.fail("dsn-env", "set either dsn or dsn-env, not both")
	case db.File != "" && db.DSNEnv != "" && db.Driver == "sqlite":
		t.fail("dsn-env", "set either file or dsn-env, not both")
	case db.Driver == "sqlite" && db.DSN != "":
		t.fail("driver", `dsn needs driver = "postgres", "mysql" or "mariadb"; an SQLite database is named by file`)
	case db.Driver != "sqlite" && db.File != "":
		t.fail("file", "file is for SQLite; a server is named by dsn or dsn-env")
	case db.Driver != "sqlite" && !onServer:
		t.fail("driver", "a database on a server needs dsn or dsn-env")
	}
}

func (c *Config) readDefaultDatabase(t *table) {
	names := slices.Sorted(maps.Keys(c.Databases))
	name, named := get[string](t, "default-database")
	switch {
	case named && slices.Contains(names, name):
		c.DefaultDatabase = name
		return
	case named:
		t.fail("default-database", "there is no [databases.%s]%s", name, suggestion(name, names))
	case slices.Contains(names, "default"):
		c.DefaultDatabase = "default"
		return
	case len(names) > 1:
		t.fail("databases", "with several databases, say at the top of the file which one a page starts with: default-database = %q", names[0])
	}
	if len(names) > 0 {
		c.DefaultDatabase = names[0]
	}
}

func (s *SMTP) read(t *table) {
	s.Host, _ = get[string](t, "host")
	s.User, _ = get[string](t, "user")
	s.From, _ = get[string](t, "from")
	s.PasswordEnv = envName(t, "password-env")
	if tls := t.choice("tls", "auto", "starttls", "tls", "none"); tls != "" {
		s.TLS = tls
	}
	if port, ok := get[int64](t, "port"); ok && (port < 1 || port > 65535) {
		t.fail("port", "%s must be from 1 to 65535", t.name("port"))
	} else {
		s.Port = int(port)
	}
	if t.value("password") != nil {
		t.fail("password", `a password does not belong in this file: name a variable that holds it, as in password-env = "%sSMTP_PASSWORD"`, envPrefix)
	}
}

func (c *Config) readSession(t *table) {
	value := t.value("timeout")
	if value == nil {
		return
	}
	text, _ := value.(string)
	if timeout, err := time.ParseDuration(text); err == nil && timeout > 0 {
		c.SessionTimeout = timeout
	} else {
		t.fail("timeout", `%s must be a duration such as "30m" or "2h"`, t.name("timeout"))
	}
}

func (c *Config) readPreviewFields(t *table) {
	c.PreviewFields = map[string]string{}
	for _, page := range t.keys() {
		if !IsSource(page) {
			t.value(page)
			t.fail(page, `%q is not a page; write its path in quotes, as in [preview.fields."shop/item.hei"]`, page)
			continue
		}
		rel := localPath(t, page, strings.TrimPrefix(page, "/"))
		t.within(page, func(t *table) { c.PreviewFields[rel] = strings.Join(queryPairs(t, ""), "&") })
	}
}

// queryPairs writes a table as a form would send it: a.b for a nested table, a. for a list.
func queryPairs(t *table, prefix string) (pairs []string) {
	for _, key := range t.keys() {
		name, values := prefix+key, []any{t.value(key)}
		switch value := values[0].(type) {
		case map[string]any:
			t.within(key, func(t *table) { pairs = append(pairs, queryPairs(t, name+".")...) })
			continue
		case []any:
			name, values = strings.TrimSuffix(name, ".")+".", value
		}
		for _, value := range values {
			switch value.(type) {
			case map[string]any, []any:
				t.fail(key, "the list %s may hold only strings, numbers and Booleans", key)
			default:
				pairs = append(pairs, url.QueryEscape(name)+"="+url.QueryEscape(fmt.Sprint(value)))
			}
		}
	}
	return pairs
}

// envName never quotes the value, which may be the secret itself, put there by mistake.
func envName(t *table, key string) string {
	name, ok := get[string](t, key)
	if ok && !strings.HasPrefix(name, envPrefix) {
		t.fail(key, "%s must name an environment variable that starts with %s", t.name(key), envPrefix)
		return ""
	}
	return name
}

func localPath(t *table, key, name string) string {
	rel := slashed(name)
	if source.IsAbsolute(rel) || !filepath.IsLocal(filepath.FromSlash(rel)) || rel == "." {
		t.fail(key, "%q must be a path inside the project, relative to %s", name, ConfigName)
		return ""
	}
	return rel
}

// slashed cleans a path that may have been written on Windows.
func slashed(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }
