package cli

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

// This file races several typed texts of one problem.

func areTexts(args []string) bool {
	return len(args) > 1 && !slices.ContainsFunc(args, func(arg string) bool {
		return scenarios.TypedScenario(arg) == nil
	})
}

// entriesOfTexts returns each text's run, or one for each --with. The instance is that of the first text.
func (f compareFlags) entriesOfTexts(
	cmd *cobra.Command, paths []string, instance *scenarios.Instance,
) (entries []scenarios.Experiment, _ error) {
	if f.seeds != "" || f.folder != "" {
		return nil, errors.New("a family is of one text, so --seeds and --instances take only one")
	}
	data := scenarios.Data{}
	for _, path := range paths {
		own, err := f.entriesOfText(cmd, path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		maps.Copy(data, own[0].Data)
		entries = append(entries, own...)
	}
	for i := range entries {
		entries[i].Data = data
	}
	kept, err := study.OfSameProblem(cmd.Context(), entries[0], instance, entries)
	for i, e := range entries {
		if err == nil && !slices.ContainsFunc(kept, e.SameProblem) {
			err = fmt.Errorf("a race is on one problem, but the lab does not find the optimum of %s to be that of %s",
				paths[i*len(paths)/len(entries)], paths[0])
		}
	}
	return entries, err
}

func (f compareFlags) entriesOfText(cmd *cobra.Command, path string) ([]scenarios.Experiment, error) {
	e, err := f.experiment(cmd, path)
	if err != nil {
		return nil, err
	}
	instance, err := e.Prepare(cmd.Context(), nil)
	switch {
	case err != nil:
		return nil, err
	case f.with != nil:
		return f.entries(cmd.Context(), e, instance)
	}
	return []scenarios.Experiment{e}, instance.Task(e.Solver).Check(e.Settings)
}

// nameByFiles labels each runner with its text's file, and returns the --with of each.
func nameByFiles(runners []study.Runner, paths, withs []string) (ofEach []string) {
	for i := range runners {
		path := paths[i*len(paths)/len(runners)]
		isNamesake := func(other string) bool { return other != path && filepath.Base(other) == filepath.Base(path) }
		if runners[i].Label = path; !slices.ContainsFunc(paths, isNamesake) {
			runners[i].Label = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		}
		if withs != nil {
			ofEach = append(ofEach, withs[i%len(withs)])
			runners[i].Label += ", " + ofEach[i]
		}
	}
	return ofEach
}
