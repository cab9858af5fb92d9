package scenarios

import (
	"fmt"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/prox"
)

// This file holds what the scenarios of package composite share.

type compositeSolver = offer[*composite.Problem]

// budgetParam declares k, the most entries that may be nonzero.
func budgetParam(name string, value float64) engine.Param {
	return engine.Param{
		Key: keyK, Symbol: keyK, Name: name, Hint: "The most " + name + ". It defines the problem, and can be moved mid-run.",
		Defines: true, Default: value, Integer: true, Valid: engine.Range{Max: 1e6}, Slider: engine.Scale{High: 20},
	}
}

func plantedParam(name string) engine.Param {
	return engine.Param{
		Key: keyPlanted, Name: "true " + name, Hint: "How many " + name + " the data are made with. It starts equal to k.",
		Integer: true, Valid: engine.Range{Max: 1e6}, Derived: &engine.Derived{Text: "as k", Value: func(engine.Settings) float64 { return 0 }},
	}
}

// withinBudget returns the projection on at most k nonzeros out of so many entries.
func withinBudget(s engine.Settings, entries int, what string) (prox.Map, error) {
	if k := s.Int(keyK); k > entries {
		return nil, fmt.Errorf("k must be at most %d, the number of %s, not %d", entries, what, k)
	}
	return prox.Sparse(s.Int(keyK)), nil
}

// compositeRemedies adds to a scenario's own cures those that hold for any composite problem.
func compositeRemedies(cures ...remedy) []remedy {
	const overshoot = "The step overshoots."
	for _, status := range []engine.Status{engine.Oscillating, engine.Diverged} {
		cures = append(cures,
			remedy{status, overshoot, lower("step", 0.99).times(composite.InverseLipschitz)},
			remedy{status, overshoot, lower(engine.Alpha, 1)},
			remedy{status: status, advice: "Try a larger ρ or μ."},
		)
	}
	return append(cures, remedy{status: engine.Stalled, advice: "A very large ρ or μ, or a very small α, makes every step tiny."})
}

// linearizedRemedies lead to the settings of the paper's Example 1.
func linearizedRemedies() []remedy {
	const unproven = "These settings are outside the theorem."
	var cures []remedy
	for _, status := range []engine.Status{engine.Oscillating, engine.Diverged} {
		cures = append(cures,
			remedy{status, unproven, raise(engine.Mu, 0.99).times(composite.Lipschitz)},
			remedy{status, unproven, raise(engine.Rho, 5.05).times(composite.LipschitzBySigma)},
		)
	}
	return compositeRemedies(cures...)
}
