//go:build unix

package source

import (
	"io/fs"
	"os"
	"syscall"
)

// copyOwner gives file the owner of old or, failing that, at least its group.
func copyOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && file.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = file.Chown(-1, int(stat.Gid))
	}
}
