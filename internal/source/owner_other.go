//go:build !unix

package source

import (
	"io/fs"
	"os"
)

// copyOwner does nothing: here a new file inherits its rights from the folder.
func copyOwner(*os.File, fs.FileInfo) {}
