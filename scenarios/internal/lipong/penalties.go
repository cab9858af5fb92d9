package lipong

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/internal/show"
	"admmlab/scenarios/picture"
)

// This file holds the penalties of sparse-recovery.

const (
	keyPenalty = "penalty"
	keyTheta   = "theta"
)

// shapes gives, for the penalties that have one, the usual θ and the value that it must exceed.
var shapes = map[string]struct{ usual, above float64 }{"mcp": {3, 1}, "scad": {3.7, 2}, "capped-l1": {0.5, 0}}

var penaltyParams = []engine.Param{
	{
		Key: keyPenalty, Name: "kind of p", Defines: true,
		Choices: []string{"l1", "l0", "l-half", "mcp", "scad", "capped-l1"},
		Hint:    "The charge p on each entry. Only l1, the lasso, is convex.",
	},
	{
		Key: engine.Gamma, Symbol: "γ", Name: "weight of p", Defines: true,
		Hint:  "The size of the penalty p (the paper's λ). It defines the problem: a larger γ buys a sparser x.",
		Valid: engine.Positive(), Slider: engine.Scale{Low: 0.001, High: 1, Log: true},
		Derived: &engine.Derived{Text: "0.1; l0: 0.04", Value: func(s engine.Settings) float64 {
			if s.Text(keyPenalty) == "l0" {
				return 0.04
			}
			return 0.1
		}},
	},
	{
		Key: keyTheta, Symbol: "θ", Name: "shape", Defines: true, Auto: true, Valid: engine.Positive(),
		Hint: "Where the penalty flattens. auto is 3 for mcp, 3.7 for scad and 0.5 for capped-l1.",
		Idle: func(s engine.Settings) string {
			if _, shaped := shapes[s.Text(keyPenalty)]; !shaped {
				return "no effect on " + s.Text(keyPenalty)
			}
			return ""
		},
	},
}

func penaltyOf(s engine.Settings) (prox.Sum, error) {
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

// slopeError returns how far the slopes of h and p are from cancelling on the support, as a share of γ. For the
// lasso it also counts any other entry that is worth bringing in.
func slopeError(h smooth.Function, x []float64, s engine.Settings) (worst float64) {
	penalty, _ := penaltyOf(s)
	gamma, slope := s.Get(engine.Gamma), make([]float64, len(x))
	h.Eval(slope, x)
	for i, entry := range x {
		if size := math.Abs(entry); size != 0 {
			own := (penalty.At(1.000001*size) - penalty.At(size)) / (0.000001 * entry)
			worst = max(worst, math.Abs(slope[i]+own))
		} else if s.Text(keyPenalty) == "l1" {
			worst = max(worst, math.Abs(slope[i])-gamma)
		}
	}
	return worst / gamma
}

// penaltyCurves draws the penalty, in units of γ, and its proximal map at the step now in force.
func penaltyCurves(s *engine.Snapshot) picture.Curves {
	const samples = 241
	penalty, _ := penaltyOf(s.Settings) // a run's settings have been checked
	step := show.Setting(s.Settings, "step", 1/cmp.Or(s.Penalty, show.Setting(s.Settings, engine.Rho, 1)))
	// The view doubles until it shows well beyond the values that the prox takes to 0.
	edge := 0.5
	for penalty.Shrink(0.6*edge, step) == 0 && edge < 1e6 {
		edge *= 2
	}
	if s.Settings.Text(keyPenalty) == "capped-l1" {
		edge = max(edge, 1) // its usual cap is 0.5
	}
	u := floats.Span(make([]float64, samples), -edge, edge)
	values, mapped := make([]float64, samples), make([]float64, samples)
	penalty.Prox(mapped, u, step)
	for i := range u {
		values[i] = penalty.Value(u[i:i+1]) / s.Settings.Get(engine.Gamma)
	}
	return picture.Curves{
		Title: "Penalty, prox", X: show.Symmetric(edge), Backdrop: picture.Series{Values: u},
		Lines: []picture.Series{{Name: "prox", Values: mapped}, {Name: "p/γ", Values: values}},
	}
}
