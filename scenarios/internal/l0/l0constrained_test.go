package l0_test

import (
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

var l0ConstrainedStories = []testrun.Story{
	{Preset: "portfolio", AtLeast: 28, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		s := tr.Until(5000)
		return certified(tr) && s.Nonzeros <= 8 && s.Penalty > 0.1 &&
			tr.With("gamma=0.1").Until(5000).Nonzeros < s.Nonzeros
	}},
	{Preset: "restless", AtLeast: 8, Of: 12, Holds: func(tr testrun.Trial) bool {
		return tr.CalledOscillating(1, 3000) != 0 && tr.Accept() && certified(tr)
	}},
	{Preset: "projection", AtLeast: 10, Of: 10, Holds: certified},
	{Preset: "stress", AtLeast: 10, Of: 10, Holds: certified},
	{Preset: "indefinite-box", AtLeast: testrun.Seeds, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return certified(tr) && !tr.Assessment().Certificate.Convex && tr.Run.Change(engine.Rho, 0.99, false) != nil
	}},
}

func TestTheProjectionRefusesMoreUnknownsThanItCanSearch(t *testing.T) {
	e, err := scenarios.Setup{Scenario: "l0-constrained", Solver: "admm-0", Set: []string{"n=31"}}.Resolve()
	if err == nil {
		_, err = e.Start(t.Context(), nil, nil)
	}
	if err == nil || !strings.Contains(err.Error(), "up to 30 unknowns, not 31") {
		t.Errorf("got %v", err)
	}
}

func TestAwkwardButSoundProblemsAreSolved(t *testing.T) {
	for name, data := range map[string]scenarios.Data{
		"an equality as two rows": {
			"M": testrun.MatrixOf(2, 1, 0, 0, 2), "d": generate.Column(0, 0), "A": testrun.MatrixOf(2, 1, 1, -1, -1),
			"b": generate.Column(1, -1),
		},
		"a singular M, held by A": {
			"M": testrun.MatrixOf(2, 1, 0, 0, 0), "d": generate.Column(0, -1), "A": testrun.MatrixOf(1, 0, -1),
			"b": generate.Column(-3),
		},
		"a singular M, held by g": {
			"M": testrun.MatrixOf(2, 1, 0, 0, 0), "d": generate.Column(0, -1), "A": testrun.MatrixOf(1, 1, 1),
			"b": generate.Column(1), "G": testrun.MatrixOf(1, 0, 2),
		},
		"an indefinite M in a box": {
			"M": testrun.MatrixOf(2, 1, 0, 0, -1), "d": generate.Column(0, -1), "A": testrun.MatrixOf(2, 0, 1, 0, -1),
			"b": generate.Column(-1, -1),
		},
		"a row of zeros": {
			"M": testrun.MatrixOf(2, 1, 0, 0, 1), "d": generate.Column(-4, 0), "A": testrun.MatrixOf(1, 0, 0),
			"b": generate.Column(-1),
		},
	} {
		if tr := testrun.Begin(t, scenarios.Setup{Scenario: "l0-constrained", Data: data}); !certified(tr) {
			t.Errorf("%s: %s", name, tr.Banner().Text())
		}
	}
}

// With a damped multiplier, w can leave the box that holds y. The inner loops
// must then give way, rather than chase digits that rounding has taken.
func TestARunawayInsideNestedLoopsEndsAsDiverged(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{
		Scenario: "l0-constrained", Solver: "admm-cf-perturbed", Set: []string{"rho=1", "alpha=0.8", "mu=8"},
		Data: scenarios.Data{
			"M": testrun.MatrixOf(2, -1, 0.3, 0.3, -0.5), "d": generate.Column(-1, 1), "G": testrun.MatrixOf(1, 1, 2),
			"A": testrun.MatrixOf(5, 1, 0, 0, 1, -1, 0, 0, -1, 1, 1), "b": generate.Column(-1, -1, -1, -1, 1),
		},
	})
	if s := tr.Until(5000); !testrun.Is(engine.Diverged, s) {
		t.Errorf("%v at iteration %d", s.Verdict.Status, s.Iteration)
	}
}
