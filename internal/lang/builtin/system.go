package builtin

// systemFunctions connect the bundled library to the host. Their names start
// with an underscore, which the language reserves for the system.
var systemFunctions = []Entry{
	{
		Name: "_sessionOpen", Kind: Function, Result: Object | Null,
		Params: []Param{{Name: "id", Type: Any}},
		Doc:    "Returns the stored root object of the session with that id, or null.",
	},
	{
		Name: "_sessionNew", Kind: Function, Result: Object,
		Doc: "Starts a session and returns its root object, whose only field is `id`.",
	},
	{
		Name: "_session", Kind: Function, Result: Object | Null,
		Doc: "Returns the root object of the session that this request opened or started, or null.",
	},
	{
		Name: "_sessionBind", Kind: Function,
		Params: []Param{{Name: "se", Type: Object}, {Name: "page", Type: Object}},
		Doc:    "Makes two objects the globals `se` and `page`.",
	},
	{
		Name: "_sessionClose", Kind: Function,
		Doc: "Forgets the open session, so that nothing of it is saved.",
	},
	{
		Name: "_sessionCopy", Kind: Function, Result: Object,
		Params: []Param{{Name: "object", Type: Object}},
		Doc:    "Returns a deep copy, in which the objects that `se` reaches stay themselves.",
	},
	{
		Name: "_library", Kind: Function, Result: Object,
		Doc: "Returns the object that holds the library's own variables during this request.",
	},
	{
		Name: "_contentRunsFirst", Kind: Function,
		Doc: "As the first statement of a `defenv`, makes the content of its calls run once, before the page.",
	},
	{
		Name: "_contentRunsLater", Kind: Function, Result: Int,
		Doc: "As the first statement of a `defenv`, makes `defbody` keep the content instead of running it. " +
			"Returns the number that it will be kept under.",
	},
	{
		Name: "_runContent", Kind: Function,
		Params: []Param{{Name: "number", Type: Int}},
		Doc:    "Runs kept content.",
	},
	{
		Name: "_linksCarry", Kind: Function,
		Params: []Param{{Name: "number", Type: Int}},
		Doc:    "Runs kept content when the page has ended, and adds the fields that it prints to the page's links and forms.",
	},
	{
		Name: "_hasMethod", Kind: Function, Result: Bool,
		Params: []Param{{Name: "object", Type: Object}, {Name: "name", Type: String}},
		Doc:    "Tells whether the method can be called on the object in this page.",
	},
	{
		Name: "_maxRows", Kind: Function, Result: Int,
		Params: []Param{{Name: "rows", Type: Int}},
		Doc:    "Assigns `SrvMax`, and returns what it was.",
	},
}
