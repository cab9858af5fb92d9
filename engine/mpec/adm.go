// The alternating direction method: Yuan and Ghanem, Algorithm 2. r has at most k
// nonzeros exactly when vᵢ|rᵢ| = 0 for some 0 ≤ v ≤ 1 with Σ(1 − v) ≤ k. Each of those
// equations gets its own multiplier πᵢ. With  C(x, v) = Σ (πᵢvᵢ|rᵢ| + (ρ/2)vᵢ²rᵢ²):
//
//	x ← argmin  f(x) + C(x, v) + (μ/2)‖x − x_old‖²
//	v ← argmin  C(x, v) + (μ/2)‖v − v_old‖²   on  0 ≤ v ≤ 1,  Σ(1 − v) ≤ k
//	π ← π + αρ·v|r|
//
// The paper writes α for ρ; our α is an extension, and 1 gives its method.
// x and r are in xStep. The selector is 1 − v.

package mpec

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

// ADM is the solver mpec-adm.
var ADM = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "mpec-adm", Name: "Alternating (MPEC-ADM)", Source: paper + ", Algorithm 2; α is our extension",
		Params: []engine.Param{
			rhoParam("penalty", 10, "The quadratic penalty (the paper's α). Too small, and the gap closes very slowly; too large, and the selector freezes at its first guess."),
			{
				Key: engine.Alpha, Symbol: "α", Name: "multiplier step",
				Hint:    "The multipliers grow by αρ times each entry's gap. The paper's method is α = 1; any other value is our extension.",
				Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.1, High: 100, Log: true},
			},
			muParam,
			{
				Key: keyEta, Symbol: "η", Name: "first multiplier", Default: 0.01, Valid: engine.Positive(), AtStart: true,
				Hint: "Every multiplier starts here, so the first x-step is a lasso of this weight.",
			},
			tolParam,
		},
		Absent:      map[string]string{engine.Beta: noBeta, engine.Gamma: noGamma},
		Feasibility: "vᵀ|r|", Step: "‖Δx‖", Slack: slack,
		Updates: []string{
			"C(x, v) = Σ πᵢvᵢ|rᵢ| + ({rho}/2)vᵢ²rᵢ², where r = Bx − c",
			"x ← argmin f(x) + C(x, v) + ({mu}/2)‖x − x_old‖²",
			"v ← argmin C(x, v) + ({mu}/2)‖v − v_old‖², on 0 ≤ v ≤ 1, Σ(1 − v) ≤ {k}",
			"π ← π + {alpha}{rho}v|r|",
		},
	},
	Measure: (*Problem).measure, Theory: alternatingTheory,
	Check: (*Problem).check,
	New: func(_ context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &adm{selecting: newSelecting(p, settings), pi: p.counted(rowsOf(p.B))}
		floats.AddConst(settings.Get(keyEta), s.pi)
		s.Tune(settings, "")
		return s
	},
}

type adm struct {
	selecting
	pi         []float64
	rho, alpha float64
}

func (s *adm) Tune(settings engine.Settings, _ string) {
	s.Terms, s.mu = s.Weigh(settings), settings.Get(engine.Mu)
	s.rho, s.alpha = settings.Get(engine.Rho), settings.Get(engine.Alpha)
}

func (s *adm) v(i int) float64 { return 1 - s.selector[i] }

func (s *adm) Advance() bool {
	if !s.open {
		for i, pi := range s.pi {
			s.w[i], s.d[i] = pi*s.v(i), s.rho*s.v(i)*s.v(i)
		}
		s.begin()
	}
	return s.advance()
}

func (s *adm) Step() engine.Measures {
	finish(s)

	for i, r := range s.counted(s.r) {
		s.cap.d[i] = s.rho*r*r + s.mu
		s.cap.a[i] = s.cap.d[i] + s.pi[i]*math.Abs(r) - s.mu*s.v(i)
	}
	s.cap.minimise(s.selector, float64(s.Budget))

	gap := 0.0
	for i, r := range s.counted(s.r) {
		s.pi[i] += s.alpha * s.rho * s.v(i) * math.Abs(r)
		gap += s.v(i) * math.Abs(r)
	}
	return s.measureGap(gap)
}

func (s *adm) Keep(m *engine.Memory) {
	s.xStep.Keep(m)
	engine.KeepAll(m, s.selector, s.pi)
}
