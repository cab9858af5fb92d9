package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman/rpca"
	"admmlab/engine/linalg"
	"admmlab/scenarios/picture"
)

const (
	frameKey = "frame"
	lowKey   = "low rank"
)

func robustPCA() *Scenario {
	type solver = offer[*rpca.Problem]
	random := func(p engine.Param) engine.Param { return idleWhile(p, keyGenerator, "clip") }
	stiffen := []remedy{
		{engine.Oscillating, "The theory asks for ρ ≥ 2γ.", raise(engine.Rho, 2)},
		{status: engine.Oscillating, advice: "The theory asks for ρ ≥ 2γ."},
	}
	return define(Scenario{
		ID: "robust-pca", Title: "Low rank plus spikes", Formula: "split M into low-rank L and sparse S",
		Problem: []engine.Param{
			random(sizeParam("m", "rows", 100, 2000)),
			random(sizeParam("d", "columns", 100, 2000)),
			random(sizeParam("r", "true singular values", 10, 2000)),
			random(engine.Param{Key: "s", Name: "share of spikes", Hint: "The share of the entries that have a spike added.", Default: 0.05, Valid: engine.Range{Max: 1}}),
			noiseParam(0.01, "The standard deviation of the noise added to every entry."),
			seedParam,
			{
				Key: keyGenerator, Name: keyGenerator, Choices: []string{"matrix", "clip"},
				Hint: "matrix is the paper's random data. clip is 40 frames in which two squares cross a still scene, a frame to a column.",
			},
		},
		Inputs:  []Input{{Name: "M", Rows: "m", Cols: "d"}, {Name: frameKey, Rows: "2", Needs: "M", Optional: true}},
		Presets: robustPCAPresets,
		Speed:   15, Iterations: 4000,
		table: matrixTable, suggest: suggestSplit,
		generate: spikedData,
	}, buildRobustPCA, solver{method: rpca.BPL, remedies: stiffen}, solver{method: rpca.Convex, remedies: stiffen})
}

var robustPCAPresets = []*Preset{
	{
		ID: "recovery", Title: "rank and spikes recovered", Solver: "bpl-admm",
		Notice: "L starts with nearly full rank. Watch the singular values drop away until ten are left, as the spikes move into S.",
	},
	{
		ID: "clip", Title: "a surveillance video", Solver: "bpl-admm", Set: []string{"generator=clip"},
		Notice: "Each frame is a column of M. The still background has rank 1, so whatever moves ends up in S. Play the clip, below.",
	},
	{
		ID: "convex", Title: "the convex baseline", Solver: "admm-3",
		Notice: "Without the subtracted term the picture is the same. The paper's gain is real, but under one per cent of the error.",
	},
	{
		ID: "soft", Title: "outside the theory", Solver: "bpl-admm", Set: []string{"rho=0.5"},
		Notice: "The theory asks for ρ ≥ 2γ, and here the merit function does rise at times. Yet the same answer comes sooner.",
	},
	{
		ID: "too-soft", Title: "a penalty far too small", Solver: "bpl-admm", Set: []string{"rho=0.01"}, Speed: 60, Iterations: 300,
		Notice: "After 300 iterations L + S is still far from T.",
	},
	{
		ID: "too-stiff", Title: "a penalty too large", Solver: "bpl-admm", Set: []string{"rho=20"}, Speed: 60,
		Notice: "A stiff penalty is safe, and reaches the same answer in several times the iterations.",
	},
	{
		ID: "overfit", Title: "fitting the noise", Solver: "bpl-admm", Set: []string{"gamma=50"}, Speed: 60,
		Notice: "With γ = 50, L and S must explain the noise too: the rank is over 40, and half the entries are spikes.",
	},
	{
		ID: "dear-spikes", Title: "spikes go into L", Solver: "bpl-admm", Set: []string{"tau=0.5"},
		Notice: "At τ = 0.5 a spike costs more in S than in L, so the rank stays high and S nearly empty.",
	},
	{
		ID: "paper-size", Title: "the paper's 1000×1000", Solver: "bpl-admm", Set: []string{"m=1000", "d=1000"},
		Notice: "The largest row of the paper's Table 1. The iterations get quicker as the rank falls from over 900 to 10.",
	},
}

func spikedData(problem engine.Settings) Data {
	r, data := newRandom(problem), Data{}
	low, spikes := &mat.Dense{}, &mat.Dense{}
	if problem.Text(keyGenerator) == "clip" {
		low, spikes = surveillanceClip(r)
		data[frameKey] = column(clipRows, clipCols)
	} else {
		m, d, rank := problem.Int("m"), problem.Int("d"), problem.Int("r")
		low.Mul(r.normals(m, rank, 1), r.normals(rank, d, 1))
		spikes = mat.NewDense(m, d, r.sparse(m*d, int(math.Round(problem.Get("s")*float64(m*d))), r.NormFloat64).RawMatrix().Data)
	}
	rows, cols := low.Dims()
	m := r.normals(rows, cols, problem.Get(keyNoise))
	m.Add(m, low)
	m.Add(m, spikes)
	data["M"], data[lowKey], data[truthKey] = m, low, spikes
	return data
}

const clipRows, clipCols, clipFrames = 24, 32, 40

// surveillanceClip has a textured wall under a slowly changing light, and a white
// and a black square that cross it in opposite directions.
func surveillanceClip(r random) (background, foreground *mat.Dense) {
	const side = 4
	background, foreground = mat.NewDense(clipRows*clipCols, clipFrames, nil), mat.NewDense(clipRows*clipCols, clipFrames, nil)
	for pixel := range clipRows * clipCols {
		shade := 0.35 + 0.2*float64(pixel%clipCols)/(clipCols-1) + 0.1*r.Float64()
		for t := range clipFrames {
			background.Set(pixel, t, shade*(1+0.1*math.Sin(2*math.Pi*float64(t)/clipFrames)))
		}
	}
	square := func(t, top, left int, shade float64) {
		for i := range side * side {
			pixel := (top+i/side)*clipCols + left + i%side
			foreground.Set(pixel, t, shade-background.At(pixel, t))
		}
	}
	whiteTop, blackTop := r.IntN(9), 12+r.IntN(9)
	for t := range clipFrames {
		left := (clipCols - side) * t / (clipFrames - 1)
		square(t, whiteTop, left, 1)
		square(t, blackTop, clipCols-side-left, 0)
	}
	return background, foreground
}

func buildRobustPCA(_ context.Context, _ Experiment, data Data) (*rpca.Problem, View, error) {
	problem, err := rpca.NewProblem(data["M"])
	if err != nil {
		return nil, View{}, err
	}
	split := splitView{m: data.entries("M"), low: data.entries(lowKey), spikes: data.entries(truthKey)}
	split.shape.Rows, split.shape.Cols = data["M"].Dims()
	if size := data.vector(frameKey); size != nil {
		if len(size) != 2 || size[0] < 1 || math.Floor(size[0])*math.Floor(size[1]) != float64(split.shape.Rows) {
			return nil, View{}, fmt.Errorf("frame must be the height and width of a frame, whose product is the %d rows of M", split.shape.Rows)
		}
		split.shape = picture.Images{Rows: int(size[0]), Cols: int(size[1]), Frames: split.shape.Cols}
	}
	split.size = 2 * max(linalg.Norm(split.m)/math.Sqrt(float64(len(split.m))), 1e-300)
	view := View{
		Marked: "spike", Truth: split.spikes, Frames: split.shape.Frames,
		Picture: split.parts, PatternPicture: split.spikesAndSpectrum,
		found: func(s engine.Settings) string {
			if _, isBPL := s.Param(engine.Mu); isBPL {
				return stationaryPoint
			}
			return "The minimum of this convex problem,"
		},
	}
	view.figures = figures{"rank": func(s *engine.Snapshot) float64 { return float64(rankOf(s)) }}
	if split.low != nil {
		view.figures["error"] = split.relativeError
	}
	counting := view
	view.summary = func(s *engine.Snapshot) string { return split.describe(s) + "; " + counting.summarise(s) }
	return problem, view, nil
}

// splitView shows M = L + S. low and spikes are the truth, or nil.
type splitView struct {
	m, low, spikes []float64
	shape          picture.Images
	size           float64 // of a large entry of M
}

func rankOf(s *engine.Snapshot) int {
	return floats.Count(func(v float64) bool { return v > 0 }, s.Spectrum)
}

// relativeError is the paper's: over L, S and T together, where the true T has no noise.
func (v splitView) relativeError(s *engine.Snapshot) float64 {
	miss, size := 0.0, 0.0
	for i, low := range v.low {
		spike := v.spikes[i]
		l, sp, t := s.X[i]-low, s.X[len(v.m)+i]-spike, s.Split[i]-low-spike
		miss, size = miss+l*l+sp*sp+t*t, size+low*low+spike*spike+(low+spike)*(low+spike)
	}
	return math.Sqrt(miss) / (math.Sqrt(size) + 1)
}

func (v splitView) describe(s *engine.Snapshot) string {
	if v.low == nil {
		return fmt.Sprintf("rank %d", rankOf(s))
	}
	return fmt.Sprintf("rank %d, error %s", rankOf(s), Number(v.relativeError(s), 3))
}

func (v splitView) parts(s *engine.Snapshot, _ Assessment) picture.Picture {
	images, low, spikes := v.shape, s.X[:len(v.m)], s.X[len(v.m):]
	images.Title = "M ≈ L + S: " + v.describe(s)
	images.Tiles = []picture.Tile{
		{Name: "M", Values: v.m, Signed: v.size},
		{Name: "L, low rank", Values: low, Signed: v.size},
		{Name: "S, sparse (colours ×5)", Values: spikes, Signed: v.size / 5},
	}
	if v.shape.Frames != 0 {
		images.Tiles = []picture.Tile{{Name: "clip, M", Values: v.m}, {Name: "background, L", Values: low, Result: true}, {Name: "foreground, S", Values: spikes, Signed: 0.5}}
	}
	return images
}

func (v splitView) spikesAndSpectrum(s *engine.Snapshot) picture.Picture {
	mask := v.shape
	mask.Title, mask.Tiles = "Spikes", []picture.Tile{{Name: count(s.Nonzeros, "nonzero") + " in S", Values: maskOf(s.Pattern), Mask: true}}
	shown := slices.Clip(s.Spectrum[:min(len(s.Spectrum), max(100, rankOf(s)))])
	return picture.Pair{Share: 0.42, Left: mask, Right: picture.Stems{
		Title: "Singular values of L", Across: "index", Sparse: true, Values: picture.Series{Values: shown},
		Log: true, Span: engine.Span{Min: v.size / 100, Max: v.size},
	}}
}
