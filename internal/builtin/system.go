package builtin

// systemFunctions connect the bundled library to the host. Their names start
// with an underscore, which the language reserves for the system.
var systemFunctions = []Entry{}
