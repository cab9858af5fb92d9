package scenarios

import (
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

type figures map[string]func(*engine.Snapshot) float64

// FigureNames are what [Instance.Figure] knows, besides the keys of the settings.
var FigureNames = []string{
	"iteration", "objective", "feasibility", "step-size", "dual", "climbed", "nonzeros", "gradients", "period", "still", "rises",
	"converged", "oscillating", "diverged", "stalled", "feasible", "guaranteed", "finished", "optimum", "false", "missed",
	"error", "rank", "snr", "unserved", "fractions", "distance", "violated",
}

// Figure returns a number about a run by its name, or NaN if this run has none such. A truth is 1 or 0.
func (in *Instance) Figure(name string, solver *Solver, s *engine.Snapshot, a Assessment) float64 {
	if own := in.figures[name]; own != nil {
		return own(s)
	}
	if _, isSetting := s.Settings.Param(name); isSetting {
		if name == engine.Rho && s.Penalty != 0 {
			return s.Penalty
		}
		return s.Settings.Get(name)
	}
	truth := func(holds bool) float64 { return float64(when(holds, 1)) }
	found, planted := in.countTrue(s)
	_, hasRho := s.Settings.Param(engine.Rho)
	switch {
	case name == "converged", name == "oscillating", name == "diverged", name == "stalled":
		return truth(in.Judge(solver, s).Status.String() == name)
	case name == "feasible":
		return truth(s.Verdict.Status == engine.Converged && !s.Verdict.Infeasible)
	case name == "guaranteed":
		theory := in.Task(solver).Theory(s.Settings)
		return truth(theory.Holds() && theory.Unknown == "")
	case name == "dual" && hasRho:
		return in.Figure(engine.Rho, solver, s, a) * s.Step
	case name == "climbed":
		least := s.Objective
		for _, c := range s.Whole.Columns {
			least = min(least, c.Objective.Min)
		}
		return s.Objective / least
	case name == "finished" && a.Finished != nil:
		return a.Finished.Objective
	case name == "optimum" && a.Optimum != nil:
		return a.Optimum.Objective
	case name == "false" && in.Truth != nil:
		return float64(s.Nonzeros - found)
	case name == "missed" && in.Truth != nil:
		return float64(planted - found)
	}
	if value, known := map[string]float64{
		"iteration": float64(s.Iteration), "objective": s.Objective, "feasibility": s.Feasibility, "step-size": s.Step,
		"nonzeros": float64(s.Nonzeros), "gradients": s.Gradients, "period": s.Verdict.Period,
		"still": float64(s.StillFor), "rises": float64(s.MeritRises),
	}[name]; known {
		return value
	}
	return math.NaN()
}

// errorFigure gives the distance from the true x, as a share of its length, if there is one.
func errorFigure(truth []float64) figures {
	if truth == nil {
		return nil
	}
	return figures{"error": func(s *engine.Snapshot) float64 { return linalg.Distance(s.X, truth) / linalg.Norm(truth) }}
}
