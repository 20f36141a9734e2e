package source

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Reasons for which a file is not replaced.
var (
	ErrChanged  = errors.New("changed on disk in the meantime, so it was left alone")
	ErrReadOnly = errors.New("read-only, so it was left alone")
)

// Rewrite replaces the text of a file, which was read as oldText in enc, with
// newText as EncodeLike and WriteFile do. It does not touch the file if
// the texts are equal, and refuses if the file no longer holds oldText.
// The error is a *FileError.
func Rewrite(path string, enc Encoding, oldText, newText string) error {
	if oldText == newText {
		return nil
	}
	current, err := ReadRaw(path)
	if err != nil {
		return err
	}
	if text, err := DecodeFile(current, enc); err != nil || text != oldText {
		return NewFileError(path, ErrChanged)
	}
	data, err := EncodeLike(current, enc, newText)
	if err != nil {
		return NewFileError(path, err)
	}
	return WriteFile(path, data)
}

// WriteFile creates or replaces a file atomically: after a crash or on a full
// disk it holds either the old bytes or the new. It writes through symbolic
// links, keeps the mode and, where permitted, the owner, and refuses a file
// that is read-only. The error is a *FileError.
func WriteFile(path string, data []byte) error {
	target, old, err := writeTarget(path)
	if err == nil {
		err = replace(target, old, data)
	}
	if err != nil {
		return NewFileError(path, err)
	}
	return nil
}

// writeTarget returns the file that path leads to and its state, nil if it is new.
func writeTarget(path string) (string, fs.FileInfo, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return path, nil, nil
	}
	old, err := os.Stat(path)
	switch {
	case err != nil:
		return "", nil, err
	case old.IsDir():
		return "", nil, ErrFolder
	case !old.Mode().IsRegular():
		return "", nil, ErrNotRegular
	case old.Mode().Perm()&0o222 == 0:
		return "", nil, ErrReadOnly
	}
	// A rename needs no right to the file itself, so ask for that right here.
	probe, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return "", nil, err
	}
	_ = probe.Close()
	target, err := filepath.EvalSymlinks(path)
	return target, old, err
}

func replace(target string, old fs.FileInfo, data []byte) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // private until it has the old file's owner and mode
	}
	// Hidden, so that one left by a kill is neither checked nor served.
	tempPath := filepath.Join(filepath.Dir(target), ".heitml-"+rand.Text()+".tmp")
	temp, err := os.OpenFile(tempPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	err = fill(temp, old, data)
	if closeErr := temp.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = os.Rename(tempPath, target)
	}
	if err != nil {
		_ = os.Remove(tempPath)
	}
	return err
}

func fill(file *os.File, old fs.FileInfo, data []byte) error {
	if _, err := file.Write(data); err != nil {
		return err
	}
	if old != nil {
		copyOwner(file, old)
		if err := file.Chmod(old.Mode()); err != nil {
			return err
		}
	}
	return file.Sync()
}
