package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// A Contradiction proves that no point meets the constraints.
type Contradiction struct {
	// Weights add the rows, and then the bounded unknowns, up to something impossible.
	Weights []float64
	// Lines are those of the text that have a part in it. The bounds count as line 0.
	Lines []int
}

// constraints returns the convex ones, with no objective. A binary unknown is only kept between 0 and 1.
func (j *Judge) constraints() *program.Program {
	p := &program.Program{Tape: j.Tape, Smooth: linear.Affine{Rows: 1}, Start: j.Start, Convex: true}
	p.Lower, p.Upper = j.Lower, j.Upper
	for _, s := range j.Slices {
		switch {
		case s.Kind == program.Binaries:
			p.Add(program.NewIntervals(s.Affine, make([]float64, s.Rows), slices.Repeat([]float64{1}, s.Rows),
				s.Lines...))
		case s.Kind != program.Penalty && !s.Nonconvex && (j.Convex || j.IsAffine(s.Affine)):
			p.Add(s)
		}
	}
	if !p.HasAffineRows() {
		return p
	}
	p.Tape = &tape.Tape{Unknowns: j.Unknowns}
	return p.WithBoundsAsRows(p.BoundedUnknowns())
}

// Feasible minimises the distance from the convex constraints. It returns a point that meets all the constraints, or
// a contradiction, or neither if it cannot tell within some work.
func (j *Judge) Feasible(ctx context.Context, from []float64, budget float64) ([]float64, *Contradiction) {
	own := NewJudge(j.constraints())
	if own.Rows > 0 && own.canPolish(budget) {
		s, _ := own.newSubproblem(Answer{from, make([]float64, own.Rows)}, budget)
		s.sigma = 1
		for _, s.mu = range []float64{1e-4, 1e-8, 0} {
			s.minimise(ctx, 100, 1e-20)
			copy(s.z, s.here.x)
		}
		if proof := own.contradiction(ctx, &s.here); proof != nil {
			return nil, proof
		}
		from = s.here.x
	}
	if x, isFeasible := j.land(ctx, from); isFeasible {
		return x, nil
	}
	return nil, nil
}

// contradiction tests the forces at the point nearest to the constraints. If they cancel, and hold the rows further
// from their sets than rounding could, then no move of x can close that gap.
func (j *Judge) contradiction(ctx context.Context, at *state) *Contradiction {
	b := &balance{point: j.at(at.x), y: at.force, v: at.v, play: 1e-3}
	distance := linalg.Dot(b.y, linalg.SubTo(make([]float64, j.Rows), at.g, at.v))
	if !(distance > 10*rounding*linalg.SizeOfTerms(b.y, b.rowSizes)) {
		return nil
	}
	if b.allowed = distance / 10; !(b.excess(ctx) <= 1) {
		return nil
	}
	proof, largest := &Contradiction{Weights: b.y}, largestScaled(b.y, j.scales.Rows, true)
	for _, s := range j.Slices {
		for i, y := range s.Of(b.y) {
			if math.Abs(y) <= 1e-6*largest*j.scales.Rows[s.First+i] {
				s.Of(b.y)[i] = 0
			} else if !slices.Contains(proof.Lines, s.Line(i)) {
				proof.Lines = append(proof.Lines, s.Line(i))
			}
		}
	}
	slices.Sort(proof.Lines)
	floats.Scale(1/linalg.Largest(b.y), proof.Weights)
	return proof
}
