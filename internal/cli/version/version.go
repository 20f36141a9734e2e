// Package version tells which release the running program is.
package version

import "runtime/debug"

// release is set by the linker in release builds.
var release string

// String returns the version, such as "v1.2.0". Without a release build it is
// the module version that the go command recorded, or "devel" if it knew none.
func String() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
