// Three baselines of Yuan and Ghanem that split r = Bx − c from a k-sparse copy z.
// The paper gives no formulas for mean-adm; starting the mean afresh with each ρ is
// our choice.
//
// This z is the field sparse; x and r are in xStep, and ρ is in schedule.

package mpec

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

func splittingUpdates(v variant) []string {
	const (
		x   = "x ← argmin f(x) + yᵀr + (ρ/2)‖r − z‖² + ({mu}/2)‖x − x_old‖², where r = Bx − c"
		y   = "y ← y + ρ(r − z)"
		rho = "ρ ← √10·ρ every {period} iterations, from {rho} up to 1e8"
	)
	switch v {
	case penaltyOnly:
		return []string{x, "z ← the {k} largest entries of r; y stays 0", rho}
	case direct:
		return []string{x, "z ← the {k} largest entries of r + y/ρ", y, rho}
	default:
		const mean = "the solution is the mean of x since ρ last rose"
		return []string{x, "z ← the {k} largest entries of (ρr + y + {mu}z)/(ρ + {mu})", y, rho, mean}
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

func splittingMethod(id, name string, v variant) engine.Method[*Problem] {
	absent := absentWithoutMultiplier
	if v != penaltyOnly {
		absent = map[string]string{
			engine.Alpha: "the multiplier step is always ρ", engine.Beta: noBeta, engine.Gamma: noGamma,
		}
	}
	return engine.Method[*Problem]{
		Info: engine.Info{
			ID: id, Name: name, Source: "a baseline in " + paper,
			Params: []engine.Param{
				rhoParam("starting penalty", 1,
					"The penalty that ties r to its k-sparse copy. It grows by √10 after every period; "+
						"moving the slider sets it back to this value."),
				muParam, periodParam(30, "The number of iterations between rises of ρ."), tolParam,
			},
			Absent: absent, Feasibility: "Σ|r| beyond k", Step: "‖Δx‖", Slack: slack,
			Updates: splittingUpdates(v),
		},
		Measure: (*Problem).measure,
		Check:   (*Problem).check,
		New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
			m, n := p.B.Dims()
			s := &splitting{
				xStep: newXStep(p, settings), variant: v,
				sparse: make([]float64, m), y: make([]float64, m), scratch: make([]float64, m),
				shown: make([]float64, n), oldShown: make([]float64, n), support: p.newPattern(),
			}
			s.Tune(settings, engine.Rho)
			return s
		},
	}
}

type splitting struct {
	xStep
	schedule
	variant
	keep               prox.Map // keeps the k largest entries
	sparse, y, scratch []float64
	shown, oldShown    []float64 // x, or its mean
	support            []engine.Cell
}

func (s *splitting) Tune(settings engine.Settings, changed string) {
	s.reweigh(settings)
	s.mu = settings.Get(engine.Mu)
	s.keep = s.keepLargest(s.Budget)
	s.schedule.tune(settings, changed)
}

// Advance takes a piece of the x-update. The first piece sets its weights.
func (s *splitting) Advance() bool {
	if !s.open {
		for i, z := range s.sparse {
			s.d[i], s.l[i] = s.rho, s.rho*z-s.y[i]
		}
		s.begin()
		if s.K == nil { // then the x-step is one linear solve
			s.solveFor(s.rho, s.l)
			s.sweepsLeft = 0
		}
	}
	return s.advance()
}

func (s *splitting) Step() engine.Measures {
	s.updateX()
	s.updateZ()
	s.updateMultiplier()
	s.updateSolution()

	m := s.measure(s.shown, s.oldShown, s.gap())
	m.Nonzeros, m.Penalty = s.mark(s.support, s.sparse), s.rho
	s.updatePenalty(math.Sqrt(10), maxRho)
	return m
}

// updateX completes the x-update, of which the driver may have taken some pieces already.
func (s *splitting) updateX() { advanceToEnd(s) }

// updateZ projects on the k-sparse vectors. Only mean-adm has a proximal term on z.
func (s *splitting) updateZ() {
	mu := 0.0
	if s.variant == averaged {
		mu = s.mu
	}
	for i, r := range s.r {
		s.scratch[i] = (s.rho*r + s.y[i] + mu*s.sparse[i]) / (s.rho + mu)
	}
	s.keep.Prox(s.sparse, s.scratch, 1)
}

// updateMultiplier sets y to y + ρ(r − z), except in qpm.
func (s *splitting) updateMultiplier() {
	if s.variant != penaltyOnly {
		violation := linalg.SubTo(s.scratch, s.r, s.sparse)
		linalg.AddScaled(s.y, s.rho, violation)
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

func (s *splitting) State() engine.State { return engine.State{X: s.shown, Pattern: s.support} }

func (s *splitting) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepAll(m, s.sparse, s.y, s.shown)
	engine.Keep(m, &s.schedule)
}
