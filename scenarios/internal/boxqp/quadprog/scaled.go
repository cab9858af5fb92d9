package quadprog

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/parallel"
	"admmlab/engine/sparseqp"
)

// Scaled is a problem restated in the variables u, where xⱼ = Originⱼ + Unitsⱼ·uⱼ. Its rows are orthonormal, or 0,
// and its solution and gradient are expected to be of size 1. It is safe for concurrent use.
// The points that its methods take and return are in the given problem's units.
type Scaled struct {
	Problem
	Origin, Units []float64
	// Least is the least eigenvalue of the scaled Q, and Norm its norm, which is at most 1.
	Least, Norm float64
	// Weight multiplies the objective.
	Weight float64

	given     *Problem
	rows      linalg.Basis // of the given rows, in the scaled variables
	levels    []float64    // their right-hand sides
	stiffened parallel.Once[mat.Dense]
	asSparse  parallel.Once[sparseqp.Problem]
}

// Scale restates the problem. The only error is the context's.
func (p *Problem) Scale(ctx context.Context) (*Scaled, error) {
	s := &Scaled{given: p, Origin: p.origin(), Units: p.balance(ctx), Weight: 1}
	s.changeVariables()
	s.levels = slices.Clone(s.B)
	s.rows = orthonormalise(ctx, s.A, s.B)
	s.reduceLinearTerm()
	eigenvalues, err := linalg.Eigenvalues(ctx, s.Q)
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	s.Least, s.Norm = slices.Min(eigenvalues), linalg.Largest(eigenvalues)
	s.resize(s.expectedSize())
	return s, nil
}

// IsConvex reports whether Q is positive semidefinite, up to rounding.
func (s *Scaled) IsConvex() bool { return s.Least >= -flat*s.Norm }

// HasRows reports whether there is any constraint but the bounds.
func (s *Scaled) HasRows() bool { return linalg.Largest(s.A.RawMatrix().Data) > 0 }

func (s *Scaled) changeVariables() {
	p := s.given
	s.Q, s.A, s.R, s.B = mat.DenseCopyOf(p.Q), mat.DenseCopyOf(p.A), p.gradient(s.Origin), p.violation(s.Origin)
	s.Lower, s.Upper = s.ToScaled(p.Lower), s.ToScaled(p.Upper)
	floats.Scale(-1, s.B)
	movable := slices.Clone(s.Units) // a fixed variable stays at its origin, and so drops out
	for j := range movable {
		if p.Lower[j] == p.Upper[j] {
			movable[j] = 0
		}
	}
	floats.Mul(s.R, movable)
	for i := range s.B {
		if math.Abs(s.B[i]) <= 1e-15*linalg.SizeOfTerms(p.A.RawRowView(i), s.Origin) {
			s.B[i] = 0
		}
		floats.Mul(s.A.RawRowView(i), movable)
	}
	for i := range movable {
		for j := range i + 1 {
			value := (p.Q.At(i, j) + p.Q.At(j, i)) / 2 * movable[i] * movable[j]
			s.Q.Set(i, j, value)
			s.Q.Set(j, i, value)
		}
	}
}

// reduceLinearTerm drops the part of r that is constant on Ax = b, which the multiplier would have to build up.
func (s *Scaled) reduceLinearTerm() {
	before := linalg.Largest(s.R)
	projectOff(s.A, s.R)
	if linalg.Largest(s.R) <= 1e-15*before {
		clear(s.R)
	}
}

// resize makes a length of the variables their unit, and the gradient over that length of size 1.
func (s *Scaled) resize(length float64) {
	slope := cmp.Or(max(s.Norm*length, linalg.Largest(s.R)), 1)
	floats.Scale(length, s.Units)
	floats.Scale(1/length, s.B)
	for _, coordinates := range s.rows.R {
		floats.Scale(length, coordinates)
	}
	s.Lower, s.Upper = s.ToScaled(s.given.Lower), s.ToScaled(s.given.Upper)
	floats.Scale(1/slope, s.R)
	s.Q.Scale(length/slope, s.Q)
	s.Least, s.Norm, s.Weight = s.Least*length/slope, s.Norm*length/slope, 1/(slope*length)
}

// ToScaled returns the u of a point x.
func (s *Scaled) ToScaled(x []float64) []float64 {
	u := linalg.SubTo(make([]float64, len(x)), x, s.Origin)
	return floats.DivTo(u, u, s.Units)
}

// toGiven returns the x of a point u. An entry on a bound stays exactly on it.
func (s *Scaled) toGiven(u []float64) []float64 {
	x := floats.MulTo(make([]float64, len(u)), u, s.Units)
	floats.Add(x, s.Origin)
	linalg.Clip(x, x, s.given.Lower, s.given.Upper)
	for j, value := range u {
		switch {
		case value <= s.Lower[j]:
			x[j] = s.given.Lower[j]
		case value >= s.Upper[j]:
			x[j] = s.given.Upper[j]
		}
	}
	return x
}
