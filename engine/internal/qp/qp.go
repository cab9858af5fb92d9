// Package qp solves sparse convex quadratic programmes,
//
//	minimise  ½ Σ hᵢxᵢ² + cᵀx  subject to  Ax ≤ b,
//
// by Mehrotra's predictor-corrector method. They must have a solution.
package qp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
)

const (
	maxSteps  = 200
	tolerance = 1e-11
	// regularity keeps the Newton system quasi-definite. It perturbs the steps, but not the solution.
	regularity = 1e-14
)

// A Solver serves one A, for any h, c and b. It is for the use of one goroutine.
type Solver struct {
	terms   []sparse.Entry
	factors *ldl

	x, slack, z []float64 // z is the multiplier
	// These have an entry for each variable, and then one for each row.
	residual, diagonal, step []float64
	slackStep, target        []float64
}

// New prepares for a rows×cols matrix A. Terms at the same place add up.
func New(rows, cols int, terms []sparse.Entry) *Solver {
	system := make([]map[int]float64, cols+rows)
	for i := range system {
		system[i] = map[int]float64{}
	}
	for _, t := range terms {
		system[t.Col][cols+t.Row] += t.Value
		system[cols+t.Row][t.Col] += t.Value
	}
	vector := func(n int) []float64 { return make([]float64, n) }
	return &Solver{
		terms: terms, factors: newLDL(system, cols), x: vector(cols),
		slack: vector(rows), z: vector(rows), slackStep: vector(rows), target: vector(rows),
		residual: vector(cols + rows), diagonal: vector(cols + rows), step: vector(cols + rows),
	}
}

// Solve sets x to the best point that it meets, and returns that point's relative
// error in the optimality conditions.
func (s *Solver) Solve(x, h, c, b []float64) (least float64) {
	n, scale := len(x), 1+linalg.Largest(c)
	clear(s.x)
	for i := range b {
		s.slack[i], s.z[i] = 1+math.Abs(b[i]), scale
	}
	least = math.Inf(1)
	for range maxSteps {
		s.findResidual(h, c, b)
		gap := linalg.Dot(s.slack, s.z)
		dual, primal := linalg.Largest(s.residual[:n])/scale, linalg.Largest(s.residual[n:])
		relativeGap := gap / (scale + math.Abs(linalg.Dot(c, s.x)))
		miss := max(dual, primal, relativeGap)
		if miss < least {
			least = miss
			copy(x, s.x)
		}
		if !(miss > tolerance) || miss > 1e4*least && least < 1e-6 { // or rounding has taken over
			break
		}
		s.advance(h, gap)
	}
	return least
}

func (s *Solver) findResidual(h, c, b []float64) {
	dual, primal := s.residual[:len(c)], s.residual[len(c):]
	floats.Add(floats.MulTo(dual, h, s.x), c)
	floats.SubTo(primal, s.slack, b)
	for _, t := range s.terms {
		dual[t.Col] += t.Value * s.z[t.Row]
		primal[t.Row] += t.Value * s.x[t.Col]
	}
}

// advance takes a predictor step towards slack·z = 0, and then the corrector step.
func (s *Solver) advance(h []float64, gap float64) {
	n, zStep := len(s.x), s.step[len(s.x):]
	floats.AddConst(regularity, floats.ScaleTo(s.diagonal[:n], 1, h))
	for i, z := range s.z {
		s.diagonal[n+i] = -s.slack[i]/z - regularity
	}
	s.factors.factorise(s.diagonal)

	clear(s.target)
	length, predicted := s.findStep(), 0.0
	for i, z := range s.z {
		predicted += (s.slack[i] + length*s.slackStep[i]) * (z + length*zStep[i])
	}
	centre := math.Pow(predicted/gap, 3) * gap / float64(len(s.z))
	for i := range s.target {
		s.target[i] = centre - length*s.slackStep[i]*zStep[i]
	}
	length = 0.99 * s.findStep()
	linalg.AddScaled(s.x, length, s.step[:n])
	linalg.AddScaled(s.z, length, zStep)
	linalg.AddScaled(s.slack, length, s.slackStep)
}

// findStep finds the Newton step towards slack·z = target, and returns how much of it keeps both positive.
func (s *Solver) findStep() (length float64) {
	zStep := floats.ScaleTo(s.step, -1, s.residual)[len(s.x):]
	for i, z := range s.z {
		zStep[i] += s.slack[i] - s.target[i]/z
	}
	s.factors.solve(s.step)
	length = 1
	for i, z := range s.z {
		s.slackStep[i] = (s.target[i]-s.slack[i]*zStep[i])/z - s.slack[i]
		length = min(length, z/max(-zStep[i], 0), s.slack[i]/max(-s.slackStep[i], 0))
	}
	return length
}
