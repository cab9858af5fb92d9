// Package lesson reads lessons and the glossary, which are plain text. The window plays them.
package lesson

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
)

// A Lesson is a title and its steps.
type Lesson struct {
	Title, Summary string
	Steps          []*Step
}

// A Step says a few sentences, and may then ask for a prediction, wait for something to happen, and explain it.
type Step struct {
	Title, Text string
	Line        int

	// Setup, unless it names no scenario, is opened, and taken at once to the iteration From.
	Setup  scenarios.Setup
	From   int
	Update int     // of that iteration, to show; 0 for all
	Speed  float64 // 0 for the scenario's
	View   View

	Question string
	Choices  []string
	Answer   int // the place of the right choice

	Task Task
	// Until is what the step waits for, once its task is begun. Claims must then hold for Explanation to be true.
	Until, Claims Conditions
	Explanation   string

	data *scenarios.Import // may be nil
}

// A View is the part of the window that a step shows.
type View struct {
	Name string // one of Views, or empty to leave it as it is
	// With is a second plot to show beside the one that Name gives, or Formulas. It may be empty.
	With string
	// These are for the map, and may be zero.
	Across, Up string
	Iterations int
}

// Views are the tabs, the plots that can be enlarged, and the merit function over the usual four.
var Views = []string{
	"plots", "theory", "compare", "map", "objective", "feasibility", "pattern", "picture", "merit",
	"multiplier", "portrait", "residuals", "lagrangian", "eigenvalues", "suboptimality", "rho", "family",
}

// Formulas stands in a view for the solver's formulas.
const Formulas = "formulas"

func isPlot(name string) bool {
	return slices.Contains(Views, name) &&
		!slices.Contains([]string{"plots", "theory", "compare", "map", "merit", "family"}, name)
}

// A Verb is a kind of task.
type Verb string

// The verbs.
const (
	Play   Verb = "play"
	Press  Verb = "step" // the Step button, Count times
	Set    Verb = "set"  // the slider Key, to Value
	Switch Verb = "solver"
	Tune   Verb = "tune"
	Race   Verb = "race" // the rules and accelerators
	Type   Verb = "type" // until a typed problem reads as Key
)

// A Task is what the student is asked to do. Its verb is empty if there is nothing.
type Task struct {
	Verb        Verb
	Count       int
	Key         string // or the solver's id, or the whole text to be typed
	Value       float64
	Instruction string
}

// Opens reports whether the step has an experiment of its own.
func (s *Step) Opens() bool { return s.Setup.Scenario != "" }

// Experiment returns the step's experiment. That may take a moment, if settings must be chosen for its data.
func (s *Step) Experiment(ctx context.Context) (e scenarios.Experiment, err error) {
	setup := s.Setup
	if s.data != nil {
		if setup, err = s.data.Into(ctx, setup); err != nil {
			return e, err
		}
	}
	return setup.Resolve()
}

// Read opens a lesson from the disk. Any data that it names are beside it.
func Read(path string) (*Lesson, error) {
	text, err := datafile.ReadText(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return parse(filepath.Base(path), string(text), os.DirFS(filepath.Dir(path)))
}

const extension = ".lesson"

// Is reports whether a path is named as a lesson.
func Is(path string) bool { return strings.EqualFold(filepath.Ext(path), extension) }

// ReadAll reads the lessons of a folder, in the order of their names.
func ReadAll(folder fs.FS) (lessons []*Lesson, err error) {
	names, err := fs.Glob(folder, "*"+extension)
	for _, name := range names {
		text, err := fs.ReadFile(folder, name)
		if err != nil {
			return nil, err
		}
		l, err := parse(name, string(text), folder)
		if err != nil {
			return nil, err
		}
		lessons = append(lessons, l)
	}
	return lessons, err
}
