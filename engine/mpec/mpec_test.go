package mpec

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func draws(n int, draw func() float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = draw()
	}
	return v
}

// exchange solves the breakpoint search's problem with no breakpoints and no price:
// it moves mass between pairs of entries, the unused budget being one more entry.
func exchange(a, d []float64, k float64) []float64 {
	m := len(a)
	p, most := append(make([]float64, m), k), append(slices.Repeat([]float64{1}, m), k)
	a, d = append(slices.Clone(a), 0), append(slices.Clone(d), 0)
	for range 2000 {
		for i := range m {
			for j := i + 1; j <= m; j++ {
				shift := (a[i] - d[i]*p[i] - a[j] + d[j]*p[j]) / (d[i] + d[j])
				shift = prox.Clip(shift, max(-p[i], p[j]-most[j]), min(most[i]-p[i], p[j]))
				p[i], p[j] = p[i]+shift, p[j]-shift
			}
		}
	}
	return p[:m]
}

func TestBreakpointSearchEqualsAnIndependentSolve(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 19))
	for trial := range 300 {
		m := 1 + random.IntN(8)
		c, k := newCapper(m), float64(1+random.IntN(m))
		c.a = draws(m, func() float64 { return 1 + 2*random.NormFloat64() })
		c.d = draws(m, func() float64 { return math.Exp(random.NormFloat64()) })
		if trial%2 == 0 { // with many ties
			c.a, c.d = draws(m, func() float64 { return float64(random.IntN(5) - 1) }), slices.Repeat([]float64{1}, m)
		}
		got := make([]float64, m)
		c.minimise(got, k)
		if !floats.EqualApprox(got, exchange(c.a, c.d, k), 1e-9) {
			t.Fatalf("a = %v, d = %v, k = %g: got %v, want %v", c.a, c.d, k, got, exchange(c.a, c.d, k))
		}
	}
}

// A saved run replays only if the price that the search starts from leaves no trace. The entries span so many orders
// of magnitude that some searches run out of guesses.
func TestBreakpointSearchEndsAlikeFromEveryStart(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 25))
	for trial := range 100 {
		m, spread := 2+random.IntN(3000), []float64{1, 30}[trial%2]
		c, k := newCapper(m), float64(1+random.IntN(m/2))
		c.a = draws(m, func() float64 { return math.Exp(spread * random.NormFloat64()) })
		c.d = draws(m, func() float64 { return math.Exp(random.NormFloat64()) })
		want, got := make([]float64, m), make([]float64, m)
		c.minimise(want, k)
		for _, c.theta = range []float64{c.theta, c.a[0], 1e300, math.NaN()} {
			if c.minimise(got, k); !slices.Equal(got, want) {
				t.Fatalf("trial %d: the selector depends on the start", trial)
			}
		}
	}
}

func solve(
	t *testing.T, method engine.Method[*Problem], p *Problem, iterations int, assignments ...string,
) *engine.Snapshot {
	run := must(method.On(p).Start(t.Context(), must(method.Settings(assignments...))))
	if err := run.Solve(t.Context(), iterations, nil); err != nil {
		t.Fatal(err)
	}
	return run.Snapshot()
}

func TestGraphCutEqualsEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(20, 20))
	for trial := range 200 {
		grid := linalg.Gradient{Rows: 1 + random.IntN(3), Cols: 1 + random.IntN(4)}
		n, gamma := grid.Rows*grid.Cols, random.Float64()
		costs := draws(n, func() float64 { return random.Float64() - 0.5 })
		if trial%2 == 0 { // with many ties
			costs, gamma = draws(n, func() float64 { return 0.1 * float64(random.IntN(7)-3) }), 0.2
		}
		p := &Problem{
			G: grid, Linear: costs, B: BinaryB(n), C: BinaryC(n), Round: func(x, _ []float64) []float64 { return x },
			Weigh: func(engine.Settings) Terms { return Terms{Roughness: gamma, Budget: n} },
		}
		least := math.Inf(1)
		for labels := range 1 << n {
			energy := 0.0
			for i, cost := range costs {
				energy += cost * float64(labels>>i&1)
				if (i+1)%grid.Cols != 0 {
					energy += gamma / 2 * float64((labels>>i^labels>>(i+1))&1)
				}
				if i+grid.Cols < n {
					energy += gamma / 2 * float64((labels>>i^labels>>(i+grid.Cols))&1)
				}
			}
			least = min(least, energy)
		}
		if s := solve(t, GraphCut, p, 5); math.Abs(s.Objective-least) > 1e-12 || s.Iteration != 1 || s.Nonzeros != n {
			t.Fatalf("%v with costs %v: %g at iteration %d, want %g", grid, costs, s.Objective, s.Iteration, least)
		}
	}
}

func trend(y []float64, k int) *Problem {
	return &Problem{
		Centre: y, B: linalg.SecondDifferences{N: len(y)}, Round: BrokenLine(y),
		Weigh: func(engine.Settings) Terms { return Terms{Ridge: 1, Budget: k} },
	}
}

func TestBrokenLineIsTheLeastSquaresFitOnItsKinks(t *testing.T) {
	random := rand.New(rand.NewPCG(21, 21))
	for range 50 {
		n := 4 + random.IntN(12)
		y, kept := draws(n, random.NormFloat64), draws(n-2, func() float64 { return float64(random.IntN(3) / 2) })
		// The same space has the basis 1, i, and a ramp from each kink.
		ramps := []int{-n, 0}
		for i, value := range kept {
			if value != 0 {
				ramps = append(ramps, i+1)
			}
		}
		basis := mat.NewDense(n, len(ramps), nil)
		basis.Apply(func(i, j int, _ float64) float64 { return max(float64(i-ramps[j]), 0) }, basis)
		var weights, want mat.VecDense
		if err := weights.SolveVec(basis, mat.NewVecDense(n, y)); err != nil {
			t.Fatal(err)
		}
		want.MulVec(basis, &weights)
		if got := BrokenLine(y)(nil, kept); !floats.EqualApprox(got, want.RawVector().Data, 1e-9) {
			t.Fatalf("kinks %v: got %v, want %v", kept, got, want.RawVector().Data)
		}
	}
}

// ownOperator hides that an operator can be inverted.
type ownOperator struct{ linalg.Operator }

func TestAUsersOwnOperatorGivesTheSameIterates(t *testing.T) {
	p := trend(draws(30, rand.New(rand.NewPCG(22, 22)).NormFloat64), 3)
	own := *p
	own.B = ownOperator{p.B}
	for _, method := range []engine.Method[*Problem]{EPM, ADM, DirectADM} {
		a, b := solve(t, method, p, 5, "rho=1"), solve(t, method, &own, 5, "rho=1")
		if !floats.EqualApprox(a.X, b.X, 1e-7) {
			t.Errorf("%s: the iterates differ", method.ID)
		}
	}
}

func TestSweepingByRowsGivesTheSameIterates(t *testing.T) {
	const rows, cols = 43, 1101
	entries := draws(rows*cols, rand.New(rand.NewPCG(26, 26)).NormFloat64)
	k := must(linalg.NewMatrix(t.Context(), mat.NewDense(rows, cols, entries)))
	fit := func(loss prox.Map) []float64 {
		weigh := func(engine.Settings) Terms { return Terms{Ridge: 0.1, H: loss, Budget: 5} }
		return solve(t, EPM, &Problem{K: k, B: linalg.Identity(cols), Weigh: weigh}, 3).X
	}
	for _, loss := range []prox.Map{prox.Logistic{}, prox.Hinge{}} {
		if hidden := (struct{ prox.Map }{loss}); !slices.Equal(fit(loss), fit(hidden)) {
			t.Errorf("%T: the iterates differ", loss)
		}
	}
}

// watched counts the sweeps, by how often H is used.
type watched struct {
	prox.Map
	onSweep func()
}

func (w watched) Prox(v, u []float64, step float64) {
	w.onSweep()
	w.Map.Prox(v, u, step)
}

func TestACancelledInnerSolveStopsAtOnceAndResumesExactly(t *testing.T) {
	image := draws(36, rand.New(rand.NewPCG(23, 23)).Float64)
	for _, method := range []engine.Method[*Problem]{EPM, ADM, QPM, L1Sweep} {
		ctx, cancel := context.WithCancel(t.Context())
		sweeps := 0
		p := &Problem{K: linalg.Gradient{Rows: 6, Cols: 6}, B: linalg.Identity(36), C: image}
		p.Weigh = func(engine.Settings) Terms {
			return Terms{Budget: 9, H: watched{prox.PairNorms{}, func() {
				sweeps++
				if sweeps == 7 {
					cancel()
				}
			}}}
		}
		run := must(method.On(p).Start(ctx, must(method.Settings())))
		if err := run.Solve(ctx, 4, nil); !errors.Is(err, context.Canceled) || sweeps != 7 {
			t.Errorf("%s: %v after %d sweeps", method.ID, err, sweeps)
		}
		err := run.Solve(t.Context(), 4, nil)
		if err != nil || !reflect.DeepEqual(run.Snapshot().Whole, solve(t, method, p, 4).Whole) {
			t.Errorf("%s: the resumed run differs (%v)", method.ID, err)
		}
	}
}
