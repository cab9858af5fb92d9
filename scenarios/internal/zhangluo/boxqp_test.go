package zhangluo_test

import (
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/internal/trial"
)

var boxQPStories = []trial.Story{
	{Preset: "rattle", AtLeast: 27, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Is(engine.Oscillating, tr.Until(1000)) && tr.Accept() && endsAtAVertex(tr)
	}},
	{Preset: "smoothed", AtLeast: 28, Of: trial.Seeds, Holds: endsAtAVertex},
	{Preset: "over-smoothed", AtLeast: 27, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Is(engine.Undecided, tr.Until(10000)) && trial.Is(engine.Converged, tr.Until(200000))
	}},
	{Preset: "infeasible", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Is(engine.Stalled, tr.Until(5000))
	}},
	{Preset: "unbounded", AtLeast: trial.Seeds, Of: trial.Seeds, Holds: func(tr trial.Trial) bool {
		return trial.Is(engine.Diverged, tr.Until(5000))
	}},
	{Preset: "large", AtLeast: 1, Of: 1, Holds: func(tr trial.Trial) bool {
		rattling := tr.Until(1000)
		tr.Change(engine.Beta, 0.001)
		return trial.Is(engine.Oscillating, rattling) &&
			tr.Until(11000).Feasibility < rattling.Verdict.Seen.Feasibility.Max/100
	}},
	{Preset: "paper-scale", Long: true, Holds: func(tr trial.Trial) bool {
		s := tr.Until(tr.Iterations)
		return trial.Is(engine.Converged, s) && !s.Verdict.Infeasible && s.Iteration > 300_000 &&
			tr.IsSolved(tr.Assessment())
	}},
}

func endsAtAVertex(tr trial.Trial) bool {
	s := tr.Until(20000)
	return trial.Is(engine.Converged, s) && strings.Contains(tr.Banner().Detail, ": 5 of 40 entries off their bounds")
}
