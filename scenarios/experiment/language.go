package experiment

import (
	"fmt"
	"slices"
)

// A Language lets a scenario's problem be typed. The scenario's presets are its examples.
type Language struct {
	// Extension is that of a file which holds a text, with its dot.
	Extension string
	// Inputs returns the names that a text leaves to the user's data.
	Inputs func(text string) ([]string, error)
	// Replaceable, if set, returns the functions in a text whose names an input may take instead.
	Replaceable func(text string) ([]string, error)
	// Solver, if set, returns the id of the solver that a text asks for, or "".
	Solver func(text string) string
	// Functions are those of the language, in the order in which to list them.
	Functions []Function
}

// A Function is one of a language, as its help has it.
type Function struct{ Topic, Usage, Formula, Help string }

// A TextError is a fault at a place in a typed problem. Lines and columns are counted from 1, in characters.
type TextError struct {
	Line, Column int
	Cause        string
}

func (e *TextError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Cause)
}

// ForText returns a copy of a scenario that has a language, which declares the inputs of one text.
// Their shapes are left for the text to judge.
func (s *Scenario) ForText(text string) (*Scenario, error) {
	names, err := s.Language.Inputs(text)
	declared, needed := *s, len(names)
	if s.Language.Replaceable != nil && err == nil {
		functions, _ := s.Language.Replaceable(text)
		names = append(names,
			slices.DeleteFunc(functions, func(name string) bool { return slices.Contains(names, name) })...)
	}
	for i, name := range names {
		input := Input{Name: name, Rows: "rows of " + name, Cols: "columns of " + name, Optional: i >= needed}
		declared.Inputs = append(declared.Inputs, input)
	}
	return &declared, err
}
