package difference

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman/rpca"
	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

const (
	frameKey = "frame"
	lowKey   = "low rank"
)

// RobustPCA is the scenario robust-pca.
func RobustPCA() *experiment.Scenario {
	type solver = experiment.SolverOf[*rpca.Problem]
	ofMatrix := func(p engine.Param) engine.Param { return setting.IdleWhile(p, setting.KeyGenerator, "clip") }
	stiffen := []experiment.Remedy{
		experiment.Try(engine.Oscillating, "The theory asks for ρ ≥ 2γ.", experiment.Raise(engine.Rho, 2)),
		experiment.Advise(engine.Oscillating, "The theory asks for ρ ≥ 2γ."),
	}
	return experiment.Define(experiment.Scenario{
		ID: "robust-pca", Title: "Low rank plus spikes", Formula: "split M into low-rank L and sparse S",
		Problem: []engine.Param{
			ofMatrix(setting.Size("m", "rows", 100, 2000)),
			ofMatrix(setting.Size("d", "columns", 100, 2000)),
			ofMatrix(setting.Size("r", "true singular values", 10, 2000)),
			ofMatrix(engine.Param{
				Key: "s", Name: "share of spikes", Hint: "The share of the entries that have a spike added.",
				Default: 0.05, Valid: engine.Range{Max: 1},
			}),
			setting.Noise(0.01, "The standard deviation of the noise added to every entry."),
			setting.Seed,
			setting.Generator([]string{"matrix", "clip"},
				"matrix is the paper's random data. "+
					"clip is 40 frames in which two squares cross a still scene, a frame to a column."),
		},
		Inputs: []experiment.Input{
			{Name: "M", Rows: "m", Cols: "d"}, {Name: frameKey, Rows: "2", Needs: "M", Optional: true},
		},
		Presets: robustPCAPresets,
		Speed:   15, Iterations: 4000,
		Intake:   experiment.Intake{Table: experiment.MatrixTable, Parts: []string{"L", "S"}, Suggest: suggestSplit},
		Generate: spikedData,
	}, buildRobustPCA,
		solver{Method: rpca.BPL.With(polishParam, experiment.Starts), Remedies: stiffen},
		solver{Method: rpca.Convex.With(polishParam), Remedies: stiffen},
	)
}

var robustPCAPresets = []*experiment.Preset{
	{
		ID: "recovery", Title: "rank and spikes recovered", Solver: "bpl-admm",
		Notice: "L starts with nearly full rank. Watch the singular values drop away until ten are left, " +
			"as the spikes move into S.",
	},
	{
		ID: "clip", Title: "a surveillance video", Solver: "bpl-admm", Set: []string{"generator=clip"},
		Notice: "Each frame is a column of M. The still background has rank 1, so whatever moves ends up in S. " +
			"Play the clip, below.",
	},
	{
		ID: "convex", Title: "the convex baseline", Solver: "admm-3",
		Notice: "Without the subtracted term the picture is the same. " +
			"The paper's gain is real, but under one per cent of the error.",
	},
	{
		ID: "soft", Title: "outside the theory", Solver: "bpl-admm", Set: []string{"rho=0.5"},
		Notice: "The theory asks for ρ ≥ 2γ, and here the merit function does rise at times. " +
			"Yet the same answer comes sooner.",
	},
	{
		ID: "too-soft", Title: "a penalty far too small", Solver: "bpl-admm", Set: []string{"rho=0.01"}, Speed: 60,
		Iterations: 300,
		Notice:     "After 300 iterations L + S is still far from T.",
	},
	{
		ID: "too-stiff", Title: "a penalty too large", Solver: "bpl-admm", Set: []string{"rho=20"}, Speed: 60,
		Notice: "A stiff penalty is safe, and reaches the same answer in several times the iterations.",
	},
	{
		ID: "overfit", Title: "fitting the noise", Solver: "bpl-admm", Set: []string{"gamma=50"}, Speed: 60,
		Notice: "With γ = 50, L and S must explain the noise too: " +
			"the rank is over 40, and half the entries are spikes.",
	},
	{
		ID: "dear-spikes", Title: "spikes go into L", Solver: "bpl-admm", Set: []string{"tau=0.5"},
		Notice: "At τ = 0.5 a spike costs more in S than in L, so the rank stays high and S nearly empty.",
	},
	{
		ID: "paper-size", Title: "the paper's 1000×1000", Solver: "bpl-admm", Set: []string{"m=1000", "d=1000"},
		Notice: "The largest row of the paper's Table 1. " +
			"The iterations get quicker as the rank falls from over 900 to 10.",
	},
}

func spikedData(problem engine.Settings) experiment.Data {
	r, data := generate.NewRandom(problem), experiment.Data{}
	low, spikes := &mat.Dense{}, &mat.Dense{}
	if problem.Text(setting.KeyGenerator) == "clip" {
		low, spikes = surveillanceClip(r)
		data[frameKey] = generate.Column(clipRows, clipCols)
	} else {
		m, d, rank := problem.Int("m"), problem.Int("d"), problem.Int("r")
		low.Mul(r.Normals(m, rank, 1), r.Normals(rank, d, 1))
		spikes = mat.NewDense(m, d,
			r.Sparse(m*d, int(math.Round(problem.Get("s")*float64(m*d))), r.NormFloat64).RawMatrix().Data)
	}
	rows, cols := low.Dims()
	m := r.Normals(rows, cols, problem.Get(setting.KeyNoise))
	m.Add(m, low)
	m.Add(m, spikes)
	data["M"], data[lowKey], data[generate.TruthKey] = m, low, spikes
	return data
}

func buildRobustPCA(_ context.Context, given experiment.Given) (*rpca.Problem, experiment.Description, error) {
	data := given.Data
	problem, err := rpca.NewProblem(data["M"])
	if err != nil {
		return nil, experiment.Description{}, err
	}
	split := splitView{m: entries(data, "M"), low: entries(data, lowKey), spikes: entries(data, generate.TruthKey)}
	split.shape.Rows, split.shape.Cols = data["M"].Dims()
	if size := data.Vector(frameKey); size != nil {
		if len(size) != 2 || size[0] < 1 || math.Floor(size[0])*math.Floor(size[1]) != float64(split.shape.Rows) {
			return nil, experiment.Description{}, fmt.Errorf("frame must be the height and width of a frame, "+
				"whose product is the %d rows of M", split.shape.Rows)
		}
		split.shape = picture.Images{Rows: int(size[0]), Cols: int(size[1]), Frames: split.shape.Cols}
	}
	split.size = 2 * max(linalg.Norm(split.m)/math.Sqrt(float64(len(split.m))), 1e-300)
	d := split.description()
	checker := splitChecker{problem, split.m}
	d.Analysis.Check, d.Analysis.Restart = checker.check, checker.restart
	d.Analysis.Finisher = experiment.Finisher{
		Search: checker.polish, Polish: checker.polish,
		Leftover: engine.Span{Min: experiment.CheckTolerance, Max: nearlyStationary},
	}
	return problem, d, nil
}

// entries returns those of an input, row by row, without a copy if it can: M may be large.
func entries(data experiment.Data, name string) []float64 {
	if m := data[name]; m != nil && m.RawMatrix().Stride == m.RawMatrix().Cols {
		return m.RawMatrix().Data
	}
	return data.Vector(name)
}
