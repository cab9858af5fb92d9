package scenarios

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/picture"
)

func piecewiseConstant() *Scenario {
	stiffen := func(rho float64) remedy {
		return remedy{engine.Oscillating, "A larger penalty pins the jumps down.", raise(engine.Rho, rho)}
	}
	adapt := func(m engine.Method[*composite.Problem]) compositeSolver {
		m = rescaled(m.Fixing("start").With(budgetParam("jumps allowed", 4)), engine.Rho, "", 10, 0.1, 5000)
		return compositeSolver{method: m, remedies: compositeRemedies(stiffen(20), stiffen(200))}
	}
	return define(Scenario{
		ID: "piecewise-constant", Title: "Steps in a noisy signal", Formula: "minimise ½‖x − y‖² with at most k jumps in x",
		Problem: []engine.Param{
			sizeParam("n", "points", 100, 1e6),
			plantedParam("jumps"),
			noiseParam(0.1, "The standard deviation of the noise added to each point."),
			seedParam,
		},
		Inputs: []Input{{Name: "y", Rows: "n"}}, Presets: piecewisePresets,
		Speed: 60, Iterations: 10000,
		table: seriesTable, suggest: suggestSteps,
		checkProblem: func(problem engine.Settings) error {
			if jumps, n := problem.Int(keyPlanted), problem.Int("n"); jumps > n-2 {
				return fmt.Errorf("%d true jumps need n to be at least %d, not %d", jumps, jumps+2, n)
			}
			return nil
		},
		generate: steppedSignal,
	}, buildPiecewiseConstant, adapt(composite.ADMM), adapt(composite.Linearized))
}

var piecewisePresets = []*Preset{
	{
		ID: "wandering", Title: "wandering jumps", Solver: "admm", Set: []string{"rho=0.2"},
		Notice: "At a small ρ the jumps never settle. A larger one pins them down, though not always where the exact optimum has them.",
	},
	{
		ID: "settled", Title: "a moderate penalty", Solver: "admm",
		Notice: "At ρ = 10 the run converges, two hundred times below the theorem's threshold. Try a few seeds: it finds the exact optimum on only some.",
	},
	{
		ID: "guaranteed", Title: "the theorem's penalty", Solver: "admm", Set: []string{"rho=2047"}, Speed: 300, Iterations: 2000,
		Notice: "Just above the threshold, 2027, convergence is guaranteed. But it is slow, and the first guess at the jumps is locked in, so the fit stays poor.",
	},
	{
		ID: "doubling", Title: "the doubling rule", Solver: "admm", Set: []string{"rho=0.2", "growth=2", "patience=30"}, Speed: 120,
		Notice: "ρ starts small, so the jumps can explore, and doubles until they settle. That finds the exact optimum more often than a fixed ρ does.",
	},
}

// steppedSignal has a standard normal level on each piece.
func steppedSignal(problem engine.Settings) Data {
	r, n := newRandom(problem), problem.Int("n")
	jumps := make([]float64, n-1)
	for _, i := range r.Perm(n - 2)[:problem.Int(keyPlanted)] {
		jumps[i] = 1
	}
	y, clean, level := mat.NewDense(n, 1, nil), make([]float64, n), r.NormFloat64()
	for i := range n {
		if i > 0 && jumps[i-1] != 0 {
			level = r.NormFloat64()
		}
		clean[i] = level
		y.Set(i, 0, level+problem.Get(keyNoise)*r.NormFloat64())
	}
	return Data{"y": y, cleanKey: column(clean...), truthKey: column(jumps...)}
}

func buildPiecewiseConstant(_ context.Context, _ Experiment, data Data) (*composite.Problem, View, error) {
	y := data.vector("y")
	if len(y) < 2 {
		return nil, View{}, errors.New("y needs at least 2 points")
	}
	h := smooth.Distance{Target: y, Weight: 1}
	problem := &composite.Problem{
		H: h, M: linalg.Differences{N: len(y)},
		P: func(s engine.Settings) (prox.Map, error) { return withinBudget(s, len(y)-1, "places between points") },
	}
	return problem, View{
		Pattern: "Jumps", Marked: "jump", Truth: data.vector(truthKey),
		Picture: func(s *engine.Snapshot, a Assessment) picture.Picture {
			curves := fitCurves("Signal and fit", y, s, picture.Series{Name: "jumps", Values: marksOf(s.Pattern, 1.5)})
			if a.Optimum != nil {
				curves.Lines = append(curves.Lines, picture.Series{Name: "optimum", Values: a.Optimum.X})
			}
			return curves
		},
		optimum: bestSegments(h), figures: errorFigure(data.vector(cleanKey)),
	}, linalg.CheckVector("y", y, len(y))
}

// maxSegmentWork bounds (k + 1)·n², to keep the exact optimum within a few seconds.
const maxSegmentWork = 4e9

func bestSegments(h smooth.Distance) yardstick {
	return remembered(func(ctx context.Context, s engine.Settings) (*Solution, error) {
		k, n := s.Int(keyK), float64(h.Len())
		if float64(k+1)*n*n > maxSegmentWork {
			return nil, nil
		}
		x, err := composite.BestSegments(ctx, h.Target, k)
		if err != nil {
			return nil, err
		}
		return &Solution{X: x, Objective: h.Eval(nil, x)}, nil
	})
}
