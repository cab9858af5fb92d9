package scenarios_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

func TestEveryScenarioHasSmoothingAndEveryMultiplierIsShown(t *testing.T) {
	for _, scenario := range scenarios.All() {
		smooths := false
		for _, solver := range scenario.Solvers {
			start := testrun.Begin(t, scenarios.Setup{Scenario: scenario.ID, Solver: solver.ID}).Until(0)
			has := func(key string) bool { _, declared := start.Settings.Param(key); return declared }
			if solver.ID == "own" { // whose sliders mean whatever the text makes of them
				continue
			}
			smooths = smooths || has(engine.Beta)
			if has(engine.Mu) != has(engine.Beta) || has(engine.Beta) && start.Centre == nil ||
				has(engine.Alpha) != (start.Multiplier != nil) || has(engine.Alpha) && solver.DualResidual == "" {
				t.Errorf("%s %s: its sliders, its state and its residuals do not match", scenario.ID, solver.ID)
			}
		}
		if !smooths {
			t.Errorf("%s has no solver with β", scenario.ID)
		}
	}
}

// At a solution the residuals are under their limits, and the Lagrangian is the objective.
func TestAConvergedRunIsUnderItsLimits(t *testing.T) {
	for _, name := range []string{
		"l0-regression admm-cf", "l0-regression admm-0", "saddle-2d smoothed-alm", "two-block-qp classic-admm",
		"sparse-recovery admm", "sparse-recovery linearized-admm", "violations admm", "qp admm",
		"robust-pca bpl-admm", "pv-placement bpl-admm",
	} {
		scenario, solver, _ := strings.Cut(name, " ")
		tr := testrun.Begin(t, scenarios.Setup{Scenario: scenario, Solver: solver})
		end := tr.Until(50000)
		largest := slices.MaxFunc(end.Whole.Columns, func(a, b engine.Column) int {
			return int(math.Copysign(1, a.DualResidual.Max-b.DualResidual.Max))
		}).DualResidual.Max
		if end.Verdict.Status != engine.Converged || !(end.DualResidual < 1e-3*largest) ||
			end.PrimalLimit > 0 && end.Feasibility > 1.01*end.PrimalLimit ||
			end.DualLimit > 0 && end.DualResidual > 1.01*end.DualLimit ||
			!(math.Abs(end.Lagrangian/end.Objective-1) < 1e-3) {
			t.Errorf("%s is %v with %+v", name, end.Verdict.Status, end.Measures)
		}
	}
}

// For the lasso, the dual residual is how far −λ is from being the subgradient that the v-update found.
func TestTheLassosDualResidualAndLagrangianFromItsIterates(t *testing.T) {
	const rho, gamma = 7, 0.1
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "sparse-recovery", Set: []string{"rho=7", "gamma=0.1"}})
	data, old, now := tr.Scenario.Generate(tr.Problem), tr.Until(4), tr.Until(5)
	x, v, unmet, lagrangian := now.Split, now.X, 0.0, 0.0
	for i, b := range data.Vector("b") {
		lagrangian += math.Pow(floats.Dot(data["A"].RawRowView(i), x)-b, 2) / 2
	}
	for i := range x {
		subgradient := rho*(old.Split[i]-v[i]) - old.Multiplier[i]
		unmet = math.Hypot(unmet, subgradient+now.Multiplier[i])
		lagrangian += gamma*math.Abs(v[i]) + now.Multiplier[i]*(v[i]-x[i]) + rho/2.0*math.Pow(v[i]-x[i], 2)
	}
	if math.Abs(now.DualResidual/unmet-1) > 1e-9 || math.Abs(now.Lagrangian/lagrangian-1) > 1e-9 {
		t.Errorf("%v and %v, not %v and %v", now.DualResidual, now.Lagrangian, unmet, lagrangian)
	}
}

func TestMovingBetaWithNoSpringOffersOne(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "sparse-recovery"})
	if tr.Until(5); tr.Banner().Offer != nil {
		t.Fatalf("it offers %+v unasked", tr.Banner().Offer)
	}
	tr.Change(engine.Beta, 0.3)
	if offer := tr.Banner().Offer; offer == nil || offer.Settings.Idle(engine.Beta) != "" {
		t.Errorf("it offers %+v", offer)
	}
}
