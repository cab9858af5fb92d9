package splitting

import (
	"context"
	"math"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// LimitCycle is Li and Pong's Example 7, in which M is not onto and no ρ is large enough.
func LimitCycle() *experiment.Scenario {
	admm := setting.Rescaled(composite.ADMM.Fixing("growth", "patience", "start"), engine.Rho, "", 1, 0.1, 10)
	return experiment.Define(experiment.Scenario{
		ID: "limit-cycle", Title: "A cycle that nothing cures", Formula: "find x in both the line C and the points D",
		Problem: []engine.Param{
			{
				Key: "eta", Symbol: "η", Name: "height of D", Default: 1, Valid: engine.Range{Max: 1, OpenMin: true},
				Hint: "Two points of D lie this far above and below the line. " +
					"The third, the origin, is the only solution.",
			},
			{
				Key: "from", Name: "start", Choices: []string{"cycle", "near"},
				Hint: "cycle is the paper's start, between the two far points. " +
					"near is x = (0.9, 0), which is closer to the origin.",
			},
		},
		Presets: limitCyclePresets, Speed: 15, Iterations: 2000,
	}, buildLimitCycle, compositeSolver{Method: admm, Remedies: []experiment.Remedy{
		experiment.Advise(engine.Oscillating,
			"From the paper's start no slider cures this; plain ADMM from nearer the origin does."),
	}})
}

var limitCyclePresets = []*experiment.Preset{
	{
		ID: "eight-cycle", Title: "the 8-cycle", Solver: "admm",
		Notice: "x spends four iterations by each far point of D while λ winds up, and never sees the origin. " +
			"Objective and feasibility are flat throughout.",
	},
	{
		ID: "longer", Title: "a shorter multiplier step", Solver: "admm", Set: []string{"alpha=0.5"},
		Notice: "Halving α only stretches the cycle, to period 12.",
	},
	{
		ID: "smoothed", Title: "smoothing makes it worse", Solver: "admm", Set: []string{"mu=10", "beta=0.1"},
		Speed: 60,
		Notice: "Smoothing calms x almost to a standstill, yet feasibility is worse than before: " +
			"calm is not convergence.",
	},
	{
		ID: "near", Title: "a better start", Solver: "admm", Set: []string{"from=near"},
		Notice: "From closer to the origin, the same method solves the problem.",
	},
}

// twoSets projects v = (v₁, v₂): v₁ on the line C, the first axis, and v₂ on the points D.
type twoSets struct{ points [3]engine.Point }

// Prox breaks ties as the paper does, in favour of the point nearest the previous
// v₂. The cycle runs exactly along a tie, so near ties must count too, or rounding changes its period.
func (s twoSets) Prox(v, u []float64, _ float64) {
	distance := func(p engine.Point, to []float64) float64 {
		return (p.X-to[2])*(p.X-to[2]) + (p.Y-to[3])*(p.Y-to[3])
	}
	least := min(distance(s.points[0], u), distance(s.points[1], u), distance(s.points[2], u))
	best, fromPrevious := s.points[0], math.Inf(1)
	for _, p := range s.points {
		if distance(p, u) <= least+1e-9 && distance(p, v) < fromPrevious {
			best, fromPrevious = p, distance(p, v)
		}
	}
	v[0], v[1], v[2], v[3] = u[0], 0, best.X, best.Y
}

func (twoSets) Value([]float64) float64 { return 0 }

func (twoSets) Marks(i int, value float64) bool { return i >= 2 && value != 0 }

// check measures the way to the origin, the one point of both sets, against the width and the height of D.
func (s twoSets) check(_ context.Context, x []float64, _ engine.Settings) experiment.Check {
	corner := s.points[1]
	return experiment.Check{Violation: min(max(math.Abs(x[0])/corner.X, math.Abs(x[1])/corner.Y), 1)}
}

func buildLimitCycle(
	_ context.Context, given experiment.Given,
) (*composite.Problem, experiment.Description, error) {
	eta := given.Problem.Get("eta")
	sets := twoSets{[3]engine.Point{{}, {X: 2, Y: eta}, {X: 2, Y: -eta}}}
	start, windUp := engine.Point{X: 2}, eta
	if given.Problem.Text("from") == "near" {
		start, windUp = engine.Point{X: 0.9}, 0
	}
	problem := &composite.Problem{
		H: smooth.Distance{Target: []float64{0, 0}}, M: linalg.Copies{N: 2, Count: 2},
		P: func(engine.Settings) (prox.Map, error) { return sets, nil },
		Start: func(s engine.Settings, x, lambda []float64) {
			rho := s.GetOr(engine.Rho, 1)
			x[0], lambda[1], lambda[3] = start.X, -rho*windUp, rho*windUp
		},
	}
	view := experiment.View{
		Pattern: "Nonzeros of v₂, in v = (v₁, v₂):", Marked: "nonzero",
		Picture: func(s *engine.Snapshot, _ experiment.Assessment) picture.Picture {
			return picture.Plane{
				Title: "The two sets", Across: "x₁", Up: "x₂", X: engine.Span{Min: -0.2, Max: 2.2},
				Y:     draw.Symmetric(1.05 * eta),
				Lines: []picture.Line{{Name: "C", B: 1}},
				Spots: []picture.Path{{Name: "D", Points: sets.points[:]}},
				Paths: draw.Paths(s, start),
			}
		},
		Plots: [4]picture.Plot{0: picture.MultiplierPlot, 2: picture.PortraitPlot},
	}
	wording := experiment.Wording{Summary: draw.DescribePoint, Found: draw.Always("A point of both sets,")}
	analysis := experiment.Analysis{Check: sets.check, CheckIsQuick: true}
	return problem, experiment.Description{View: view, Wording: wording, Analysis: analysis}, nil
}
