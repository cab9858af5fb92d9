package experiment

import (
	"cmp"
	"fmt"
	"strings"
)

// CheckInputs checks a user's inputs against each other. Some may be missing.
func (s *Scenario) CheckInputs(given Data) error {
	return cmp.Or(s.checkNeeds(given), s.checkShapes(given, given))
}

func (s *Scenario) checkNeeds(given Data) error {
	for _, in := range s.Inputs {
		if given[in.Name] != nil && in.Needs != "" && given[in.Needs] == nil {
			return fmt.Errorf("%s was given without %s; %s takes %s", in.Name, in.Needs, s.ID, s.Shapes())
		}
	}
	return nil
}

// checkShapes makes sure that each named dimension has one size. The data include those that were given.
func (s *Scenario) checkShapes(data, given Data) error {
	type claim struct {
		size int
		by   string
	}
	claims := map[string]claim{}
	for _, in := range s.Inputs {
		if data[in.Name] == nil {
			continue
		}
		rows, cols, err := in.size(data[in.Name])
		if err != nil {
			return fmt.Errorf("%s: %w", in.Name, err)
		}
		names, sizes := []string{in.Rows, in.Cols}, []int{rows, cols}
		description := fmt.Sprintf("%s is %d×%d", in.Name, rows, cols)
		if in.Cols == "" {
			if rows > 1 && cols > 1 {
				return fmt.Errorf("%s must be a vector, one column or one row, but it is %d×%d", in.Name, rows, cols)
			}
			names, sizes = names[:1], []int{rows * cols}
			description = fmt.Sprintf("%s has length %d", in.Name, rows*cols)
		}
		if given[in.Name] == nil {
			description += " (it was not given, so it is the scenario's own)"
		}
		for i, name := range names {
			earlier, claimed := claims[name]
			switch {
			case !claimed:
				claims[name] = claim{sizes[i], description}
			case earlier.size != sizes[i] && earlier.by == description:
				return fmt.Errorf("%s, but it must be square", description)
			case earlier.size != sizes[i]:
				return fmt.Errorf("the shapes do not match: %s, but %s; %s needs %s",
					earlier.by, description, s.ID, s.Shapes())
			}
		}
	}
	return nil
}

// Shapes lists the inputs with their dimensions, such as "A (p×n), b (p)".
func (s *Scenario) Shapes() string {
	shapes := make([]string, len(s.Inputs))
	for i, in := range s.Inputs {
		shapes[i] = in.Name + " (" + in.Shape() + ")"
		if in.Optional {
			shapes[i] = "optionally " + shapes[i]
		}
	}
	return cmp.Or(strings.Join(shapes, ", "), "none")
}
