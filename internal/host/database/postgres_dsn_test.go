package database

import (
	"os"
	"path/filepath"
	"testing"
)

func TestProjectDSNGetsNoStoredPassword(t *testing.T) {
	passfile := filepath.Join(t.TempDir(), "pgpass")
	if err := os.WriteFile(passfile, []byte("*:*:*:*:stored"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PGPASSFILE", passfile)
	for _, variable := range []string{"", "stored"} {
		t.Setenv("PGPASSWORD", variable)
		for dsn, want := range map[string]string{
			"host=db.example user=me":                  "",
			`host=db.example password='it\'s'`:         "it's",
			"postgres://me@db.example/shop":            "",
			"postgres://me:@db.example?password=":      "",
			"postgres://me:a%40%27%5C@[::1]:5/shop":    `a@'\`,
			"postgresql://db.example/shop?password=pw": "pw",
			"postgres://me@db.example:1,x@y/shop":      "1,x",
		} {
			config, err := postgresConfig(Config{DSN: dsn})
			if err != nil {
				t.Errorf("%s: %v", dsn, err)
			} else if config.Password != want {
				t.Errorf("%s has the password %q, want %q", dsn, config.Password, want)
			}
		}
		config, err := postgresConfig(Config{DSN: "host=db.example", Trusted: true})
		if err != nil || config.Password != "stored" {
			t.Errorf("the user's own DSN lacks the stored password (%v)", err)
		}
	}
}
