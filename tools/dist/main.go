// Command dist builds a release: for each platform an archive with both commands
// and a VS Code extension, and their checksums. "make dist" runs it from the root
// of the repository.
package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	allPlatforms  = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	versionSymbol = "github.com/heitml-tools/heitml/internal/cli/version.release"
)

// A release collects the files of one version.
type release struct {
	version, dir string
	files        []string
}

func main() {
	log.SetFlags(0)
	version := flag.String("version", "", "the release's `version`; by default the one Go derives from Git")
	dir := flag.String("o", "dist", "the output `folder`")
	platforms := flag.String("platforms", allPlatforms, "a comma-separated `list` of GOOS/GOARCH")
	flag.Parse()
	if err := build(*version, *dir, strings.Split(*platforms, ",")); err != nil {
		log.Fatal("dist: ", err)
	}
}

func build(version, dir string, platforms []string) (err error) {
	r := &release{version: "v" + strings.TrimPrefix(version, "v")}
	if version == "" {
		if r.version, err = versionFromGit(); err != nil {
			return err
		}
	}
	if r.dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	if err := os.MkdirAll(r.dir, 0o750); err != nil {
		return err
	}
	for _, platform := range platforms {
		if err := r.addPlatform(platform); err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
	}
	return r.writeChecksums()
}

func versionFromGit() (string, error) {
	cmd := exec.Command("go", "run", "-buildvcs=true", "./cmd/heitml-ls", "version")
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", err
	}
	_, version, _ := strings.Cut(strings.TrimSpace(string(out)), " ")
	if !strings.HasPrefix(version, "v") {
		return "", errors.New("this is no Git checkout, so name the version: make dist VERSION=v1.2.3")
	}
	return version, nil
}

func (r *release) addPlatform(platform string) error {
	goos, goarch, _ := strings.Cut(platform, "/")
	name := fmt.Sprintf("heitml-%s-%s-%s", r.version, goos, goarch)
	stage, err := os.MkdirTemp("", "heitml-dist-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(stage)

	top := filepath.Join(stage, name)
	err = run([]string{"CGO_ENABLED=0", "GOOS=" + goos, "GOARCH=" + goarch}, "go", "build", "-trimpath",
		"-ldflags", "-s -w -X "+versionSymbol+"="+r.version, "-o", top+string(filepath.Separator), "./cmd/...")
	if err != nil {
		return err
	}
	if err := errors.Join(copyManual(top), addNotices(top, goos)); err != nil {
		return err
	}
	server, archive, pack := "heitml-ls", name+".tar.gz", packTar
	if goos == "windows" {
		server, archive, pack = "heitml-ls.exe", name+".zip", packZip
	}
	if err := r.create(archive, func(w io.Writer) error { return pack(w, os.DirFS(stage)) }); err != nil {
		return err
	}
	return run(nil, "npm", "run", "-s", "package", "-w", "vscode-extension", "--", "--target", platform,
		"--version", r.version, "--server", filepath.Join(top, server), "--out", r.add(name+".vsix"))
}

// copyManual copies the tracked documentation and examples, and nothing that merely lies among them.
func copyManual(to string) error {
	out, err := exec.Command("git", "ls-files", "-z", "README.md", "LICENSE", "docs", "examples", ":!*.go").Output()
	if err != nil {
		return fmt.Errorf("git ls-files: %w", err)
	}
	for name := range strings.FieldsFuncSeq(string(out), func(r rune) bool { return r == 0 }) {
		data, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		path := filepath.Join(to, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, data, 0o644)); err != nil {
			return err
		}
	}
	return nil
}

func addNotices(to, goos string) error {
	cmd := exec.Command("go", "run", "./tools/notices", goos)
	cmd.Stderr = os.Stderr
	notices, err := cmd.Output()
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(to, "third-party-notices.txt"), notices, 0o644)
}

func run(env []string, program string, args ...string) error {
	cmd := exec.Command(program, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), env...), os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s %s: %w", program, args[0], err)
	}
	return nil
}

func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

// add announces a file of the release and returns its path.
func (r *release) add(name string) string {
	fmt.Println(name)
	r.files = append(r.files, name)
	return filepath.Join(r.dir, name)
}

func (r *release) create(name string, write func(io.Writer) error) error {
	file, err := os.Create(r.add(name))
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

func (r *release) writeChecksums() error {
	var sums []byte
	for _, name := range r.files {
		data, err := os.ReadFile(filepath.Join(r.dir, name))
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
	}
	return os.WriteFile(r.add("SHA256SUMS"), sums, 0o644)
}
