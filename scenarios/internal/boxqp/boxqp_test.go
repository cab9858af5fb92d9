package boxqp_test

import (
	"strings"

	"admmlab/engine"
	"admmlab/scenarios/internal/testrun"
)

var boxQPStories = []testrun.Story{
	{Preset: "rattle", AtLeast: 27, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Is(engine.Oscillating, tr.Until(1000)) && tr.Accept() && endsAtAVertex(tr)
	}},
	{Preset: "smoothed", AtLeast: 28, Of: testrun.Seeds, Holds: endsAtAVertex},
	{Preset: "over-smoothed", AtLeast: 27, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Is(engine.Undecided, tr.Until(10000)) && testrun.Is(engine.Converged, tr.Until(200000))
	}},
	{Preset: "infeasible", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Is(engine.Stalled, tr.Until(5000))
	}},
	{Preset: "unbounded", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return testrun.Is(engine.Diverged, tr.Until(5000))
	}},
	{Preset: "large", AtLeast: 1, Of: 1, Holds: func(tr testrun.Trial) bool {
		rattling := tr.Until(1000)
		tr.Change(engine.Beta, 0.001)
		return testrun.Is(engine.Oscillating, rattling) &&
			tr.Until(11000).Feasibility < rattling.Verdict.Seen.Feasibility.Max/100
	}},
	{Preset: "paper-scale", Long: true, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(tr.Iterations)
		return testrun.Is(engine.Converged, s) && !s.Verdict.Infeasible && s.Iteration > 300_000 &&
			tr.IsSolved(tr.Assessment())
	}},
}

func endsAtAVertex(tr testrun.Trial) bool {
	s := tr.Until(20000)
	return testrun.Is(engine.Converged, s) && strings.Contains(tr.Banner().Detail, ": 5 of 40 entries off their bounds")
}
