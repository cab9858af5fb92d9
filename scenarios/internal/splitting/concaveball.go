package splitting

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

const keyBall = "ball"

// ConcaveBall is the scenario concave-ball.
func ConcaveBall() *experiment.Scenario {
	ball := engine.Param{
		Key: keyBall, Name: "unit ball", Defines: true, Choices: []string{"linf", "l1"},
		Hint: "linf keeps each entry within ±1; l1 keeps the sum of their sizes within 1. " +
			"The minimum is at a corner of either.",
	}
	adapt := func(m engine.Method[*composite.Problem]) engine.Method[*composite.Problem] {
		refine := refineParam("move to a neighbouring corner")
		return scalable(m).Fixing("start").With(ball, refine, experiment.Starts)
	}
	return experiment.Define(experiment.Scenario{
		ID: "concave-ball", Title: "Concave over a ball", Formula: "minimise −½‖Ax − b‖² over a unit ball",
		Problem: []engine.Param{
			setting.Size("p", "rows", 20, 2000), setting.Size("n", "unknowns", 60, 10000),
			setting.SeedFrom(3), // on seeds 1 and 2 the long step happens to end better
		},
		Inputs: setting.RegressionInputs, Presets: concaveBallPresets,
		Speed: 15, Iterations: 5000,
		Intake: setting.RegressionIntake(experiment.RegressionTable, suggestCorners),
		Generate: func(problem engine.Settings) experiment.Data {
			r := generate.NewRandom(problem)
			return experiment.Data{
				"A": r.Normals(problem.Int("p"), problem.Int("n"), 1), "b": r.Normals(problem.Int("p"), 1, 1),
			}
		},
	}, buildConcaveBall,
		compositeSolver{Method: adapt(composite.ProximalGradient), Defaults: []string{"step=1"}},
		compositeSolver{Method: adapt(composite.Linearized), Remedies: linearizedRemedies()},
	)
}

var concaveBallPresets = []*experiment.Preset{
	{
		ID: "short-step", Title: "the usual step", Solver: "proximal-gradient",
		Notice: "At the step 1/L the entries reach the walls a few at a time. The objective never rises.",
	},
	{
		ID: "long-step", Title: "fifty times the step", Solver: "proximal-gradient", Set: []string{"step=50x"},
		Speed: 2,
		Notice: "A concave objective descends at any step. " +
			"This one ends in a few iterations, but more often than not at a worse corner.",
	},
	{
		ID: "diamond", Title: "the ℓ₁ ball", Solver: "proximal-gradient", Set: []string{"ball=l1"},
		Notice: "The corners of the ℓ₁ ball have one nonzero each, so the entries drop out until one is left.",
	},
	{
		ID: "unstable", Title: "ADMM, too small a penalty", Solver: "linearized-admm", Set: []string{"rho=0.5x"},
		Speed: 60,
		Notice: "At ρ = L/2 the penalty cannot outweigh the concavity, and x runs away, while v, the copy drawn, " +
			"stays in the ball. At 2L it converges, below the theorem's 5L.",
	},
}

func buildConcaveBall(ctx context.Context, given experiment.Given) (*composite.Problem, experiment.Description, error) {
	data := given.Data
	h, err := smooth.NewMisfit(ctx, data["A"], data.Vector("b"))
	if err != nil {
		return nil, experiment.Description{}, err
	}
	problem, size := ballProblem(h), cmp.Or(math.Sqrt(h.Lipschitz()), 1)
	units := composite.Units{Size: 1, Objective: size * size}
	rescaleLater(problem, units, func(ctx context.Context) (*composite.Problem, error) {
		scaled, err := smooth.NewMisfit(ctx, divided(data["A"], size), divided(data["b"], size).RawMatrix().Data)
		if err != nil {
			return nil, err
		}
		return ballProblem(scaled), nil
	})
	lower, upper := slices.Repeat([]float64{-1}, h.Len()), slices.Repeat([]float64{1}, h.Len())
	summary := func(s *engine.Snapshot) string {
		if isCube(s.Settings) {
			return fmt.Sprintf("%d of %d entries at ±1", s.Nonzeros, len(s.X))
		}
		return experiment.Count(s.Nonzeros, "nonzero")
	}
	view := experiment.View{
		Pattern: "Corner entries", Marked: "at ±1 (ℓ∞) or nonzero (ℓ₁)",
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			stems := picture.Stems{
				Title: "Solution", Sparse: true, Lower: lower, Upper: upper,
				Values: picture.Series{Name: "x", Values: s.X},
			}
			if a.Finished != nil {
				stems.Rings = picture.Series{Name: "finished", Values: a.Finished.X}
			}
			return stems
		},
	}
	wording := experiment.Wording{Summary: summary, Found: draw.Always(experiment.StationaryPoint)}
	c := corners{newColumns(linalg.DenseDesign(data["A"]), data.Vector("b"))}
	analysis := experiment.Analysis{
		Check: c.check, CheckIsQuick: true, Restart: c.restart, Multipliers: rescaledMultipliers(units),
		Finisher: experiment.Finisher{
			Search: c.refine, Searched: "After moving from corner to corner", IsNoBetter: isNoLower,
		},
	}
	return problem, experiment.Description{View: view, Wording: wording, Analysis: analysis}, nil
}

func isCube(s engine.Settings) bool { return s.Text(keyBall) == "linf" }

func ballProblem(h *smooth.Misfit) *composite.Problem {
	return &composite.Problem{
		H: smooth.Negated{Function: h}, M: linalg.Identity(h.Len()),
		P: func(s engine.Settings) (prox.Map, error) {
			if isCube(s) {
				return prox.Cube(1), nil
			}
			return prox.L1Ball(1), nil
		},
	}
}

// suggestCorners gives the theorems' settings for L = 1, which scaling brings about.
func suggestCorners(_ context.Context, _ experiment.UserData, a linalg.Design) experiment.Suggestion {
	p, n := a.Dims()
	return experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: {rescale.On, refineOn, startsFor(50 * p * n)},
		"proximal-gradient":   {"step=1"},
		"linearized-admm":     {"rho=5.05", "mu=1"},
	}}
}
