package cardinality

import (
	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/mpec"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

type mpecSolver = experiment.SolverOf[*mpec.Problem]

// mpecIterations is the usual limit of the MPEC methods; the splitting baselines need half as many again.
const mpecIterations = 450

// mpecDefaults are a scenario's "key=value" for the methods that have any.
type mpecDefaults struct{ epm, adm, splitting []string }

// mpecSolvers returns the methods that suit every problem, and then a scenario's
// own, each with the parameters that the problem reads.
func mpecSolvers(params []engine.Param, defaults mpecDefaults, own ...engine.Method[*mpec.Problem]) []mpecSolver {
	slow := []experiment.Remedy{
		experiment.Advise(engine.Stalled, "The gap is closing too slowly to see: try a larger ρ."),
		experiment.Advise(engine.Oscillating,
			"The choice of entries is not settling: try a larger ρ, or another solver."),
	}
	solvers := []mpecSolver{
		{Method: mpec.EPM, Defaults: defaults.epm},
		{Method: mpec.ADM, Defaults: defaults.adm},
		{Method: mpec.QPM, Defaults: defaults.splitting},
		{Method: mpec.DirectADM, Defaults: defaults.splitting},
		{Method: mpec.MeanADM, Defaults: defaults.splitting},
		{Method: mpec.L1Sweep},
	}
	for _, method := range own {
		solvers = append(solvers, mpecSolver{Method: method})
	}
	for i := range solvers {
		solvers[i].Method = solvers[i].Method.With(params...)
		if setting.Has(solvers[i].Method.Params, engine.Rho) {
			solvers[i].Remedies = slow
		}
	}
	return solvers
}

// sparsityParam declares k, on a slider from 1 to one less than the number of entries.
func sparsityParam(name string, value float64) engine.Param {
	p := setting.Budget(name, value)
	p.Valid, p.Slider, p.Ceiling = engine.Range{Min: 1, Max: 1e9},
		engine.Scale{Low: 1, High: 2, Log: true}, mpec.MostEntries
	return p
}

func weightParam(name string, value float64, hint string) engine.Param {
	return engine.Param{
		Key: engine.Gamma, Symbol: "γ", Name: name, Hint: hint, Defines: true,
		Default: value, Valid: engine.Positive(), Slider: engine.Scale{Low: 0.01, High: 10, Log: true},
	}
}

// describe adds to a view what every sparsity-constrained problem has.
func describe(view experiment.View) experiment.Description {
	if view.PatternPicture == nil {
		view.PatternPicture = historyAndSelector
	}
	return experiment.Description{
		View: view,
		Wording: experiment.Wording{
			WhileRunning: "The objective may rise: early iterates cheat the budget, and becoming feasible has a price.",
			Finished: func(point *experiment.Solution) string {
				return "Finished with exactly " + experiment.Count(point.Nonzeros, view.Marked)
			},
		},
	}
}

func historyAndSelector(s *engine.Snapshot) picture.Picture {
	if s.Selector == nil {
		return picture.History{}
	}
	return picture.Pair{Share: 0.6, Left: picture.History{}, Right: picture.Stems{
		Title: "Selector", Sparse: true, Values: picture.Series{Values: s.Selector}, Span: engine.Span{Max: 1},
	}}
}

// maskAndSelector shows the first entries of the pattern and the selector as images.
func maskAndSelector(title, marked string, rows, cols int) func(*engine.Snapshot) picture.Picture {
	return func(s *engine.Snapshot) picture.Picture {
		tiles := []picture.Tile{{Name: marked, Values: draw.Mask(s.Pattern[:rows*cols]), Mask: true}}
		if s.Selector != nil {
			tiles = append(tiles, picture.Tile{
				Name: "selector, from 0 to 1", Values: s.Selector[:rows*cols], Mask: true,
			})
		}
		return picture.Images{Title: title, Rows: rows, Cols: cols, Tiles: tiles}
	}
}

// weightsPicture shows a sparse x beside the truth. Until it is finished, x is only nearly sparse.
func weightsPicture(title string, s *engine.Snapshot, a experiment.Assessment, truth []float64) picture.Stems {
	values := picture.Series{Name: "x", Values: a.SparsePoint(s)}
	if a.Finished != nil {
		values.Name = "finished x"
	}
	return picture.Stems{
		Title: title, Sparse: true, Values: values, Rings: picture.Series{Name: "truth", Values: truth},
	}
}

// iterationsWithin returns the limit at which a run on a picture does so much work, or 0 if the usual one does less.
func iterationsWithin(work, pixels int) int {
	if pixels*mpecIterations <= work {
		return 0
	}
	return max(work/pixels, 1)
}

// applied returns Mx.
func applied(m linalg.Operator, x []float64) []float64 {
	rows, _ := m.Dims()
	image := make([]float64, rows)
	m.Apply(image, x)
	return image
}
