package scenarios

import (
	"context"
	"errors"
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/scenarios/picture"
)

func trendFiltering() *Scenario {
	return define(Scenario{
		ID: "trend-filtering", Title: "A trend with k kinks", Formula: "minimise ½‖x − y‖² with at most k kinks in x",
		Problem: []engine.Param{
			sizeParam("n", "points", 300, 1e6),
			idleWhile(plantedParam("kinks"), keyGenerator, "random-walk"),
			idleWhile(noiseParam(0.1, "The standard deviation of the noise added to each point."), keyGenerator, "random-walk"),
			seedParam,
			{
				Key: keyGenerator, Name: keyGenerator, Choices: []string{"broken-line", "random-walk"},
				Hint: "broken-line has true kinks, under noise. random-walk, like a share price, has none to find.",
			},
		},
		Inputs: []Input{{Name: "y", Rows: "n"}}, Presets: trendPresets,
		Speed: 15, Iterations: mpecIterations,
		table: seriesTable, suggest: suggestTrend,
		checkProblem: atMost(keyPlanted, "n", "true kinks"),
		generate:     trendData,
	}, buildTrendFiltering, mpecSolvers([]engine.Param{sparsityParam("kinks allowed", 10)}, mpecDefaults{
		epm: []string{"rho=1"}, adm: []string{"rho=1000", "eta=1"}, splitting: []string{"rho=100"},
	})...)
}

var trendPresets = []*Preset{
	{
		ID: "broken-line", Title: "a broken line", Solver: "mpec-epm",
		Notice: "The fit starts with many small kinks. As ρ doubles, they gather into the k that the selector marks.",
	},
	{
		ID: "too-early", Title: "committing too early", Solver: "mpec-epm", Set: []string{"rho=0.01"},
		Notice: "From the paper's ρ = 0.01, the first fit follows the noise, and the selector commits to its kinks. It usually ends far worse than from ρ = 1.",
	},
	{
		ID: "random-walk", Title: "a random walk", Solver: "mpec-epm", Set: []string{"generator=random-walk", "k=30", "rho=0.01"},
		Notice: "A rough series on a smaller scale needs a smaller ρ. The method may leave part of its budget unused.",
	},
}

func trendData(problem engine.Settings) Data {
	r, n := newRandom(problem), problem.Int("n")
	if problem.Text(keyGenerator) == "random-walk" {
		level := 0.0
		return Data{"y": filled(n, 1, func() float64 {
			level += 0.01 * r.NormFloat64()
			return level
		})}
	}
	// The knots are evenly spaced, but for a shift of up to 0.3 of that spacing.
	pieces := problem.Int(keyPlanted) + 1
	spacing := float64(n-1) / float64(pieces)
	y := constant(n, r.NormFloat64())
	from, height := 0, y.At(0, 0)
	for piece := 1; piece <= pieces; piece++ {
		to, next := n-1, r.NormFloat64()
		if piece < pieces {
			to = min(int(math.Round(spacing*(float64(piece)+r.uniform(-0.3, 0.3)))), n-1)
		}
		for i := from + 1; i <= to; i++ {
			y.Set(i, 0, height+(next-height)*float64(i-from)/float64(to-from))
		}
		from, height = to, next
	}
	y.Add(y, r.normals(n, 1, problem.Get(keyNoise)))
	return Data{"y": y}
}

func buildTrendFiltering(_ context.Context, _ Experiment, data Data) (*mpec.Problem, View, error) {
	y := data.vector("y")
	if len(y) < 4 {
		return nil, View{}, errors.New("y needs at least 4 points, for there to be a choice of kinks")
	}
	// The least singular value of the second differences is close to (4.73/n)².
	threshold := linalg.Norm(y) * math.Pow(float64(len(y))/4.73, 2)
	problem := &mpec.Problem{
		Centre: y, B: linalg.SecondDifferences{N: len(y)}, Round: mpec.BrokenLine(y),
		Weigh: func(s engine.Settings) mpec.Terms {
			return mpec.Terms{Ridge: 1, Budget: s.Int(keyK), Threshold: threshold}
		},
	}
	return problem, mpecView(problem, View{
		Pattern: "Kinks", Marked: "kink",
		Picture: func(s *engine.Snapshot, a Assessment) picture.Picture {
			curves := fitCurves("Series and trend", y, s, picture.Series{Name: "kinks", Values: marksOf(s.Pattern, 2)})
			if a.Finished != nil {
				curves.Lines = append(curves.Lines, picture.Series{Name: "finished", Values: a.Finished.X})
			}
			return curves
		},
	}), linalg.CheckVector("y", y, len(y))
}
