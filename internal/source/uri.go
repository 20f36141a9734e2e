package source

import (
	"runtime"

	"go.lsp.dev/uri"
)

// PathOf returns the clean absolute path that a file URI names, the same for
// every spelling of the URI (file:///c%3A/ and file:///C:/, say). It reports
// false for anything else, such as the URI of an unnamed buffer.
func PathOf(fileURI string) (path string, ok bool) {
	if path, ok = pathOn(hostPlatform(), fileURI); !ok {
		return "", false
	}
	return Canonical(path), true
}

// URIOf returns the file URI of an absolute path. A reply to an editor should
// prefer the editor's own spelling of a URI where it has sent one.
func URIOf(path string) string { return uri.FileFor(hostPlatform(), path).String() }

func pathOn(platform uri.Platform, fileURI string) (string, bool) {
	parsed, err := uri.ParseStrict(fileURI)
	if err != nil || !parsed.IsFile() {
		return "", false
	}
	if parsed.Authority() == "localhost" {
		if parsed, err = parsed.With(uri.Change{Authority: new("")}); err != nil {
			return "", false
		}
	}
	path := uri.FsPathFor(parsed, platform, false)
	if platform == uri.PlatformPOSIX && parsed.Authority() == "" {
		path = parsed.Path() // stays absolute even if it starts with a drive letter
	}
	return path, true
}

func hostPlatform() uri.Platform {
	if runtime.GOOS == "windows" {
		return uri.PlatformWindows
	}
	return uri.PlatformPOSIX
}
