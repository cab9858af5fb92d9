package experiment

import (
	"cmp"
	"math"

	"admmlab/engine"
)

// Figures are numbers about a run, by name.
type Figures map[string]func(*engine.Snapshot) float64

// FigureNames are what [Instance.Figure] knows, besides the keys of the settings.
var FigureNames = []string{
	"iteration", "objective", "feasibility", "step-size", "dual", "climbed", "nonzeros", "gradients", "period",
	"still", "rises", "converged", "oscillating", "diverged", "stalled", "feasible", "guaranteed", "finished",
	"optimum", "false", "missed", "error", "rank", "snr", "unserved", "fractions", "distance", "violated",
	"dual-residual", "lagrangian", "multiplier",
}

// runFigures are those that every run has.
var runFigures = Figures{
	"iteration":     func(s *engine.Snapshot) float64 { return float64(s.Iteration) },
	"objective":     func(s *engine.Snapshot) float64 { return s.Objective },
	"feasibility":   func(s *engine.Snapshot) float64 { return s.Feasibility },
	"step-size":     func(s *engine.Snapshot) float64 { return s.Step },
	"dual":          func(s *engine.Snapshot) float64 { return rhoInForce(s) * s.Step },
	"dual-residual": func(s *engine.Snapshot) float64 { return s.DualResidual },
	"lagrangian":    func(s *engine.Snapshot) float64 { return s.Lagrangian },
	"multiplier":    firstMultiplier,
	"climbed":       climbed,
	"nonzeros":      func(s *engine.Snapshot) float64 { return float64(s.Nonzeros) },
	"gradients":     func(s *engine.Snapshot) float64 { return s.Gradients },
	"period":        func(s *engine.Snapshot) float64 { return s.Verdict.Period },
	"still":         func(s *engine.Snapshot) float64 { return float64(s.StillFor) },
	"rises":         func(s *engine.Snapshot) float64 { return float64(s.MeritRises) },
	"feasible":      func(s *engine.Snapshot) float64 { return oneIf(isFeasible(s.Verdict)) },
	engine.Rho:      rhoInForce,
}

// Figure returns a number about a run by its name, or NaN if this run has none such. A truth is 1 or 0.
func (in *Instance) Figure(name string, solver *Solver, s *engine.Snapshot, a Assessment) float64 {
	if own := in.analysis.Figures[name]; own != nil {
		return own(s)
	}
	if _, isSetting := s.Settings.Param(name); isSetting && name != engine.Rho {
		return s.Settings.Get(name)
	}
	if general := runFigures[name]; general != nil {
		return general(s)
	}
	found, planted := in.countTrue(s)
	switch name {
	case "converged", "oscillating", "diverged", "stalled":
		return oneIf(in.Judge(solver, s).Status.String() == name)
	case "guaranteed":
		theory := in.Task(solver).Theory(s.Settings)
		return oneIf(theory.Holds() && theory.Unknown == "")
	case "finished":
		return objectiveOf(a.Finished)
	case "optimum":
		return objectiveOf(a.Optimum)
	case "false":
		return in.ifPlanted(s.Nonzeros - found)
	case "missed":
		return in.ifPlanted(planted - found)
	}
	return math.NaN()
}

func rhoInForce(s *engine.Snapshot) float64 {
	return cmp.Or(s.Penalty, s.Settings.GetOr(engine.Rho, math.NaN()))
}

func firstMultiplier(s *engine.Snapshot) float64 {
	if len(s.Multiplier) == 0 {
		return math.NaN()
	}
	return s.Multiplier[0]
}

// climbed returns the objective as a multiple of the least that it has been.
func climbed(s *engine.Snapshot) float64 {
	least := s.Objective
	for _, c := range s.Whole.Columns {
		least = min(least, c.Objective.Min)
	}
	return s.Objective / least
}

func objectiveOf(point *Solution) float64 {
	if point == nil {
		return math.NaN()
	}
	return point.Objective
}

func (v View) ifPlanted(count int) float64 {
	if v.Truth == nil {
		return math.NaN()
	}
	return float64(count)
}

func oneIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
