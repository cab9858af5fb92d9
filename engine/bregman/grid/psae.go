// The proximal subgradient algorithm with extrapolation, the paper's second baseline. Its source is Pham et al.,
// "A proximal subgradient algorithm with extrapolation for structured nonconvex nonsmooth problems". This is our
// reconstruction: gppa's step, with both its tangent and its centre at an extrapolated point.

package grid

import (
	"context"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var psaeUpdates = []string{
	"e ← x + θ(x − x_old)",
	"z ← z + {beta}(e − z)",
	"x ← argmin cost(x) + {gamma}Σ(1 − 2u_e)u + ({mu}/2)‖x − z‖², on Ax ≤ b",
}

const keyRestart = "restart"

// PSAE is the solver psae.
var PSAE = engine.Method[*Network]{
	Info: engine.Info{
		ID: "psae", Name: "Proximal point, extrapolated", Added: true,
		Source:   "a baseline of Pham, Dao, Eberhard and Sultanova, in our reconstruction; β is ours",
		Textbook: []string{"beta=1"},
		Params: append(slices.Clone(shared), engine.Param{
			Key: keyRestart, Name: "restart every", Default: 50, Integer: true, Valid: engine.Range{Min: 1, Max: 1e6},
			Hint: "The extrapolation starts again from none after so many iterations. At 1, this is gppa.",
		}, betaParam(), moveTolerance),
		Absent:      GPPA.Absent,
		Feasibility: GPPA.Feasibility, Step: GPPA.Step, Problem: GPPA.Problem, Updates: psaeUpdates,
		Symbols: append(slices.Clone(symbols),
			engine.Symbol{Letter: "e", Meaning: "the extrapolated point"},
			engine.Symbol{Letter: "θ", Meaning: "FISTA's weight, from 0 towards 1"}),
	},
	Measure: (*Network).measure,
	Check:   (*Network).check,
	New: func(_ context.Context, n *Network, settings engine.Settings) engine.Solver {
		s := &psae{plain: newGPPA(n, settings), ahead: make([]float64, PerBus*len(n.Buses))}
		copy(s.plain.old, s.plain.x)
		s.Tune(settings, "")
		return s
	},
}

type psae struct {
	plain   *gppa
	ahead   []float64 // e
	restart int
	momentum
}

// momentum is the state of FISTA's weights.
type momentum struct {
	kappa        float64
	sinceRestart int
}

func (s *psae) Tune(settings engine.Settings, _ string) {
	s.plain.Tune(settings, "")
	s.restart = settings.Int(keyRestart)
}

func (s *psae) Step() engine.Measures {
	p, theta := s.plain, s.nextWeight(s.restart)
	linalg.Combine(s.ahead, 1+theta, p.x, -theta, p.old)
	copy(p.old, p.x)
	linalg.Smooth(p.z, s.ahead, p.beta)
	p.linearise(s.ahead)
	p.updateX()
	return p.measure()
}

// nextWeight returns θ = (κ_old − 1)/κ, where κ = (1 + √(1 + 4κ_old²))/2.
func (m *momentum) nextWeight(restart int) float64 {
	if m.sinceRestart%restart == 0 {
		*m = momentum{kappa: 1, sinceRestart: 1}
		return 0
	}
	old := m.kappa
	m.kappa, m.sinceRestart = (1+math.Sqrt(1+4*old*old))/2, m.sinceRestart+1
	return (old - 1) / m.kappa
}

func (s *psae) State() engine.State { return s.plain.shown }

func (s *psae) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.plain.x, s.plain.old, s.plain.z)
	engine.Keep(m, &s.momentum)
}
