package composite

import (
	"admmlab/engine"
	"admmlab/engine/admm"
)

const (
	problemFormula    = "minimise h(x) + P(v) subject to Mx − v = 0"
	lagrangianFormula = "h(x) + P(v) + λᵀ(Mx − v) + ({rho}/2)‖Mx − v‖²"
	vUpdate           = "v ← argmin P(v) + ({rho}/2)‖v − (Mx + λ/{rho})‖²"
)

var symbols = []engine.Symbol{
	{Letter: "v", Meaning: "the copy that P sees", Role: engine.CopyRole},
	{Letter: "w", Meaning: "v, relaxed", Role: engine.CopyRole},
	{Letter: "h", Meaning: "the smooth term"},
	{Letter: "P", Meaning: "the penalty"},
	{Letter: "M", Meaning: "a linear map"},
}

// WithoutExtensions returns an [engine.Info.Simplified] for the updates of [ADMM], or of a method built on it. With
// our extensions off, they are the three lines of a textbook.
func WithoutExtensions(updates []string) func(engine.Settings) []string {
	return func(s engine.Settings) []string { return admm.Simplify(updates, s) }
}
