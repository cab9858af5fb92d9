// Package sparseqp minimises ½xᵀPx + qᵀx + r on l ≤ Ax ≤ u, where P and A are sparse and P may be indefinite.
//
// A multiplier y is positive on a row that its upper bound holds back, so that Px + q + Aᵀy = 0 at a solution.
package sparseqp

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/parallel"
	"admmlab/engine/sparse"
)

// Data define a problem. P is symmetric, and a bound may be infinite.
type Data struct {
	P, A         *sparse.Matrix
	Q            []float64
	R            float64
	Lower, Upper []float64
}

// A Problem is data that have been checked, scaled and ordered. It is safe for concurrent use.
type Problem struct {
	*prepared
	x0, y0 []float64 // the start, or nil for 0
}

// prepared is all of a problem but its start.
type prepared struct {
	given, balanced *form
	fallback        *form           // another equilibration, for when the polish fails in the first
	blended, osqp   func() *form    // two more, for the setting scaling
	pattern         *sparse.Pattern // of the KKT matrix
	factors         *sharedFactors  // nil unless the problem is one of a family

	feasibility parallel.Once[Polished] // of the rows with no objective, once that has been needed
}

// A form is the problem in some units. The given problem's x is variables·x, its Ax is Ax/rows, and its
// objective, less r, is this one's divided by cost.
type form struct {
	Data
	variables, rows []float64
	cost            float64

	absP, absA *sparse.Matrix
	// concavity is 0 if P is positive semidefinite, and otherwise a little above −λmin(P).
	concavity float64
	// least is the smallest size that the data give x. It stands in for the size of an x that is 0.
	least float64
}

// NewProblem checks the data's values; their shapes must already agree.
func NewProblem(ctx context.Context, d Data) (*Problem, error) {
	if err := d.check(); err != nil {
		return nil, err
	}
	p := &Problem{prepared: &prepared{
		given: d.inUnits(ones(d.A.Cols), ones(d.A.Rows), 1), osqp: sync.OnceValue(d.osqpScaling),
	}}
	var tooLarge error
	tasks := []func(){
		func() { p.pattern, p.factors, tooLarge = d.analyse(ctx) },
		func() { p.balanced, p.fallback, p.blended = d.equilibrations() },
	}
	if err := parallel.Each(ctx, len(tasks), func(i int) { tasks[i]() }); err != nil || tooLarge != nil {
		return nil, cmp.Or(ctx.Err(), err, fmt.Errorf("the problem is too large: %w", tooLarge))
	}
	if p.balanced.concavity = p.findConcavity(ctx, p.balanced); !p.IsConvex() {
		p.fallback.concavity = p.findConcavity(ctx, p.fallback)
	}
	return p, ctx.Err()
}

// From returns the same problem with a warm start. A nil x or y stands for 0.
func (p *Problem) From(x, y []float64) *Problem {
	warm := &Problem{p.prepared, make([]float64, p.given.A.Cols), make([]float64, p.given.A.Rows)}
	copy(warm.x0, x)
	copy(warm.y0, y)
	return warm
}

func (d Data) check() error {
	for _, part := range []struct {
		name   string
		matrix *sparse.Matrix
	}{{"P", d.P}, {"A", d.A}} {
		for e := range part.matrix.Entries() {
			if !(math.Abs(e.Value) <= 1e100) {
				return fmt.Errorf("%s has %g in row %d and column %d, but its entries must lie within ±1e100",
					part.name, e.Value, e.Row+1, e.Col+1)
			}
		}
	}
	for i, lower := range d.Lower {
		if upper := d.Upper[i]; !(lower <= upper) || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return fmt.Errorf("row %d: no number lies between l = %g and u = %g", i+1, lower, upper)
		}
	}
	if err := linalg.CheckVector("r", []float64{d.R}, 1); err != nil {
		return err
	}
	return linalg.CheckVector("q", d.Q, d.A.Cols)
}

// IsConvex reports whether P is positive semidefinite, to within rounding.
func (p *Problem) IsConvex() bool { return p.balanced.concavity == 0 }

// Concavity is about −λmin(P) once the problem is scaled, or 0 if it is convex.
func (p *Problem) Concavity() float64 { return p.balanced.concavity }

// StepWork is about the multiplications in an iteration of ADMM.
func (p *Problem) StepWork() float64 {
	d := p.given
	return float64(2*p.pattern.Fill + 2*d.A.Count() + d.P.Count() + 10*(d.A.Rows+d.A.Cols))
}

// Objective returns that of an x in the given units.
func (p *Problem) Objective(x []float64) float64 {
	return p.given.objective(x, p.given.P.Times(x))
}

// objective is in the given units, though x and Px are in this form's.
func (f *form) objective(x, px []float64) float64 {
	return (linalg.Dot(x, px)/2+linalg.Dot(f.Q, x))/f.cost + f.R
}

func (f *form) isEquality(row int) bool { return f.Lower[row] == f.Upper[row] }

func (f *form) isFree(row int) bool {
	return math.IsInf(f.Lower[row], -1) && math.IsInf(f.Upper[row], 1)
}

// findConcavity bisects for the least shift that makes P positive definite, by the signs of the pivots.
func (p *Problem) findConcavity(ctx context.Context, f *form) float64 {
	system, none := p.newKKT(f), make([]float64, f.A.Rows)
	high := 1.01 * linalg.Largest(f.absP.Times(ones(f.P.Cols)))
	low := 1e-9 * high
	if high == 0 || system.factor(low, none) {
		return 0
	}
	for high > 1.05*low && ctx.Err() == nil {
		if middle := math.Sqrt(low * high); system.factor(middle, none) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func magnitudes(v []float64) []float64 {
	abs := make([]float64, len(v))
	for i, value := range v {
		abs[i] = math.Abs(value)
	}
	return abs
}

func times(u, v []float64) []float64 { return floats.MulTo(make([]float64, len(u)), u, v) }

func over(u, v []float64) []float64 { return floats.DivTo(make([]float64, len(u)), u, v) }

// share is part/whole, where 0/0 is 0.
func share(part, whole float64) float64 {
	if part == 0 {
		return 0
	}
	return part / whole
}

// Given returns the data, which must not be modified.
func (p *Problem) Given() Data { return p.given.Data }
