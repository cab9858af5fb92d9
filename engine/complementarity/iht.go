// Iterative hard thresholding, the baseline of Xie and Shanbhag's Table 3: a
// gradient step, after which every entry below a threshold is set to 0.
//
// x and b − Ax are in fit.

package complementarity

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

var ihtUpdates = []string{
	"t = {step}/‖A‖₂²",
	"v = x + t·Aᵀ(b − Ax)",
	"xᵢ ← vᵢ if |vᵢ| > √({gamma}t), and otherwise 0",
}

// IHT is the solver iht, which starts from 0.
var IHT = ihtMethod(ihtInfo("iht", "Hard thresholding"), false)

// WarmIHT is the solver iht-warm, which starts from matching pursuit.
var WarmIHT = ihtMethod(ihtInfo("iht-warm", "Hard thresholding, warm start"), true)

func ihtMethod(info engine.Info, warm bool) engine.Method[*Problem] {
	return engine.Method[*Problem]{
		Info: info, Check: onlyRegression, Theory: thresholdingTheory,
		New: func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
			s := &iht{fit: newFit(p), descent: make([]float64, p.size()), move: make([]float64, p.size())}
			s.Tune(settings, "")
			if warm {
				s.pursue(ctx, s.gamma)
			}
			return s
		},
	}
}

func ihtInfo(id, name string) engine.Info {
	return engine.Info{
		ID: id, Name: name, Source: "a baseline in " + paper,
		Params: []engine.Param{
			gammaParam,
			{
				Key: keyStep, Symbol: "s", Name: "step, times 1/‖A‖₂²",
				Default: 1 / 1.21, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.1, High: 10, Log: true},
				Hint: "The length of the gradient step, in units of 1/‖A‖₂². Below 1 the objective never rises.",
			},
			engine.Tolerance(1e-6, "‖Δx‖"),
		},
		Absent: map[string]string{
			engine.Rho:   "there is no constraint to penalise",
			engine.Alpha: "there is no multiplier",
			engine.Beta:  absentFromPlainADMM[engine.Beta],
			engine.Mu:    absentFromPlainADMM[engine.Mu],
		},
		Step:    "‖Δx‖",
		Merit:   "objective",
		Updates: ihtUpdates,
		Symbols: []engine.Symbol{
			{Letter: "t", Meaning: "the length of the step"},
			{Letter: "v", Meaning: "where it leads"},
			{Letter: "A", Meaning: "the matrix"},
			{Letter: "b", Meaning: "the measurements"},
		},
	}
}

type iht struct {
	fit
	gamma, t float64
	descent  []float64 // Aᵀ(b − Ax)
	move     []float64 // Δx
}

func (s *iht) Tune(settings engine.Settings, _ string) {
	s.gamma = settings.Get(engine.Gamma)
	s.t = settings.Get(keyStep) / s.problem.regression.squaredNorm
}

func (s *iht) Step() engine.Measures {
	s.findDescent()
	s.stepAndThreshold()

	step := linalg.Norm(s.move)
	return engine.Measures{
		Objective: s.objective(s.gamma), Step: step, Residual: step,
		Swing: linalg.Probe(s.move), Nonzeros: s.nonzeros,
	}
}

// findDescent sets descent to Aᵀ(b − Ax).
func (s *iht) findDescent() { s.problem.regression.DotColumns(s.descent, s.residual) }

// stepAndThreshold sets x to v, with 0 for its small entries, and brings the fit up to date.
func (s *iht) stepAndThreshold() {
	for i, old := range s.x {
		v := old + s.t*s.descent[i]
		s.x[i] = prox.Hard(v, s.gamma*s.t/2)
		s.move[i] = s.x[i] - old
	}
	s.update()
}

func (s *iht) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.x)
	engine.KeepDerived(m, s.update, s.residual)
}

func (*iht) Merit(m engine.Measures) float64 { return m.Objective }
