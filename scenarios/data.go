package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// Data holds inputs by name. A vector is a matrix of one column or one row.
type Data map[string]*mat.Dense

// An Input declares one array of a scenario's data.
type Input struct {
	Name string
	// Rows and Cols name its dimensions, which must agree wherever a name
	// recurs. Cols is empty for a vector.
	Rows, Cols string
	// Needs names an input without which this one makes no sense.
	Needs string
	// Optional marks an input that the scenario can do without, or derive.
	Optional bool
	// Settable marks an optional input that settings give when no file does.
	Settable bool
}

// Shape returns the dimensions as they are written, such as "p×n".
func (in Input) Shape() string {
	if in.Cols == "" {
		return in.Rows
	}
	return in.Rows + "×" + in.Cols
}

// truthKey is where a generator leaves the solution that it planted.
const truthKey = "truth"

// vector returns the entries of a vector, or nil if there is none by that name.
func (d Data) vector(name string) []float64 {
	v := d[name]
	if v == nil {
		return nil
	}
	return mat.DenseCopyOf(v).RawMatrix().Data
}

// entries is vector without the copy, for a large matrix that will only be read.
func (d Data) entries(name string) []float64 {
	if m := d[name]; m != nil && m.RawMatrix().Stride == m.RawMatrix().Cols {
		return m.RawMatrix().Data
	}
	return d.vector(name)
}

func column(values ...float64) *mat.Dense { return mat.NewDense(len(values), 1, values) }

// completeData returns the user's inputs, with the generator's for the rest.
func (e Experiment) completeData() (data Data, warnings []string, err error) {
	if err := e.checkNeeds(); err != nil {
		return nil, nil, err
	}
	generated := e.Scenario.missing(e.Data)
	data = Data{}
	if len(generated) > 0 {
		data = e.Scenario.generate(e.Problem)
	}
	if len(e.Data) > 0 && len(generated) > 0 {
		warnings = append(warnings, "not given, so taken from the scenario: "+strings.Join(generated, ", "))
	}
	maps.Copy(data, e.Data)
	return data, warnings, e.checkShapes(data)
}

// missing returns the inputs that the scenario cannot do without, and that the data lack.
func (s *Scenario) missing(data Data) (names []string) {
	for _, in := range s.Inputs {
		if data[in.Name] == nil && !in.Optional {
			names = append(names, in.Name)
		}
	}
	return names
}

func (e Experiment) checkNeeds() error {
	for _, in := range e.Scenario.Inputs {
		if e.Data[in.Name] != nil && in.Needs != "" && e.Data[in.Needs] == nil {
			return fmt.Errorf("%s was given without %s; %s takes %s", in.Name, in.Needs, e.Scenario.ID, e.Scenario.Shapes())
		}
	}
	return nil
}

// checkInputs checks the user's inputs against each other.
func (e Experiment) checkInputs() error { return cmp.Or(e.checkNeeds(), e.checkShapes(e.Data)) }

// checkShapes makes sure that each named dimension has one size.
func (e Experiment) checkShapes(data Data) error {
	type claim struct {
		size int
		by   string
	}
	claims := map[string]claim{}
	for _, in := range e.Scenario.Inputs {
		if data[in.Name] == nil {
			continue
		}
		rows, cols := data[in.Name].Dims()
		names, sizes := []string{in.Rows, in.Cols}, []int{rows, cols}
		description := fmt.Sprintf("%s is %d×%d", in.Name, rows, cols)
		if in.Cols == "" {
			if rows > 1 && cols > 1 {
				return fmt.Errorf("%s must be a vector, one column or one row, but it is %d×%d", in.Name, rows, cols)
			}
			names, sizes = names[:1], []int{rows * cols}
			description = fmt.Sprintf("%s has length %d", in.Name, rows*cols)
		}
		if e.Data[in.Name] == nil {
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
					earlier.by, description, e.Scenario.ID, e.Scenario.Shapes())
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
