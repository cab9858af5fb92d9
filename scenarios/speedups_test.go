package scenarios_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

// TestEverySolverRewindsUnderEveryRuleAndAccelerator also changes both in mid-run.
func TestEverySolverRewindsUnderEveryRuleAndAccelerator(t *testing.T) {
	testrun.EachSolver(t, func(t *testing.T, setup scenarios.Setup, solver *scenarios.Solver) {
		if solver.Absent[engine.Accelerate] != "" {
			return
		}
		t.Parallel()
		setup.Set = append(setup.Set, "tol=0", "accelerate=anderson")
		setup.At = []string{"14:accelerate=halpern", "20:accelerate=momentum"}
		if solver.Absent[engine.Rule] == "" {
			setup.Set, setup.At = append(setup.Set, "rule=relative"), append(setup.At, "22:rule=residuals")
		}
		whole := testrun.Begin(t, setup)
		want := whole.Until(26)
		for _, from := range []int{7, 17} {
			tr := testrun.Begin(t, setup)
			tr.Until(from)
			fork, err := tr.Run.Fork(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			for _, c := range tr.Changes {
				if c.Iteration > from && fork.Solve(t.Context(), c.Iteration, nil) == nil {
					err = errors.Join(err, fork.Change(c.Key, c.Value, false))
				}
			}
			err = errors.Join(err, fork.Solve(t.Context(), 26, nil))
			if got := fork.Snapshot(); err != nil || !slices.Equal(got.X, want.X) || got.Penalty != want.Penalty {
				t.Errorf("from a copy at %d, objective %g is %g: %v", from, want.Objective, got.Objective, err)
			}
		}
	})
}

const (
	convexText    = "variable x(3)\nminimise sumsq(x - [3 -1 0.2])/2 + norm1(diff(x))"
	nonconvexText = "variable x(3)\nminimise sumsq(x - [3 -1 0.2])/2 + norm0(x)"
)

func TestTheLabChoosesOnlyForAConvexProblemOfTheUsersOwn(t *testing.T) {
	for _, c := range []struct {
		setup scenarios.Setup
		want  string
	}{
		{scenarios.Setup{Text: convexText}, "relative anderson"},
		{scenarios.Setup{Text: convexText, Set: []string{"rho=5", "rule=auto"}}, "relative anderson"},
		{scenarios.Setup{Text: convexText, Set: []string{"rho=5"}}, "fixed off"},
		{scenarios.Setup{Text: convexText, Set: []string{"rule=spectral"}}, "spectral off"},
		{scenarios.Setup{Text: convexText, Plain: true}, "fixed off"},
		{scenarios.Setup{Text: nonconvexText}, "fixed off"},
		{scenarios.Setup{Text: "variable x, y\nminimise x^4 - x^2 + y^2"}, "fixed off"},
		{scenarios.Setup{}, "fixed off"},
	} {
		c.setup.Scenario = "typed"
		tr := testrun.Begin(t, c.setup)
		s := tr.Until(0).Initial
		got, said := s.Text(engine.Rule)+" "+s.Text(engine.Accelerate), tr.Choice(s)
		if got != c.want || strings.Contains(said, "accelerate=anderson") != strings.HasSuffix(got, "anderson") {
			t.Errorf("%+v: got %s, and %q; want %s", c.setup, got, said, c.want)
		}
	}
}

func TestPlainIsTheTextbooksIteration(t *testing.T) {
	const rho, gamma, n = 2.0, 0.3, 3
	a, b := testrun.MatrixOf(4, 1, 2, 0, 0, 1, 30, 2, 0, 1, 1, 1, 1), testrun.MatrixOf(4, 1, -2, 3, 0.5)
	system := mat.NewDense(n, n, nil)
	system.Mul(a.T(), a)
	system.Add(system, mat.NewDiagDense(n, []float64{rho, rho, rho}))
	x, v, lambda := mat.NewVecDense(n, nil), make([]float64, n), make([]float64, n)
	for range 8 {
		var side mat.VecDense
		side.MulVec(a.T(), b.ColView(0))
		for i := range v {
			anchor := x.AtVec(i) + lambda[i]/rho
			v[i] = math.Copysign(max(math.Abs(anchor)-gamma/rho, 0), anchor)
			side.SetVec(i, side.AtVec(i)+rho*v[i]-lambda[i])
		}
		if err := x.SolveVec(system, &side); err != nil {
			t.Fatal(err)
		}
		for i := range v {
			lambda[i] += rho * (x.AtVec(i) - v[i])
		}
	}
	for scenario, text := range map[string]string{
		"sparse-recovery": "", "typed": "variable x(3)\nminimise sumsq(A*x - b)/2 + gamma*norm1(x)",
	} {
		tr := testrun.Begin(t, testrun.FromArrays(t, scenarios.Setup{
			Scenario: scenario, Text: text, Data: scenarios.Data{"A": a, "b": b}, Plain: true,
			Set: []string{"rho=2", "gamma=0.3"},
		}))
		end, found := tr.Until(8), tr.Assessment()
		multipliers := tr.Multipliers(t.Context(), tr.Solver, end, found)
		if found.Finished != nil || !floats.EqualApprox(end.X, v, 1e-12) ||
			!floats.EqualApprox(multipliers, lambda, 1e-12) {
			t.Errorf("%s: v = %v and λ = %v, want %v and %v", scenario, end.X, multipliers, v, lambda)
		}
	}
}

func TestASlowRunIsOfferedAChangeThatSavesWhatItSays(t *testing.T) {
	for _, iteration := range []int{700, 20_000} {
		tr := testrun.Begin(t, scenarios.Setup{Scenario: "sparse-recovery", Preset: "lasso", Set: []string{"rho=50"}})
		now, slow := tr.Until(iteration), tr.With().Until(20_000)
		cure, err := tr.FindCure(t.Context(), tr.Experiment, tr.Run)
		if err != nil || cure == nil || cure.Offer.Restarts != (now.Verdict.Status == engine.Converged) {
			t.Fatalf("at iteration %d: %+v, %v", now.Iteration, cure, err)
		}
		if cure.Offer.Restarts {
			tr = tr.With(cure.Offer.Settings.Assignments()...)
		} else if err := tr.Run.Retune(cure.Offer.Settings); err != nil {
			t.Fatal(err)
		}
		saved := fmt.Sprintf("saves %d iterations", slow.Iteration-tr.Until(20_000).Iteration)
		if !strings.Contains(cure.Advice, saved) {
			t.Errorf("it %s, but says %q", saved, cure.Advice)
		}
	}
	quick := testrun.Begin(t, scenarios.Setup{Scenario: "sparse-recovery", Preset: "lasso"})
	if quick.Until(1000); quick.Offer() != nil {
		t.Error("a quick run is offered a change")
	}
}

func TestTheReferenceIsFarNearerThanTheRunGets(t *testing.T) {
	for _, c := range []struct {
		setup  scenarios.Setup
		want   float64
		source string
	}{
		{scenarios.Setup{Text: convexText, Set: []string{"rho=1000"}}, 3.01, "from a tight solve"},
		{scenarios.Setup{Text: "variable x\nmaximise x^2 - x^4\nstart x = 1"}, 0.25, "a local solution"},
	} {
		c.setup.Scenario = "typed"
		tr := testrun.Begin(t, c.setup)
		best, err := tr.Reference(t.Context(), tr.Solver, tr.Until(3))
		if err != nil || !(math.Abs(best.Objective-c.want) < 1e-13) || !strings.HasPrefix(best.Source, c.source) {
			t.Errorf("%q: %+v, %v", c.setup.Text, best, err)
		}
	}
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "piecewise-constant"})
	best, _ := tr.Reference(t.Context(), tr.Solver, tr.Until(3))
	if best.Objective != tr.Assessment().Optimum.Objective {
		t.Errorf("got %+v, which is not the exact optimum", best)
	}
}
