package cardinality

import (
	"context"
	"errors"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
	"admmlab/scenarios/picture"
)

// TrendFiltering is the scenario trend-filtering.
func TrendFiltering() *experiment.Scenario {
	return experiment.Define(experiment.Scenario{
		ID: "trend-filtering", Title: "A trend with k kinks", Formula: "minimise ½‖x − y‖² with at most k kinks in x",
		Problem: []engine.Param{
			setting.Size("n", "points", 300, 1e6),
			setting.IdleWhile(setting.Planted("kinks"), setting.KeyGenerator, "random-walk"),
			setting.IdleWhile(setting.Noise(0.1, "The standard deviation of the noise added to each point."),
				setting.KeyGenerator, "random-walk"),
			setting.Seed,
			setting.Generator([]string{"broken-line", "random-walk"},
				"broken-line has true kinks, under noise. random-walk, like a share price, has none to find."),
		},
		Follows: setting.PlantedFollowsK,
		Inputs:  []experiment.Input{{Name: "y", Rows: "n"}}, Presets: trendPresets,
		Speed: 15, Iterations: mpecIterations,
		Intake: experiment.Intake{
			Table: experiment.SeriesTable, Preferred: true, Suggest: suggestTrend, Rescales: true,
		},
		Check:    setting.AtMost(setting.KeyPlanted, "n", "true kinks"),
		Generate: trendData,
	}, buildTrendFiltering, trendSolvers()...)
}

func trendSolvers() []mpecSolver {
	solvers := mpecSolvers([]engine.Param{sparsityParam("kinks allowed", 10)}, mpecDefaults{
		epm: []string{"rho=1"}, adm: []string{"rho=1000", "eta=1"}, splitting: []string{"rho=100"},
	})
	detrended := func(_ context.Context, p *mpec.Problem) (*mpec.Problem, rescale.Units) {
		rest, units := detrend(p.Centre)
		return trendProblem(rest), units
	}
	for i, solver := range solvers {
		solvers[i].Method = rescale.Method(solver.Method, detrended).With(moveKinks, experiment.Starts)
		if setting.Has(solver.Method.Params, keySchedule) {
			solvers[i].Remedies = append(slices.Clone(solver.Remedies), stiffen(1e4), stiffen(1e5))
		}
	}
	return solvers
}

const keySchedule = "schedule"

// stiffen is for a ρ that is held. A kink is far smaller than its multiplier, so ρ must be very large.
func stiffen(rho float64) experiment.Remedy {
	isHeld := func(s *engine.Snapshot) bool { return s.Settings.Text(keySchedule) == "fixed" }
	return experiment.Try(engine.Oscillating, "Only a stiffer penalty can stop the multiplier from changing the kinks.",
		experiment.Raise(engine.Rho, rho).OnlyIf(isHeld))
}

var trendPresets = []*experiment.Preset{
	{
		ID: "broken-line", Title: "a broken line", Solver: "mpec-epm",
		Notice: "The fit starts with many small kinks. As ρ doubles, they gather into the k that the selector marks.",
	},
	{
		ID: "too-early", Title: "committing too early", Solver: "mpec-epm", Set: []string{"rho=0.01"},
		Notice: "From the paper's ρ = 0.01, the first fit follows the noise, and the selector commits to its kinks. " +
			"It usually ends far worse than from ρ = 1.",
	},
	{
		ID: "random-walk", Title: "a random walk", Solver: "mpec-epm",
		Set:    []string{"generator=random-walk", "k=30", "rho=0.01"},
		Notice: "A rough series on a smaller scale needs a smaller ρ. The method may leave part of its budget unused.",
	},
	{
		ID: "no-rest-point", Title: "no rest point", Solver: "direct-adm",
		Set: []string{"n=100", "k=4", "schedule=fixed", "rho=1"}, Speed: 60, Iterations: 5000,
		Notice: "With ρ held at 1, the multiplier keeps lifting another kink above the smallest chosen one. " +
			"Smoothing cannot help, since z = x at rest whatever β is. Raise ρ to 10,000, and the kinks settle.",
	},
}

func trendData(problem engine.Settings) experiment.Data {
	r, n := generate.NewRandom(problem), problem.Int("n")
	if problem.Text(setting.KeyGenerator) == "random-walk" {
		level := 0.0
		return experiment.Data{"y": generate.Filled(n, 1, func() float64 {
			level += 0.01 * r.NormFloat64()
			return level
		})}
	}
	// The knots are evenly spaced, but for a shift of up to 0.3 of that spacing.
	pieces := problem.Int(setting.KeyPlanted) + 1
	spacing := float64(n-1) / float64(pieces)
	y := generate.Constant(n, r.NormFloat64())
	from, height := 0, y.At(0, 0)
	for piece := 1; piece <= pieces; piece++ {
		to, next := n-1, r.NormFloat64()
		if piece < pieces {
			to = min(int(math.Round(spacing*(float64(piece)+r.Uniform(-0.3, 0.3)))), n-1)
		}
		for i := from + 1; i <= to; i++ {
			y.Set(i, 0, height+(next-height)*float64(i-from)/float64(to-from))
		}
		from, height = to, next
	}
	y.Add(y, r.Normals(n, 1, problem.Get(setting.KeyNoise)))
	return experiment.Data{"y": y}
}

func buildTrendFiltering(_ context.Context, given experiment.Given) (*mpec.Problem, experiment.Description, error) {
	y := given.Data.Vector("y")
	if len(y) < 4 {
		return nil, experiment.Description{}, errors.New("y needs at least 4 points, for there to be a choice of kinks")
	}
	problem := trendProblem(y)
	d := describe(experiment.View{
		Pattern: "Kinks", Marked: "kink",
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			curves := draw.FitCurves("Series and trend", y, s, "kinks", 2)
			if a.Finished != nil {
				curves.Lines = append(curves.Lines, picture.Series{Name: "finished", Values: a.Finished.X})
			}
			return curves
		},
	})
	rest, units := detrend(y)
	fit := trendFit{problem, y, rest, units}
	d.Analysis.Check, d.Analysis.Restart = fit.check, fit.restart
	d.Analysis.Finisher = experiment.Finisher{
		Round: fit.round, Search: fit.search, Searched: "After moving one kink at a time",
	}
	return problem, d, linalg.CheckVector("y", y, len(y))
}

func trendProblem(y []float64) *mpec.Problem {
	// The least singular value of the second differences is close to (4.73/n)².
	threshold := linalg.Norm(y) * math.Pow(float64(len(y))/4.73, 2)
	return &mpec.Problem{
		Centre: y, B: linalg.SecondDifferences{N: len(y)}, Round: mpec.BrokenLine(y),
		Weigh: func(s engine.Settings) mpec.Terms {
			return mpec.Terms{Ridge: 1, Budget: s.Int(setting.KeyK), Threshold: threshold}
		},
	}
}

// maxTrendWork bounds the points times the iterations of a run on a user's series.
const maxTrendWork = 5e6

func suggestTrend(ctx context.Context, user experiment.UserData) experiment.Suggestion {
	y := user.Data.Vector("y")
	if len(y) < 4 {
		return experiment.Suggestion{} // the run will say why
	}
	y, _ = detrend(y)
	k := suggest.Budget(user, 0)
	if k == 0 {
		search := mpec.KinkSearch{Y: y, Work: 8 * kinkWork}
		k = search.Count(ctx, max(min(mostKinks, len(y)/pointsInKink), 1))
	}
	// A kink in a piece of length ℓ is held back by a weight of about the deviation, which scaling makes 1, times ℓ².
	// ρ starts well below that.
	piece := float64(len(y)) / float64(k+1)
	rho, quadratic := 1e-3*piece*piece, math.Pow(piece, 3)/20
	s := experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: {suggest.SetCount(setting.KeyK, k), rescale.On, moveKinks.Key + "=on", "starts=9"},
		"mpec-epm":            {suggest.Set(engine.Rho, rho)},
		"mpec-adm":            {suggest.Set(engine.Rho, quadratic), suggest.Set("eta", rho)},
	}}
	for _, splitting := range []string{"qpm", "direct-adm", "mean-adm"} {
		s.Start[splitting] = []string{suggest.Set(engine.Rho, quadratic/10)}
	}
	if user.FromTable {
		s.Solvers, s.Work = []string{"mpec-epm", "mpec-adm", "l1-sweep"}, 500*float64(len(y))
	}
	return suggest.Limited(s, maxTrendWork/len(y), mpecIterations)
}
