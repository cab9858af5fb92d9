// Robust PCA by BPL-ADMM, and its convex baseline: Pham, Dao, Eberhard and Sultanova,
// Section 4.1. Every update of bregman.BPL has a closed form here.
//
// In the terms of package bregman, x is L and then S, and y is T. The paper writes Z for λ.

package rpca

import (
	"admmlab/engine"
	"admmlab/engine/bregman"
)

var bplUpdates = []string{
	"g = uvᵀ, for the top singular vectors of S",
	"L ← ({rho}(T − S) − λ + {mu}z_L)/({rho} + {mu}), with its singular values shrunk by 1/({rho} + {mu})",
	"S ← ({rho}(T − L) − λ + {mu}z_S + {tau}g)/({rho} + {mu}), with its entries shrunk by {tau}/({rho} + {mu})",
	fitUpdate,
	multiplierUpdate,
	"z ← z + {beta}((L, S) − z)",
}

var convexUpdates = []string{
	"L ← T − S − λ/{rho}, with its singular values shrunk by 1/{rho}",
	"S ← T − L − λ/{rho}, with its entries shrunk by {tau}/{rho}",
	fitUpdate,
	multiplierUpdate,
}

const (
	fitUpdate        = "T ← ({gamma}M + λ + {rho}(L + S))/({gamma} + {rho})"
	multiplierUpdate = "λ ← λ + {alpha}{rho}(L + S − T)"
)

func formulas(subtracted string) (problem, lagrangian string) {
	objective := "‖L‖⁎ + {tau}‖S‖₁" + subtracted + " + ({gamma}/2)‖T − M‖²"
	problem = "minimise " + objective + " subject to L + S − T = 0"
	return problem, objective + " + λᵀ(L + S − T) + ({rho}/2)‖L + S − T‖²"
}

var symbols = []engine.Symbol{
	{Letter: "L", Meaning: "the low-rank part", Role: engine.IterateRole},
	{Letter: "S", Meaning: "the sparse part", Role: engine.IterateRole},
	{Letter: "T", Meaning: "their sum, as fitted", Role: engine.CopyRole},
	{Letter: "M", Meaning: "the data"},
	{Letter: "g", Meaning: "the slope of ‖S‖₂"},
	{Letter: "u", Meaning: "the left singular vector"},
	{Letter: "v", Meaning: "the right one"},
}

const (
	keyTau    = "tau"
	keyStaged = "staged"
)

var params = []engine.Param{
	{
		Key: engine.Gamma, Symbol: "γ", Name: "weight of the fit", Defines: true,
		Hint:    "How closely L + S must match M. Too large, and they absorb the noise. The theory asks for ρ ≥ 2γ.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 100, Log: true},
	},
	{
		Key: keyTau, Symbol: "τ", Name: "price of a spike", Defines: true,
		Hint: "The weight of the sparse part. Too large, and it is cheaper to put the spikes into L. " +
			"Its usual value τ₀ is 1/√(the longer side).",
		Unit: "τ₀", Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.1, High: 10, Log: true},
	},
	{
		Key: keyStaged, Name: "shrinking in stages", Choices: []string{"off", "on"}, AtStart: true, Added: true,
		Hint: "Our extension: resolve singular values far below the largest, as an offset in M calls for. " +
			"An iteration then takes two or three times as long.",
	},
}

// BPL is the solver bpl-admm.
var BPL = method(false)

// Convex is the solver admm-3, the paper's baseline: the same three blocks with
// no proximal term, on the objective without −τ‖S‖₂.
var Convex = func() engine.Method[*Problem] {
	m := method(true).With(engine.Param{Key: engine.Mu, Valid: engine.NonNegative()}).Fixing(engine.Mu, engine.Beta)
	m.ID, m.Name = "admm-3", "Three-block ADMM (convex)"
	m.Source = "the baseline of Pham, Dao, Eberhard and Sultanova, Section 4.1"
	m.Variant, m.Theory = "without −τ‖S‖₂", nil
	m.Updates = convexUpdates
	m.Absent[engine.Mu] = "the baseline has no proximal term"
	m.Absent[engine.Beta] = "there is no proximal centre to smooth"
	m.Problem, m.Lagrangian = formulas("")
	return m
}()

func method(convex bool) engine.Method[*Problem] {
	m := bregman.Application(func(p *Problem, s engine.Settings) *bregman.Model {
		return p.model(convex, s)
	}, params...)
	m.Feasibility, m.Step, m.Measure = "‖L + S − T‖", "‖Δ(L, S, T)‖", (*Problem).measure
	m.Theory = func(_ *Problem, s engine.Settings) engine.Theory {
		return bregman.Descent(s, "γ", s.Get(engine.Gamma))
	}
	m.Problem, m.Lagrangian = formulas(" − {tau}‖S‖₂")
	m.Updates, m.DualResidual, m.Symbols = bplUpdates, "in L and S", symbols
	return m
}
