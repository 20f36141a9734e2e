package ide

// This file carries references, renames and moves over several sites that share files.

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/internal/project"
)

// Readers returns the sites whose pages read a file. It is never empty.
type Readers func(file string) []*project.Snapshot

// References is [References] in every site that the name reaches.
func (readers Readers) References(ctx context.Context, file string, offset int) ([]Reference, error) {
	byPlace := map[Location]Reference{}
	err := readers.follow(file, offset, func(site *project.Snapshot, file string, offset int) (places []Location, err error) {
		found, err := References(ctx, site, file, offset)
		for _, ref := range found {
			places = append(places, ref.Location)
			ref.Declares = ref.Declares || byPlace[ref.Location].Declares
			byPlace[ref.Location] = ref
		}
		return places, err
	})
	return slices.SortedFunc(maps.Values(byPlace), func(a, b Reference) int { return compareLocations(a.Location, b.Location) }), err
}

// Rename is [Rename] in every site that the name reaches. Any of them may refuse.
func (readers Readers) Rename(ctx context.Context, file string, offset int, name string) ([]FileEdits, error) {
	all, first := editSet{}, readers(file)[0]
	err := readers.follow(file, offset, func(site *project.Snapshot, file string, offset int) (places []Location, err error) {
		files, err := Rename(ctx, site, file, offset, name)
		if refusal, ok := err.(*Refusal); ok && site != first { //nolint:errorlint // Rename wraps nothing
			return nil, refuse("in the site at %s, %s", site.Root(), refusal.Reason)
		}
		for _, edited := range files {
			for _, edit := range edited.Edits {
				places = append(places, Location{edited.File, edit.Span})
			}
		}
		return places, cmp.Or(err, all.add(site, files))
	})
	if err != nil {
		return nil, err
	}
	return all.sorted(), nil
}

// IncomingCalls is [IncomingCalls] in every site that reads the file.
func (readers Readers) IncomingCalls(ctx context.Context, file string, offset int) ([]Call, error) {
	var edges callList
	seen := map[Location]bool{}
	for _, site := range readers(file) {
		calls, err := IncomingCalls(ctx, site, file, offset)
		if err != nil {
			return nil, err
		}
		for _, call := range calls {
			for _, span := range call.Sites {
				if place := (Location{call.Item.File, span}); !seen[place] {
					seen[place] = true
					edges.add(call.Item, span)
				}
			}
		}
	}
	return edges.calls, nil
}

// follow has each site that reads a file search from a place in it, and then
// from each place that another site found in a file which both read.
func (readers Readers) follow(file string, offset int, search func(*project.Snapshot, string, int) ([]Location, error)) error {
	type visit struct {
		site   *project.Snapshot
		file   string
		offset int
	}
	var queue []visit
	sitesOf := map[string][]*project.Snapshot{}
	enqueue := func(file string, offset int) {
		if sitesOf[file] == nil {
			sitesOf[file] = readers(file)
		}
		for _, site := range sitesOf[file] {
			queue = append(queue, visit{site, file, offset})
		}
	}
	done := map[visit]bool{}
	for enqueue(file, offset); len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		if done[next] {
			continue
		}
		done[next] = true
		places, err := search(next.site, next.file, next.offset)
		if err != nil {
			return err
		}
		for _, place := range places {
			done[visit{next.site, place.File, place.Start}] = true
			if !project.IsBundled(place.File) { // it would tie unrelated sites together
				enqueue(place.File, place.Start)
			}
		}
	}
	return nil
}

// RenameFiles is [RenameFiles] in each of the given sites. A site changes only
// the files that it reads.
func (readers Readers) RenameFiles(ctx context.Context, sites []*project.Snapshot, moves []Move) ([]FileEdits, error) {
	all := editSet{}
	for _, site := range sites {
		files, err := RenameFiles(ctx, site, moves)
		files = slices.DeleteFunc(files, func(f FileEdits) bool {
			return !project.IsConfig(f.File) && !slices.Contains(readers(f.File), site)
		})
		if err := cmp.Or(err, all.add(site, files)); err != nil {
			return nil, err
		}
	}
	return all.sorted(), nil
}

// An editSet unites the edits of several sites, by file.
type editSet map[string]*editedFile

type editedFile struct {
	text  string // before the edits
	edits map[Span]string
}

func (set editSet) add(site *project.Snapshot, files []FileEdits) error {
	for _, file := range files {
		read, err := site.File(file.File)
		if err != nil {
			return refuse("%v", err)
		}
		if set[file.File] == nil {
			set[file.File] = &editedFile{read.Text(), map[Span]string{}}
		}
		known := set[file.File]
		if known.text != read.Text() {
			return refuse("the sites read %s in different encodings; give it a meta element that names its charset", fileName(site, file.File))
		}
		for _, edit := range file.Edits {
			if other, ok := known.edits[edit.Span]; ok && other != edit.Text {
				return refuse("one site needs %s at %s and another %s", other, placeName(site, Location{file.File, edit.Span}), edit.Text)
			}
			known.edits[edit.Span] = edit.Text
		}
	}
	return nil
}

func (set editSet) sorted() (files []FileEdits) {
	for _, name := range slices.Sorted(maps.Keys(set)) {
		file := FileEdits{File: name}
		for span, text := range set[name].edits {
			file.Edits = append(file.Edits, Edit{span, text})
		}
		slices.SortFunc(file.Edits, func(a, b Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
		files = append(files, file)
	}
	return files
}
