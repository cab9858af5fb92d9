package experiment_test

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/stability"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
)

func explain(t *testing.T, setup scenarios.Setup, iterations int) (*experiment.Explanation, *engine.Snapshot) {
	t.Helper()
	tr := testrun.Begin(t, setup)
	end := tr.Until(iterations)
	e, err := tr.Explain(t.Context(), tr.Solver, tr.Run)
	if err == nil {
		e, err = e.Completed(t.Context())
	}
	if err == nil {
		e, err = e.WithBoundaries(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	return e, end
}

func boundaryOf(e *experiment.Explanation, key string) float64 {
	if i := slices.IndexFunc(e.Boundaries, func(b experiment.Boundary) bool { return b.Key == key }); i >= 0 {
		return e.Boundaries[i].Value
	}
	return math.NaN()
}

// saddleEigenvalues are those of the smoothed method's three updates, each a matrix on (x₁, x₂, y, z₁, z₂), for
// Q = [1 2; 2 −2] and A = [0 1].
func saddleEigenvalues(rho, alpha, beta, mu, step float64) []complex128 {
	multiplier := mat.NewDense(5, 5, []float64{
		1, 0, 0, 0, 0,
		0, 1, 0, 0, 0,
		0, alpha, 1, 0, 0,
		0, 0, 0, 1, 0,
		0, 0, 0, 0, 1,
	})
	descent := mat.NewDense(5, 5, []float64{
		1 - step*(1+mu), -step * 2, 0, step * mu, 0,
		-step * 2, 1 - step*(-2+rho+mu), -step, 0, step * mu,
		0, 0, 1, 0, 0,
		0, 0, 0, 1, 0,
		0, 0, 0, 0, 1,
	})
	centre := mat.NewDense(5, 5, []float64{
		1, 0, 0, 0, 0,
		0, 1, 0, 0, 0,
		0, 0, 1, 0, 0,
		beta, 0, 0, 1 - beta, 0,
		0, beta, 0, 0, 1 - beta,
	})
	var jacobian mat.Dense
	jacobian.Product(centre, descent, multiplier)
	var eigen mat.Eigen
	eigen.Factorize(&jacobian, mat.EigenNone)
	return eigen.Values(nil)
}

func TestTheSaddlesEigenvaluesAreThoseOfItsExactJacobian(t *testing.T) {
	for _, set := range [][]string{
		{"beta=1"}, {"beta=0.5", "mu=8"}, {"beta=0.1"}, {"beta=0.7", "rho=7", "alpha=2"}, {"beta=0.9", "alpha=0.2"},
	} {
		e, end := explain(t, scenarios.Setup{Scenario: "saddle-2d", Set: append(set, "step=0.05")}, 3000)
		get := end.Settings.Get
		exact := saddleEigenvalues(get(engine.Rho), get(engine.Alpha), get(engine.Beta), get(engine.Mu), 0.05)
		if len(e.Eigenvalues) != len(exact) || !e.Complete {
			t.Fatalf("%v: %v, not %v", set, e.Eigenvalues, exact)
		}
		for _, want := range exact {
			if !slices.ContainsFunc(e.Eigenvalues, func(got complex128) bool { return cmplx.Abs(got-want) < 1e-6 }) {
				t.Errorf("%v: %v is not among %v", set, want, e.Eigenvalues)
			}
		}
	}
}

func TestTheSaddlesBoundariesAreWhereItsRunsChange(t *testing.T) {
	e, _ := explain(t, scenarios.Setup{Scenario: "saddle-2d", Preset: "orbit"}, 1000)
	beta, rho := boundaryOf(e, engine.Beta), boundaryOf(e, engine.Rho)
	if e.Kind() != experiment.KindUnstable || !(math.Abs(beta-0.29476) < 1e-4) || !(math.Abs(rho-2.173) < 1e-3) {
		t.Errorf("%s, with boundaries at β = %v and ρ = %v", e.Kind(), beta, rho)
	}
}

func TestTheOpeningFlickerIsAnInstabilityThatSmoothingRemoves(t *testing.T) {
	e, end := explain(t, scenarios.Opening(), 1000)
	outside := slices.IndexFunc(e.Eigenvalues, func(value complex128) bool { return cmplx.Abs(value) < 1 })
	// The independent implementation has 193 outside, k + 1 neutral ones, and a period of 20 to 22.
	if e.Kind() != experiment.KindUnstable || outside != 193 || e.Neutral != 6 || math.Abs(e.Period-21) > 1.5 {
		t.Errorf("%s: %d outside, %d neutral, period %v", e.Kind(), outside, e.Neutral, e.Period)
	}
	boundary := boundaryOf(e, engine.Beta)
	if !strings.Contains(e.Why(end), "stable for β below") {
		t.Errorf("it says %q", e.Why(end))
	}
	for beta, converges := range map[float64]bool{0.95 * boundary: true, 2 * boundary: false} {
		tr := testrun.Begin(t, scenarios.Opening())
		tr.Until(1000)
		tr.Change(engine.Beta, beta)
		if status := tr.Until(6000).Verdict.Status; (status == engine.Converged) != converges {
			t.Errorf("with the boundary at %v, the run at β = %v is %v", boundary, beta, status)
		}
	}
}

func TestAStableRunShrinksAtThePredictedRate(t *testing.T) {
	for _, setup := range []scenarios.Setup{
		{Scenario: "l0-regression", Set: []string{"beta=0.1", "tol=1e-8"}},
		{Scenario: "saddle-2d", Set: []string{"beta=0.25"}},
		{Scenario: "sparse-recovery", Set: []string{"tol=1e-12"}},
	} {
		e, end := explain(t, setup, 20000)
		observed := experiment.ObservedRate(end)
		if e.Kind() != experiment.KindStable || math.Abs(observed-e.Radius) > 0.15*(1-e.Radius) {
			t.Errorf("%s is %s, with a rate of %v against %v", setup.Scenario, e.Kind(), observed, e.Radius)
		}
	}
}

func TestAHiddenCycleHasNoRestPointAndNoBoundaryInBeta(t *testing.T) {
	e, end := explain(t, scenarios.Setup{Scenario: "l0-regression", Preset: "hidden-cycle"}, 1000)
	least := boundaryOf(e, engine.Rho)
	if e.Kind() != experiment.KindNoRestPoint || !(least > 0.3) || !math.IsNaN(boundaryOf(e, engine.Beta)) ||
		!strings.Contains(e.Why(end), "Smoothing cannot help") {
		t.Errorf("%s, until ρ = %v: %s", e.Kind(), least, e.Why(end))
	}
	if e.Offer == nil || e.Offer.Settings.Get(engine.Rho) < least {
		t.Errorf("it offers %+v", e.Offer)
	}
}

func TestEachPapersOscillationIsExplained(t *testing.T) {
	for name, kind := range map[string]string{
		"violations restless": experiment.KindNoRestPoint, "trend-filtering no-rest-point": experiment.KindNoRestPoint,
		"pv-placement smoothing": experiment.KindUnstable,
	} {
		scenario, preset, _ := strings.Cut(name, " ")
		e, end := explain(t, scenarios.Setup{Scenario: scenario, Preset: preset}, 4000)
		smooths := !math.IsNaN(boundaryOf(e, engine.Beta))
		if end.Verdict.Status != engine.Oscillating || e.Kind() != kind || e.Offer == nil ||
			smooths != (kind == experiment.KindUnstable) {
			t.Errorf("%s is %v: %s", name, end.Verdict.Status, e.Why(end))
		}
	}
}

func TestARunThatConvergesElsewhereIsExplainedByItsOwnEnd(t *testing.T) {
	flicker, _ := explain(t, scenarios.Opening(), 1000)
	stiff := scenarios.Setup{Scenario: "l0-regression", Set: []string{"rho=0.5"}}
	own, end := explain(t, stiff, 20000)
	if boundaryOf(flicker, engine.Rho) < 0.5 || end.Verdict.Status != engine.Converged {
		t.Fatalf("the case no longer shows a run that converges where another solution is unstable")
	}
	if again, _ := flicker.Again(t.Context(), end); again != nil || own.Kind() != experiment.KindStable {
		t.Errorf("it is %s: %s", own.Kind(), own.Why(end))
	}
}

func TestAChangeOfGammaCarriesTheRestPointAlong(t *testing.T) {
	lasso := scenarios.Setup{Scenario: "sparse-recovery"}
	first, end := explain(t, lasso, 5000)
	tr := testrun.Begin(t, lasso)
	tr.Change(engine.Gamma, 1.001*end.Settings.Get(engine.Gamma))
	again, err := first.Again(t.Context(), tr.Until(1))
	if err != nil || again == nil || again.Kind() != experiment.KindStable {
		t.Fatalf("%+v, %v", again, err)
	}
}

// A toy is x ← next(x, earlier x), with no Keep.
type toy struct {
	x       []float64
	earlier float64
	next    func(x, earlier float64) float64
}

func (*toy) Tune(engine.Settings, string) {}
func (s *toy) State() engine.State        { return engine.State{X: s.x} }

func (s *toy) Step() engine.Measures {
	s.x[0], s.earlier = s.next(s.x[0], s.earlier), s.x[0]
	step := math.Abs(s.x[0] - s.earlier)
	return engine.Measures{Step: step, Residual: step}
}

func examineToy(t *testing.T, next func(x, earlier float64) float64) stability.Finding {
	t.Helper()
	task := engine.Method[int]{
		Info: engine.Info{Params: []engine.Param{engine.Tolerance(1e-9, "the step")}},
		New: func(context.Context, int, engine.Settings) engine.Solver {
			return &toy{x: []float64{3}, next: next}
		},
	}.On(0)
	settings, _ := task.Settings()
	run, _ := task.Start(t.Context(), settings)
	_ = run.Solve(t.Context(), 1000, nil)
	rest, err := stability.RestNear(t.Context(), run)
	if err != nil {
		return stability.Finding{Reason: err}
	}
	probe, _ := rest.Probe(t.Context())
	return probe.Examine(t.Context(), settings, stability.ForRecord)
}

func TestASolverWithoutKeepIsStudiedThroughItsState(t *testing.T) {
	for _, solution := range []float64{0, 1e-9, 1, 1e9} {
		found := examineToy(t, func(x, _ float64) float64 { return solution - 0.8*(x-solution) })
		if found.Fate != stability.Stable || cmplx.Abs(found.Values[0]+0.8) > 1e-6 {
			t.Errorf("at %v: %+v", solution, found)
		}
	}
}

func TestItSaysWhereItDoesNotApply(t *testing.T) {
	for reason, next := range map[string]func(x, earlier float64) float64{
		"kink":    func(x, _ float64) float64 { return 1 + max(0.5*(x-1), -3*(x-1)) },
		"Keep":    func(x, earlier float64) float64 { return 0.5 + 0.3*x + 0.2*earlier },
		"to rest": func(x, _ float64) float64 { return x + 1 },
	} {
		found := examineToy(t, next)
		if found.Fate != stability.Lost || !strings.Contains(found.Reason.Error(), reason) {
			t.Errorf("for %q it finds %+v", reason, found)
		}
	}
}

// The map of every solver must be the solver's own step, or its eigenvalues are those of something else.
func TestEverySolversMapIsItsStep(t *testing.T) {
	for _, scenario := range scenarios.All() {
		for _, solver := range scenario.Solvers {
			tr := testrun.Begin(t, scenarios.Setup{Scenario: scenario.ID, Solver: solver.ID})
			tr.Until(2)
			before, _ := tr.Run.StepMap(t.Context())
			tr.Run.Step()
			after, _ := tr.Run.StepMap(t.Context())
			image := make([]float64, len(before.Point))
			before.Apply(t.Context(), image, before.Point)
			if gap := floats.Distance(image, after.Point, 2); !(gap <= 1e-9*floats.Norm(after.Point, 2)) {
				t.Errorf("%s %s: the map and the step differ by %v", scenario.ID, solver.ID, gap)
			}
		}
	}
}

// BenchmarkFollowASlider is one update of the opening scenario's eigenvalues.
func BenchmarkFollowASlider(b *testing.B) {
	tr := testrun.Begin(b, scenarios.Opening())
	tr.Until(300)
	e, _ := tr.Explain(b.Context(), tr.Solver, tr.Run)
	tr.Change(engine.Beta, 0.5)
	for now := tr.Run.Snapshot(); b.Loop(); {
		if again, _ := e.Again(b.Context(), now); again == nil {
			b.Fatal("the solution was lost")
		}
	}
}
