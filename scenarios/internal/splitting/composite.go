package splitting

import (
	"context"
	"fmt"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/parallel"
	"admmlab/engine/prox"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
)

type compositeSolver = experiment.SolverOf[*composite.Problem]

// scalable adds the setting scale, for a problem that has a rescaled form.
func scalable(m engine.Method[*composite.Problem]) engine.Method[*composite.Problem] {
	return rescale.Method(m, func(ctx context.Context, p *composite.Problem) (*composite.Problem, composite.Units) {
		return p.Rescaled(ctx)
	})
}

// rescaleLater gives a problem a rescaled form that is costly to make, and so is made when first asked for. If that
// is cancelled, the problem stands in for it.
func rescaleLater(
	p *composite.Problem, units composite.Units, build func(context.Context) (*composite.Problem, error),
) {
	var known parallel.Once[composite.Problem]
	p.Rescaled = func(ctx context.Context) (*composite.Problem, composite.Units) {
		if scaled, err := known.Get(func() (*composite.Problem, error) { return build(ctx) }); err == nil {
			return scaled, units
		}
		return p, composite.Units{Size: 1, Objective: 1}
	}
}

// withinBudget returns the projection on at most k nonzeros out of so many entries.
func withinBudget(s engine.Settings, entries int, what string) (prox.Map, error) {
	if k := s.Int(setting.KeyK); k > entries {
		return nil, fmt.Errorf("k must be at most %d, the number of %s, not %d", entries, what, k)
	}
	return prox.Sparse(s.Int(setting.KeyK)), nil
}

// compositeRemedies adds to a scenario's own cures those that hold for any composite problem.
func compositeRemedies(cures ...experiment.Remedy) []experiment.Remedy {
	const overshoot = "The step overshoots."
	for _, status := range []engine.Status{engine.Oscillating, engine.Diverged} {
		cures = append(cures,
			experiment.Try(status, overshoot, experiment.Lower("step", 0.99).Times(composite.InverseLipschitz)),
			experiment.Try(status, overshoot, experiment.Lower(engine.Alpha, 1)),
			experiment.Advise(status, "Try a larger ρ or μ."),
		)
	}
	return append(cures, experiment.Advise(engine.Stalled,
		"A very large ρ or μ, or a very small α, makes every step tiny."))
}

// linearizedRemedies lead to the settings of the paper's Example 1.
func linearizedRemedies() []experiment.Remedy {
	const unproven = "These settings are outside the theorem."
	var cures []experiment.Remedy
	for _, status := range []engine.Status{engine.Oscillating, engine.Diverged} {
		cures = append(cures,
			experiment.Try(status, unproven, experiment.Raise(engine.Mu, 0.99).Times(composite.Lipschitz)),
			experiment.Try(status, unproven, experiment.Raise(engine.Rho, 5.05).Times(composite.LipschitzBySigma)),
		)
	}
	return compositeRemedies(cures...)
}
