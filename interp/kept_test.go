package interp

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/syntax"
)

type fileSet map[string]*syntax.Source

func (s fileSet) put(name, text string) { s[name] = syntax.NewSource(name, text) }

func (s fileSet) Load(_, name string) (*syntax.Source, error) {
	if s[name] == nil {
		return nil, fs.ErrNotExist
	}
	return s[name], nil
}

// keptPage returns a program and a function that runs it with the field k.
func keptPage(t *testing.T, page string, files fileSet) (*Program, func(k string) string) {
	program, err := Compile(syntax.Parse(syntax.NewSource("page.hei", page), nil), nil)
	if err != nil {
		t.Fatal(err)
	}
	return program, func(k string) string {
		var out strings.Builder
		if _, err := program.Run(t.Context(), &out, Options{Loader: files, Fields: []Field{{Name: "k", Value: k}}}); err != nil {
			return err.Error()
		}
		return out.String()
	}
}

func TestDynamicIncludeIsKeptUntilItChanges(t *testing.T) {
	files := fileSet{}
	files.put("part.hei", "(<include inner.hei>)")
	files.put("inner.hei", "one")
	program, run := keptPage(t, "<include>part.hei</include>", files)
	page, _ := program.plain()
	key := keptKey{page, "part.hei"}

	got := []string{run("")}
	first := program.kept.get(key).unit
	got = append(got, run(""))
	if first == nil || program.kept.get(key).unit != first {
		t.Error("the second run compiled the include again")
	}
	files.put("inner.hei", "two")
	got = append(got, run(""))
	files.put("part.hei", "three")
	got = append(got, run(""))
	if all := strings.Join(got, " "); all != "(one) (one) (two) three" {
		t.Errorf("the runs print %s", all)
	}
}

func TestKeptIncludeFollowsTheDefinitionsBeforeIt(t *testing.T) {
	files := fileSet{}
	files.put("a.hei", "<def mark>A</def>")
	files.put("b.hei", "<def mark>B</def>")
	files.put("plain.hei", "")
	files.put("text.hei", `<? "<def mark>T</def>" heitml>`)
	files.put("use.hei", "<mark>")
	_, run := keptPage(t, "<include><? ff.k>.hei</include><include>use.hei</include>", files)
	for range 2 {
		if got := run("a") + run("b") + run("plain") + run("text"); got != "AB<mark>T" {
			t.Errorf("the runs print %s", got)
		}
	}
}
