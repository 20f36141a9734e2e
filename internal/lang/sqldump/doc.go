// Package sqldump reads seeds: SQL scripts, and the dumps that mysqldump,
// phpMyAdmin, pg_dump and sqlite3 write. It runs nothing.
//
// [Sniff] tells a seed's [Format] from its start. A [Reader] cuts it into
// statements as the database's own client would, holding only a window of it in
// memory. It follows what changes the reading of later text: DELIMITER, the
// character set, and the meaning of a backslash.
//
// A dump is not text in one encoding, since mysqldump writes binary values as
// they are. So the window holds the file's bytes, and only names and single
// values are decoded. [Statement.SQL] gives a statement in a normal form: UTF-8,
// without comments, and with the dialect's default quotes and escapes. [Statement.Rows]
// gives the values of an INSERT or COPY undecoded, for a caller that knows which
// columns are binary.
package sqldump
