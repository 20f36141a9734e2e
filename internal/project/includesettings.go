package project

// This file tells what a site includes and under which settings, for writing
// its heitml.toml.

import (
	"path/filepath"
	"slices"
)

// IncludeNames returns the names in a file's static includes, as written.
func (s *Snapshot) IncludeNames(name string) []string {
	file, err := s.File(name)
	if err != nil {
		return nil
	}
	return s.includesOf(file).names
}

// IncludeSettings returns Include, Secure and IncludeAll as they hold for any of
// the site's files. Without a heitml.toml they come from the original server's
// configuration, which a new heitml.toml would replace.
func (s *Snapshot) IncludeSettings() Config {
	settings := Config{Secure: true}
	for _, file := range s.Files() {
		rules := s.rulesFor(s.dirOf(file))
		settings.Secure = settings.Secure && rules.secure
		settings.IncludeAll = settings.IncludeAll || rules.includeAll
		for _, folder := range rules.folders[1:] {
			rel, err := filepath.Rel(s.root, folder)
			rel = filepath.ToSlash(rel)
			if err == nil && folder != s.root && !slices.Contains(settings.Include, rel) && isFolder(folder) {
				settings.Include = append(settings.Include, rel)
			}
		}
	}
	return settings
}
