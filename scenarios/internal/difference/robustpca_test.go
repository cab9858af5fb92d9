package difference_test

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/testrun"
)

var robustPCAStories = []testrun.Story{
	{Preset: "recovery", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		return rankOf(tr.Until(1)) > 70 && !meritRises(tr, 100) && splitsInto(tr, 10, 0.016)
	}},
	{Preset: "clip", AtLeast: 5, Of: 5, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(100)
		missed := floats.Dot(draw.Mask(s.Pattern), draw.Mask(patternOf(tr.Truth))) != 1280
		return splitsInto(tr, 1, 0.03) && !missed && s.Nonzeros < 1400
	}},
	{Preset: "convex", AtLeast: 5, Of: 5, Holds: func(tr testrun.Trial) bool {
		gain := 1 - splitError(tr.Under("bpl-admm"))/splitError(tr)
		return gain > 0 && gain < 0.01
	}},
	{Preset: "soft", AtLeast: 5, Of: 5, Holds: func(tr testrun.Trial) bool {
		usual := tr.With("rho=2")
		return meritRises(tr, 100) && sameAnswer(tr, usual, 1e-6) && tr.Until(0).Iteration < usual.Until(0).Iteration
	}},
	{Preset: "too-soft", AtLeast: 2, Of: 2, Holds: func(tr testrun.Trial) bool {
		return meritRises(tr, 300) && tr.Until(0).Feasibility > 1
	}},
	{Preset: "too-stiff", AtLeast: 2, Of: 2, Holds: func(tr testrun.Trial) bool {
		usual := tr.With("rho=2")
		return !meritRises(tr, 600) && sameAnswer(tr, usual, 1e-6) && tr.Until(0).Iteration > 3*usual.Until(0).Iteration
	}},
	{Preset: "overfit", AtLeast: 3, Of: 3, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(4000)
		return rankOf(s) > 40 && math.Abs(float64(s.Nonzeros)-5000) < 400
	}},
	{Preset: "dear-spikes", AtLeast: 3, Of: 3, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(4000)
		return rankOf(s) > 50 && s.Nonzeros < 100
	}},
	{Preset: "paper-size", Long: true, Holds: func(tr testrun.Trial) bool {
		return rankOf(tr.Until(1)) > 900 && splitsInto(tr, 10, 0.003)
	}},
}

func rankOf(s *engine.Snapshot) int {
	return floats.Count(func(v float64) bool { return v > 0 }, s.Spectrum)
}

func splitError(tr testrun.Trial) float64 {
	return tr.Figure("error", tr.Solver, tr.Until(4000), scenarios.Assessment{})
}

func splitsInto(tr testrun.Trial, rank int, error float64) bool {
	s := tr.Until(4000)
	return testrun.Is(engine.Converged, s) && !s.Verdict.Infeasible && rankOf(s) == rank && splitError(tr) < error
}

func patternOf(x []float64) []engine.Cell {
	pattern := make([]engine.Cell, len(x))
	engine.MarkNonzeros(pattern, x)
	return pattern
}
