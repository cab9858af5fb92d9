package scenarios_test

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// eachWithAFixedRho begins solvers that have a multiplier, with every rule that moves ρ turned off.
func eachWithAFixedRho(t *testing.T, test func(t *testing.T, tr testrun.Trial)) {
	for _, name := range []string{
		"l0-regression admm-cf-perturbed beta=0.4", "l0-regression admm-cf growth=1", "l0-regression admm-0 growth=1",
		"l0-constrained admm-cf-perturbed beta=0.4", "l0-regression admm-cf-perturbed scale=on",
		"saddle-2d alm", "saddle-2d smoothed-alm", "two-block-qp smoothed-admm", "box-qp smoothed-alm scale=on",
		"sparse-recovery admm mu=1 beta=0.4", "sparse-recovery linearized-admm beta=0.4", "violations admm scale=on",
		"three-block multiblock-admm mu=1 beta=0.4", "qp admm balance=off", "qp smoothed-alm",
	} {
		t.Run(name, func(t *testing.T) {
			words := strings.Fields(name)
			test(t, testrun.Begin(t, scenarios.Setup{Scenario: words[0], Solver: words[1], Set: words[2:]}))
		})
	}
}

// If Keep left out a variable or a refresh, something of iteration 3 would leak into the step from iteration 9.
func TestAStepDependsOnlyOnTheKeptVariables(t *testing.T) {
	eachWithAFixedRho(t, func(t *testing.T, tr testrun.Trial) {
		mapAt := func(iteration int) *engine.StepMap {
			tr.Until(iteration)
			stepMap, err := tr.Run.StepMap(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			return stepMap
		}
		early, point, want := mapAt(3), mapAt(9).Point, mapAt(10).Point
		step := floats.Distance(point, want, 2)
		early.Apply(t.Context(), point, point)
		if miss := floats.Distance(point, want, 2); !(miss < 1e-6*step) {
			t.Errorf("it misses the next iterate by %g, in a step of %g", miss, step)
		}
	})
}

func TestMovingRhoLeavesTheMultiplier(t *testing.T) {
	eachWithAFixedRho(t, func(t *testing.T, tr testrun.Trial) {
		before := tr.Until(9)
		tr.Change(engine.Rho, 3*before.Settings.Get(engine.Rho))
		if after := tr.Run.Snapshot(); floats.Norm(before.Multiplier, 2) == 0 ||
			!slices.Equal(before.Multiplier, after.Multiplier) {
			t.Errorf("λ was %.3g, and is %.3g", before.Multiplier, after.Multiplier)
		}
	})
}
