package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
	"unsafe"
)

// Reasons for which a path is not read.
var (
	ErrFolder     = errors.New("is a folder, not a file")
	ErrNotRegular = errors.New("not a regular file")
	ErrLinkLoop   = errors.New("symbolic links lead in a circle")
)

// A FileError says why a file could not be read or written. It reads
// "path: cause", with no system call named.
type FileError struct {
	Path string
	Err  error
}

// NewFileError returns the FileError for err, which may come from package os
// or be a FileError that names the file in another way.
func NewFileError(path string, err error) *FileError {
	if inner, ok := errors.AsType[*FileError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	if errors.Is(err, syscall.ELOOP) {
		err = ErrLinkLoop
	}
	return &FileError{path, err}
}

func (e *FileError) Error() string { return e.Path + ": " + e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

// ReadFile reads a file as ReadRaw does, and decodes it as Decode does.
// The error is a *FileError.
func ReadFile(path string) (text string, enc Encoding, err error) {
	data, err := ReadRaw(path)
	if err == nil {
		text, enc, err = decode(data)
	}
	if err != nil {
		return "", enc, NewFileError(path, err)
	}
	return text, enc, nil
}

// ReadRaw returns the bytes of a regular file of at most MaxSize. It never waits
// on a pipe or a device. The error is a *FileError.
func ReadRaw(path string) (string, error) {
	data, err := readBytes(path)
	return rawResult(path, data, err)
}

// ReadRawFrom returns the bytes of a stream, such as standard input, giving up
// at MaxSize. The error is a *FileError with name as its path.
func ReadRawFrom(name string, r io.Reader) (string, error) {
	data, err := readLimited(r, 0)
	return rawResult(name, data, err)
}

// rawResult takes data over: the result shares its memory.
func rawResult(name string, data []byte, err error) (string, error) {
	if err == nil && len(data) > MaxSize {
		err = ErrTooLarge
	}
	if err != nil {
		return "", NewFileError(name, err)
	}
	return unsafe.String(unsafe.SliceData(data), len(data)), nil
}

// Read is ReadFile for a stream.
func Read(name string, r io.Reader) (text string, enc Encoding, err error) {
	data, err := ReadRawFrom(name, r)
	if err == nil {
		text, enc, err = decode(data)
	}
	if err != nil {
		return "", enc, NewFileError(name, err)
	}
	return text, enc, nil
}

func readBytes(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, ErrFolder
	case !info.Mode().IsRegular():
		return nil, ErrNotRegular
	case info.Size() > MaxSize:
		return nil, ErrTooLarge
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readLimited(file, int(info.Size()))
}

// readLimited reads one byte more than MaxSize, which shows that there is too much.
func readLimited(r io.Reader, expected int) ([]byte, error) {
	data := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	_, err := data.ReadFrom(io.LimitReader(r, MaxSize+1))
	return data.Bytes(), err
}
