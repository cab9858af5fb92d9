package alm

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/smooth"
)

// QP is the data of a quadratic problem.
type QP struct {
	Q *mat.Dense
	R []float64
	Constraints
	X0     []float64
	Opaque bool
}

func saddle() QP {
	return QP{
		Q: mat.NewDense(2, 2, []float64{1, 2, 2, -2}), R: []float64{-7, -3}, X0: []float64{3.5, 2.5},
		Constraints: Constraints{
			A: mat.NewDense(1, 2, []float64{0, 1}), B: []float64{2},
			Lower: []float64{0, 0}, Upper: []float64{6, 4},
		},
	}
}

// opaque hides that a function is a quadratic.
type opaque struct{ smooth.Function }

func (qp QP) problem(t *testing.T) (*Problem, error) {
	f, err := smooth.NewQuadratic(t.Context(), qp.Q, qp.R)
	if err != nil {
		return nil, err
	}
	if qp.Opaque {
		return NewProblem(t.Context(), opaque{f}, qp.Constraints, qp.X0)
	}
	return NewProblem(t.Context(), f, qp.Constraints, qp.X0)
}

func solve(
	t *testing.T, method engine.Method[*Problem], qp QP, iterations int, assignments ...string,
) *engine.Snapshot {
	t.Helper()
	problem, err := qp.problem(t)
	if err != nil {
		t.Fatal(err)
	}
	settings, err := method.Settings(assignments...)
	if err != nil {
		t.Fatal(err)
	}
	run, err := method.On(problem).Start(t.Context(), settings)
	if err == nil {
		err = run.Solve(t.Context(), iterations, nil)
	}
	if err != nil {
		t.Fatal(err)
	}
	return run.Snapshot()
}

func TestSmoothedReducesToPlain(t *testing.T) {
	plain := solve(t, Plain, saddle(), 500, "step=0.1")
	for _, off := range []string{"beta=1", "mu=0"} {
		s := solve(t, Smoothed, saddle(), 500, "step=0.1", off)
		if !slices.Equal(s.X, plain.X) || !slices.Equal(s.Whole.Columns, plain.Whole.Columns) {
			t.Errorf("with %s the iterates differ", off)
		}
	}
}

// These counts come from an independent implementation, and pin the automatic step and the gap.
func TestIterationsToConverge(t *testing.T) {
	iterations := map[string]int{"beta=0.15": 703, "beta=0.25": 1994, "beta=0.01": 10528, "beta=1 rho=4": 259}
	for assignments, want := range iterations {
		if s := solve(t, Smoothed, saddle(), 20000, strings.Fields(assignments)...); s.Iteration != want {
			t.Errorf("%s: %d iterations, want %d", assignments, s.Iteration, want)
		}
	}
}

func TestInputsAreLeftAlone(t *testing.T) {
	qp := saddle()
	solve(t, Smoothed, qp, 100)
	if !reflect.DeepEqual(qp, saddle()) {
		t.Error("the caller's data changed")
	}
}

func TestAnUnboundedSlopeIsNeverConverged(t *testing.T) {
	qp := saddle()
	qp.Q, qp.R = mat.NewDense(2, 2, nil), []float64{-1, 0}
	qp.Upper[0], qp.X0 = math.Inf(1), []float64{1e18, 2} // so far out that x − g rounds to x
	if s := solve(t, Plain, qp, 1000); s.Verdict.Status == engine.Converged {
		t.Errorf("converged at %v", s.X)
	}
}

func TestBouncingAlongTheConstraintIsOscillation(t *testing.T) {
	qp := saddle()
	qp.Q, qp.R, qp.X0 = mat.NewDense(2, 2, []float64{1, 0, 0, 0}), []float64{-3, 0}, []float64{1, 2}
	if v := solve(t, Plain, qp, 1000, "step=5").Verdict; v.Status != engine.Oscillating || v.Period != 2 {
		t.Errorf("%v with period %g", v.Status, v.Period)
	}
}

func TestBadProblemsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*QP){
		"Q must be symmetric, but row 2, column 1": func(qp *QP) { qp.Q.Set(1, 0, 5) },
		"Q, row 1, column 2: NaN":                  func(qp *QP) { qp.Q.Set(0, 1, math.NaN()) },
		"A is empty":                               func(qp *QP) { qp.A = nil },
		"not a function of the 3 variables":        func(qp *QP) { qp.A = mat.NewDense(1, 3, nil) },
		"b, entry 1: +Inf":                         func(qp *QP) { qp.B[0] = math.Inf(1) },
		"r, entry 2: 1e+200 is too large":          func(qp *QP) { qp.R[1] = 1e200 },
		"x0 has 0 entries where 2":                 func(qp *QP) { qp.X0 = nil },
		"entry 2: no number lies between":          func(qp *QP) { qp.Lower[1] = 5 },
	} {
		qp := saddle()
		spoil(&qp)
		if _, err := qp.problem(t); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOneBlockIsSmoothedALM(t *testing.T) {
	a, b := solve(t, Smoothed, saddle(), 300), solve(t, SmoothedBlocks, saddle(), 300, "blocks=1")
	if !slices.Equal(a.Whole.Columns, b.Whole.Columns) {
		t.Error("the iterates differ")
	}
}

func TestEveryMethodTreatsAnySmoothFunctionAsItDoesAQuadratic(t *testing.T) {
	general := saddle()
	general.Opaque = true
	for _, method := range []engine.Method[*Problem]{Plain, Smoothed, SmoothedBlocks, Classic, Penalty, AIPP} {
		a, b := solve(t, method, saddle(), 30, "rho=10"), solve(t, method, general, 30, "rho=10")
		if !floats.EqualApprox(a.X, b.X, 1e-7) || math.Abs(a.Objective-b.Objective) > 1e-7 {
			t.Errorf("%s: %v with f = %v, against %v with %v", method.ID, a.X, a.Objective, b.X, b.Objective)
		}
	}
}

// counted counts the gradients that are really asked of a function.
type counted struct {
	smooth.Function
	calls *float64
}

func (c counted) Eval(gradient, x []float64) float64 {
	*c.calls++
	return c.Function.Eval(gradient, x)
}

func TestGradientsAreCountedByTheShareOfXThatUsesThem(t *testing.T) {
	for method, blocks := range map[*engine.Method[*Problem]]float64{&Smoothed: 1, &SmoothedBlocks: 2, &Classic: 2} {
		qp, calls := saddle(), -1.0 // one is for the starting point
		f, _ := smooth.NewQuadratic(t.Context(), qp.Q, qp.R)
		problem, _ := NewProblem(t.Context(), counted{f, &calls}, qp.Constraints, qp.X0)
		settings, _ := method.Settings("rho=10")
		solver := method.New(t.Context(), problem, settings)
		solver.Step()
		if got := solver.Step().Gradients; got != calls/blocks {
			t.Errorf("%s: %g gradients reported for %g block evaluations", method.ID, got, calls)
		}
	}
}

func TestImpossibleProblemsEndWithoutConvergingOrHanging(t *testing.T) {
	infeasible, unbounded := saddle(), saddle()
	infeasible.B[0] = 9
	unbounded.Q, unbounded.R, unbounded.Upper[0] = mat.NewDense(2, 2, nil), []float64{-1, 0}, math.Inf(1)
	for _, method := range []engine.Method[*Problem]{Plain, Smoothed, SmoothedBlocks, Classic, Penalty, AIPP} {
		if s := solve(t, method, infeasible, 2000); s.Verdict.Status != engine.Stalled {
			t.Errorf("%s, infeasible: %v", method.ID, s.Verdict.Status)
		}
		if s := solve(t, method, unbounded, 2000); s.Verdict.Status == engine.Converged || s.Gradients > 1e6 {
			t.Errorf("%s, unbounded: %v after %g gradients", method.ID, s.Verdict.Status, s.Gradients)
		}
	}
}
