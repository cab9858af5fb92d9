package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	licenceName = regexp.MustCompile(`(?i)licen[cs]e|^copying`)
	noticeName  = regexp.MustCompile(`(?i)licen[cs]e|^(copying|copyright|notice|patents|ofl)\b`)
)

func (m *module) notices() (all []notice, err error) {
	files, err := m.licenceFiles()
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		text, err := os.ReadFile(filepath.Join(m.folder, file))
		if err != nil {
			return nil, err
		}
		all = append(all, notice{m.name + ": " + file, string(text)})
	}
	for _, p := range m.packages {
		within, err := p.noticesWithin()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.ImportPath, err)
		}
		all = append(all, within...)
	}
	return all, nil
}

// licenceFiles takes those of the whole module, since vendored code keeps its own, and one too many does no harm.
func (m *module) licenceFiles() (files []string, err error) {
	err = fs.WalkDir(os.DirFS(m.folder), ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || file == ".":
			return err
		case entry.IsDir() && (m.isGo || isNeverLinked(entry.Name())):
			return fs.SkipDir
		case !entry.IsDir() && isNotice(file):
			files = append(files, file)
		}
		return nil
	})
	isOwnLicence := func(file string) bool { return path.Dir(file) == "." && licenceName.MatchString(file) }
	if err == nil && !slices.ContainsFunc(files, isOwnLicence) {
		err = errors.New("there is no licence file in " + m.folder)
	}
	return files, err
}

func isNeverLinked(folder string) bool {
	return folder == "testdata" || folder == "cmd" || strings.HasPrefix(folder, ".")
}

func isNotice(file string) bool {
	named := noticeName.MatchString(path.Base(file)) || licenceName.MatchString(path.Base(path.Dir(file)))
	return named && path.Ext(file) != ".go"
}
