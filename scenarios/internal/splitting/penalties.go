package splitting

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// This file holds the penalties of sparse-recovery.

const (
	keyPenalty = "penalty"
	keyTheta   = "theta"
)

// shapes gives, for the penalties that have one, the usual θ and the value that it must exceed.
var shapes = map[string]struct{ usual, above float64 }{"mcp": {3, 1}, "scad": {3.7, 2}, "capped-l1": {0.5, 0}}

// anySize is the range of a setting that is in the units of the user's data.
var anySize = engine.Range{Max: 1e100, OpenMin: true}

var penaltyParams = []engine.Param{
	{
		Key: keyPenalty, Name: "kind of p", Defines: true,
		Choices: []string{"l1", "l0", "l-half", "mcp", "scad", "capped-l1"},
		Hint:    "The charge p on each entry. Only l1, the lasso, is convex.",
	},
	{
		Key: engine.Gamma, Symbol: "γ", Name: "weight of sparsity", Defines: true,
		Hint:  "The size of the penalty p (the paper's λ). It defines the problem: a larger γ buys a sparser x.",
		Valid: anySize, Slider: engine.Scale{Low: 0.001, High: 1, Log: true},
		Derived: &engine.Derived{Text: "0.1; l0: 0.04", Value: func(s engine.Settings) float64 {
			if s.Text(keyPenalty) == "l0" {
				return 0.04
			}
			return 0.1
		}},
	},
	{
		Key: keyTheta, Symbol: "θ", Name: "shape", Defines: true, Auto: true, Valid: anySize,
		Hint: "Where the penalty flattens. auto is 3 for mcp, 3.7 for scad and 0.5 for capped-l1.",
		Idle: func(s engine.Settings) string {
			if _, shaped := shapes[s.Text(keyPenalty)]; !shaped {
				return "no effect on " + s.Text(keyPenalty)
			}
			return ""
		},
	},
}

// penaltyOf returns the lasso's, for a solver that offers no other.
func penaltyOf(s engine.Settings) (prox.Sum, error) {
	if !setting.Has(s.Params(), keyPenalty) {
		return prox.Sum{Penalty: prox.L1{Gamma: s.Get(engine.Gamma)}}, nil
	}
	name, gamma := s.Text(keyPenalty), s.Get(engine.Gamma)
	theta := cmp.Or(s.Get(keyTheta), shapes[name].usual)
	if shape, shaped := shapes[name]; shaped && theta <= shape.above {
		return prox.Sum{}, fmt.Errorf("theta must exceed %g for %s", shape.above, name)
	}
	return prox.Sum{Penalty: map[string]prox.Penalty{
		"l1": prox.L1{Gamma: gamma}, "l0": prox.L0{Gamma: gamma}, "l-half": prox.LHalf{Gamma: gamma},
		"mcp": prox.MCP{Gamma: gamma, Theta: theta}, "scad": prox.SCAD{Gamma: gamma, Theta: theta},
		"capped-l1": prox.CappedL1{Gamma: gamma, Theta: theta},
	}[name]}, nil
}

// slopeOf returns p′(w) for w > 0, and its limit for w = 0.
func slopeOf(penalty prox.Penalty, w float64) float64 {
	switch p := penalty.(type) {
	case prox.L1:
		return p.Gamma
	case prox.LHalf:
		return p.Gamma / (2 * math.Sqrt(w))
	case prox.MCP:
		return max(p.Gamma-w/p.Theta, 0)
	case prox.SCAD:
		return prox.Clip((p.Theta*p.Gamma-w)/(p.Theta-1), 0, p.Gamma)
	case prox.CappedL1:
		if w < p.Theta {
			return p.Gamma
		}
	}
	if w == 0 { // ℓ₀ jumps there
		return math.Inf(1)
	}
	return 0
}

// A rescaledPenalty is a penalty as the rescaled problem sees it.
type rescaledPenalty struct {
	given prox.Penalty
	units rescale.Units
}

func (p rescaledPenalty) At(w float64) float64 { return p.given.At(w*p.units.Size) / p.units.Objective }

func (p rescaledPenalty) Shrink(a, step float64) float64 {
	size := p.units.Size
	return p.given.Shrink(a*size, step*size*size/p.units.Objective) / size
}

// penaltyCurves draws the penalty, in units of γ, and its proximal map at the step now in force.
func penaltyCurves(s *engine.Snapshot, units rescale.Units) picture.Curves {
	const samples = 241
	penalty, _ := penaltyOf(s.Settings) // a run's settings have been checked
	step := s.Settings.GetOr("step", 1/rhoOf(s))
	size := 1.0
	if s.Settings.IsScaled() {
		size, step = units.Size, step*units.Size*units.Size/units.Objective
	}
	// The view doubles until it shows well beyond the values that the prox takes to 0.
	edge := 0.5 * size
	for penalty.Shrink(0.6*edge, step) == 0 && edge < 1e6*size {
		edge *= 2
	}
	if s.Settings.Text(keyPenalty) == "capped-l1" {
		edge = max(edge, size) // its usual cap is 0.5
	}
	u := floats.Span(make([]float64, samples), -edge, edge)
	values, mapped := make([]float64, samples), make([]float64, samples)
	penalty.Prox(mapped, u, step)
	for i := range u {
		values[i] = penalty.Value(u[i:i+1]) / s.Settings.Get(engine.Gamma)
	}
	return picture.Curves{
		Title: "Penalty, prox", X: draw.Symmetric(edge), Backdrop: picture.Series{Values: u},
		Lines: []picture.Series{{Name: "prox", Values: mapped}, {Name: "p/γ", Values: values}},
	}
}
