// Package solve runs ADMM and its relatives on a typed problem, which is split as
//
//	minimise h(x) + P(v)  subject to  Mx − c = v,  with x in its bounds.
//
// A curved constraint puts a smooth g(x) in place of Mx − c. A typed h has no Lipschitz constant, and may be undefined
// in places. So each move of x is checked and shortened, and x never leaves its bounds.
package solve

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/model"
)

// A Problem is a source, with what the solvers work out about it once.
type Problem struct {
	*model.Source
	Pattern Pattern
	// Way is how the x-update of ADMM is solved, or empty if that takes Newton's method.
	Way system.Way
	// StepSeconds estimates the time of an iteration.
	StepSeconds float64

	// curvature is the size of ∇²h at the start, and typical is the one by which ρ and μ are chosen.
	curvature, typical float64
	scales             func() program.Scales
	// chosen gives each method's starting settings, by its id.
	chosen        map[string]func() choice
	lastFinishing atomic.Pointer[finishing]
}

// NewProblem prepares a source. With no judge, no settings are put on trial.
func NewProblem(ctx context.Context, source *model.Source, judge *experiment.Instance) (*Problem, error) {
	const secondsPerWork = 8e-9 // which allows for the several sweeps of an iteration
	e := source.NewEvaluator()
	p := &Problem{
		Source: source, Pattern: patternOf(source.Model, e), StepSeconds: secondsPerWork * float64(source.Work()),
		chosen: map[string]func() choice{},
		scales: sync.OnceValue(func() program.Scales { return e.ScalesAt(source.Start) }),
	}
	isLarge := source.ByTerms && source.Work() > 100_000
	p.curvature = curvatureAt(e, source.Start, isLarge)
	p.typical = typicalCurvature(e, p.curvature, isLarge)
	if judge != nil {
		judge.StepSeconds = p.StepSeconds
	}
	for id, method := range searches {
		p.chosen[id] = sync.OnceValue(func() choice { return p.choose(method, judge) })
	}
	if p.Way = wayOf(ctx, p, e); p.Way != "" {
		p.StepSeconds /= 4
	}
	return p, ctx.Err()
}

// typicalCurvature is that at the start. If that is beside a pole, it is the far smaller one a step further downhill.
func typicalCurvature(e *program.Evaluator, atStart float64, isOnlyASize bool) float64 {
	const freak = 1e5
	if e.Tape.IsQuadratic() {
		return atStart
	}
	further, height := slices.Clone(e.Start), e.At(nil, e.Start)
	for j, slope := range e.Gradient(1, nil) {
		further[j] -= math.Copysign(0.3*max(math.Abs(further[j]), 1), slope)
	}
	if e.At(nil, linalg.Clip(further, further, e.Lower, e.Upper)) < height {
		if milder := curvatureAt(e, further, isOnlyASize); freak*milder < atStart &&
			linalg.Largest(e.Gradient(1, nil)) > 0 {
			return milder
		}
	}
	return atStart
}

// curvatureAt is the mean of |uᵀ∇²h u| over a few fixed directions. Where h is nearly flat, it is instead the
// curvature that would stop the slope within the size of x.
func curvatureAt(e *program.Evaluator, x []float64, isOnlyASize bool) float64 {
	probes, n, mean := 8, e.Unknowns, 0.0
	if isOnlyASize {
		probes = 1
	}
	e.At(nil, x)
	bySlope := linalg.Norm(e.Gradient(1, nil)) / max(linalg.Norm(x), math.Sqrt(float64(n)))
	for u := range program.Directions(n, probes) {
		mean += math.Abs(linalg.Dot(u, e.Curve(u, nil))) / float64(probes)
	}
	for _, c := range []float64{mean, bySlope} {
		if c > 1e-6*bySlope && tape.IsFinite(c) {
			return twoDigits(c)
		}
	}
	return 1
}

// isHeld reports whether a slope presses an unknown against a bound.
func isHeld(p *program.Program, j int, value, slope float64) bool {
	return value <= p.Lower[j] && slope >= 0 || value >= p.Upper[j] && slope <= 0
}

// measure is the Measure of the method with an id.
func measure(id string) func(*Problem, engine.Unit) float64 {
	return func(p *Problem, unit engine.Unit) float64 {
		if unit == typedGamma {
			return p.Gamma
		}
		c := p.chosen[id]()
		return map[engine.Unit]float64{chosenRho: c.rho, chosenAlpha: c.alpha, chosenMu: c.mu}[unit]
	}
}

// ModelFor returns the model at the γ of some settings, which the method has accepted.
func (p *Problem) ModelFor(s engine.Settings) *model.Model {
	m, err := p.WithGamma(s.Get(engine.Gamma))
	if err != nil {
		return p.Model
	}
	return m
}

func (p *Problem) checkGamma(s engine.Settings) error {
	_, err := p.WithGamma(s.Get(engine.Gamma))
	return err
}

// LooksConvex reports whether P is convex, and h curves upwards at a scatter of points around the start. That proves
// nothing, so it may decide how a problem is run, but never what is said of the answer.
func (p *Problem) LooksConvex() bool {
	const probes = 12
	if p.Convex || !p.HasAffineRows() ||
		slices.ContainsFunc(p.Slices, func(s *program.Slice) bool { return s.Nonconvex }) {
		return p.Convex
	}
	e, x, reach := p.NewEvaluator(), make([]float64, p.Unknowns), 0.01*(1+linalg.Norm(p.Start))
	for u := range program.Directions(len(x), probes) {
		p.Clip(linalg.AddScaledTo(x, p.Start, reach, u))
		linalg.Combine(x, 0.99, x, 0.01, p.Start) // which stops short of the bounds, where h may be undefined
		if reach *= 2; tape.IsFinite(e.At(nil, x), linalg.Probe(e.Gradient(1, nil))) && curvesDown(e, u) {
			return false
		}
	}
	return true
}

// curvesDown searches by conjugate gradients, which make for the extreme curvatures first.
func curvesDown(e *program.Evaluator, from []float64) bool {
	const mostSteps = 50
	rounding := 1e-7 * linalg.Norm(e.Curve(from, nil))
	if !(rounding > 0 && tape.IsFinite(rounding)) {
		return false
	}
	shifted := func(product, v []float64) { linalg.AddScaledTo(product, e.Curve(v, nil), rounding, v) }
	search, scratch := linalg.NewConjugateGradients(len(from)), make([]float64, len(from))
	copy(search.Residual, from)
	search.Restart()
	for step := 0; step < mostSteps && linalg.Norm(search.Residual) > 1e-6; step++ {
		if !search.Step(scratch, shifted, nil) {
			return true
		}
	}
	return false
}
