package baseline

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/cli/report"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A misreading is a file's text as it reads in Windows-1252, although it is in
// another encoding. It holds one file at a time, as findings come file by file.
type misreading struct {
	sites map[string]*project.Snapshot // by root

	file string
	text *source.Mapper // nil if the file reads no differently

	// The offset in the file's bytes, for each offset in the true text and in text.
	// The first is nil if the true text is those bytes.
	trueOffsets, offsets []int
}

// span returns the same bytes of the file as at, but in the misread text.
func (m *misreading) span(at report.Span) (report.Span, bool) {
	if m.file != at.File {
		m.load(at.File, at.Text.Text())
	}
	if m.text == nil {
		return at, false
	}
	return report.Span{File: at.File, Text: m.text, Start: m.offset(at.Start), End: m.offset(at.End)}, true
}

func (m *misreading) offset(inTrueText int) int {
	inBytes := inTrueText
	if m.trueOffsets != nil {
		inBytes = m.trueOffsets[inTrueText]
	}
	offset, _ := slices.BinarySearch(m.offsets, inBytes)
	return offset
}

func (m *misreading) load(name, trueText string) {
	*m = misreading{sites: m.sites, file: name}
	if source.IsASCII(trueText) {
		return
	}
	site := m.siteOf(name)
	file, err := site.File(name)
	if err != nil || file.Text() != trueText || file.Encoding == source.Windows1252 || file.Encoding.HasMark() {
		return
	}
	data := site.Stored(name)
	if source.IsUTF8(data) {
		return
	}
	m.text = source.NewMapper(source.Windows1252.Decode(data))
	m.offsets = source.RawOffsets(data, source.Windows1252)
	if file.Encoding.IsLegacy() {
		m.trueOffsets = source.RawOffsets(data, file.Encoding)
	}
}

func (m *misreading) siteOf(name string) *project.Snapshot {
	root := project.FindRoot(name)
	if m.sites == nil {
		m.sites = map[string]*project.Snapshot{}
	}
	if m.sites[root] == nil {
		m.sites[root] = project.Open(root)
	}
	return m.sites[root]
}
