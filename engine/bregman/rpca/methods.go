package rpca

import (
	"admmlab/engine"
	"admmlab/engine/bregman"
)

const keyTau = "tau"

var params = []engine.Param{
	{
		Key: engine.Gamma, Symbol: "γ", Name: "weight of the fit", Defines: true,
		Hint:    "How closely L + S must match M. Too large, and they absorb the noise. The theory asks for ρ ≥ 2γ.",
		Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 100, Log: true},
	},
	{
		Key: keyTau, Symbol: "τ", Name: "price of a spike", Defines: true,
		Hint: "The weight of the sparse part. Too large, and it is cheaper to put the spikes into L. Its usual value τ₀ is 1/√(the longer side).",
		Unit: "τ₀", Default: 1, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.1, High: 10, Log: true},
	},
}

// BPL is the solver bpl-admm.
var BPL = method(false)

// Convex is the solver admm-3, the paper's baseline: the same three blocks with
// no proximal term, on the objective without −τ‖S‖₂.
var Convex = func() engine.Method[*Problem] {
	m := method(true).With(engine.Param{Key: engine.Mu, Valid: engine.NonNegative()}).Fixing(engine.Mu)
	m.ID, m.Name, m.Source = "admm-3", "Three-block ADMM (convex)", "the baseline of Pham, Dao, Eberhard and Sultanova, Section 4.1"
	m.Absent[engine.Mu] = "the baseline has no proximal term"
	return m
}()

func method(convex bool) engine.Method[*Problem] {
	m := bregman.Application(func(p *Problem, _ engine.Settings) *bregman.Model { return p.model(convex) }, params...)
	m.Feasibility, m.Step, m.Measure = "‖L + S − T‖", "‖Δ(L, S, T)‖", (*Problem).measure
	return m
}
