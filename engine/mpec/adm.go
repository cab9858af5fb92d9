// The alternating direction method: Yuan and Ghanem, Algorithm 2. r has at most k
// nonzeros exactly when vᵢ|rᵢ| = 0 for some 0 ≤ v ≤ 1 with Σ(1 − v) ≤ k. Each of those
// equations gets its own multiplier πᵢ.
//
// The paper writes α for ρ; our α and β are extensions, and 1 gives its method.
// x, r and z are in xStep. The selector is 1 − v.

package mpec

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

var admUpdates = []string{
	"C(x, v) = Σ (λᵢvᵢ|rᵢ| + ({rho}/2)vᵢ²rᵢ²), where r = Bx − c",
	"x ← argmin f(x) + C(x, v) + ({mu}/2)‖x − z‖²",
	"v ← argmin C(x, v) + ({mu}/2)‖v − v_old‖², on 0 ≤ v ≤ 1, Σ(1 − v) ≤ {k}",
	"λ ← λ + {alpha}{rho}v|r|, starting from {eta}",
	centreUpdate,
}

// ADM is the solver mpec-adm.
var ADM = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "mpec-adm", Name: "Alternating (MPEC-ADM)", Source: paper + ", Algorithm 2; α and β are our extensions",
		Textbook: []string{"alpha=1", "beta=1"},
		Params: []engine.Param{
			rhoParam("penalty", 10,
				"The quadratic penalty (the paper's α). Too small, and the gap closes very slowly; "+
					"too large, and the selector freezes at its first guess."),
			engine.Slider(engine.Param{
				Key: engine.Alpha, Default: 1, Slider: engine.Scale{Low: 0.1, High: 100, Log: true},
				Hint: "The multipliers grow by αρ times each entry's gap. The paper's method is α = 1; " +
					"any other value is our extension.",
			}),
			betaParam, muParam,
			{
				Key: keyEta, Symbol: "η", Name: "first multiplier",
				Default: 0.01, Valid: engine.Positive(), AtStart: true,
				Hint: "Every multiplier starts here, so the first x-step is a lasso of this weight.",
			},
			tolParam,
		},
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "vᵀ|r|", Step: "‖Δx‖", Slack: slack,
		DualResidual: "‖∂L‖ in x and v", Lagrangian: "f + C(x, v)",
		Problem: problemFormula, Symbols: symbols, Updates: admUpdates,
	},
	Measure: (*Problem).measure, Theory: alternatingTheory,
	Check: (*Problem).check,
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &adm{
			selecting: newSelecting(p, settings), pi: p.counted(rowsOf(p.B)), oldSelector: p.counted(rowsOf(p.B)),
		}
		floats.AddConst(settings.Get(keyEta), s.pi)
		s.prepare = s.prepareX
		s.Tune(settings, "")
		return s
	},
}

type adm struct {
	selecting
	pi, oldSelector []float64
	rho, alpha      float64
}

func (s *adm) Tune(settings engine.Settings, _ string) {
	s.reweigh(settings)
	s.tuneSpring(settings)
	s.rho, s.alpha = settings.Get(engine.Rho), settings.Get(engine.Alpha)
}

func (s *adm) v(i int) float64 { return 1 - s.selector[i] }

// prepareX sets the weights of the x-update, and begins it.
func (s *adm) prepareX() {
	for i, pi := range s.pi {
		s.w[i], s.d[i] = pi*s.v(i), s.rho*s.v(i)*s.v(i)
	}
	s.begin()
}

func (s *adm) Step() engine.Measures {
	s.updateX()
	s.updateV()
	s.updateMultiplier()
	s.updateCentre(s.x)
	return s.measureGap(s.gap())
}

// updateV minimises over the selector 1 − v, in which the subproblem is a separable quadratic.
func (s *adm) updateV() {
	copy(s.oldSelector, s.selector)
	for i, r := range s.counted(s.r) {
		s.cap.d[i] = s.rho*r*r + s.mu
		s.cap.a[i] = s.cap.d[i] + s.pi[i]*math.Abs(r) - s.mu*s.v(i)
	}
	s.updateSelector()
}

// updateMultiplier sets π to π + αρv|r|.
func (s *adm) updateMultiplier() {
	for i, r := range s.counted(s.r) {
		s.pi[i] += s.alpha * s.rho * s.v(i) * math.Abs(r)
	}
}

// gap returns vᵀ|r|, the violation of the complementarity constraints.
func (s *adm) gap() (sum float64) {
	for i, r := range s.counted(s.r) {
		sum += s.v(i) * math.Abs(r)
	}
	return sum
}

func (s *adm) State() engine.State {
	state := s.selecting.State()
	state.Multiplier = s.pi
	return state
}

func (s *adm) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepAll(m, s.selector, s.pi)
}
