package importing

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
)

// A standardiser centres and scales a table's columns, so that their units cannot affect what is selected.
type standardiser struct {
	Choice
	experiment.Scaling
	files Files
	kept  []int // the rows that are not dropped
	notes []string

	constants, copies []string // a note on each column that was left out for that reason

	byFingerprint map[int64][]int // the places of the columns that were kept
}

func (s *standardiser) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

func (s *standardiser) noteConstant(name string) {
	s.constants = append(s.constants, fmt.Sprintf("the column %q is constant, and was left out", name))
}

func (s *standardiser) build(scenario *experiment.Scenario, t *datafile.Table) (experiment.Data, error) {
	use, first := scenario.Intake.Table, scenario.Inputs[0].Name
	if err := s.checkRows(t); err != nil {
		return nil, err
	}
	if use == experiment.MatrixTable {
		s.labelRows(t, s.kept)
		m, err := s.features(t, 1, nil)
		return experiment.Data{first: m}, err
	}
	b, scale := s.standard(s.Choice.Target)
	s.Scaling.Target = scale
	if b == nil {
		return nil, fmt.Errorf("the target %q is constant, so there is nothing to fit", scale.Name)
	}
	if use == experiment.SeriesTable {
		return experiment.Data{first: generate.Column(s.series(t, b)...)}, nil
	}
	// Least squares wants columns of length 1, and the logistic loss entries of size 1.
	size := math.Sqrt(float64(len(s.kept)))
	if use == experiment.ClassTable {
		size = 1
	}
	a, err := s.features(t, size, b)
	if use == experiment.ClassTable && err == nil {
		err = s.toClasses(b)
	}
	return experiment.Data{first: a, scenario.Inputs[1].Name: generate.Column(b...)}, err
}

// checkRows names the column that cost the most, if dropping rows has left too few.
func (s *standardiser) checkRows(t *datafile.Table) error {
	const least = 4
	if len(s.kept) >= least {
		return nil
	}
	worst, most := s.Choice.Target, 0
	for _, c := range append(slices.Clone(s.Choice.Columns), s.Choice.Target) {
		if c == nil || isCategory(c) && c != s.Choice.Target {
			continue
		}
		if lost := len(t.Faults([]*datafile.Column{c}, false).Rows); lost > most {
			worst, most = c, lost
		}
	}
	if most == 0 || t.Rows() < least {
		return fmt.Errorf("it has only %s of numbers, too few; it takes at least %d",
			experiment.Count(t.Rows(), "row"), least)
	}
	return fmt.Errorf("dropping rows leaves %d of %d, and it takes at least %d; the column %q has no number in %d, "+
		"so try having it ignored (--type)", len(s.kept), t.Rows(), least, worst.Name, most)
}

// standard returns a column's kept rows with mean 0 and variance 1, or nil if they are all the same.
func (s *standardiser) standard(c *datafile.Column) ([]float64, experiment.Scale) {
	values := linalg.Pick(c.Values, s.kept)
	largest := linalg.Largest(values) // dividing by it first keeps the squares finite
	for i := range values {
		values[i] /= largest
	}
	mean, deviation := stat.PopMeanStdDev(values, nil)
	if !(deviation > 1e-15) {
		return nil, experiment.Scale{Name: c.Name}
	}
	floats.AddConst(-mean, values)
	floats.Scale(1/deviation, values)
	return values, experiment.Scale{Name: c.Name, Mean: largest * mean, Size: largest * deviation}
}

// features returns the columns that vary, but for copies, each divided by a further size.
func (s *standardiser) features(t *datafile.Table, size float64, target []float64) (*mat.Dense, error) {
	s.byFingerprint = map[int64][]int{}
	if t.Sparse != nil {
		return s.sparseFeatures(t, size, target)
	}
	columns, err := s.predictors()
	if err != nil {
		return nil, err
	}
	var kept [][]float64
	for _, c := range columns {
		values, scale := s.standard(c)
		if values == nil {
			s.noteConstant(c.Name)
			continue
		}
		p := len(values)
		productWith := func(i int) float64 { return linalg.Dot(values, kept[i]) }
		if s.isCopy(c.Name, 1e3*linalg.Probe(values)/math.Sqrt(float64(p)), productWith) {
			continue
		}
		kept = append(kept, values)
		s.keep(scale, size, target != nil && isFullOverlap(linalg.Dot(values, target), p))
	}
	if err := s.endFeatures(); err != nil {
		return nil, err
	}
	a := mat.NewDense(len(s.kept), len(kept), nil)
	for j, values := range kept {
		a.SetCol(j, floats.ScaleTo(values, 1/size, values))
	}
	return a, nil
}

// keep records the scale of a column that is divided by a further size.
func (s *standardiser) keep(scale experiment.Scale, size float64, isTarget bool) {
	if isTarget {
		s.note("the column %q duplicates the target, but for its units, so it alone will fit", scale.Name)
	}
	scale.Size *= size
	s.Scaling.Columns = append(s.Scaling.Columns, scale)
}

// endFeatures makes sure that a column was kept, and shortens the notes on the others.
func (s *standardiser) endFeatures() error {
	if s.Scaling.Columns == nil {
		return fmt.Errorf("no column of varying numbers is left to fit with; for a single series, use %s",
			s.files.forTable(experiment.SeriesTable)[0].ID)
	}
	if len(s.notes) > 60 {
		s.notes = append(s.notes[:50], fmt.Sprintf("and %d more notes like these", len(s.notes)-50))
	}
	s.notes = slices.Concat(s.notes, summarised(s.constants, "are constant"), summarised(s.copies, "duplicate others"))
	return nil
}

// summarised makes one note of many alike. Sparse data can have thousands of empty columns.
func summarised(notes []string, reason string) []string {
	if len(notes) <= 10 {
		return notes
	}
	return []string{fmt.Sprintf("%s; so were %d more that %s", notes[0], len(notes)-1, reason)}
}

// isFullOverlap reports whether two standardised columns of p rows with this product are copies, allowing for their
// having been written to about six digits.
func isFullOverlap(product float64, p int) bool { return math.Abs(product) > (1-1e-10)*float64(p) }

// isCopy compares a column with the kept ones of a similar fingerprint, by its product with each. A copy gets a note,
// and any other column is filed as the next to be kept. The fingerprints of copies must differ in size by less than 1.
func (s *standardiser) isCopy(name string, fingerprint float64, productWith func(place int) float64) bool {
	mark, filed := int64(math.Abs(fingerprint)), s.byFingerprint
	for _, i := range slices.Concat(filed[mark-1], filed[mark], filed[mark+1]) {
		if isFullOverlap(productWith(i), len(s.kept)) {
			s.copies = append(s.copies, fmt.Sprintf("the column %q duplicates %q, but for its units, and was left out",
				name, s.Scaling.Columns[i].Name))
			return true
		}
	}
	filed[mark] = append(filed[mark], len(s.Scaling.Columns))
	return false
}

// toClasses turns a standardised target of two values into −1 and 1.
func (s *standardiser) toClasses(b []float64) error {
	target, low, high := s.Choice.Target, floats.Min(b), floats.Max(b)
	for i, value := range b {
		if value != low && value != high {
			return fmt.Errorf("the target %q has more than two values, so it is not a pair of classes; "+
				"%s takes any numbers",
				target.Name, s.files.forTable(experiment.RegressionTable)[0].ID)
		}
		b[i] = math.Copysign(1, value)
	}
	scale := s.Scaling.Target
	s.Classes = target.Labels
	if target.Labels == nil {
		name := func(value float64) string {
			return strconv.FormatFloat(math.Round(1e9*(scale.Mean+scale.Size*value))/1e9+0, 'g', -1, 64)
		}
		s.Classes = []string{name(low), name(high)}
	}
	s.Scaling.Target = experiment.Scale{Name: scale.Name, Size: 1}
	return nil
}
