// The proximal gradient method, for M = I: Li and Pong, section 4. It descends for
// step < 1/L. Only the convex curvature of h counts, so for a concave h it descends
// at every step.
//
// x is split.V, since the prox produces it, and ∇h(x) is slope.

package composite

import (
	"context"
	"errors"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var gradientUpdates = []string{
	"x ← prox of {step}P at x − {step}∇h(x)",
}

// ProximalGradient is the solver proximal-gradient.
var ProximalGradient = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "proximal-gradient", Name: "Proximal gradient", Source: paper + ", section 4",
		Params: []engine.Param{
			{
				Key: keyStep, Symbol: "s", Name: "step",
				Hint: "The length of the gradient step (the paper's β). Below 1/L the objective never rises; " +
					"if h is concave, it never does at any step.",
				Unit: InverseLipschitz, Default: 0.99, Valid: engine.Positive(),
				Slider: engine.Scale{Low: 0.1, High: 100, Log: true},
			},
			startParam, tolParam,
		},
		Absent: map[string]string{
			engine.Rho:   "there is no constraint to penalise",
			engine.Alpha: "there is no multiplier",
			engine.Beta:  "there is no proximal centre to smooth",
			engine.Mu:    "the step s plays its part",
			engine.Gamma: noGamma,
		},
		Step:    "‖Δx‖",
		Merit:   "objective",
		Problem: "minimise h(x) + P(x)", Symbols: symbols, Updates: gradientUpdates,
	},
	Measure: (*Problem).measure, Theory: gradientTheory,
	Check: func(p *Problem, s engine.Settings) error {
		if err := p.check(s); err != nil || p.isIdentity() {
			return err
		}
		return errors.New("proximal-gradient needs M to be the identity")
	},
	New: func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
		s := &proximalGradient{split: newSplit(ctx, p, settings)}
		s.slope = make([]float64, len(s.V))
		p.H.Eval(s.slope, s.V)
		s.Tune(settings, "")
		return s
	},
}

type proximalGradient struct {
	split
	slope           []float64 // ∇h(x)
	step, gradients float64
}

func (s *proximalGradient) Tune(settings engine.Settings, _ string) {
	s.step = settings.Get(keyStep)
	s.split.Tune(settings)
}

func (s *proximalGradient) Step() engine.Measures {
	copy(s.OldV, s.V)
	s.updateX()
	h := s.findSlope()
	return s.measure(h)
}

// updateX takes a gradient step on h, and then a proximal step on P.
func (s *proximalGradient) updateX() {
	point := linalg.AddScaledTo(s.Scratch, s.V, -s.step, s.slope)
	s.penalty.Prox(s.V, point, s.step)
}

// findSlope sets slope to ∇h(x), ready for the next iteration, and returns h(x).
func (s *proximalGradient) findSlope() float64 {
	s.gradients++
	return s.H.Eval(s.slope, s.V)
}

func (s *proximalGradient) measure(h float64) engine.Measures {
	move := linalg.SubTo(s.Scratch, s.V, s.OldV)
	length := linalg.Norm(move)
	return engine.Measures{
		Objective: h + s.penalty.Value(s.V),
		Step:      length, Residual: length / (linalg.Norm(s.V) + 1), Swing: linalg.Probe(move),
		Gradients: s.gradients, Nonzeros: s.markSupport(),
	}
}

func (s *proximalGradient) State() engine.State { return engine.State{X: s.V, Pattern: s.support} }

func (s *proximalGradient) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.V)
	engine.KeepDerived(m, func() { s.H.Eval(s.slope, s.V) }, s.slope)
	engine.Keep(m, &s.gradients)
}
