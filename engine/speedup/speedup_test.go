package speedup_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/engine/speedup"
)

func lasso(t *testing.T) *composite.Problem {
	random, a, b := rand.New(rand.NewPCG(1, 0)), mat.NewDense(20, 40, nil), make([]float64, 20)
	a.Apply(func(int, int, float64) float64 { return random.NormFloat64() / 4 }, a)
	for i := range b {
		b[i] = floats.Sum(a.RawRowView(i)[:3]) + random.NormFloat64()/50
	}
	h, err := smooth.NewLeastSquares(t.Context(), a, b)
	if err != nil {
		t.Fatal(err)
	}
	penalty := func(engine.Settings) (prox.Map, error) { return prox.Sum{Penalty: prox.L1{Gamma: 0.1}}, nil }
	return &composite.Problem{H: h, M: linalg.Identity(40), P: penalty}
}

var aided = speedup.Over(composite.ADMM, func(engine.Settings) speedup.Kind { return speedup.Convex })

func begin[P any](t *testing.T, method engine.Method[P], problem P, assignments ...string) *engine.Run {
	t.Helper()
	s, err := method.Settings(assignments...)
	if err != nil {
		t.Fatal(err)
	}
	run, err := method.On(problem).Start(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func until(t *testing.T, run *engine.Run, iteration int) *engine.Snapshot {
	t.Helper()
	if err := run.Solve(t.Context(), iteration, nil); err != nil {
		t.Fatal(err)
	}
	return run.Snapshot()
}

func TestWithBothOffItIsTheMethodItself(t *testing.T) {
	bare, wrapped := begin(t, composite.ADMM, lasso(t)), begin(t, aided, lasso(t))
	if a, b := until(t, bare, 30), until(t, wrapped, 30); !slices.Equal(a.X, b.X) || a.Measures != b.Measures {
		t.Errorf("%+v became %+v", a.Measures, b.Measures)
	}
}

func TestEachWayReachesTheSameMinimumSoonerFromAPoorRho(t *testing.T) {
	ways := []string{
		"rule=residuals", "rule=relative", "rule=spectral",
		"accelerate=momentum", "accelerate=anderson", "accelerate=halpern", "rule=auto accelerate=auto",
	}
	for _, start := range []string{"rho=0.02", "rho=50", "rho=50 mu=0.1 beta=0.5"} {
		slow := until(t, begin(t, aided, lasso(t), strings.Fields(start)...), 20_000)
		for _, way := range ways {
			end := until(t, begin(t, aided, lasso(t), strings.Fields(start+" "+way)...), 20_000)
			if end.Verdict.Status != engine.Converged || end.Iteration >= slow.Iteration ||
				math.Abs(end.Objective-slow.Objective) > 1e-7 {
				t.Errorf("%s %s: objective %g in %d; unaided, %g in %d",
					start, way, end.Objective, end.Iteration, slow.Objective, slow.Iteration)
			}
		}
	}
}

func TestResidualBalancingHalvesAStiffRho(t *testing.T) {
	run := begin(t, aided, lasso(t), "rho=64", "rule=residuals")
	for iteration, want := range []float64{64, 32, 16} {
		if got := until(t, run, iteration+1).Penalty; got != want {
			t.Errorf("iteration %d used ρ = %g, want %g", iteration+1, got, want)
		}
	}
}

func TestEveryRuleComesToRestAndStaysAtTheMinimum(t *testing.T) {
	least := until(t, begin(t, aided, lasso(t)), 5000).Objective
	for _, way := range []string{"rule=residuals", "rule=relative", "rule=spectral", "accelerate=halpern"} {
		run := begin(t, aided, lasso(t), "tol=0", way)
		before, after := until(t, run, 15_000), until(t, run, 20_000)
		if before.Penalty != after.Penalty || math.Abs(after.Objective-least) > 1e-7 {
			t.Errorf("%s: ρ went from %g to %g, at objective %g", way, before.Penalty, after.Penalty, after.Objective)
		}
	}
}

func TestAStepAllocatesNothing(t *testing.T) {
	for _, way := range []string{"accelerate=momentum", "accelerate=anderson", "accelerate=halpern", "rule=spectral"} {
		s, _ := aided.Settings(way)
		solver := aided.New(t.Context(), lasso(t), s)
		for range 150 { // by which time ρ has all but settled
			solver.Step()
		}
		if count := testing.AllocsPerRun(100, func() { solver.Step() }); count > 0 {
			t.Errorf("%s allocates %g times a step", way, count)
		}
	}
}

func TestRestartsAndRejectedStepsAreRecorded(t *testing.T) {
	for way, event := range map[string]engine.Events{
		"momentum": engine.Restarted, "halpern": engine.Restarted, "anderson": engine.Rejected,
	} {
		end := until(t, begin(t, aided, lasso(t), "rho=50", "accelerate="+way), 2000)
		if !slices.ContainsFunc(end.Whole.Columns, func(c engine.Column) bool { return c.Events == event }) {
			t.Errorf("%s has no event %d", way, event)
		}
	}
}

func TestRhoStaysWhereARuleLeftItUntilItIsSet(t *testing.T) {
	run := begin(t, aided, lasso(t), "rho=50", "rule=relative", "tol=0")
	reached := until(t, run, 40).Penalty
	if err := run.Change(engine.Rule, 0, false); err != nil || until(t, run, 45).Penalty != reached || reached > 5 {
		t.Errorf("ρ went from %g to %g: %v", reached, run.Snapshot().Penalty, err)
	}
	if err := run.Change(engine.Rho, 7, false); err != nil || until(t, run, 50).Penalty != 0 {
		t.Errorf("ρ is still moved, to %g: %v", run.Snapshot().Penalty, err)
	}
}

// creep is x ← x + step·(target − x), with a step of its own for each entry.
type creep struct{ x, old []float64 }

func (c *creep) Tune(engine.Settings, string) {}
func (c *creep) State() engine.State          { return engine.State{X: c.x} }

func (c *creep) Step() engine.Measures {
	copy(c.old, c.x)
	for i, step := range []float64{0.001, 0.02, 0.5} {
		c.x[i] += step * (float64(i+1) - c.x[i])
	}
	step := floats.Distance(c.x, c.old, 2)
	return engine.Measures{Step: step, Residual: step}
}

func TestAnyMethodCanBeAcceleratedAndIsToldWhyItHasNoRule(t *testing.T) {
	method := speedup.Over(engine.Method[struct{}]{
		Info: engine.Info{ID: "creep", Params: []engine.Param{
			{Key: "step", Default: 1, Valid: engine.Positive(), Slider: engine.Scale{High: 1}},
			engine.Tolerance(1e-11, "the step"),
		}},
		New: func(context.Context, struct{}, engine.Settings) engine.Solver {
			return &creep{make([]float64, 3), make([]float64, 3)}
		},
	}, nil)
	end := until(t, begin(t, method, struct{}{}, "accelerate=anderson"), 12) // an affine map of 3 unknowns
	if !floats.EqualApprox(end.X, []float64{1, 2, 3}, 1e-6) || !strings.Contains(method.Absent[engine.Rule], "no ρ") {
		t.Errorf("x = %v; the rule is absent since %q", end.X, method.Absent[engine.Rule])
	}
}
