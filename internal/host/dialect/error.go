package dialect

import (
	"fmt"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// An Error says why a statement was not carried out.
type Error struct {
	Message string

	// Offset and Length give the bytes of the offending word. Length is zero if there is none.
	Offset, Length int

	// Unsupported means that the server may well accept the statement.
	// Otherwise it would refuse it too.
	Unsupported bool
}

func (e *Error) Error() string { return e.Message }

// A failure carries an error up to [catch].
type failure struct{ err error }

// catch, when deferred, stores the error of a failure.
func catch(err *error) {
	switch thrown := recover().(type) {
	case nil:
	case failure:
		*err = thrown.err
	default:
		panic(thrown)
	}
}

// catchInCallback is catch for code that SQLite calls, through which no panic may
// unwind. A database file can call a routine with any arguments.
func catchInCallback(err *error) {
	switch thrown := recover().(type) {
	case nil:
	case failure:
		*err = thrown.err
	default:
		*err = fmt.Errorf("a function of the embedded database failed: %v", thrown)
	}
}

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// nowhere is the place of an error that no one word causes.
var nowhere sqltext.Token

// refuse fails as the server would.
func refuse(at sqltext.Token, format string, args ...any) {
	check(&Error{Message: fmt.Sprintf(format, args...), Offset: at.Start, Length: len(at.Text)})
}

// giveUp fails because the embedded database cannot do what the server may.
func giveUp(d sqltext.Dialect, at sqltext.Token, what string) {
	driver := "mysql"
	if d == sqltext.Postgres {
		driver = "postgres"
	}
	message := fmt.Sprintf("the embedded database cannot carry out %s; if %s can, use the real server: set driver = %q and dsn in heitml.toml",
		what, d, driver)
	check(&Error{Message: message, Offset: at.Start, Length: len(at.Text), Unsupported: true})
}
