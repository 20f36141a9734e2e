package dialect

// This file reads the servers' names of types.

import (
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// columnType reads a type with its size, sign, character set and collation. One
// that it does not know is of the kind Other. A serial is read as its integer.
func (p *parser) columnType() Type {
	typ, _ := p.namedType()
	for p.accept("collate") {
		if name := p.collationName(); typ.Kind == Text {
			typ.Collation = name
		}
	}
	return typ
}

// namedType also returns the type's name, which for PostgreSQL is the internal one.
func (p *parser) namedType() (Type, string) {
	isUnsized := p.at("bpchar")
	name := p.typeName()
	typ := typeNamed(p.dialect, name)
	if isUnsized {
		typ.Size = 0
	}
	if p.at("(") {
		p.typeArguments(&typ, name)
	}
	if p.isMySQL() {
		p.mysqlTypeOptions(&typ)
		return typ, name
	}
	if p.accept("with", "time", "zone") {
		name += "tz"
		typ.Zoned = true
	}
	p.accept("without", "time", "zone")
	for p.accept("[") {
		for !p.accept("]") {
			p.size()
		}
		typ = Type{Dialect: p.dialect, Kind: Other}
	}
	if name == "timetz" {
		typ = Type{Dialect: p.dialect, Kind: Other}
	}
	return typ, name
}

// typeName reads the words of a type, and returns the one word that stands for them.
func (p *parser) typeName() string {
	p.accept("national")
	name := strings.ToLower(p.tableName())
	switch name {
	case "character", "char", "nchar":
		if p.accept("varying") {
			return "varchar"
		}
		return "bpchar"
	case "double":
		p.accept("precision")
		return "float8"
	case "bit":
		p.accept("varying")
	case "long":
		if p.acceptAny("varbinary", "varchar") == "varbinary" {
			return "blob"
		}
		return "text"
	case "real", "float":
		if (name == "real") == p.isMySQL() {
			return "float8"
		}
		return "float4"
	case "int", "integer":
		return "int4"
	case "smallint":
		return "int2"
	case "bigint":
		return "int8"
	case "decimal", "dec", "fixed":
		return "numeric"
	case "boolean":
		return "bool"
	}
	return name
}

func typeNamed(d sqltext.Dialect, name string) Type {
	typ := commonType(name)
	switch {
	case typ.Kind != Other:
	case d == sqltext.MySQL:
		typ = mysqlType(name)
	default:
		typ = postgresType(name)
	}
	typ.Dialect = d
	return typ
}

func commonType(name string) Type {
	switch name {
	case "int2", "smallserial", "serial2":
		return Type{Kind: Int, Size: 2}
	case "int4", "serial4":
		return Type{Kind: Int, Size: 4}
	case "int8", "bigserial", "serial8", "oid":
		return Type{Kind: Int, Size: 8}
	case "float4":
		return Type{Kind: Float, Size: 4}
	case "float8":
		return Type{Kind: Float}
	case "bpchar":
		return Type{Kind: Text, Size: 1, Padded: true}
	case "varchar", "nvarchar", "text", "tinytext", "mediumtext", "longtext", "clob", "name":
		return Type{Kind: Text}
	case "bytea", "blob", "tinyblob", "mediumblob", "longblob", "varbinary":
		return Type{Kind: Bytes}
	case "date":
		return Type{Kind: Date}
	}
	return Type{Kind: Other}
}

func mysqlType(name string) Type {
	switch name {
	case "tinyint", "int1", "bool":
		return Type{Kind: Int, Size: 1}
	case "mediumint", "int3", "middleint":
		return Type{Kind: Int, Size: 3}
	case "serial", "bit":
		return Type{Kind: Int, Size: 8, Unsigned: true, alsoNumber: name == "bit"}
	case "year":
		return Type{Kind: Int, Size: 2, Unsigned: true, Width: 4, isYear: true}
	case "numeric":
		return Type{Kind: Decimal, Size: 10, Scaled: true}
	case "binary":
		return Type{Kind: Bytes, Size: 1, Padded: true}
	case "enum", "json":
		return Type{Kind: Text}
	case "set":
		return Type{Kind: Text, IsSet: true}
	case "time":
		return Type{Kind: Time, Scaled: true}
	case "datetime", "timestamp":
		return Type{Kind: Timestamp, Scaled: true, NullIsNow: name == "timestamp"}
	}
	return Type{Kind: Other}
}

func postgresType(name string) Type {
	switch name {
	case "bool":
		return Type{Kind: Bool}
	case "serial":
		return Type{Kind: Int, Size: 4}
	case "numeric":
		return Type{Kind: Decimal}
	case "regclass":
		return Type{Kind: Text}
	case "time":
		return Type{Kind: Time}
	case "timestamp":
		return Type{Kind: Timestamp}
	case "timestamptz", "datetime", "abstime": // the last two up to version 7
		return Type{Kind: Timestamp, Zoned: true}
	case "interval", "timespan":
		return Type{Kind: Interval}
	}
	return Type{Kind: Other}
}

// maxSize bounds the numbers in a type, as padding and scaling take that much memory.
const maxSize = 1 << 24

func (p *parser) size() int {
	n, err := strconv.Atoi(p.token.Text)
	if err != nil || n > maxSize {
		p.unexpected()
	}
	p.next()
	return n
}

func (p *parser) typeArguments(typ *Type, name string) {
	if name == "enum" || name == "set" {
		typ.Values = parenthesized(p, func() string { return strings.TrimRight(textOf(p.primary().value), " ") })
		return
	}
	if typ.Kind == Other {
		p.skipGroup()
		return
	}
	p.expect("(")
	sizes := commaList(p, p.size)
	p.expect(")")
	if typ.NullIsNow {
		typ.digits = sizes[0]
	}
	const singleBits, mostDigits = 24, 1000
	switch hasScale := len(sizes) > 1; {
	case hasScale && sizes[1] > mostDigits:
		p.invalid(p.token, "the scale is too large")
	case typ.Kind == Decimal:
		typ.Size, typ.Scaled = sizes[0], true
		if hasScale {
			typ.Scale = sizes[1]
		}
	case typ.Kind == Float && hasScale:
		typ.Scale, typ.Scaled = sizes[1], true
	case typ.Kind == Float && sizes[0] <= singleBits:
		typ.Size = 4
	case typ.Kind == Float:
		typ.Size = 0
	case typ.Kind == Int && name != "bit":
		typ.digits = sizes[0]
	case typ.Kind == Text, typ.Kind == Bytes:
		if !strings.HasSuffix(name, "text") && !strings.HasSuffix(name, "blob") {
			typ.Size = sizes[0]
		}
	case (typ.Kind == Time || typ.Kind == Timestamp) && sizes[0] <= microDigits: // above, it is MySQL 3's width
		typ.Scale, typ.Scaled = sizes[0], true
	}
}

func (p *parser) mysqlTypeOptions(typ *Type) {
	charset, isBinary := "", false
	for {
		switch {
		case p.accept("unsigned"):
			typ.Unsigned = true
		case p.accept("signed"):
		case p.accept("zerofill"):
			typ.Unsigned, typ.Width = true, typ.digits
		case p.accept("binary"):
			isBinary = true
		case p.accept("character", "set"), p.accept("charset"):
			charset = p.collationName()
		default:
			if !typ.NullIsNow {
				typ.digits = 0
			}
			typ.setCharset(charset, isBinary)
			return
		}
	}
}

func (t *Type) setCharset(charset string, comparesBytes bool) {
	switch {
	case t.Kind != Text:
	case charset == "binary" && t.Values == nil:
		t.Kind = Bytes
	case comparesBytes && charset == "":
		t.Collation = "utf8mb4_bin"
	case comparesBytes:
		t.Collation = charset + "_bin"
	default:
		t.Collation = collationFor(charset)
	}
}

// collationName reads the name of a collation or a character set.
func (p *parser) collationName() string {
	if p.token.Kind == sqltext.String {
		return strings.ToLower(p.next().Value())
	}
	return strings.ToLower(p.tableName())
}
