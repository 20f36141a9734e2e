// Package dialect carries out the SQL of MySQL and PostgreSQL on SQLite. A
// statement gives what the server would give, or an [Error]; nothing is passed
// through in the hope that SQLite means the same by it.
//
// # Translation
//
// The parser (parse*.go) builds a tree. The translator (translate*.go) resolves
// its names against the database's tables and writes new SQL from it, in which
// every name and literal is quoted afresh, so text cannot become code. An
// operand is a translated expression with the [Type] that the server would give
// it. The types decide, before any row is read, which conversions, which
// arithmetic and which collation apply. SQLite contributes the joins, grouping,
// sorting and storage. Statements that define tables are in ddl*.go.
//
// # Stored values
//
// Integers and Booleans are SQLite's integers, floats its reals and binary
// strings its blobs. All else is text: exact decimals, ISO dates and times,
// intervals, and char(n) without its padding. A column's declared type spells
// out the server's type; see [Type.Declaration]. A plain column is one declared
// in any other way, as in an SQLite file; its values are converted when read.
//
// # Routines
//
// What SQLite does differently or not at all is a routine: Go code that the
// translated SQL calls by name through one SQL function, [ScalarFunction], or
// [AggregateFunction]. Views, defaults and checks in a database file hold such
// calls, so a routine keeps its name and its arguments for good.
//
// # Sessions
//
// A [Session] stands for a connection to the server, with its last id and its
// variables. What outlives a connection, such as sequences, is kept in a table.
// Inside the package an error travels as a panic with a failure, and every
// exported function turns it back.
package dialect
