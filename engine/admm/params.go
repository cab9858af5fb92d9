package admm

import (
	"errors"
	"slices"
	"strings"

	"admmlab/engine"
)

// The keys of the [Extras] that other packages read.
const (
	Relax   = "relax"
	Balance = "balance"
	Growth  = "growth"
	// Equalities is that of [EqualitiesParam].
	Equalities = "equalities"
)

var (
	growthParam = engine.Param{
		Key: Growth, Name: "growth of ρ", Default: 1, Valid: engine.Range{Min: 1, Max: 10},
		Hint: "The factor by which ρ rises, up to any threshold of the theorem, whenever the steps are slow to " +
			"shrink. Li and Pong double it; 1 is off.",
	}
	patienceParam = engine.Param{
		Key: "patience", Name: "patience", Default: 1000, Valid: engine.Positive(),
		Hint: "ρ grows when the step at iteration t is longer than patience/t. " +
			"Li and Pong's 1000 is slow to act on small problems.",
		Idle: engine.IdleWhile(Growth, "1"),
	}
	balanceParam = engine.Param{
		Key: Balance, Name: "balancing", Choices: []string{"off", "on"},
		Hint: "Moves ρ now and then, so that the primal and dual residuals fall together. " +
			"It is meant for convex problems.",
	}
	relaxParam = engine.Param{
		Key: Relax, Name: "relaxation", Default: 1, Valid: engine.Range{Max: 1.99, OpenMin: true},
		Slider: engine.Scale{Low: 0.5, High: 1.95},
		Hint: "Above 1, the x and λ updates overshoot towards the new v. " +
			"Near 1.6 this often speeds up a convex problem; 1 is off. OSQP calls it alpha.",
	}
)

// EqualitiesParam is for a problem that sets [Iterate.Stiffness] by it.
var EqualitiesParam = engine.Param{
	Key: Equalities, Name: "stiffness", Default: 1, Valid: engine.Range{Min: 1, Max: 1e9},
	Hint: "An equality is sure to be active, so its row gets this many times ρ. 1 is off.",
}

// Extras returns the settings of the rules for ρ, and of relaxation. Each is off by default.
func Extras() []engine.Param {
	return []engine.Param{growthParam, patienceParam, balanceParam, relaxParam}
}

// Textbook is the [engine.Info.Textbook] of ADMM.
var Textbook = []string{"alpha=1", "beta=1", "mu=0", "growth=1"}

// Balances reports whether the setting balance is on.
func Balances(s engine.Settings) bool { return s.GetOr(Balance, 0) != 0 }

// CheckRules refuses two rules at once.
func CheckRules(s engine.Settings) error {
	if s.GetOr(Growth, 1) > 1 && Balances(s) {
		return errors.New("growth and balance would both move rho; use one or the other")
	}
	return nil
}

// Simplify returns the formulas of a method that is built on this one, without whatever the settings turn off. With
// all our extensions off, they are the three lines of a textbook.
func Simplify(updates []string, s engine.Settings) []string {
	lines := slices.Clone(updates)
	leaveOut := func(start string, replacements ...string) {
		lines = slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, start) })
		for i := range lines {
			lines[i] = strings.NewReplacer(replacements...).Replace(lines[i])
		}
	}
	if s.GetOr(Relax, 1) == 1 {
		leaveOut("w", "(w ", "(v ", " w)", " v)", " w‖", " v‖")
	}
	if s.Get(engine.Mu) == 0 {
		leaveOut("z", " + ({mu}/2)‖x − z‖²", "", " + ({mu}/2)‖x − zᵢ‖²", "")
	}
	if s.Get(engine.Alpha) == 1 {
		leaveOut("α", "{alpha}", "")
	}
	return lines
}
