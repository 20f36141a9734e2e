package sqldump

// This file takes off what is wrapped round a seed's SQL, and names the way out
// for files that hold none.

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// headSize is how much of a seed decides its format.
const headSize = 128 << 10

const gzipMagic = "\x1f\x8b"

// An ArchiveError says that a file is a kind of archive or database that is not read.
type ArchiveError struct {
	Kind   string // such as "a Microsoft Access database"
	Advice string // with the command that converts it
}

func (e *ArchiveError) Error() string { return "is " + e.Kind + ", not SQL; " + e.Advice }

// SQLiteFile is the Kind of a database that can be opened instead of loaded.
const SQLiteFile = "an SQLite database"

// archives lists files by their first bytes. FILE stands for the file, and BASE
// for its name without the extension.
var archives = []struct {
	offset              int
	magic, kind, advice string
}{
	{0, "PGDMP", "an archive of pg_dump", "convert it with: pg_restore --no-owner -f BASE.sql FILE"},
	{0, "toc.dat\x00", "an archive of pg_dump", "convert it with: pg_restore --no-owner -f BASE.sql FILE"},
	{4, "Standard Jet DB", "a Microsoft Access database", accessAdvice},
	{4, "Standard ACE DB", "a Microsoft Access database", accessAdvice},
	{0, "SQLite format 3\x00", SQLiteFile, "name it as file instead of in seeds, or convert it with: sqlite3 FILE .dump > BASE.sql"},
	{0, "** This file contains an SQLite 2", "an SQLite 2 database", "convert it with: sqlite FILE .dump > BASE.sql"},
	{0, "PK\x03\x04", "a ZIP archive", "unpack it with: unzip FILE (a spreadsheet must be saved as CSV)"},
	{0, "\xd0\xcf\x11\xe0", "a Microsoft Office document", "convert it with: soffice --convert-to csv FILE"},
	{0, "BZh", "packed by bzip2", "unpack it with: bunzip2 -k FILE"},
	{0, "\xfd7zXZ\x00", "packed by xz", "unpack it with: unxz -k FILE"},
	{0, "\x28\xb5\x2f\xfd", "packed by zstd", "unpack it with: unzstd FILE"},
	{0, "\x1f\x9d", "packed by compress", "unpack it with: gzip -dk FILE"},
	{0, "7z\xbc\xaf", "a 7-Zip archive", "unpack it with: 7z x FILE"},
	{257, "ustar", "a tar archive", "unpack it with: tar -xf FILE"},
	{0, "\xfe\x01", "a table definition from MySQL's data folder", rawMySQLAdvice},
	{0, "\xfe\xfe\x07", "an index from MySQL's data folder", rawMySQLAdvice},
}

const (
	accessAdvice   = `convert each table that "mdb-tables FILE" lists with: mdb-export FILE TABLE > TABLE.csv`
	rawMySQLAdvice = "start a server on that folder, and run: mysqldump DATABASE > BASE.sql"
)

func archiveError(name string, head []byte) error {
	for _, a := range archives {
		if !bytes.HasPrefix(head[min(a.offset, len(head)):], []byte(a.magic)) {
			continue
		}
		base := strings.TrimSuffix(name, path.Ext(name))
		if strings.EqualFold(path.Ext(name), ".sql") { // the command must not overwrite its input
			base += "-plain"
		}
		words := strings.NewReplacer("FILE", shellWord(name), "BASE.sql", shellWord(base+".sql"))
		return &ArchiveError{Kind: a.kind, Advice: words.Replace(a.advice)}
	}
	return nil
}

func shellWord(name string) string {
	if plain, _ := regexp.MatchString(`^[\pL\pN_./-]+$`, name); plain {
		return name
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}

// Unpack returns the content of a file that may be gzipped, and whether it was.
func Unpack(r io.Reader) (content *bufio.Reader, gzipped bool, err error) {
	content = bufio.NewReaderSize(r, headSize)
	if magic, _ := content.Peek(len(gzipMagic)); string(magic) != gzipMagic {
		return content, false, nil
	}
	unzipped, err := gzip.NewReader(content)
	if err != nil {
		return nil, true, gzipError(err)
	}
	return bufio.NewReaderSize(gzipStream{unzipped}, headSize), true, nil
}

// UnpackedSize returns the size that the end of a gzipped file gives, and for any other its own.
func UnpackedSize(file io.ReaderAt, size int64) int64 {
	var start [len(gzipMagic)]byte
	var end [4]byte
	_, startErr := file.ReadAt(start[:], 0)
	_, endErr := file.ReadAt(end[:], max(0, size-int64(len(end))))
	if startErr != nil || endErr != nil || string(start[:]) != gzipMagic {
		return size
	}
	// The end of a file that is cut short holds any number. No file unpacks to more than this.
	const highestRatio = 1032
	return min(int64(binary.LittleEndian.Uint32(end[:])), size*highestRatio)
}

type gzipStream struct{ *gzip.Reader }

func (s gzipStream) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = gzipError(err)
	}
	return n, err
}

func gzipError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzipped file is cut short")
	}
	return fmt.Errorf("the gzipped file is damaged: %w", err)
}

// open returns the SQL of a seed, in an encoding that extends ASCII, and its format.
func open(name string, r io.Reader) (io.Reader, Format, error) {
	content, gzipped, err := Unpack(r)
	if err != nil {
		return nil, Format{}, err
	}
	head, err := peekHead(content)
	if err != nil {
		return nil, Format{}, err
	}
	if err := archiveError(name, head); err != nil {
		return nil, Format{}, err
	}
	const longestMark = 3
	marked, _ := source.Detect(string(head[:min(len(head), longestMark)]))
	if marked.HasMark() {
		mark, _ := source.Encode("", marked)
		_, _ = content.Discard(len(mark)) // it has been peeked
		content = bufio.NewReaderSize(marked.NewReader(content), headSize)
		if head, err = peekHead(content); err != nil {
			return nil, Format{}, err
		}
	}
	// Further on, a NUL may be part of a binary value.
	const shortestStatement = 16
	if bytes.IndexByte(bytes.TrimRight(head[:min(len(head), shortestStatement)], "\x00"), 0) >= 0 {
		return nil, Format{}, fmt.Errorf("%w: line 1 has a NUL byte (UTF-16 needs a byte-order mark)", source.ErrBinary)
	}
	format := formatOf(string(head))
	format.Gzipped = gzipped
	if marked.HasMark() {
		format.Encoding, format.TellsEncoding = marked, true
	}
	return content, format, nil
}

func peekHead(content *bufio.Reader) ([]byte, error) {
	head, err := content.Peek(headSize)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}
