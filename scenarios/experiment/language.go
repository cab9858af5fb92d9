package experiment

import "fmt"

// A Language lets a scenario's problem be typed. The scenario's presets are its examples.
type Language struct {
	// Extension is that of a file which holds a text, with its dot.
	Extension string
	// Inputs returns the names that a text leaves to the user's data.
	Inputs func(text string) ([]string, error)
}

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
	declared := *s
	for _, name := range names {
		input := Input{Name: name, Rows: "rows of " + name, Cols: "columns of " + name}
		declared.Inputs = append(declared.Inputs, input)
	}
	return &declared, err
}
