// Three baselines of Yuan and Ghanem that split r = Bx − c from a k-sparse copy s.
// The paper gives no formulas for mean-adm; starting the mean afresh with each ρ is
// our choice.
//
// s is the field sparse; x, r and z are in xStep, and ρ is in schedule.

package mpec

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

func (v variant) updates() []string {
	const (
		x   = "x ← argmin f(x) + λᵀr + (ρ/2)‖r − s‖² + ({mu}/2)‖x − z‖², where r = Bx − c"
		y   = "λ ← λ + {alpha}·ρ(r − s)"
		rho = "ρ ← √10·ρ every {period} iterations, from the chosen {rho} up to 1e8, unless the schedule is fixed"
	)
	switch v {
	case penaltyOnly:
		return []string{x, "s ← the {k} largest entries of r; λ stays 0", centreUpdate, rho}
	case direct:
		return []string{x, "s ← the {k} largest entries of r + λ/ρ", y, centreUpdate, rho}
	default:
		const mean = "the solution is the mean of x since ρ last rose"
		return []string{x, "s ← the {k} largest entries of (ρr + λ + {mu}s)/(ρ + {mu})", y, centreUpdate, rho, mean}
	}
}

// The solvers qpm, direct-adm and mean-adm.
var (
	QPM       = splittingMethod("qpm", "Quadratic penalty", penaltyOnly)
	DirectADM = splittingMethod("direct-adm", "Direct ADM", direct)
	MeanADM   = splittingMethod("mean-adm", "Mean ADM", averaged)
)

type variant int

const (
	penaltyOnly variant = iota
	direct
	averaged
)

var multiplierStep = engine.Slider(engine.Param{
	Key: engine.Alpha, Added: true, Default: 1, Slider: engine.Scale{Low: 0.01, High: 2, Log: true},
	Hint: "Our extension: the multiplier moves by αρ times the violation. The paper's method is α = 1.",
})

func (v variant) info(id, name string) engine.Info {
	rho := rhoParam("starting penalty", 1,
		"The penalty that ties r to its k-sparse copy. Unless its schedule is fixed, it grows by √10 after every "+
			"period; moving the slider sets it back to this value.")
	period := periodParam(30, "The number of iterations between rises of ρ.")
	period.Idle = engine.IdleWhile(keySchedule, fixedRho)
	info := engine.Info{
		ID: id, Name: name, Source: "a baseline in " + paper + "; α and β are our extensions",
		Textbook:    []string{"alpha=1", "beta=1"},
		Params:      []engine.Param{rho, multiplierStep, betaParam, muParam, scheduleParam, period, tolParam},
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "Σ|r| beyond k", Step: "‖Δx‖", Slack: slack,
		DualResidual: "‖ρBᵀΔs + μ(x − z)‖", Lagrangian: "f + λᵀ(r − s) + (ρ/2)‖r − s‖²",
		Problem: problemFormula, Symbols: symbols, Updates: v.updates(),
	}
	switch v {
	case penaltyOnly:
		info.Source, info.Lagrangian = "a baseline in "+paper+"; β is our extension", "f + (ρ/2)‖r − s‖²"
		info.Params = []engine.Param{rho, betaParam, muParam, scheduleParam, period, tolParam}
		info.Absent = absentWithoutMultiplier
	case averaged:
		info.DualResidual = "‖(ρBᵀΔs + μ(x − z), μΔs)‖"
	}
	return info
}

func splittingMethod(id, name string, v variant) engine.Method[*Problem] {
	return engine.Method[*Problem]{
		Info:    v.info(id, name),
		Measure: (*Problem).measure,
		Check:   (*Problem).check,
		New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
			m, n := p.B.Dims()
			s := &splitting{
				xStep: newXStep(p, settings), variant: v,
				sparse: make([]float64, m), oldSparse: make([]float64, m),
				y: make([]float64, m), scratch: make([]float64, m),
				shown: make([]float64, n), oldShown: make([]float64, n), support: p.newPattern(),
			}
			s.prepare = s.prepareX
			s.Tune(settings, engine.Rho)
			return s
		},
	}
}

type splitting struct {
	xStep
	schedule
	variant
	keep              prox.Map // keeps the k largest entries
	alpha             float64
	sparse, oldSparse []float64
	y, scratch        []float64
	shown, oldShown   []float64 // x, or its mean
	support           []engine.Cell
}

func (s *splitting) Tune(settings engine.Settings, changed string) {
	s.reweigh(settings)
	s.tuneSpring(settings)
	if s.variant != penaltyOnly {
		s.alpha = settings.Get(engine.Alpha)
	}
	s.keep = s.keepLargest(s.Budget)
	s.schedule.tune(settings, changed)
}

// prepareX sets the weights of the x-update, and begins it.
func (s *splitting) prepareX() {
	for i, target := range s.sparse {
		s.w[i], s.d[i], s.l[i] = 0, s.rho, s.rho*target-s.y[i]
	}
	s.begin()
	if s.K == nil { // then the x-step is one linear solve
		s.solveFor(s.rho, s.l)
		s.sweepsLeft = 0
	}
}

func (s *splitting) Step() engine.Measures {
	s.updateX()
	s.updateSparse()
	s.updateMultiplier()
	s.updateCentre(s.x)
	s.updateSolution()

	m := s.measure(s.shown, s.oldShown, s.gap())
	m.Nonzeros, m.Penalty = s.mark(s.support, s.sparse), s.movingRho()
	s.updatePenalty(math.Sqrt(10), maxRho)
	return m
}

// sparseMu is the proximal weight on s, which only mean-adm has.
func (s *splitting) sparseMu() float64 {
	if s.variant == averaged {
		return s.mu
	}
	return 0
}

// updateSparse projects on the k-sparse vectors.
func (s *splitting) updateSparse() {
	copy(s.oldSparse, s.sparse)
	mu := s.sparseMu()
	for i, r := range s.r {
		s.scratch[i] = (s.rho*r + s.y[i] + mu*s.sparse[i]) / (s.rho + mu)
	}
	s.keep.Prox(s.sparse, s.scratch, 1)
}

// updateMultiplier sets y to y + αρ(r − s), except in qpm.
func (s *splitting) updateMultiplier() {
	if s.variant != penaltyOnly {
		violation := linalg.SubTo(s.scratch, s.r, s.sparse)
		linalg.AddScaled(s.y, s.alpha*s.rho, violation)
	}
}

// updateSolution sets the reported point to x, or for mean-adm to the mean of x. It leaves that point's residual in r.
func (s *splitting) updateSolution() {
	copy(s.oldShown, s.shown)
	if s.variant == averaged {
		linalg.Smooth(s.shown, s.x, 1/float64(s.taken+1))
		s.residual(s.r, s.shown)
	} else {
		copy(s.shown, s.x)
	}
}

// gap returns Σ|rᵢ| over all but the k largest entries.
func (s *splitting) gap() float64 {
	largest := s.scratch
	s.keep.Prox(largest, s.r, 1)
	return floats.Distance(s.r, largest, 1)
}

func (s *splitting) State() engine.State {
	state := engine.State{X: s.shown, Centre: s.centre, Pattern: s.support}
	if s.variant != penaltyOnly {
		state.Multiplier = s.y
	}
	return state
}

func (s *splitting) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepAll(m, s.sparse)
	if s.variant != penaltyOnly {
		engine.KeepAll(m, s.y)
	}
	engine.KeepDerived(m, func() { copy(s.shown, s.x) }, s.shown)
	s.keepProgress(m)
}
