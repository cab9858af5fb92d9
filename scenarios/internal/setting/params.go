// Package setting holds the settings and inputs that several papers' scenarios share.
package setting

import (
	"context"
	"fmt"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
)

// The keys.
const (
	KeySeed      = "seed"
	KeyNoise     = "noise"
	KeyGenerator = "generator"
	KeyK         = "k"
	KeyPlanted   = "planted"
)

// Seed is the usual seed.
var Seed = engine.Param{
	Key: KeySeed, Name: "seed", Hint: "The same seed always gives the same problem.",
	Default: 1, Integer: true, Valid: engine.Range{Max: 1<<53 - 1},
}

// SeedFrom is for a scenario whose first problem is not typical of the rest.
func SeedFrom(seed float64) engine.Param {
	p := Seed
	p.Default = seed
	return p
}

// Size declares how many there are of something.
func Size(key, name string, value, most float64) engine.Param {
	return engine.Param{
		Key: key, Name: name, Hint: "The number of " + name + ".",
		Default: value, Integer: true, Valid: engine.Range{Min: 1, Max: most},
	}
}

// Noise declares the size of the noise.
func Noise(value float64, hint string) engine.Param {
	return engine.Param{Key: KeyNoise, Name: "noise", Hint: hint, Default: value, Valid: engine.Range{Max: 1e6}}
}

// Generator declares the choice among a scenario's kinds of data. The first is the usual one.
func Generator(kinds []string, hint string) engine.Param {
	return engine.Param{Key: KeyGenerator, Name: KeyGenerator, Choices: kinds, Hint: hint}
}

// IdleWhile returns a parameter that says it has no effect while another has a given value.
func IdleWhile(p engine.Param, key, value string) engine.Param {
	p.Idle = engine.IdleWhile(key, value)
	return p
}

// AtMost returns a check that one generator setting does not exceed another.
func AtMost(key, limitKey, what string) func(engine.Settings) error {
	return func(problem engine.Settings) error {
		if value, limit := problem.Int(key), problem.Int(limitKey); value > limit {
			return fmt.Errorf("%s = %d %s do not fit in %s = %d", key, value, what, limitKey, limit)
		}
		return nil
	}
}

// RegressionInputs are a matrix and its target, which files often call X and y.
var RegressionInputs = []experiment.Input{
	{Name: "A", Rows: "p", Cols: "n", Needs: "b"}, {Name: "b", Rows: "p", Needs: "A"},
}

// SparseRegressionInputs are the same, for a scenario that keeps a sparse matrix sparse.
var SparseRegressionInputs = []experiment.Input{
	{Name: "A", Rows: "p", Cols: "n", Needs: "b", Sparse: true}, RegressionInputs[1],
}

// RegressionIntake takes those inputs under either name, or from a table. The suggestion must scale them. It is given
// the design of A, and is not asked about data that cannot be used.
func RegressionIntake(
	table experiment.TableUse, suggest func(context.Context, experiment.UserData, linalg.Design) experiment.Suggestion,
) experiment.Intake {
	return experiment.Intake{
		Table: table, Aliases: map[string]string{"A": "X", "b": "y"}, Rescales: true,
		Suggest: func(ctx context.Context, user experiment.UserData) experiment.Suggestion {
			a, err := sparse.RegressionOf(user.Data["A"], user.Data.Vector("b"), user.FromTable)
			if err != nil {
				return experiment.Suggestion{} // the run proper will say why
			}
			return suggest(ctx, user, a)
		},
	}
}

// Budget declares k, the most entries that may be nonzero.
func Budget(name string, value float64) engine.Param {
	return engine.Param{
		Key: KeyK, Symbol: KeyK, Name: name,
		Hint:    "The most " + name + ". It defines the problem, and can be moved mid-run.",
		Defines: true, Default: value, Integer: true, Valid: engine.Range{Max: 1e6}, Slider: engine.Scale{High: 20},
	}
}

// Planted declares how many nonzeros the generator plants. Its scenario has it follow k.
func Planted(name string) engine.Param {
	return engine.Param{
		Key: KeyPlanted, Name: "true " + name,
		Hint:    "How many " + name + " the data are made with. It starts equal to k.",
		Integer: true, Valid: engine.Range{Max: 1e6},
		Derived: &engine.Derived{Text: "as k", Value: func(engine.Settings) float64 { return 0 }},
	}
}

// PlantedFollowsK is the Follows of a scenario that has [Planted].
var PlantedFollowsK = map[string]string{KeyPlanted: KeyK}

// Rescaled returns a method with another default and slider for one parameter,
// as multiples of a unit, or as plain numbers if that is empty.
func Rescaled[P any](m engine.Method[P], key string, unit engine.Unit, value, low, high float64) engine.Method[P] {
	p := m.Params[slices.IndexFunc(m.Params, func(p engine.Param) bool { return p.Key == key })]
	p.Unit, p.Default, p.Slider.Low, p.Slider.High = unit, value, low, high
	return m.With(p)
}

// Has reports whether a key is among some declarations.
func Has(params []engine.Param, key string) bool {
	return slices.ContainsFunc(params, func(p engine.Param) bool { return p.Key == key })
}

// KeyPolish names the setting that improves on a run's point once it has ended.
const KeyPolish = "polish"

// Polish declares that setting for a scenario whose first release lacked it. does completes "when the run ends, ".
func Polish(does string) engine.Param {
	return engine.Param{
		Key: KeyPolish, Name: KeyPolish, Choices: []string{"off", "on"}, Added: true,
		Hint: "Our extension: when the run ends, " + does + ".",
	}
}
