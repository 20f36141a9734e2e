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
}
