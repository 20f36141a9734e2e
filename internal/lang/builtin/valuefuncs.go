package builtin

var presenceFunctions = []Entry{
	{
		Name: "isdecl", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "variable", Type: Any, Mode: Guarded}},
		Doc:     "Tells whether a variable or field exists. One that holds null does.",
		Reading: "`a.b.c` is undeclared too if `a` or `a.b` is, and so is `a[i]` beyond the end of `a`. Any other expression gives true.",
		Example: "<let a = null><? isdecl(a)> <? isdecl(ff.page)>",
		Output:  "true false",
	},
	{
		Name: "isnull", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "value", Type: Any, Mode: Guarded}},
		Doc:     "Tells whether a value is null, or a variable or field is undeclared. The empty string is not null.",
		Reading: "`a.b.c` is undeclared too if `a` or `a.b` is, and so is `a[i]` beyond the end of `a`.",
		Example: "<? isnull(ff.sort)> <? isnull(0)>",
		Output:  "true false",
	},
	{
		Name: "isempty", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "value", Type: Any, Mode: Guarded}},
		Doc:     "Tells whether a value is undeclared, null, a string of nothing but spaces (or of no characters) or an object without fields. `0` and `false` are not empty.",
		Reading: "`a.b.c` is undeclared too if `a` or `a.b` is, and so is `a[i]` beyond the end of `a`. Tabs and line ends count as content.",
		Example: `<? isempty("   ")> <? isempty(0)>`,
		Output:  "true false",
	},
	{
		Name: "default", Kind: Function, Result: Any,
		Params:  []Param{{Name: "value", Type: Any, Mode: Guarded, Variadic: true}},
		Doc:     "Returns the first argument that is declared and not null, or null if there is none. `\"\"`, `0` and `false` are returned, not skipped.",
		Reading: "`a.b.c` is undeclared too if `a` or `a.b` is, and so is `a[i]` beyond the end of `a`. Later arguments are not evaluated.",
		Example: `<? default(ff.lang, gl.lang, "en")>`,
		Output:  "en",
	},
}

var typeFunctions = []Entry{
	{
		Name: "isbool", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "value", Type: Any}},
		Doc:     "Tells whether a value is a boolean.",
		Example: `<? isbool(1 < 2)> <? isbool("true")>`,
		Output:  "true false",
	},
	{
		Name: "isinteger", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "value", Type: Any}},
		Doc:     "Tells whether a value is an integer. A real or a string of digits is not.",
		Example: "<? isinteger(7)> <? isinteger(7.0)>",
		Output:  "true false",
	},
	{
		Name: "isreal", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "value", Type: Any}},
		Doc:     "Tells whether a value is a real. An integer or a numeric string is not.",
		Example: "<? isreal(0.5)> <? isreal(1 / 2)>",
		Output:  "true false",
	},
	{
		Name: "isstring", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "value", Type: Any}},
		Doc:     "Tells whether a value is a string, whatever it holds.",
		Example: `<? isstring("12")> <? isstring(12)>`,
		Output:  "true false",
	},
	{
		Name: "istuple", Kind: Function, Result: Bool,
		Params:  []Param{{Name: "value", Type: Any}},
		Doc:     "Tells whether a value is an object.",
		Reading: "Objects of every class count.",
		Example: "<? istuple(ff)> <? istuple(null)>",
		Output:  "true false",
	},
	{
		Name: "integer", Kind: Function, Result: Int | Null,
		Params:  []Param{{Name: "value", Type: Number | String | Null}, {Name: "base", Type: Int, Optional: true}},
		Doc:     "Converts to an integer. A real loses its fraction. A string is read in `base`, and gives null unless all of it is a whole number.",
		Reading: "The base is 10 by default and may be 2 to 36. A sign is allowed, a real is cut toward zero, and `\"\"` and null give null.",
		Example: `<? integer("41") + 1> <? integer("1a", 16)> <? isnull(integer("2.5"))>`,
		Output:  "42 26 true",
	},
	{
		Name: "real", Kind: Function, Result: Real | Null,
		Params:  []Param{{Name: "value", Type: Number | String | Null}},
		Doc:     "Converts to a real. A string gives null unless all of it is a number.",
		Reading: "`\"\"` and null give null.",
		Example: `<? real("19.9") ".2"> <? isnull(real("19 EUR"))>`,
		Output:  "19.90 true",
	},
	{
		Name: "sqr", Kind: Function, Result: Real, GuessedSignature: true,
		Params:  []Param{{Name: "number", Type: Number}},
		Doc:     "A function of one number.",
		Reading: "Only the name is documented. It is the square root.",
		Example: `<? sqr(81) ".1">`,
		Output:  "9.0",
	},
}
