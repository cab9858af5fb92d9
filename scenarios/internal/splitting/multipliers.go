package splitting

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
)

// This file finds the multipliers of a scaled run in the units of the problem as it was given.

type multipliers = func(context.Context, *engine.Snapshot, experiment.Assessment) []float64

// rescaledMultipliers suit a problem whose M is the same in both units. A run shows −λ, in the units of x.
func rescaledMultipliers(units composite.Units) multipliers {
	return func(_ context.Context, s *engine.Snapshot, _ experiment.Assessment) []float64 {
		if !s.Settings.IsScaled() || s.Multiplier == nil {
			return nil
		}
		return floats.ScaleTo(make([]float64, len(s.Multiplier)), -units.Objective/units.Size/units.Size, s.Multiplier)
	}
}

// fittedMultipliers solve Mᵀλ = −∇h(x), for a problem whose rows the scaling has mixed.
func fittedMultipliers(p *composite.Problem) multipliers {
	return func(_ context.Context, s *engine.Snapshot, a experiment.Assessment) []float64 {
		if !s.Settings.IsScaled() {
			return nil
		}
		rows, columns := p.M.Dims()
		slope, pull, lambda := make([]float64, columns), make([]float64, rows), make([]float64, rows)
		p.H.Eval(slope, a.Answer(s).X)
		p.M.Apply(pull, floats.ScaleTo(slope, -1, slope))
		linalg.NewConjugateGradients(rows).Solve(lambda, func(product, v []float64) {
			p.M.ApplyTranspose(slope, v)
			p.M.Apply(product, slope)
		}, pull, 1e-13)
		return lambda
	}
}
