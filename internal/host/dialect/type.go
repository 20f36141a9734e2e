package dialect

import (
	"cmp"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A Kind is a family of types whose values are stored alike.
type Kind uint8

// The kinds. Numbers are in the order in which they widen.
const (
	Unknown Kind = iota // of NULL, and of PostgreSQL's string literals until their use decides
	Bool                // PostgreSQL's; MySQL uses Int
	Int
	Decimal
	Float
	Text
	Bytes
	Date
	Time
	Timestamp
	Interval
	Other // such as an array: kept as text, and good only for storing and selecting
)

// kindWords are the kinds in a declaration. None may hold "int", which would
// make SQLite store the column's values as numbers.
var kindWords = [...]string{"unknown", "bool", "whole", "decimal", "float", "text", "bytes", "date", "time", "timestamp", "span", "other"}

// String names the kind for messages.
func (k Kind) String() string {
	return [...]string{
		"unknown", "boolean", "integer", "numeric", "double precision", "text", "bytea",
		"date", "time", "timestamp", "interval", "a type that it only stores",
	}[k]
}

func (k Kind) isNumber() bool { return k == Int || k == Decimal || k == Float }

func (k Kind) isDated() bool { return k == Date || k == Timestamp }

func (k Kind) isTemporal() bool { return k.isDated() || k == Time }

// A Type is a type of the server.
type Type struct {
	Dialect sqltext.Dialect
	Kind    Kind

	// Size is the bytes of an Int or Float, the digits of a Decimal, or the
	// length of Text or Bytes. Zero is the largest.
	Size int
	// Scale is the number of digits after the point, if Scaled.
	Scale  int
	Scaled bool
	// Width is what an Int is filled up to with zeros, as text. A Timestamp that has
	// one is shown as so many digits.
	Width int

	Unsigned    bool
	Padded      bool // char(n) and binary(n)
	Zoned       bool // with time zone; stored in UTC
	NullIsNow   bool // MySQL's timestamp, if it is NOT NULL
	OnUpdateNow bool

	// Collation is the server's name for it, in lower case. Empty is the default.
	Collation string

	// Values are those of an enum or, if IsSet, a set.
	Values []string
	IsSet  bool

	digits     int  // the number in int(5) or timestamp(8), while it is parsed
	alsoNumber bool // bytes are the digits of a number: MySQL's bit, and its hexadecimal literals
	isYear     bool
}

func truthType(d sqltext.Dialect) Type {
	if d == sqltext.MySQL {
		return Type{Dialect: d, Kind: Int}
	}
	return Type{Dialect: d, Kind: Bool}
}

func (t Type) isMySQL() bool { return t.Dialect == sqltext.MySQL }

// Declaration returns what follows a column's name in SQLite: a type that
// spells out t, such as 'TEXT text size=6 padded', and the collation of its keys.
func (t Type) Declaration() string {
	affinity := "TEXT"
	switch t.Kind {
	case Bool, Int:
		affinity = "INT"
	case Float:
		affinity = "REAL"
	case Bytes:
		return quoteText("BLOB " + t.spelling())
	default:
	}
	declared := quoteText(affinity + " " + t.spelling())
	if name, known := t.collator(false); known && name != "" && name != bytewise {
		declared += " COLLATE " + name
	}
	return declared
}

type typeFlag struct {
	word  string
	isSet *bool
}

func (t *Type) flags() []typeFlag {
	return []typeFlag{
		{"scaled", &t.Scaled}, {"unsigned", &t.Unsigned}, {"padded", &t.Padded}, {"zoned", &t.Zoned},
		{"nullnow", &t.NullIsNow}, {"updatenow", &t.OnUpdateNow}, {"set", &t.IsSet}, {"number", &t.alsoNumber},
		{"year", &t.isYear},
	}
}

// spelling returns t as words, which [spelledType] reads. Names are in
// hexadecimal where SQLite would find one of its own types in them.
func (t Type) spelling() string {
	words := []string{kindWords[t.Kind]}
	add := func(key string, n int) {
		if n != 0 {
			words = append(words, key+strconv.Itoa(n))
		}
	}
	add("size=", t.Size)
	add("scale=", t.Scale)
	add("width=", t.Width)
	for _, flag := range t.flags() {
		if *flag.isSet {
			words = append(words, flag.word)
		}
	}
	if t.Collation != "" && t.Kind == Text {
		words = append(words, "order="+hex.EncodeToString([]byte(t.Collation)))
	}
	for _, value := range t.Values {
		words = append(words, "value="+hex.EncodeToString([]byte(value)))
	}
	return strings.Join(words, " ")
}

func spelledType(d sqltext.Dialect, spelling string) (t Type, ok bool) {
	words := strings.Split(spelling, " ")
	kind := slices.Index(kindWords[:], words[0])
	if kind < 0 {
		return t, false
	}
	t = Type{Dialect: d, Kind: Kind(kind)}
	for _, flag := range t.flags() {
		*flag.isSet = slices.Contains(words[1:], flag.word)
	}
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, "=")
		n, _ := strconv.Atoi(value)
		n = min(max(n, 0), maxSize)
		name, _ := hex.DecodeString(value)
		switch key {
		case "size":
			t.Size = n
		case "scale":
			t.Scale = n
		case "width":
			t.Width = n
		case "order":
			t.Collation = string(name)
		case "value":
			t.Values = append(t.Values, string(name))
		}
	}
	return t, true
}

// declaredType reads the type of a column as SQLite reports it, and tells
// whether the column is plain.
func declaredType(d sqltext.Dialect, declared string) (t Type, plain bool) {
	if affinity, spelling, _ := strings.Cut(declared, " "); hasWord(" int real text blob ", affinity) {
		if t, ok := spelledType(d, spelling); ok {
			return t, false
		}
	}
	t, err := parseType(d, cmp.Or(declared, "text"))
	switch {
	case err == nil && t.Kind == Int:
		t.Size = 0 // SQLite's integers all have 8 bytes
	case err == nil && t.Kind == Decimal && !strings.Contains(declared, "("):
		t.Size, t.Scaled = 0, false
	case err == nil && t.Kind == Float:
		t.Size = 0
	case err == nil && t.Kind != Other:
		t.Zoned = t.Zoned && !strings.EqualFold(declared, "datetime")
	case strings.Contains(strings.ToLower(declared), "int"):
		t = Type{Dialect: d, Kind: Int}
	default:
		t = Type{Dialect: d, Kind: Text}
	}
	return t, true
}

func parseType(d sqltext.Dialect, text string) (t Type, err error) {
	defer catch(&err)
	return newParser(sqltext.Scanner{Dialect: d, Text: text}).columnType(), nil
}

// Store returns a value of a dump as a column of type t keeps it. v is nil, a
// bool, an int64, a float64, a string or a []byte. Nothing is cut to the
// column's size, as the server has held the value before.
func (t Type) Store(v any) (stored any, err error) {
	defer catch(&err)
	from := Type{Dialect: t.Dialect}
	switch value := v.(type) {
	case nil:
		return nil, nil
	case bool:
		from, v = truthType(t.Dialect), boolValue(value)
	case int64:
		if t.Kind == Int {
			return v, nil
		}
		from.Kind = Int
	case float64:
		from.Kind = Float
	case []byte:
		from.Kind, from.alsoNumber = Bytes, true
	case string:
		if t.Kind == Text && t.Values == nil && !t.Padded {
			return v, nil
		}
	}
	if t.Kind != Float && (t.Kind != Bytes || !t.Padded) {
		t.Size = 0
	}
	return conversion{from: from, to: t, manner: loading}.apply(v), nil
}
