package boxqp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func TestEverySolverRunsToTheSolutionOfAUsersFile(t *testing.T) {
	for name, want := range map[string][]float64{
		"convex-2var":     {2.5, 0.5},
		"redundant-rows":  {2.5, 0.5},
		"equal-bounds":    {3, 0.5, -0.5},
		"bound-1e20":      {2.5, 0.5, 0},
		"bound-1e8":       {2.5, 0.5, 0},
		"free-powers":     {5, 0, 0},
		"tiny-objective":  {8000, 8000, 0, 8000},
		"tiny-covariance": {0.751, 0.199, 0.030, 0.014, 0.003, 0.003},
		"bounds-only":     {2, 1},
	} {
		for _, solver := range []string{"", "alm", "smoothed-admm", "classic-admm", "quadratic-penalty"} {
			o := runToEnd(t, fromFile(t, "testdata/qp-"+name+".npz", scenarios.Setup{Solver: solver}))
			isRight := isNear(o.end.X, want, 1e-3*floats.Norm(want, inf))
			if o.Scenario.ID != "box-qp" || o.Banner().Headline != "Converged" || !o.solved || !isRight {
				t.Errorf("%s, %s %s: x = %v: %s", name, o.Scenario.ID, o.Solver.ID, o.end.X, o.Banner().Text())
			}
		}
	}
}

func TestARunDoesNotStartAtAMaximum(t *testing.T) {
	o := runToEnd(t, fromFile(t, "testdata/qp-start-at-maximum.npz", scenarios.Setup{}))
	if !testrun.Is(engine.Converged, o.end) || !o.solved || o.end.Objective != -3 {
		t.Error(o.Banner().Text())
	}
}

func TestTheOtherScenariosSuitAUsersQPToo(t *testing.T) {
	for _, setup := range []scenarios.Setup{
		{Scenario: "saddle-2d"},
		{Scenario: "saddle-2d", Set: []string{"x1=-4"}},
		{Scenario: "two-block-qp"},
		{Scenario: "box-qp", Set: []string{"scale=off"}},
	} {
		for name, want := range map[string][]float64{"convex-2var": {2.5, 0.5}, "bounds-only": {2, 1}} {
			o := runToEnd(t, fromFile(t, "testdata/qp-"+name+".npz", setup))
			if !o.solved || !isNear(o.end.X, want, 1e-6) {
				t.Errorf("%s in %+v: x = %v", name, setup, o.end.X)
			}
		}
	}
}

func TestWhatAQPLeavesOutIsAbsent(t *testing.T) {
	q, r, a, b := diagonal(2, 2), generate.Column(-6, 2), testrun.MatrixOf(1, 1, 1), generate.Column(4)
	zero := generate.Column(0)
	for name, c := range map[string]struct {
		data scenarios.Data
		want []float64
	}{
		"no constraints":    {scenarios.Data{"Q": q, "r": r}, []float64{3, -1}},
		"no linear term":    {scenarios.Data{"Q": q, "A": a, "b": b}, []float64{2, 2}},
		"no quadratic term": {scenarios.Data{"r": r, "A": a, "b": b, "lower": zero}, []float64{4, 0}},
		"one side":          {scenarios.Data{"Q": q, "r": r, "ub": generate.Column(2, 1e30)}, []float64{2, -1}},
		"one variable":      {scenarios.Data{"Q": diagonal(2), "r": generate.Column(-4)}, []float64{2}},
		"a solution of 0":   {scenarios.Data{"Q": q, "A": a, "b": zero, "x0": r}, []float64{0, 0}},
		"a huge box": {
			scenarios.Data{"Q": q, "A": a, "b": b, "lower": generate.Column(-1e19), "upper": generate.Column(1e19)},
			[]float64{2, 2},
		},
		"a loose inequality": {scenarios.Data{
			"Q": diagonal(2, 0), "r": generate.Column(-6, 0), "A": a, "b": generate.Column(1e9), "lower": zero,
		}, []float64{3, 1e9 - 3}},
	} {
		o := runToEnd(t, fromArrays(t, c.data, scenarios.Setup{}))
		if o.Scenario.ID != "box-qp" || o.Generated() || !o.solved || !isNear(o.end.X, c.want, 1e-5) {
			t.Errorf("%s, in %s: x = %v: %s", name, o.Scenario.ID, o.end.X, o.Banner().Text())
		}
	}
}

func TestExplicitSettingsGetCompleteInputsAndNothingElse(t *testing.T) {
	setup := fromFile(t, "testdata/qp-bound-1e20.npz", scenarios.Setup{Set: []string{"alpha=1"}})
	o := runToEnd(t, setup)
	if setup.Origin.Start != nil || !math.IsInf(setup.Data["upper"].At(0, 0), 1) || !o.solved {
		t.Errorf("it starts with %v: %s", setup.Origin.Start, o.Banner().Text())
	}
}

func TestRowsNeedBothTheirSides(t *testing.T) {
	for name, want := range map[string]string{"A": "an A but no b", "b": "a b but no A"} {
		data := scenarios.Data{"Q": diagonal(1), name: diagonal(1)}
		_, err := importArrays(t, data, scenarios.Setup{Scenario: "box-qp"})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestBadDataAreRefusedInTheirOwnTerms(t *testing.T) {
	for want, data := range map[string]scenarios.Data{
		"must be symmetric":      {"Q": testrun.MatrixOf(2, 1, 2, 3, 4)},
		"not a finite number":    {"Q": diagonal(1, 1), "r": generate.Column(1, math.NaN())},
		"no number lies between": {"Q": diagonal(1, 1), "lower": generate.Column(2), "upper": generate.Column(1)},
	} {
		e, err := fromArrays(t, data, scenarios.Setup{Scenario: "box-qp"}).Resolve()
		if err == nil {
			_, err = e.Start(t.Context(), nil, nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAScaledRunReportsInTheUsersUnitsAndCanBeForked(t *testing.T) {
	p := plant(1, 8, 3)
	disguises["all variables"](p, 1e3)
	for _, solver := range []string{"smoothed-admm", "classic-admm", "quadratic-penalty"} {
		tr := testrun.Begin(t, fromArrays(t, p.data, scenarios.Setup{Solver: solver}))
		before, s := tr.Until(2), tr.Until(3)
		got := []float64{s.Objective, s.Feasibility, s.Step}
		want := []float64{
			objectiveOf(p.data, s.X),
			floats.Distance(times(p.data["A"], s.X), p.entries("b"), 2),
			floats.Distance(s.X, before.X, 2),
		}
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%s measures %v, want %v", solver, got, want)
		}
		fork, err := tr.Run.Fork(t.Context())
		if err != nil || !fork.Step() || !slices.Equal(fork.Snapshot().X, tr.Until(4).X) {
			t.Errorf("%s: a fork takes another step; %v", solver, err)
		}
		if allocations := testing.AllocsPerRun(20, func() { tr.Run.Step() }); allocations != 0 {
			t.Errorf("%s: %g allocations a step", solver, allocations)
		}
	}
}
