package host

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/host/database"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// maxDatabases bounds the names that pages without a configuration can make up.
const maxDatabases = 100

// A databaseSet holds a site's open databases by name.
type databaseSet struct {
	mu   sync.Mutex
	open map[string]openDatabase
}

type openDatabase struct {
	database.DB
	config database.Config
}

// get returns the database of that name, afresh if its config has changed.
func (s *databaseSet) get(name string, config database.Config) (database.DB, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	old, known := s.open[name]
	switch {
	case known && old.config.Equal(config):
		return old, nil
	case known:
		old.Close()
	case len(s.open) == maxDatabases:
		return nil, fmt.Errorf("the site uses more than the limit of %d databases", maxDatabases)
	case s.open == nil:
		s.open = map[string]openDatabase{}
	}
	s.open[name] = openDatabase{database.Open(config), config}
	return s.open[name], nil
}

func (s *databaseSet) closeAll() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, db := range s.open {
		db.Close()
	}
	s.open = nil
}

// findDatabase returns the name and settings of the database that a page asks
// for. If none is configured, each name stands for an empty one in memory.
func findDatabase(config *project.Config, asked string) (string, project.Database, error) {
	if len(config.Databases) == 0 {
		return strings.ToLower(asked), project.Database{}, nil
	}
	if asked == "" {
		asked = config.DefaultDatabase
	}
	if settings, ok := config.Databases[asked]; ok {
		return asked, settings, nil
	}
	names := slices.Sorted(maps.Keys(config.Databases))
	for _, name := range names {
		if strings.EqualFold(name, asked) {
			return name, config.Databases[name], nil
		}
	}
	return "", project.Database{}, fmt.Errorf("%s has no database %q, only %s", project.ConfigName, asked, strings.Join(names, ", "))
}

func driverOf(settings project.Database) database.Driver {
	switch settings.Driver {
	case "postgres":
		return database.Postgres
	case "mysql":
		return database.MySQL
	}
	return database.SQLite
}

// databaseConfig completes settings from the environment and the seed scripts.
func databaseConfig(snap *project.Snapshot, settings project.Database, opts Options) (config database.Config, err error) {
	config = database.Config{
		Driver:    driverOf(settings),
		Root:      snap.Root(),
		File:      filepath.FromSlash(settings.File),
		DSN:       settings.DSN,
		Writable:  opts.Allow.DBWrite,
		Dialect:   snap.DialectOf(settings),
		Collation: settings.Collation,
		Encoding:  snap.Config().Encoding,
		Notify:    opts.Notify,
		SiteEncoding: sync.OnceValue(func() source.Encoding {
			enc, _ := snap.SiteEncoding()
			return enc
		}),
		DeclaredEncoding: sync.OnceValue(func() source.Encoding {
			if enc, guessed := snap.SiteEncoding(); !guessed {
				return enc
			}
			return source.UTF8
		}),
	}
	if settings.DSNEnv != "" {
		config.Trusted = true
		if config.DSN, err = environment(settings.DSNEnv); err != nil {
			return config, err
		}
	}
	for _, name := range settings.Seeds {
		seed, err := snap.Seed(name)
		if err != nil {
			return config, fmt.Errorf("seed script %w", err)
		}
		config.Seeds = append(config.Seeds, seed)
	}
	return config, nil
}

// environment reads a variable that the configuration names. Its parser admits
// only names that start with HEITML_, so a project cannot pick other secrets.
func environment(name string) (string, error) {
	value := os.Getenv(name)
	if value == "" {
		return "", fmt.Errorf("the environment variable %s, which %s names, is not set", name, project.ConfigName)
	}
	return value, nil
}
