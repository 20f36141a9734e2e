package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/heitml-tools/heitml/internal/testing/scripttest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"heitmlfmt": main})
}

func TestScripts(t *testing.T) { scripttest.Run(t) }

func TestWriteKeepsTheModeAndSparesACleanFile(t *testing.T) {
	dir := t.TempDir()
	past := time.Date(1998, time.May, 1, 0, 0, 0, 0, time.UTC)
	stat := func(name string) os.FileInfo {
		info, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return info
	}
	for name, text := range map[string]string{"clean.hei": "<? 1>\n", "untidy.hei": "<?1>\n"} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.WriteFile(path, []byte(text), 0o750), os.Chtimes(path, past, past)); err != nil {
			t.Fatal(err)
		}
	}
	mode := stat("untidy.hei").Mode()
	var output strings.Builder
	if exit := run([]string{"-w", dir}, nil, &output, &output); exit != exitOK || output.Len() > 0 {
		t.Fatalf("exit %d: %s", exit, &output)
	}
	if !stat("clean.hei").ModTime().Equal(past) {
		t.Error("the clean file was written")
	}
	if info := stat("untidy.hei"); info.ModTime().Equal(past) || info.Mode() != mode {
		t.Errorf("the untidy file has time %v and mode %v", info.ModTime(), info.Mode())
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestOutputThatCannotBeWrittenIsTrouble(t *testing.T) {
	var stderr strings.Builder
	if exit := run(nil, strings.NewReader("<?1>"), fullDisk{}, &stderr); exit != exitTrouble || !strings.Contains(stderr.String(), "no space left") {
		t.Errorf("exit %d: %s", exit, &stderr)
	}
}
