package experiment_test

import (
	"strings"
	"testing"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func TestNoClaimRestsOnTheStoppingTestAlone(t *testing.T) {
	for want, setup := range map[string]scenarios.Setup{
		"violates Ax ≥ b": {
			Scenario: "l0-constrained",
			Data: scenarios.Data{
				"M": testrun.MatrixOf(1, 1), "d": generate.Column(0), "A": testrun.MatrixOf(1, 1e6),
				"b": generate.Column(1),
			},
		},
		"fails the check": {Scenario: "sparse-recovery", Set: []string{"rho=1e9"}},
		"fails the check of optimality": {
			Scenario: "sparse-recovery", Solver: "proximal-gradient",
			Data: scenarios.Data{"A": testrun.MatrixOf(2, 1e5, 0, 0, 1), "b": generate.Column(1e5, 5)},
		},
		"is left": {
			Scenario: "piecewise-constant", Set: []string{"k=1"},
			Data: scenarios.Data{"y": generate.Column(1e9, 1e9, 1e9+1, 1e9+1, 1e9+5, 1e9+5)},
		},
		"breaks a constraint": {
			Scenario: "piecewise-constant", Set: []string{"k=1"},
			Data: scenarios.Data{"y": generate.Column(0, 3e-9, 1e-9, 1e-9, 5e-9, 5e-9)},
		},
	} {
		tr := testrun.Begin(t, setup)
		tr.Until(5000)
		if text := tr.Banner().Text(); !strings.Contains(text, want) ||
			strings.Contains(text, "proves") || strings.Contains(text, "minimum") {
			t.Errorf("%q should say %q, and claim no minimum", text, want)
		}
	}
	for _, preset := range testrun.Begin(t, scenarios.Setup{Scenario: "sparse-recovery"}).Scenario.Presets {
		if tr := testrun.Begin(t, scenarios.Setup{
			Scenario: "sparse-recovery",
			Preset:   preset.ID,
		}); testrun.Converges(tr) &&
			tr.Banner().Caveat != "" {
			t.Errorf("%s: %s", preset.ID, tr.Banner().Text())
		}
	}
}
