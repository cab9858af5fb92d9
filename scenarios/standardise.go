package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/datafile"
)

// A standardiser centres and scales a table's columns, so that their units cannot affect what is selected.
type standardiser struct {
	Choice
	Scaling
	rows  int // that are kept
	notes []string
	// These are for a series: it has a column of times, and that runs newest first.
	hasClock, backwards bool
}

func (s *standardiser) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

func (s *standardiser) build(use tableUse) (Data, error) {
	if s.rows < 4 {
		return nil, fmt.Errorf("%s of numbers are too few; it takes at least 4", count(s.rows, "row"))
	}
	if use == matrixTable {
		m, err := s.features(1, nil)
		return Data{"M": m}, err
	}
	b, scale := s.standard(s.Choice.Target)
	if s.Scaling.Target = scale; b == nil {
		return nil, fmt.Errorf("the target %q is constant, so there is nothing to fit", scale.Name)
	}
	if use == seriesTable {
		return Data{"y": column(s.averaged(b)...)}, nil
	}
	// Least squares wants columns of length 1, and the logistic loss entries of size 1.
	size := math.Sqrt(float64(s.rows))
	if use == classTable {
		size = 1
	}
	a, err := s.features(size, b)
	if use == classTable && err == nil {
		err = s.toClasses(b)
	}
	return Data{"A": a, "b": column(b...)}, err
}

// standard returns a column's kept rows with mean 0 and variance 1, or nil if they are all the same.
func (s *standardiser) standard(c *datafile.Column) ([]float64, Scale) {
	values, faulty := make([]float64, 0, s.rows), s.Faults.Rows
	for row, value := range c.Values {
		if len(faulty) > 0 && faulty[0] == row {
			faulty = faulty[1:]
		} else {
			values = append(values, value)
		}
	}
	largest := floats.Norm(values, math.Inf(1)) // dividing by it first keeps the squares finite
	for i := range values {
		values[i] /= largest
	}
	mean, deviation := stat.PopMeanStdDev(values, nil)
	if !(deviation > 1e-15) {
		return nil, Scale{Name: c.Name}
	}
	floats.AddConst(-mean, values)
	floats.Scale(1/deviation, values)
	return values, Scale{c.Name, largest * mean, largest * deviation}
}

// features returns the columns that vary, but for copies, each divided by a further size.
func (s *standardiser) features(size float64, target []float64) (*mat.Dense, error) {
	var kept [][]float64
	seen := copyFinder{}
	for _, c := range s.Choice.Columns {
		values, scale := s.standard(c)
		if values == nil {
			s.note("the column %q is constant, and was left out", c.Name)
			continue
		}
		if first := seen.find(values, kept); first >= 0 {
			s.note("the column %q duplicates %q, but for its units, and was left out", c.Name, s.Scaling.Columns[first].Name)
			continue
		}
		if target != nil && isCopy(values, target) {
			s.note("the column %q duplicates the target, but for its units, so it alone will fit", c.Name)
		}
		scale.Size *= size
		kept, s.Scaling.Columns = append(kept, values), append(s.Scaling.Columns, scale)
	}
	if kept == nil {
		return nil, errors.New("no column of varying numbers is left to fit with; for a single series, use trend-filtering")
	}
	a := mat.NewDense(s.rows, len(kept), nil)
	for j, values := range kept {
		a.SetCol(j, floats.ScaleTo(values, 1/size, values))
	}
	if len(s.notes) > 60 {
		s.notes = append(s.notes[:50], fmt.Sprintf("and %d more notes like these", len(s.notes)-50))
	}
	return a, nil
}

// isCopy compares standardised columns, allowing for their having been written to about six digits.
func isCopy(u, v []float64) bool { return math.Abs(linalg.Dot(u, v)) > (1-1e-10)*float64(len(u)) }

// A copyFinder files columns by a fingerprint, so that each is compared with only a few.
type copyFinder map[int64][]int

// find returns the place in kept of a copy of values, or else files them as the next to be kept and returns −1.
func (f copyFinder) find(values []float64, kept [][]float64) int {
	mark := int64(1e3 * math.Abs(linalg.Probe(values)) / math.Sqrt(float64(len(values))))
	for _, i := range slices.Concat(f[mark-1], f[mark], f[mark+1]) {
		if isCopy(values, kept[i]) {
			return i
		}
	}
	f[mark] = append(f[mark], len(kept))
	return -1
}

// toClasses turns a standardised target of two values into −1 and 1.
func (s *standardiser) toClasses(b []float64) error {
	target, low, high := s.Choice.Target, floats.Min(b), floats.Max(b)
	for i, value := range b {
		if value != low && value != high {
			return fmt.Errorf("the target %q has more than two values, so it is not a pair of classes; l0-regression takes any numbers", target.Name)
		}
		b[i] = math.Copysign(1, value)
	}
	scale := s.Scaling.Target
	if s.Classes = target.Labels; target.Labels == nil {
		name := func(value float64) string {
			return strconv.FormatFloat(math.Round(1e9*(scale.Mean+scale.Size*value))/1e9+0, 'g', -1, 64)
		}
		s.Classes = []string{name(low), name(high)}
	}
	s.Scaling.Target = Scale{Name: scale.Name, Size: 1}
	return nil
}

// compacted replaces the rows of a tall table by a few that have the same ‖Ax − b‖ for every x.
func (e Experiment) compacted(ctx context.Context, data Data) (Data, error) {
	if e.Origin.scaling() == nil || e.Scenario.table != regressionTable {
		return data, nil
	}
	p, n := data["A"].Dims()
	if err := cmp.Or(linalg.CheckMatrix("A", data["A"]), linalg.CheckMatrix("b", data["b"])); err != nil || p <= 2*(n+1) {
		return data, err
	}
	// b is brought to the columns' length, or rounding in its square would swamp theirs.
	var both mat.Dense
	b, length := data.vector("b"), math.Sqrt(float64(p))
	both.Augment(data["A"], column(floats.ScaleTo(b, 1/length, b)...))
	root, err := linalg.Root(ctx, &both)
	if err != nil {
		return nil, err
	}
	b = mat.Col(nil, n, root)
	return Data{"A": mat.DenseCopyOf(root.Slice(0, n+1, 0, n)), "b": column(floats.ScaleTo(b, length, b)...)}, nil
}
