package preview

import (
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/source"
)

const (
	htmlType   = "text/html; charset=utf-8"
	cssType    = "text/css; charset=utf-8"
	scriptType = "text/javascript; charset=utf-8"
	plainType  = "text/plain; charset=utf-8"
	otherType  = "application/octet-stream"
)

// contentTypes lists all that is served as it is. Listing what is private
// instead would miss page.hei.bak, page.hic, site.mdb and their like.
var contentTypes = map[string]string{
	".html": htmlType, ".htm": htmlType, ".css": cssType, ".js": scriptType, ".mjs": scriptType,
	".txt": plainType, ".csv": plainType, ".vtt": "text/vtt; charset=utf-8",
	".json": "application/json", ".map": "application/json", ".webmanifest": "application/manifest+json",
	".xml": "text/xml", ".xsl": "text/xml", ".rss": "text/xml", ".atom": "text/xml", ".xhtml": "application/xhtml+xml",

	".gif": "image/gif", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".jpe": "image/jpeg", ".png": "image/png",
	".svg": "image/svg+xml", ".webp": "image/webp", ".avif": "image/avif", ".bmp": "image/bmp",
	".ico": "image/x-icon", ".cur": "image/x-icon", ".tif": "image/tiff", ".tiff": "image/tiff", ".xbm": "image/x-xbitmap",

	".woff": "font/woff", ".woff2": "font/woff2", ".ttf": "font/ttf", ".otf": "font/otf", ".eot": otherType,

	".mp3": "audio/mpeg", ".wav": "audio/wav", ".ogg": "audio/ogg", ".m4a": "audio/mp4", ".flac": "audio/flac",
	".mid": "audio/midi", ".midi": "audio/midi", ".au": "audio/basic", ".ra": otherType, ".ram": otherType,
	".mp4": "video/mp4", ".webm": "video/webm", ".ogv": "video/ogg", ".mov": "video/quicktime",
	".mpg": "video/mpeg", ".mpeg": "video/mpeg", ".avi": "video/x-msvideo", ".wmv": otherType,

	".wasm": "application/wasm", ".swf": otherType, ".class": otherType, ".jar": otherType,
	".pdf": "application/pdf", ".ps": otherType, ".rtf": otherType, ".ics": otherType, ".vcf": otherType,
	".doc": otherType, ".docx": otherType, ".xls": otherType, ".xlsx": otherType, ".ppt": otherType, ".pptx": otherType,
	".odt": otherType, ".ods": otherType, ".zip": otherType, ".tar": otherType, ".tgz": otherType, ".exe": otherType,
}

// contentType returns the type of a static file, or "" if such files are not served.
// A compressed file is judged by what it holds: site.tar.gz is served, and dump.sql.gz is not.
func contentType(path string) string {
	path = strings.ToLower(path)
	extension := filepath.Ext(path)
	if !slices.Contains([]string{".gz", ".bz2", ".xz", ".z"}, extension) {
		return contentTypes[extension]
	}
	if contentTypes[filepath.Ext(strings.TrimSuffix(path, extension))] == "" {
		return ""
	}
	return otherType
}

func isHTML(path string) bool { return contentType(path) == htmlType }

func isText(path string) bool { return strings.HasPrefix(contentType(path), "text/") }

func (x exchange) serveStatic(file siteFile) {
	kind := contentType(file.path)
	x.w.Header().Set("Content-Type", kind)
	x.w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
	if text, ok := x.staticText(file, kind); ok {
		if kind == cssType {
			text = rebaseCSS(text, x.prefix)
		}
		x.w.Header().Set("Cache-Control", "no-store")
		http.ServeContent(x.w, x.r, "", time.Time{}, strings.NewReader(text))
		return
	}
	f, err := file.open(x.snap)
	if err != nil {
		page := refusal(x.prefix, x.r.URL.Path, source.NewFileError(file.path, err).Err)
		page.urlPath = "" // standInAt opens no file, so it would call this page outdated for ever
		x.writeStandIn(page)
		return
	}
	defer f.Close()
	x.w.Header().Set("ETag", diskStamp(file.info).etag())
	http.ServeContent(x.w, x.r, "", time.Time{}, f)
}

// staticText returns a file's unsaved text or, as pages are sent in UTF-8 whatever
// their files' encoding, the decoded text of a style sheet or script.
func (x exchange) staticText(file siteFile, kind string) (string, bool) {
	if buffer := x.snap.Buffer(file.path); buffer != nil {
		return buffer.Text(), true
	}
	if !strings.HasSuffix(kind, "utf-8") {
		return "", false
	}
	f, err := file.open(x.snap)
	if err != nil {
		return "", false
	}
	defer f.Close()
	text, err := x.snap.ReadText(file.path, f)
	return text, err == nil
}
