package builtin

var globals = []Entry{
	{
		Name: "gl", Kind: Global, Result: Object,
		Doc:     "An object for the page's own use, empty at the start and visible in every method.",
		Example: `<def greet>Hi <? gl.who></def><let gl.who = "Ann"><greet>`,
		Output:  "Hi Ann",
	},
	{
		Name: "ff", Kind: Global, Result: Object, RequestData: true,
		Doc:     "The form fields and query parameters of the request, always as strings. `a.b=1` makes a nested object, and a repeated `a.=1` an array. An upload is an object with `filename`, `contents` and `Content-Type`. Reading an absent field is an error, so guard it with `default` or `isempty`.",
		Example: `<? default(ff.q, "nothing asked")>`,
		Output:  "nothing asked",
	},
	{
		Name: "se", Kind: Global, Result: Object,
		Doc:     "The session's data, shared by all pages of one visitor. It is kept between requests by `<session>` of `ses.hei`.",
		Example: "<let se.visits = default(se.visits, 0) + 1><? se.visits>",
		Output:  "1",
	},
	{
		Name: "page", Kind: Global, Result: Object,
		Doc:     "Session data that belongs to one page in one window. An id parameter given as a string keeps its object here.",
		Example: `<let page.sort = default(ff.sort, page.sort, "name")><? page.sort>`,
		Output:  "name",
	},
}

var words = []Entry{
	{
		Name: "true", Kind: Word, Result: Bool,
		Doc:     "The boolean truth. It is equal to no number or string.",
		Example: "<? true == (1 < 2)>",
		Output:  "true",
	},
	{
		Name: "false", Kind: Word, Result: Bool,
		Doc:     "The boolean falsehood. Null, `0` and `\"\"` are not false.",
		Example: "<? false == 0>",
		Output:  "false",
	},
	{
		Name: "null", Kind: Word, Result: Null,
		Doc:     "The absence of a value. It prints as nothing.",
		Example: "[<? null>]",
		Output:  "[]",
	},
	{
		Name: "emptytuple", Kind: Word, Result: Object,
		Doc:     "A new object without fields, each time it is evaluated.",
		Example: "<let cart = emptytuple; cart.items = 2; ? cart>",
		Output:  "(items=2)",
	},
	{
		Name: "this", Kind: Word, Result: Object,
		Doc:     "The object that the current method runs on: the new one in a constructor, the page's in a top-level method.",
		Example: "<def Box n; inherit Object; this.n = n; return this; /def><? Box(5).n>",
		Output:  "5",
	},
	{
		Name: "parent", Kind: Word, Result: Object | Null,
		Doc:     "A reserved word of classes.",
		Reading: "Only the name is documented. It is the object of the environment class in whose content `this` was made.",
		Example: "<defenv Menu; inherit Object; this.depth = 1; defbody; /defenv><def Entry; inherit Object; ? parent.depth; /def><Menu><Entry></Menu>",
		Output:  "1",
	},
	{
		Name: "creator", Kind: Word, Result: Object | Null,
		Doc:     "A reserved word of classes.",
		Reading: "Only the name is documented. It is what `this` was where the constructor was called.",
		Example: "<def Part; inherit Object; ? creator.id; /def><def Whole; inherit Object; this.id = 7; Part; /def><Whole>",
		Output:  "7",
	},
}

var serverVariables = []Entry{
	{
		Name: "SrvDate", Kind: ServerVariable, Result: Int,
		Doc:     "Today's date as the integer YYYYMMDD.",
		Example: "The year is <? SrvDate / 10000>.",
	},
	{
		Name: "SrvTime", Kind: ServerVariable, Result: Int,
		Doc:     "The time of day as the integer HHMMSSmmm.",
		Example: "The hour is <? SrvTime / 10000000>.",
	},
	{
		Name: "SrvMax", Kind: ServerVariable, Result: Int, WriteOnly: true,
		Doc:     "The most rows that a query delivers: 200 by default, at least 1. Assign it before the query; it cannot be read.",
		Reading: "Further rows are dropped silently.",
		Example: "<let SrvMax = 1000>",
	},
	{
		Name: "SrvMaxNest", Kind: ServerVariable, Result: Int, WriteOnly: true,
		Doc:     "How deeply queries may nest: 5 by default, from 1 to 1000. Assign it before the query; it cannot be read.",
		Reading: "Nesting deeper is a runtime error.",
		Example: "<let SrvMaxNest = 10>",
	},
	{
		Name: "SrvFname", Kind: ServerVariable, Result: String, Inside: []string{"dbhead", "dbcolumn"},
		Doc:     "The name of the current column, in `dbhead` and `dbcolumn`.",
		Example: "<dbquery b>select title from book<dbhead><th><? SrvFname></dbquery>",
	},
	{
		Name: "SrvField", Kind: ServerVariable, Result: Any, Inside: []string{"dbcolumn"},
		Doc:     "The value of the current column, in `dbcolumn`.",
		Example: "<dbquery b>select title from book<dbcolumn><td><? SrvField></dbquery>",
	},
	{
		Name: "SrvDbsys", Kind: ServerVariable, Result: String,
		Doc:     "The name of the database system, such as `POSTGRES`.",
		Example: "<? SrvDbsys>",
	},
	{
		Name: "SrvServer", Kind: ServerVariable, Result: String,
		Doc:     "How the web server calls heitml, such as `CGI`.",
		Example: "<? SrvServer>",
	},
	{
		Name: "SrvOs", Kind: ServerVariable, Result: String,
		Doc:     "The operating system, such as `LINUX`.",
		Example: "<? SrvOs>",
	},
	{
		Name: "SrvName", Kind: ServerVariable, Result: String | Null, RequestData: true,
		Doc:     "Information about the client from Apache, else null.",
		Example: "<? SrvName>",
	},
	{
		Name: "SrvDebug", Kind: ServerVariable, Result: Bool,
		Doc:     "Whether the request runs in debugging mode.",
		Example: "<if SrvDebug><? ff></if>",
	},
	{
		Name: "SrvFileName", Kind: ServerVariable, Result: String,
		Doc:     "The absolute name of the page's file.",
		Example: "<? SrvFileName>",
	},
	{
		Name: "SrvLocalUrl", Kind: ServerVariable, Result: String | Null, RequestData: true,
		Doc:     "An address of the page.",
		Reading: "Only the name is documented. It is the path of the request's URL.",
		Example: `<form action=<? SrvLocalUrl "P">>`,
	},
	{
		Name: "SrvHeitmlVersion", Kind: ServerVariable, Result: Real,
		Doc:     "The version of the language.",
		Example: `<? SrvHeitmlVersion ".1">`,
		Output:  "2.1",
	},
	{
		Name: "Srv_Http_User_Agent", Kind: ServerVariable, Result: String | Null, RequestData: true,
		Doc:     "The request's `User-Agent` header.",
		Example: "<? Srv_Http_User_Agent>",
	},
	{
		Name: "SrvUserAgent", Kind: ServerVariable, Result: String | Null, SameAs: "Srv_Http_User_Agent", RequestData: true,
		Doc:     "The request's `User-Agent` header.",
		Example: "<? SrvUserAgent>",
	},
	{
		Name: "Srv_Http_Accept", Kind: ServerVariable, Result: String | Null, RequestData: true,
		Doc:     "The request's `Accept` header.",
		Example: "<? Srv_Http_Accept>",
	},
	{
		Name: "Srv_Remote_Addr", Kind: ServerVariable, Result: String | Null,
		Doc:     "The client's IP address.",
		Example: "<? Srv_Remote_Addr>",
	},
	{
		Name: "SrvIP", Kind: ServerVariable, Result: String | Null, SameAs: "Srv_Remote_Addr",
		Doc:     "The client's IP address.",
		Example: "<? SrvIP>",
	},
	{
		Name: "Srv_Remote_Host", Kind: ServerVariable, Result: String | Null, RequestData: true,
		Doc:     "The client's host name or address.",
		Example: "<? Srv_Remote_Host>",
	},
	{
		Name: "SrvHost", Kind: ServerVariable, Result: String | Null, SameAs: "Srv_Remote_Host", RequestData: true,
		Doc:     "The client's host name or address.",
		Example: "<? SrvHost>",
	},
	{
		Name: "Srv_Remote_User", Kind: ServerVariable, Result: String | Null, RequestData: true,
		Doc:     "The login name on a page that asks for a password, else null.",
		Example: "<? Srv_Remote_User>",
	},
	{
		Name: "SrvUser", Kind: ServerVariable, Result: String | Null, SameAs: "Srv_Remote_User", RequestData: true,
		Doc:     "The login name on a page that asks for a password, else null.",
		Example: "<? SrvUser>",
	},
	{
		Name: "Srv_Server_Admin", Kind: ServerVariable, Result: String | Null,
		Doc:     "The address of the web server's administrator.",
		Reading: "Only the name is documented. It is the CGI variable `SERVER_ADMIN`.",
		Example: "<? Srv_Server_Admin>",
	},
	{
		Name: "Srv_Server_Name", Kind: ServerVariable, Result: String | Null, RequestData: true,
		Doc:     "The web server's host name.",
		Reading: "Only the name is documented. It is the CGI variable `SERVER_NAME`.",
		Example: "<? Srv_Server_Name>",
	},
	{
		Name: "Srv_Server_Port", Kind: ServerVariable, Result: String | Null,
		Doc:     "The web server's port.",
		Reading: "Only the name is documented. It is the CGI variable `SERVER_PORT`.",
		Example: "<? Srv_Server_Port>",
	},
	{
		Name: "Srv_Server_Protocol", Kind: ServerVariable, Result: String | Null,
		Doc:     "The request's protocol, such as `HTTP/1.1`.",
		Reading: "Only the name is documented. It is the CGI variable `SERVER_PROTOCOL`.",
		Example: "<? Srv_Server_Protocol>",
	},
	{
		Name: "Srv_Server_Software", Kind: ServerVariable, Result: String | Null,
		Doc:     "The web server's name and version.",
		Reading: "Only the name is documented. It is the CGI variable `SERVER_SOFTWARE`.",
		Example: "<? Srv_Server_Software>",
	},
}
