package sparseqp

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// A subproblem is one round of the polish. From a point (x, y), it finds the move d that minimises
//
//	(Px + q)ᵀd + ½dᵀ(P + μI)d + Σᵢ (wᵢ/2)·distance²(aᵢᵀ(x + d) + yᵢ/wᵢ, [lᵢ, uᵢ]),
//
// which is convex and piecewise quadratic. Working in d keeps a large weight from magnifying the rounding in Ax.
type subproblem struct {
	*form
	weights, violations []float64
	mu                  float64
	// floor is the least μ. isBlurred says that rounding has spoilt a factorisation, as it does if μ is too small
	// beside the weights.
	floor     float64
	isBlurred bool
	// active has the weights of the rows that were active when the last round ended. isOnAFace says that it began so.
	active    []float64
	isOnAFace bool

	system             *kkt
	solveWork, allowed float64
	solves             int

	lower, upper []float64 // the bounds less Ax
	slope        []float64 // the gradient of the quadratic part, at d
	pushed       []float64 // Ad + y/w
	kinks        []kink    // scratch
}

const newtonSteps, leastMu = 100, 1e-9

func newSubproblem(p *Problem, f *form, work float64) *subproblem {
	return &subproblem{
		form: f, weights: slices.Repeat([]float64{firstWeight * max(1, f.safeMu())}, f.A.Rows),
		violations: slices.Repeat([]float64{math.Inf(1)}, f.A.Rows),
		mu:         max(firstMu, f.safeMu()), floor: leastMu,
		system: p.newKKT(f), solveWork: 5 * p.StepWork(), allowed: work,
	}
}

func (s *subproblem) spent() float64 { return s.system.Spent + float64(s.solves)*s.solveWork }

func (s *subproblem) hasWorkLeft() bool { return s.spent() < s.allowed }

// safeMu keeps a subproblem strictly convex.
func (f *form) safeMu() float64 { return leastMu + 1.1*f.concavity }

func (s *subproblem) minimise(ctx context.Context, from point) point {
	ax := s.A.Times(from.x)
	s.lower, s.upper = linalg.SubTo(slices.Clone(ax), s.Lower, ax), linalg.SubTo(ax, s.Upper, ax)
	s.slope, s.pushed = s.P.Times(from.x), over(from.y, s.weights)
	floats.Add(s.slope, s.Q)

	move, first := make([]float64, len(from.x)), 0.0
	var factored []float64
	for step := 0; step < newtonSteps && s.hasWorkLeft() && ctx.Err() == nil; step++ {
		y, active := s.multipliers()
		gradient := s.A.TransposeTimes(y)
		terms := max(linalg.Largest(s.slope), linalg.Largest(y))
		floats.Add(gradient, s.slope)
		size, isSettled := linalg.Largest(gradient), slices.Equal(active, factored)
		if size <= 1e-15*terms || isSettled && size > first/2 { // only rounding is left
			s.isBlurred = s.isBlurred || size > 1e-11*max(terms, linalg.Largest(s.Q))
			break
		}
		if !isSettled && !s.system.factor(s.mu, active) {
			if s.mu < s.safeMu() { // P curves downwards on this face
				s.active = nil
				break
			}
			s.isBlurred = true
		}
		factored, first = active, size
		direction := s.newtonDirection(gradient)
		floats.AddScaled(move, s.advance(direction), direction)
	}
	y, active := s.multipliers()
	s.isOnAFace, s.active = slices.Equal(linalg.Support(active), linalg.Support(s.active)) && s.active != nil, active
	floats.Add(move, from.x)
	return point{move, y}
}

// multipliers returns those at the present move, and the weight of each row that is active there.
func (s *subproblem) multipliers() (y, active []float64) {
	y, active = make([]float64, len(s.pushed)), make([]float64, len(s.pushed))
	for i, value := range s.pushed {
		if value <= s.lower[i] || value >= s.upper[i] {
			y[i], active[i] = s.weights[i]*(value-prox.Clip(value, s.lower[i], s.upper[i])), s.weights[i]
		}
	}
	return y, active
}

func (s *subproblem) newtonDirection(gradient []float64) []float64 {
	side := make([]float64, len(gradient)+len(s.pushed))
	floats.ScaleTo(side[:len(gradient)], -1, gradient)
	s.system.Solve(side)
	s.solves++
	return side[:len(gradient)]
}

// A kink is where a row reaches or leaves a bound, with the change there in the curvature along the line.
type kink struct{ at, curvature float64 }

// advance moves to the exact minimum along a direction, and returns how far that is.
func (s *subproblem) advance(direction []float64) (length float64) {
	bend, rates := s.P.Times(direction), s.A.Times(direction)
	floats.AddScaled(bend, s.mu, direction)
	derivative, curvature := floats.Dot(s.slope, direction), floats.Dot(bend, direction)
	least := curvature
	kinks := s.kinks[:0]
	for i, rate := range rates {
		if rate == 0 {
			continue
		}
		value, stiffness := s.pushed[i], s.weights[i]*rate*rate
		derivative += s.weights[i] * (value - prox.Clip(value, s.lower[i], s.upper[i])) * rate
		toLower, toUpper := (s.lower[i]-value)/rate, (s.upper[i]-value)/rate
		enters, leaves := min(toLower, toUpper), max(toLower, toUpper)
		if enters > 0 || leaves <= 0 {
			curvature += stiffness
		}
		if enters > 0 && enters < leaves {
			kinks = append(kinks, kink{enters, -stiffness})
		}
		if leaves > 0 && enters < leaves && !math.IsInf(leaves, 1) {
			kinks = append(kinks, kink{leaves, stiffness})
		}
	}
	if least <= 0 { // as it may be where μ suits only the present face
		least = curvature
	}
	length, s.kinks = firstZero(derivative, curvature, least, kinks), kinks
	floats.AddScaled(s.slope, length, bend)
	floats.AddScaled(s.pushed, length, rates)
	return length
}

// firstZero follows a rising, piecewise linear derivative from 0. Its slope is never below least.
func firstZero(derivative, curvature, least float64, kinks []kink) (length float64) {
	if !(derivative < 0 && least > 0) {
		return 0
	}
	for k := range nearestFirst(kinks) {
		reached := derivative + curvature*(k.at-length)
		if reached >= 0 {
			break
		}
		length, derivative, curvature = k.at, reached, max(curvature+k.curvature, least)
	}
	return length - derivative/curvature
}

// nearestFirst sorts the kinks a batch at a time, since the zero mostly lies among the first few.
func nearestFirst(kinks []kink) iter.Seq[kink] {
	return func(yield func(kink) bool) {
		for reach := 1.0 / 64; len(kinks) > 0; reach *= 8 {
			near := 0
			for i, k := range kinks {
				if !(k.at > reach) {
					kinks[near], kinks[i] = k, kinks[near]
					near++
				}
			}
			slices.SortFunc(kinks[:near], func(a, b kink) int { return cmp.Compare(a.at, b.at) })
			for _, k := range kinks[:near] {
				if !yield(k) {
					return
				}
			}
			kinks = kinks[near:]
		}
	}
}
