package scenarios

import (
	"math"
	"strings"
	"testing"

	"admmlab/engine"

	"gonum.org/v1/gonum/mat"
)

func matrix(rows int, values ...float64) *mat.Dense {
	return mat.NewDense(rows, len(values)/rows, values)
}

func TestImpossibleProblemsAreRefusedWithTheirCause(t *testing.T) {
	identity := matrix(2, 1, 0, 0, 1)
	constrained := func(m, d, a, b *mat.Dense) Setup {
		return Setup{Scenario: "l0-constrained", Data: Data{"M": m, "d": d, "A": a, "b": b}}
	}
	for want, setup := range map[string]Setup{
		"rows 1, 3 contradict":                             constrained(identity, column(0, 0), matrix(3, 1, 1, 1, 0, -1, -1), column(1, -5, -0.999)),
		"no x satisfies row 1":                             constrained(identity, column(0, 0), matrix(1, 0, 0), column(1)),
		"M curves downwards":                               constrained(matrix(2, 1, 0, 0, -1), column(0, 0), matrix(1, 1, 1), column(1)),
		"M is singular":                                    constrained(matrix(2, 1, 0, 0, 0), column(0, -1), matrix(1, 1, 1), column(1)),
		"M must be symmetric":                              constrained(matrix(2, 1, 2, 0, 1), column(0, 0), matrix(1, 1, 1), column(1)),
		"its 2 rows have rank 1":                           {Scenario: "violations", Data: Data{"M": matrix(2, 1, 2, 3, 2, 4, 6), "b": column(1, 1), "target": column(0, 0, 0)}},
		"its 3 rows have rank 2":                           {Scenario: "violations", Data: Data{"M": matrix(3, 1, 0, 0, 1, 1, 1), "b": column(1, 1, 1), "target": column(0, 0)}},
		"column 2 of A is all zeros":                       {Scenario: "three-block", Data: Data{"A": matrix(2, 1, 0, 1, 0)}},
		"y needs at least 2 points":                        {Scenario: "piecewise-constant", Data: Data{"y": column(1)}},
		"only one class":                                   {Scenario: "feature-selection", Data: Data{"A": identity, "b": column(1, 1)}},
		"a label must be 1 or -1, not 0":                   {Scenario: "feature-selection", Data: Data{"A": identity, "b": column(1, 0)}},
		"k must be a whole number from 1 to 199":           {Scenario: "feature-selection", Set: []string{"k=500"}},
		"k must be a whole number from 1 to 297":           {Scenario: "trend-filtering", At: []string{"5:k=298"}},
		"k must be a whole number from 1 to one less than": {Scenario: "impulse-denoising", Set: []string{"k=0"}},
		"choose loss = logistic":                           {Scenario: "feature-selection", Solver: "grasp", Set: []string{"loss=hinge"}},
		"row 1, column 2: 255 is not between":              {Scenario: "segmentation", Data: Data{"image": matrix(1, 0, 255)}},
		"y, entry 2: +Inf":                                 {Scenario: "piecewise-constant", Data: Data{"y": column(1, math.Inf(1))}},
	} {
		e, err := setup.Resolve()
		if err == nil {
			_, err = e.Start(t.Context(), nil, nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAwkwardButSoundProblemsAreSolved(t *testing.T) {
	for name, data := range map[string]Data{
		"an equality as two rows":  {"M": matrix(2, 1, 0, 0, 2), "d": column(0, 0), "A": matrix(2, 1, 1, -1, -1), "b": column(1, -1)},
		"a singular M, held by A":  {"M": matrix(2, 1, 0, 0, 0), "d": column(0, -1), "A": matrix(1, 0, -1), "b": column(-3)},
		"a singular M, held by g":  {"M": matrix(2, 1, 0, 0, 0), "d": column(0, -1), "A": matrix(1, 1, 1), "b": column(1), "G": matrix(1, 0, 2)},
		"an indefinite M in a box": {"M": matrix(2, 1, 0, 0, -1), "d": column(0, -1), "A": matrix(2, 0, 1, 0, -1), "b": column(-1, -1)},
		"a row of zeros":           {"M": matrix(2, 1, 0, 0, 1), "d": column(-4, 0), "A": matrix(1, 0, 0), "b": column(-1)},
	} {
		if tr := begin(t, Setup{Scenario: "l0-constrained", Data: data}); !certified(tr) {
			t.Errorf("%s: %s", name, tr.report().Text())
		}
	}
}

func TestAStationaryPointOfAnUnboundedQPSaysSo(t *testing.T) {
	// x₁ = 0 is a local minimum on x₁ ≥ 0 of x₁ − x₁²/2, which falls for ever beyond 1.
	data := Data{"Q": matrix(2, -1, 0, 0, 0), "r": column(1, 0), "upper": column(math.Inf(1), 4), "x0": column(0.1, 2)}
	tr := begin(t, Setup{Scenario: "saddle-2d", Data: data})
	tr.until(5000)
	if report := tr.report(); !strings.Contains(report.Caveat, "unbounded below") || report.Status != engine.Stalled {
		t.Errorf("%s: %s", report.Headline, report.Text())
	}
}

// With a damped multiplier, w can leave the box that holds y. The inner loops
// must then give way, rather than chase digits that rounding has taken.
func TestARunawayInsideNestedLoopsEndsAsDiverged(t *testing.T) {
	tr := begin(t, Setup{
		Scenario: "l0-constrained", Solver: "admm-cf-perturbed", Set: []string{"rho=1", "alpha=0.8", "mu=8"},
		Data: Data{
			"M": matrix(2, -1, 0.3, 0.3, -0.5), "d": column(-1, 1), "G": matrix(1, 1, 2),
			"A": matrix(5, 1, 0, 0, 1, -1, 0, 0, -1, 1, 1), "b": column(-1, -1, -1, -1, 1),
		},
	})
	if s := tr.until(5000); !is(engine.Diverged, s) {
		t.Errorf("%v at iteration %d", s.Verdict.Status, s.Iteration)
	}
}

func TestNoClaimRestsOnTheStoppingTestAlone(t *testing.T) {
	for want, setup := range map[string]Setup{
		"violates Ax ≥ b":   {Scenario: "l0-constrained", Data: Data{"M": matrix(1, 1), "d": column(0), "A": matrix(1, 1e6), "b": column(1)}},
		"steps became tiny": {Scenario: "sparse-recovery", Set: []string{"rho=1e9"}},
		"rescale the data":  {Scenario: "sparse-recovery", Solver: "proximal-gradient", Data: Data{"A": matrix(2, 1e5, 0, 0, 1), "b": column(1e5, 5)}},
		"is left":           {Scenario: "piecewise-constant", Set: []string{"k=1"}, Data: Data{"y": column(1e9, 1e9, 1e9+1, 1e9+1, 1e9+5, 1e9+5)}},
		"A local solution":  {Scenario: "piecewise-constant", Set: []string{"k=1"}, Data: Data{"y": column(0, 3e-9, 1e-9, 1e-9, 5e-9, 5e-9)}},
	} {
		tr := begin(t, setup)
		tr.until(5000)
		if text := tr.report().Text(); !strings.Contains(text, want) || strings.Contains(text, "proves") || strings.Contains(text, "minimum") {
			t.Errorf("%q should say %q, and claim no minimum", text, want)
		}
	}
	for _, preset := range sparseRecoveryPresets {
		if tr := begin(t, Setup{Scenario: "sparse-recovery", Preset: preset.ID}); converges(tr) && tr.report().Caveat != "" {
			t.Errorf("%s: %s", preset.ID, tr.report().Text())
		}
	}
}
