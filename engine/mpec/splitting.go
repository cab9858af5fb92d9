// Three baselines that split r = Bx − c from a k-sparse copy z. With H the map that
// keeps the k largest entries:
//
//	x ← argmin  f(x) + yᵀr + (ρ/2)‖r − z‖² + (μ/2)‖x − x_old‖²
//	qpm:         z ← H(r);                          y stays 0
//	direct-adm:  z ← H(r + y/ρ);                    y ← y + ρ(r − z)
//	mean-adm:    z ← H((ρr + y + μz)/(ρ + μ));      y ← y + ρ(r − z)
//	ρ ← √10·ρ  after every period, up to 1e8
//
// mean-adm reports the mean of x. The paper gives no formulas for it; starting the
// mean afresh with each ρ is our choice. This z is the field sparse; x and r are in xStep.

package mpec

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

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
		absent = map[string]string{engine.Alpha: "the multiplier step is always ρ", engine.Beta: noBeta, engine.Gamma: noGamma}
	}
	return engine.Method[*Problem]{
		Info: engine.Info{
			ID: id, Name: name, Source: "a baseline in " + paper,
			Params: []engine.Param{
				rhoParam("starting penalty", 1, "The penalty that ties r to its k-sparse copy. It grows by √10 after every period; moving the slider sets it back to this value."),
				muParam, periodParam(30, "The number of iterations between rises of ρ."), tolParam,
			},
			Absent: absent, Feasibility: "Σ|r| beyond k", Step: "‖Δx‖", Slack: slack,
			Updates: []string{
				"x ← argmin f(x) + yᵀr + (ρ/2)‖r − z‖² + ({mu}/2)‖x − x_old‖², where r = Bx − c",
				[...]string{
					"z ← the {k} largest entries of r; y stays 0",
					"z ← the {k} largest entries of r + y/ρ; y ← y + ρ(r − z)",
					"z ← the {k} largest entries of (ρr + y + {mu}z)/(ρ + {mu}); y ← y + ρ(r − z)",
				}[v],
				"ρ ← √10·ρ every {period} iterations, starting from {rho}",
			},
		},
		Measure: (*Problem).measure,
		Check:   (*Problem).check,
		New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
			m, n := p.B.Dims()
			s := &splitting{
				xStep: newXStep(p, settings), variant: v, sparse: make([]float64, m), y: make([]float64, m), scratch: make([]float64, m),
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
	keep               prox.Map // H
	sparse, y, scratch []float64
	shown, oldShown    []float64 // x, or its mean
	support            []engine.Cell
}

func (s *splitting) Tune(settings engine.Settings, changed string) {
	s.Terms, s.mu = s.Weigh(settings), settings.Get(engine.Mu)
	s.keep = s.keepLargest(s.Budget)
	s.schedule.tune(settings, changed)
}

func (s *splitting) Advance() bool {
	if !s.open {
		for i, z := range s.sparse {
			s.d[i], s.l[i] = s.rho, s.rho*z-s.y[i]
		}
		if s.begin(); s.K == nil { // then the x-step is one linear solve
			copy(s.r, s.l)
			s.solveFor(s.rho)
			s.sweepsLeft = 0
		}
	}
	return s.advance()
}

func (s *splitting) Step() engine.Measures {
	finish(s)
	s.updateSparse()
	nonzeros := s.mark(s.support, s.sparse)

	copy(s.oldShown, s.shown)
	if s.variant == averaged {
		linalg.Smooth(s.shown, s.x, 1/float64(s.taken+1))
		s.residual(s.r, s.shown)
	} else {
		copy(s.shown, s.x)
	}
	s.keep.Prox(s.scratch, s.r, 1)
	m := s.measure(s.shown, s.oldShown, floats.Distance(s.r, s.scratch, 1))
	m.Nonzeros, m.Penalty = nonzeros, s.rho
	s.count(math.Sqrt(10), maxRho)
	return m
}

func (s *splitting) updateSparse() {
	mu := 0.0
	if s.variant == averaged {
		mu = s.mu
	}
	for i, r := range s.r {
		s.scratch[i] = (s.rho*r + s.y[i] + mu*s.sparse[i]) / (s.rho + mu)
	}
	s.keep.Prox(s.sparse, s.scratch, 1)
	if s.variant != penaltyOnly {
		linalg.AddScaled(s.y, s.rho, linalg.SubTo(s.scratch, s.r, s.sparse))
	}
}

func (s *splitting) State() engine.State { return engine.State{X: s.shown, Pattern: s.support} }

func (s *splitting) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepAll(m, s.sparse, s.y, s.shown)
	engine.Keep(m, &s.schedule)
}
