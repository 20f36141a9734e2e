package project

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// This file reads the include settings of the original server's configuration.
// Its other options, and lines that make no sense, are passed over.

var legacyNames = []string{".heitml", "heitml.ini"}

// A legacySection holds the settings for one folder and all below it.
type legacySection struct {
	dir                string
	include            []string
	secure, includeAll *bool
}

// legacyRules merges the files in dir and above it; the most specific setting comes first.
func (s *Snapshot) legacyRules(dir string) searchRules {
	var sections []legacySection
	for above := range ancestors(dir) {
		sections = append(sections, s.legacySections(above)...)
	}
	sections = slices.DeleteFunc(sections, func(section legacySection) bool { return !source.Within(section.dir, dir) })
	slices.SortStableFunc(sections, func(a, b legacySection) int { return len(b.dir) - len(a.dir) })

	rules := searchRules{secure: true}
	for _, section := range sections {
		rules.folders = append(rules.folders, section.include...)
	}
	for _, section := range slices.Backward(sections) {
		if section.secure != nil {
			rules.secure = *section.secure
		}
		if section.includeAll != nil {
			rules.includeAll = *section.includeAll
		}
	}
	return rules
}

func (s *Snapshot) legacySections(dir string) (sections []legacySection) {
	for _, name := range legacyNames {
		// Folders above the root may be huge, so they are not listed.
		names := []string{name, strings.ToUpper(name)}
		if source.Within(s.root, dir) {
			names = s.disk.list(dir).foldedMatches(name)
		}
		for _, name := range names {
			if file, err := s.File(filepath.Join(dir, name)); err == nil {
				sections = append(sections, s.parseLegacy(dir, file.Mapper)...)
				break
			}
		}
	}
	return sections
}

func (s *Snapshot) parseLegacy(dir string, text *source.Mapper) []legacySection {
	sections := []legacySection{{dir: dir}}
	for i := range text.LineCount() {
		line := strings.TrimSpace(text.Line(i))
		if heading, ok := strings.CutPrefix(line, "["); ok {
			heading, _, _ = strings.Cut(heading, "]")
			sections = append(sections, legacySection{dir: s.sectionDir(dir, legacyValue(heading))})
			continue
		}
		name, value, _ := strings.Cut(line, "=")
		section := &sections[len(sections)-1]
		switch strings.ToLower(strings.TrimSpace(name)) {
		case "include":
			for _, entry := range splitFolders(legacyValue(value)) {
				folder, _ := s.relocate(section.dir, entry)
				section.include = append(section.include, folder)
			}
		case "secure":
			section.secure = legacyBool(value)
		case "includeall":
			section.includeAll = legacyBool(value)
		}
	}
	return sections
}

// legacyValue returns a quoted string or a bare value without a trailing comment.
func legacyValue(value string) string {
	value = strings.TrimSpace(value)
	if quoted, ok := strings.CutPrefix(value, `"`); ok {
		value, _, _ = strings.Cut(quoted, `"`)
		return value
	}
	value, _, _ = strings.Cut(value, " #")
	return strings.TrimSpace(value)
}

func legacyBool(value string) *bool {
	switch strings.ToLower(legacyValue(value)) {
	case "t", "true", "yes", "on", "1":
		return new(true)
	case "f", "false", "no", "off", "0":
		return new(false)
	}
	return nil
}

// splitFolders splits a list at ";" and at each ":" that follows no drive letter.
func splitFolders(list string) (folders []string) {
	for list != "" {
		skip := 0
		if len(list) > 2 && (list[1:3] == `:\` || list[1:3] == ":/") && list[0] != '.' {
			skip = 2
		}
		end := len(list)
		if i := strings.IndexAny(list[skip:], ":;"); i >= 0 {
			end = skip + i
		}
		if folder := strings.TrimSpace(list[:end]); folder != "" {
			folders = append(folders, folder)
		}
		list = list[min(end+1, len(list)):]
	}
	return folders
}

// sectionDir takes a server's folder that has no counterpart here for the site itself.
func (s *Snapshot) sectionDir(dir, heading string) string {
	if folder, found := s.relocate(dir, heading); found || !source.IsAbsolute(slashed(heading)) {
		return folder
	}
	return dir
}

// relocate finds a configured folder in a site that was copied off its server:
// if an absolute path does not exist, its longest tail that exists in dir is meant.
func (s *Snapshot) relocate(dir, name string) (folder string, found bool) {
	name = slashed(name)
	if folder, found = s.findFolder(dir, name); found || !source.IsAbsolute(name) {
		return folder, found
	}
	for _, tail, more := strings.Cut(name, "/"); more; _, tail, more = strings.Cut(tail, "/") {
		if here, found := s.findFolder(dir, tail); found {
			return here, true
		}
	}
	return folder, false
}
