package crypt

import (
	"errors"
	"testing"
)

// The hashes are those of the C library's crypt(3).
func TestHash(t *testing.T) {
	for _, c := range []struct{ password, salt, want string }{
		{"", "..", "..X8NBuQ4l6uQ"},
		{"a", "zz", "zzJZ5PtvFqi9o"},
		{"tulip", "Q7", "Q7hxu2QW0pMNQ"},
		{"longer than eight", "/9", "/9WA0FqLiuayc"},
		{"grün", "xx", "xxo9aiOaAe5Fs"},
		{"tulip", "Q7hxu2QW0pMNQ", "Q7hxu2QW0pMNQ"},
	} {
		if got, err := Hash(c.password, c.salt); got != c.want || err != nil {
			t.Errorf("Hash(%q, %q) = %q, %v; want %q", c.password, c.salt, got, err, c.want)
		}
	}
}

func TestBadSalt(t *testing.T) {
	for _, salt := range []string{"", "a", "a!", "$1$x"} {
		if _, err := Hash("p", salt); !errors.Is(err, ErrSalt) {
			t.Errorf("salt %q: error %v", salt, err)
		}
	}
}
