package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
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

// ReadFile reads and decodes a regular file. It never waits on a pipe or a
// device. The error is a *FileError.
func ReadFile(path string) (text string, enc Encoding, err error) {
	data, err := readBytes(path)
	if err == nil {
		text, enc, err = decode(data)
	}
	if err != nil {
		return "", enc, NewFileError(path, err)
	}
	return text, enc, nil
}

// Read reads and decodes a stream, such as standard input, giving up at
// MaxSize. The error is a *FileError with name as its path.
func Read(name string, r io.Reader) (text string, enc Encoding, err error) {
	data, err := readLimited(r, 0)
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

// readLimited reads one byte more than Decode accepts, so that Decode refuses.
func readLimited(r io.Reader, expected int) ([]byte, error) {
	data := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	_, err := data.ReadFrom(io.LimitReader(r, MaxSize+1))
	return data.Bytes(), err
}
