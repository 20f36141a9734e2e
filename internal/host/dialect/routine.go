package dialect

// This file is the way from SQLite back to Go.

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// The SQL functions that an [Engine] must have. Each takes the name of a routine first.
const (
	ScalarFunction    = "server"           // calls [Session.Call]; its result depends on its arguments alone
	VolatileFunction  = "server_volatile"  // calls [Session.Call] each time
	AggregateFunction = "server_aggregate" // uses [Session.Aggregate]
)

// A routine computes a value from stored ones, and fails by panic.
type routine func(s *Session, args []any) any

// A function is a routine, with the signature by which SQL calls it if it does.
type function struct {
	// signature is like "text int int? > text". A "?" marks what may be left
	// out, and "..." what may be repeated. See [translator.parameter] for the words.
	signature string
	run       routine
	traits    traits
}

type traits uint8

const (
	takesNull traits = 1 << iota // without it, a null argument gives null
	varies                       // from call to call
	writes
)

func callSQL(function, name string, args []string) string {
	return function + "(" + strings.Join(append([]string{quoteText(name)}, args...), ", ") + ")"
}

func routineSQL(name string, args ...string) string { return callSQL(ScalarFunction, name, args) }

func volatileSQL(name string, args ...string) string { return callSQL(VolatileFunction, name, args) }

// functions holds each dialect's functions and routines by name.
var (
	mysqlFunctions = sync.OnceValue(func() map[string]function {
		return merged(operatorRoutines(), mathFunctions(), commonTextFunctions(), mysqlTextFunctions(), mysqlDateFunctions())
	})
	postgresFunctions = sync.OnceValue(func() map[string]function {
		return merged(operatorRoutines(), mathFunctions(), commonTextFunctions(), postgresTextFunctions(), postgresDateFunctions())
	})
)

func merged(tables ...map[string]function) map[string]function {
	all := map[string]function{}
	for _, table := range tables {
		for names, f := range table {
			for name := range strings.SplitSeq(names, ",") {
				all[name] = f
			}
		}
	}
	return all
}

func (s *Session) functions() map[string]function {
	if s.isMySQL() {
		return mysqlFunctions()
	}
	return postgresFunctions()
}

// Call runs the routine that its first argument names.
func (s *Session) Call(args []any) (result any, err error) {
	defer catchInCallback(&err)
	f, ok := s.functions()[textOf(args[0])]
	if !ok {
		refuse(nowhere, "the database was made for another dialect, or by a later version: it calls %q", args[0])
	}
	args = args[1:]
	if f.traits&takesNull == 0 && slices.Contains(args, nil) {
		return nil, nil
	}
	s.decodeAll(args)
	result = f.run(s, args)
	switch v := result.(type) {
	case int:
		return int64(v), nil
	case bool:
		return boolValue(v), nil
	}
	return result, nil
}

func (s *Session) decodeAll(args []any) {
	for i, arg := range args {
		if text, isText := arg.(string); isText && s.settings.Decode != nil && !utf8.ValidString(text) {
			args[i] = s.settings.Decode(text)
		}
	}
}

// typeSpelled reads a type that is the argument of a routine.
func (s *Session) typeSpelled(spelling any) Type {
	t, ok := s.types[textOf(spelling)]
	if !ok {
		t, _ = spelledType(s.settings.Dialect, textOf(spelling))
		if s.types == nil {
			s.types = map[string]Type{}
		}
		s.types[textOf(spelling)] = t
	}
	return t
}

// operatorRoutines are those that only translated SQL calls.
func operatorRoutines() map[string]function {
	all := map[string]function{
		"convert": {run: func(s *Session, a []any) any {
			return conversion{s.typeSpelled(a[1]), s.typeSpelled(a[2]), manner(intOf(a[3])), s.settings.Now}.apply(a[0])
		}},
		"ordinal":  {run: func(s *Session, a []any) any { return s.typeSpelled(a[1]).ordinal(textOf(a[0])) }},
		"pad":      {run: func(s *Session, a []any) any { return s.typeSpelled(a[1]).padded(textOf(a[0])) }},
		"widen":    {run: func(_ *Session, a []any) any { return widen([]byte(textOf(a[0]))) }},
		"narrow":   {run: func(_ *Session, a []any) any { return narrow(textOf(a[0])) }},
		"clock":    {run: func(s *Session, _ []any) any { return momentAt(s.settings.Now.UTC()).String() }},
		"extreme":  {run: extreme, traits: takesNull},
		"match":    {run: match},
		"int":      {run: intCalculation},
		"bits":     {run: bitCalculation},
		"div":      {run: wholeQuotient},
		"rescale":  {run: rescale},
		"absolute": {run: absolute},
	}
	for _, name := range []string{"+", "-", "*", "/", "%", "^"} {
		all["float"+name] = function{run: floatCalculation(name)}
		all["decimal"+name] = function{run: decimalCalculation(name)}
	}
	return all
}

// compareValues compares two stored values of one type.
func compareValues(a, b any, collator string) int {
	switch a.(type) {
	case int64, float64:
		return compareNumbers(a, b)
	}
	return comparer(collator)(textOf(a), textOf(b))
}

// extreme is GREATEST or LEAST: its arguments are 1 or -1, a collator, and the values.
func extreme(s *Session, args []any) (best any) {
	for _, v := range args[2:] {
		switch {
		case v == nil && s.isMySQL():
			return nil
		case v != nil && (best == nil || compareValues(v, best, textOf(args[1]))*countOf(args[0]) > 0):
			best = v
		}
	}
	return best
}
