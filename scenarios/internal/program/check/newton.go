package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
)

// A subproblem is the augmented Lagrangian with v minimised out, which leaves a function of x with a gradient:
//
//	h(x) + min [P(v) + (σ/2)‖g(x) + y/σ − v‖²] + (μ/2)‖x − z‖²
//
// The norms are in the judge's scales. Newton's method minimises it, with the Jacobians of the proximal maps.
type subproblem struct {
	*Judge
	y, z      []float64
	sigma, mu float64
	stiffness []float64 // of each row
	length    float64   // the size of x

	here, trial state
	solver      system.Solver
	shift       float64 // added to μ in the Hessian alone, to make that positive definite
	gain        float64 // about twice what the last minimisation took off the value
	spent       float64 // multiplications so far
	budget      float64
}

// A state is the subproblem at one x. u is the argument of the proximal map, and force is σ(u − v).
type state struct {
	x, g, u, v, force, gradient []float64
	value                       float64
}

func (j *Judge) newSubproblem(a Answer, budget float64) (s *subproblem, naturalStiffness float64) {
	j.scaleAt(a.X)
	s = &subproblem{
		Judge: j, y: slices.Clone(a.Y), z: slices.Clone(a.X), stiffness: j.scales.Stiffness(),
		budget: budget,
	}
	for _, at := range []*state{&s.here, &s.trial} {
		likeV := func() []float64 { return make([]float64, j.Rows) }
		*at = state{
			x: slices.Clone(a.X), g: likeV(), u: likeV(), v: likeV(), force: likeV(),
			gradient: slices.Clone(a.X),
		}
	}
	p := &point{Judge: j, x: a.X, g: s.here.g}
	j.At(p.g, p.x)
	s.length, naturalStiffness = p.naturalSizes(a.Y)
	return s, naturalStiffness
}

func (s *subproblem) evaluate(at *state) {
	s.spent += 8 * s.work
	at.value = s.At(at.g, at.x)
	for i, g := range at.g {
		at.u[i] = g + s.y[i]/(s.sigma*s.stiffness[i])
	}
	s.Prox(at.v, at.u, s.sigma, s.stiffness)
	for i, v := range at.v {
		gap := at.g[i] - v
		if at.force[i] = s.y[i] + s.sigma*s.stiffness[i]*gap; v == at.u[i] {
			at.force[i] = 0
		}
		at.value += gap * (at.force[i] + s.y[i]) / 2
	}
	at.value += s.Price(at.v)
	copy(at.gradient, s.Gradient(1, at.force))
	for j, scale := range s.scales.Columns {
		stretch := (at.x[j] - s.z[j]) / scale
		at.value += s.mu / 2 * stretch * stretch
		at.gradient[j] += s.mu * stretch / scale
	}
}

func (s *subproblem) isHeld(at *state, j int) bool {
	return at.x[j] <= s.Lower[j] && at.gradient[j] > 0 || at.x[j] >= s.Upper[j] && at.gradient[j] < 0
}

// hessian returns ∇²L + σ∇gᵀ(I − J)∇g, for the Jacobian J of the proximal map. The tape must be at the present point.
func (s *subproblem) hessian() (blocks []system.Block) {
	derivatives := s.Sweeper.Derivatives()
	blocks = derivatives.Hessian()
	for k, slice := range s.Slices {
		rows, step := derivatives.Jacobian(slice.Affine), slice.Step(s.sigma, s.stiffness)
		jacobian := s.Terms[k].Jacobian(slice.Of(s.here.v), slice.Of(s.here.u), step)
		for i, stiffness := range slice.Of(s.stiffness) {
			jacobian.Slopes[i] = (1 - jacobian.Slopes[i]) * stiffness
		}
		blocks = append(blocks, system.Block{A: rows, Weights: jacobian.Slopes, Scale: s.sigma})
		if jacobian.Outers == nil {
			continue
		}
		written, w, weights := rows.Written(), linear.Writer{}, make([]float64, len(jacobian.Outers))
		for n, o := range jacobian.Outers {
			for k, value := range o.Values {
				w.AddRow(value, written, o.Row(k))
			}
			w.EndRow()
			weights[n] = o.Weight
			s.spent += 50 * float64(len(o.Values)*written.Count()) / float64(slice.Rows)
		}
		blocks = append(blocks, system.Block{A: linear.OfSparse(w.Sparse()), Weights: weights, Scale: -1 / step})
	}
	return blocks
}

// factor shifts the Hessian until it is positive definite, and reports whether it needed no shift. An unknown that a
// bound holds is made so stiff that it stays.
func (s *subproblem) factor(ctx context.Context) (isConvex bool) {
	m := system.Matrix{Diagonal: make([]float64, s.Unknowns), Blocks: s.hessian()}
	weakest := ridge * s.sigma
	for s.shift /= 30; ctx.Err() == nil; s.shift = max(8*s.shift, weakest) {
		if s.shift < weakest {
			s.shift = 0
		}
		for j, scale := range s.scales.Columns {
			if m.Diagonal[j] = (s.mu + s.shift) / (scale * scale); s.isHeld(&s.here, j) {
				m.Diagonal[j] = 1e30 * s.sigma / (scale * scale)
			}
		}
		isPositive := s.solver.Factor(ctx, m, ridge)
		if s.spent += s.solver.Work + 30*s.work; isPositive || s.shift > 1e30*s.sigma {
			break
		}
	}
	return s.shift == 0
}

// newtonStep sets a step, by the last factorisation, and returns what it would gain, twice over.
func (s *subproblem) newtonStep(ctx context.Context, step []float64) (decrement float64) {
	downhill := floats.ScaleTo(s.trial.gradient, -1, s.here.gradient)
	for j := range downhill {
		if step[j] = 0; s.isHeld(&s.here, j) {
			downhill[j] = 0
		}
	}
	s.solver.Solve(ctx, step, downhill, 1e-3, 500)
	s.spent += s.solver.SolveWork * float64(s.solver.Steps())
	for j := range step {
		if s.isHeld(&s.here, j) {
			step[j] = 0
		}
	}
	return linalg.Dot(step, downhill)
}

func (s *subproblem) hasWorkLeft(ctx context.Context) bool {
	return s.spent < s.budget && ctx.Err() == nil
}

// minimise takes Newton's steps until what is left to gain is a small share of what the multipliers' update will.
// It reports whether it got there.
func (s *subproblem) minimise(ctx context.Context, mostSteps int, share float64) bool {
	step, last := make([]float64, s.Unknowns), math.Inf(1)
	s.gain = 0
	s.evaluate(&s.here)
	for range mostSteps {
		if !tape.IsFinite(s.here.value, floats.Sum(s.here.gradient)) || !s.hasWorkLeft(ctx) {
			return false
		}
		s.factor(ctx)
		decrement := s.newtonStep(ctx, step)
		length := largestScaled(step, s.scales.Columns, true) / s.length
		// Only rounding is left.
		if !(decrement > 0) || decrement > last/2 && (length < 1e-10 || s.isRounding(1e-5*decrement)) {
			return true
		}
		last = decrement
		taken := s.search(step, decrement)
		if s.gain += taken * decrement; taken == 0 || length < 1e-15 || s.isRounding(decrement) {
			return taken > 0 || length < 1e-6
		}
		if taken == 1 && s.shift == 0 && s.newtonStep(ctx, step) <= share*s.dualGain() {
			return true
		}
	}
	return false
}

// isRounding reports whether a gain is too small to matter, even to a slope, which is its root.
func (s *subproblem) isRounding(gain float64) bool {
	return gain <= 1e-19*math.Abs(s.here.value-s.Smooth.Offset(0))
}

// dualGain returns σ‖g − v‖² + μ‖x − z‖², which is the progress of a round of the method of multipliers.
func (s *subproblem) dualGain() (gain float64) {
	for i, v := range s.here.v {
		gain += s.sigma * s.stiffness[i] * (s.here.g[i] - v) * (s.here.g[i] - v)
	}
	for j, scale := range s.scales.Columns {
		stretch := (s.here.x[j] - s.z[j]) / scale
		gain += s.mu * stretch * stretch
	}
	return gain
}

// search moves along a step, within the bounds, to about where the slope turns, and returns the share that it took.
// It goes by slopes, since the values of a short step differ only by rounding.
func (s *subproblem) search(step []float64, decrement float64) (taken float64) {
	const enough, mostCalls = 0.1, 50
	ceiling, lowest := s.here.value+1e-11*math.Abs(s.here.value), 0.0
	if largestScaled(step, s.scales.Columns, true) < 1e-7*s.length || s.Convex && s.IsQuadratic() {
		ceiling = math.MaxFloat64
	}
	slopeAt := func(share float64) (slope float64) {
		linalg.Clip(s.trial.x, linalg.AddScaledTo(s.trial.x, s.here.x, share, step), s.Lower, s.Upper)
		s.evaluate(&s.trial)
		for j, x := range s.trial.x {
			if x > s.Lower[j] && x < s.Upper[j] {
				slope += s.trial.gradient[j] * step[j]
			}
		}
		if !tape.IsFinite(s.trial.value, slope) || s.trial.value > ceiling && slope <= enough*decrement {
			return math.Inf(1)
		}
		if slope <= 0 {
			lowest = max(lowest, share)
		}
		return slope
	}
	taken = 1
	if slope := slopeAt(1); slope > enough*decrement {
		taken = program.RootBetween(slopeAt, 0, -decrement, 1, slope, enough*decrement, mostCalls)
		if !(s.trial.value <= ceiling && tape.IsFinite(floats.Sum(s.trial.gradient))) {
			taken = lowest
			slopeAt(taken)
		}
	}
	s.here, s.trial = s.trial, s.here
	return taken
}
