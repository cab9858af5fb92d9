package difference

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/bregman/rpca"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/picture"
)

// splitView shows M = L + S. low and spikes are the truth, or nil.
type splitView struct {
	m, low, spikes []float64
	shape          picture.Images
	size           float64 // of a large entry of M
}

func (v splitView) description() experiment.Description {
	view := experiment.View{
		Marked: "spike", Truth: v.spikes, Frames: v.shape.Frames,
		Picture: v.parts, PatternPicture: v.spikesAndSpectrum,
	}
	wording := experiment.Wording{
		Summary: func(s *engine.Snapshot) string { return v.describe(s) + "; " + view.CountPattern(s) },
		Found: func(s engine.Settings) string {
			if rpca.IsConvex(s) {
				return experiment.ConvexMinimum
			}
			return experiment.StationaryPoint
		},
		Finished: func(point *experiment.Solution) string {
			return "Polished to " + experiment.Count(point.Nonzeros, "spike")
		},
	}
	figures := experiment.Figures{"rank": func(s *engine.Snapshot) float64 { return float64(rankOf(s)) }}
	if v.low != nil {
		figures["error"] = v.relativeError
	}
	return experiment.Description{View: view, Wording: wording, Analysis: experiment.Analysis{Figures: figures}}
}

func rankOf(s *engine.Snapshot) int {
	return floats.Count(func(v float64) bool { return v > 0 }, s.Spectrum)
}

// relativeError is the paper's: over L, S and T together, where the true T has no noise.
func (v splitView) relativeError(s *engine.Snapshot) float64 {
	miss, size := 0.0, 0.0
	for i, low := range v.low {
		spike := v.spikes[i]
		l, sp := s.X[i]-low, s.X[len(v.m)+i]-spike
		t := l + sp // for a solver that keeps no T
		if len(s.Split) == len(v.m) {
			t = s.Split[i] - low - spike
		}
		miss, size = miss+l*l+sp*sp+t*t, size+low*low+spike*spike+(low+spike)*(low+spike)
	}
	return math.Sqrt(miss) / (math.Sqrt(size) + 1)
}

func (v splitView) describe(s *engine.Snapshot) string {
	rank := "rank not given"
	if s.Spectrum != nil {
		rank = fmt.Sprint("rank ", rankOf(s))
	}
	if v.low == nil {
		return rank
	}
	return rank + ", error " + experiment.Number(v.relativeError(s), 3)
}

func (v splitView) parts(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
	x := a.Answer(s).X
	images, low, spikes := v.shape, x[:len(v.m)], x[len(v.m):]
	images.Title = "M ≈ L + S: " + v.describe(s)
	if a.Finished != nil {
		images.Title += ", then polished"
	}
	images.Tiles = []picture.Tile{
		{Name: "M", Values: v.m, Signed: v.size},
		{Name: "L, low rank", Values: low, Signed: v.size},
		{Name: "S, sparse (colours ×5)", Values: spikes, Signed: v.size / 5},
	}
	if v.shape.Frames != 0 {
		images.Tiles = []picture.Tile{
			{Name: "clip, M", Values: v.m},
			{Name: "background, L", Values: low, Result: true},
			{Name: "foreground, S", Values: spikes, Signed: 0.5},
		}
	}
	return images
}

func (v splitView) spikesAndSpectrum(s *engine.Snapshot) picture.Picture {
	mask := v.shape
	mask.Title, mask.Tiles = "Spikes", []picture.Tile{
		{Name: experiment.Count(s.Nonzeros, "nonzero") + " in S", Values: draw.Mask(s.Pattern), Mask: true},
	}
	if s.Spectrum == nil {
		return mask
	}
	shown := slices.Clip(s.Spectrum[:min(len(s.Spectrum), max(100, rankOf(s)))])
	return picture.Pair{Share: 0.42, Left: mask, Right: picture.Stems{
		Title: "Singular values of L", Across: "index", Sparse: true, Values: picture.Series{Values: shown},
		Log: true, Span: engine.Span{Min: v.size / 100, Max: v.size},
	}}
}
