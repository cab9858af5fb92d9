package study

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"admmlab/engine/parallel"
	"admmlab/scenarios"
)

// OverFolder takes each file in a folder as one instance, in natural order. The file is added to the request's data,
// or is the set-up's text if it is a typed problem. If the set-up names no scenario, the first good file decides.
// It calls done, from any goroutine, as each of so many is read.
func OverFolder(
	ctx context.Context, folder string, setup scenarios.Setup, request scenarios.Request, done func(of int),
) (*Family, error) {
	names, err := filesIn(folder)
	if err != nil {
		return nil, err
	}
	members := make([]Member, len(names))
	read := func(i int) {
		m := &members[i]
		m.Name, m.Path = names[i], filepath.Join(folder, names[i])
		m.Experiment, m.Err = readMember(ctx, m.Path, setup, request)
		done(len(names))
	}
	first := 0
	for ; setup.Scenario == "" && first < len(names) && ctx.Err() == nil; first++ {
		if read(first); members[first].Err == nil {
			setup.Scenario = members[first].Scenario.ID
		}
	}
	if err := parallel.Each(ctx, len(names)-first, func(i int) { read(first + i) }); err != nil {
		return nil, err
	}
	return NewFamily(members)
}

// filesIn leaves out folders, and the files that a system or an office program hides.
func filesIn(folder string) (names []string, _ error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("the folder of instances cannot be read: %w", err)
	}
	for _, entry := range entries {
		name := entry.Name()
		isHidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") ||
			slices.Contains([]string{"thumbs.db", "desktop.ini"}, strings.ToLower(name))
		if info, err := os.Stat(filepath.Join(folder, name)); !isHidden && (err != nil || info.Mode().IsRegular()) {
			names = append(names, name)
		}
	}
	switch {
	case len(names) == 0:
		return nil, fmt.Errorf("the folder %s holds no files", folder)
	case len(names) > MaxMembers:
		return nil, fmt.Errorf("%s holds %d files, but a family has at most %d", folder, len(names), MaxMembers)
	}
	collate.New(language.Und, collate.Numeric).SortStrings(names)
	return names, nil
}

// WithFile adds an instance's file to a set-up and its request.
func WithFile(path string, s scenarios.Setup, r scenarios.Request) (_ scenarios.Setup, _ scenarios.Request, err error) {
	if typed := scenarios.TypedScenario(path); typed == nil {
		r.Sources = append(slices.Clip(r.Sources), scenarios.Unnamed(path))
	} else if s.Scenario != "" && s.Scenario != typed.ID {
		err = fmt.Errorf("it is a typed problem, and the family is of %s", s.Scenario)
	} else {
		s, err = s.WithTextFile(path)
	}
	return s, r, err
}

func readMember(
	ctx context.Context, path string, setup scenarios.Setup, request scenarios.Request,
) (e scenarios.Experiment, err error) {
	if setup, request, err = WithFile(path, setup, request); err != nil {
		return e, err
	}
	if request.Sources != nil {
		files, err := request.Read()
		if err == nil {
			setup, err = files.Into(ctx, setup)
		}
		if err != nil {
			return e, err
		}
	}
	return setup.Resolve()
}

// IsFolder reports whether a path is a folder of instances: one with no picture, which would be a frame of a clip.
func IsFolder(path string) bool {
	entries, err := os.ReadDir(path)
	return err == nil && len(entries) > 0 && !slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		return slices.Contains([]string{".png", ".jpg", ".jpeg"}, strings.ToLower(filepath.Ext(entry.Name())))
	})
}
