package builtin

var databaseTags = []Entry{
	{
		Name: "dbquery", Kind: Tag, End: NeedsEnd, Captures: AsSQL,
		usage:   "<dbquery [name]> SQL <dbrow> … </dbquery>",
		Params:  []Param{{Name: "name", Type: Any, Mode: Assigned, Optional: true}},
		Doc:     "Sends what its content prints, up to the first section tag, to the database as a query. With rows it runs `dbtop`, `dbrow` for each and `dbfoot`; with none, `dbempty`. The name holds the current row as an object. Quote values with the format `\"Q\"`.",
		Reading: "Sections may come in any order. SQL NULL arrives as null, and an integer beyond 32 bits as a string.",
		Example: `<dbquery b>select title from book where author = <? default(ff.author, "") "Q"><dbrow><li><? b.title></dbquery>`,
	},
	{
		Name: "dbrow", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbrow>",
		Doc:     "Starts the section that runs once for each row. It may hold further queries and updates.",
		Example: "<dbquery b>select title from book<dbrow><p><? b.title></dbquery>",
	},
	{
		Name: "dbtop", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbtop>",
		Doc:     "Starts the section that runs before the first row, if there is one.",
		Example: "<dbquery b>select title from book<dbrow><li><? b.title><dbtop><ol><dbfoot></ol></dbquery>",
	},
	{
		Name: "dbfoot", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbfoot>",
		Doc:     "Starts the section that runs after the last row, if there is one.",
		Example: "<dbquery b>select title from book<dbrow><? b.title><br><dbfoot>End of list.</dbquery>",
	},
	{
		Name: "dbempty", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbempty>",
		Doc:     "Starts the section that runs instead of all others when there are no rows.",
		Example: "<dbquery b>select title from book<dbrow><? b.title><dbempty>No books yet.</dbquery>",
	},
	{
		Name: "dbhead", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbhead>",
		Doc:     "Starts the section that runs once for each column, before the rows. `SrvFname` is the column's name.",
		Reading: "It runs after `dbtop`.",
		Example: "<dbquery b>select title from book<dbhead><th><? SrvFname><dbbody><dbrow><tr><dbcolumn><td><? SrvField></dbquery>",
	},
	{
		Name: "dbbody", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbbody>",
		Doc:     "Starts the section that runs once between the column heads and the rows.",
		Example: "<dbquery b>select title from book<dbhead><? SrvFname> <dbbody><hr><dbrow><? b.title></dbquery>",
	},
	{
		Name: "dbcolumn", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbcolumn>",
		Doc:     "Starts the section that runs for each column of a row, after `dbrow`. `SrvField` is the column's value and `SrvFname` its name.",
		Example: "<dbquery b>select title from book<dbrow><tr><dbcolumn><td><? SrvField></dbquery>",
	},
	{
		Name: "dbrowend", Kind: Section, Inside: []string{"dbquery"},
		usage:   "<dbrowend>",
		Doc:     "Starts the section that runs after the columns of each row.",
		Example: "<dbquery b>select title from book<dbrow><tr><dbcolumn><td><? SrvField><dbrowend></tr></dbquery>",
	},
	{
		Name: "dbupdate", Kind: Tag, End: NeedsEnd, Captures: AsSQL,
		usage:   "<dbupdate> SQL </dbupdate>",
		Doc:     "Sends what its content prints to the database as one statement, at once. Quote values with the format `\"Q\"`.",
		Reading: "A request is one transaction, committed at its normal end and rolled back on an error.",
		Example: `<dbupdate>insert into book (title) values (<? default(ff.title, "") "Q">)</dbupdate>`,
	},
	{
		Name: "dbdatabase", Kind: Tag, End: EndIfNoArgs, Captures: AsDatabaseName,
		usage:   "<dbdatabase name>\n<dbdatabase> … </dbdatabase>",
		Params:  []Param{{Name: "name", Type: String, Optional: true}},
		Doc:     "Switches to another database for the rest of the page. The name is given in the tag or printed by its content.",
		Reading: "Any expression can give the name, with or without `name=`. An identifier is taken literally unless a variable has that name.",
		Example: "<dbdatabase archive>",
	},
}
