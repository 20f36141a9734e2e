package sheet

// This file gets the text out of a sheet's bytes.

import (
	"bufio"
	"errors"
	"io"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/source"
)

// Read surveys the sheet in a file, whose bytes open returns. They may be gzipped.
// Without a byte-order mark they are UTF-8 if valid as such, else in the site's
// encoding or, if that has no letters for them, in its counterpart of Windows.
func Read(file string, open Opener, siteEncoding func() source.Encoding) (*Table, error) {
	if err := refuseArchive(file, open); err != nil {
		return nil, err
	}
	enc, doubt, err := encodingOf(open, siteEncoding)
	if err != nil {
		return nil, err
	}
	name, _ := TableName(file)
	table, err := Survey(name, func() (io.ReadCloser, error) { return openText(open, enc) })
	if err == nil && doubt != "" {
		table.Notices = append(table.Notices, doubt)
	}
	return table, err
}

// refuseArchive catches a workbook that was merely renamed.
func refuseArchive(file string, open Opener) error {
	stored, err := open()
	if err != nil {
		return err
	}
	defer stored.Close()
	_, err = sqldump.Sniff(file, stored)
	if _, isArchive := errors.AsType[*sqldump.ArchiveError](err); isArchive {
		return err
	}
	return nil
}

// maxSize bounds the unpacked text by what a database in memory holds.
const maxSize = 512 << 20

var errTooLarge = errors.New("larger than 512 MiB, the limit for a table in CSV or TSV")

func openText(open Opener, enc source.Encoding) (io.ReadCloser, error) {
	stored, err := open()
	if err != nil {
		return nil, err
	}
	content, _, err := sqldump.Unpack(stored)
	if err != nil {
		return nil, errors.Join(err, stored.Close())
	}
	text := bufio.NewReader(enc.NewReader(content))
	if start, _ := text.Peek(len("\ufeff")); string(start) == "\ufeff" {
		_, _ = text.Discard(len(start))
	}
	return &boundedText{text: text, Closer: stored}, nil
}

type boundedText struct {
	text io.Reader
	size int
	io.Closer
}

func (b *boundedText) Read(p []byte) (int, error) {
	n, err := b.text.Read(p)
	if b.size += n; b.size > maxSize {
		return n, errTooLarge
	}
	return n, err
}
