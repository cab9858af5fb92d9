package boxqp_test

import (
	"math"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

var saddle2DStories = []testrun.Story{
	{Preset: "orbit", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(1000)
		return testrun.Is(engine.Oscillating, s) && math.Abs(s.Verdict.Period-29.4) < 0.1 &&
			tr.Accept() && solvesTheSaddle(tr, 1800)
	}},
	{Preset: "smoothed", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return solvesTheSaddle(tr, 800)
	}},
	{Preset: "edge", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		if !tr.Until(10000).Verdict.Shrinking || !solvesTheSaddle(tr, 30000) {
			return false
		}
		tr.Change(engine.Beta, 0.3)
		return testrun.Is(engine.Oscillating, tr.Until(60000))
	}},
	{Preset: "stiff", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		return solvesTheSaddle(tr, 400) && solvesTheSaddle(tr.With("rho=2.2"), 50000) &&
			testrun.Is(engine.Oscillating, tr.With("rho=2.1").Until(20000))
	}},
	{Preset: "dual-ascent", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		return solvesTheSaddle(tr, 30) && solvesTheSaddle(tr.With("alpha=2.9"), 1000) &&
			testrun.Is(engine.Oscillating, tr.With("alpha=3.1").Until(1000))
	}},
	{Preset: "trough", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(500)
		return testrun.Is(engine.Oscillating, s) && s.Feasibility == 2 &&
			tr.With("alpha=0.013").Until(500).Feasibility == 2
	}},
	{Preset: "multipliers", AtLeast: 10, Of: 10, Holds: func(tr testrun.Trial) bool { return solvesTheSaddle(tr, 2) }},
}

func solvesTheSaddle(tr testrun.Trial, within int) bool {
	s := tr.Until(within)
	return testrun.Is(engine.Converged, s) && math.Hypot(s.X[0]-3, s.X[1]-2) < 1e-6
}

func TestAStationaryPointOfAnUnboundedQPSaysSo(t *testing.T) {
	// x₁ = 0 is a local minimum on x₁ ≥ 0 of x₁ − x₁²/2, which falls for ever beyond 1.
	data := scenarios.Data{
		"Q": testrun.MatrixOf(2, -1, 0, 0, 0), "r": generate.Column(1, 0), "upper": generate.Column(math.Inf(1), 4),
		"x0": generate.Column(0.1, 2),
	}
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "saddle-2d", Data: data})
	tr.Until(5000)
	if report := tr.Banner(); !strings.Contains(report.Caveat, "unbounded below") || report.Status != engine.Stalled {
		t.Errorf("%s: %s", report.Headline, report.Text())
	}
}
