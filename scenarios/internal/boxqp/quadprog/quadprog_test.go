package quadprog_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios/internal/boxqp/quadprog"
)

// hs35 is Hock and Schittkowski's problem 35, with a slack.
func hs35() (p *quadprog.Problem, solution []float64) {
	inf := math.Inf(1)
	return &quadprog.Problem{
		Q: mat.NewDense(4, 4, []float64{4, 2, 2, 0, 2, 4, 0, 0, 2, 0, 2, 0, 0, 0, 0, 0}), R: []float64{-8, -6, -4, 0},
		A: mat.NewDense(1, 4, []float64{1, 1, 2, 1}), B: []float64{3},
		Lower: make([]float64, 4), Upper: []float64{inf, inf, inf, inf},
	}, []float64{4.0 / 3, 7.0 / 9, 4.0 / 9, 0}
}

func scale(t *testing.T, p *quadprog.Problem) *quadprog.Scaled {
	s, err := p.Scale(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestInspectTellsEachKindOfFault(t *testing.T) {
	p, solution := hs35()
	s := scale(t, p)
	for name, c := range map[string]struct {
		x                        []float64
		isFeasible, isStationary bool
	}{
		"the solution":                   {solution, true, true},
		"along the row":                  {[]float64{4.0/3 + 0.01, 7.0/9 - 0.01, 4.0 / 9, 0}, true, false},
		"a multiplier of the wrong sign": {[]float64{0, 0, 0, 3}, true, false},
		"the least with no bounds":       {[]float64{1, 1, 1, -1}, false, true},
		"off the row":                    {[]float64{1, 1, 1, 0}, false, true},
		"not a number":                   {[]float64{math.NaN(), 1, 1, 0}, false, false},
	} {
		at := s.Inspect(t.Context(), c.x)
		if (at.Violation <= 1e-4) != c.isFeasible || (at.Optimality <= 1e-4) != c.isStationary {
			t.Errorf("%s: violation %g, optimality %g", name, at.Violation, at.Optimality)
		}
	}
}

func TestTheFiguresDoNotDependOnTheUnits(t *testing.T) {
	figures := func(objective, row, length float64) []float64 {
		p, _ := hs35()
		x := []float64{1, 0.5, 0.5, 0}
		p.Q.Scale(objective/length/length, p.Q)
		p.A.Scale(row/length, p.A)
		floats.Scale(objective/length, p.R)
		floats.Scale(row, p.B)
		floats.Scale(length, x)
		at := scale(t, p).Inspect(t.Context(), x)
		return []float64{at.Violation, at.Optimality}
	}
	want := figures(1, 1, 1)
	for _, by := range []float64{1e-8, 1e8} {
		for _, got := range [][]float64{figures(by, 1, 1), figures(1, by, 1), figures(1, 1, by)} {
			if !floats.EqualApprox(got, want, 1e-9) {
				t.Errorf("by %g: got %v, want %v", by, got, want)
			}
		}
	}
}

func TestPolishNeedsNoFeasibleStart(t *testing.T) {
	p, solution := hs35()
	s := scale(t, p)
	x := s.Polish(t.Context(), s.Inspect(t.Context(), []float64{50, -3, 0, 7}))
	if !floats.EqualApprox(x, solution, 1e-13) {
		t.Errorf("got %v, want %v", x, solution)
	}
}

// Beale's linear programme makes the simplex method cycle.
func TestPolishLeavesADegenerateVertex(t *testing.T) {
	inf := math.Inf(1)
	p := &quadprog.Problem{
		Q: mat.NewDense(7, 7, nil), R: []float64{0, 0, 0, -0.75, 20, -0.5, 6},
		A: mat.NewDense(3, 7, []float64{
			1, 0, 0, 0.25, -8, -1, 9,
			0, 1, 0, 0.5, -12, -0.5, 3,
			0, 0, 1, 0, 0, 1, 0,
		}),
		B: []float64{0, 0, 1}, Lower: make([]float64, 7), Upper: []float64{inf, inf, inf, inf, inf, inf, inf},
	}
	s := scale(t, p)
	x := s.Polish(t.Context(), s.Inspect(t.Context(), []float64{0, 0, 1, 0, 0, 0, 0}))
	if x == nil || math.Abs(p.Objective(x)+1.25) > 1e-13 {
		t.Errorf("got %v", x)
	}
}
