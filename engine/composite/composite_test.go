package composite

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// problems returns one of each structure that the paper's examples cover.
func problems(t *testing.T, seed uint64) []*Problem {
	random := rand.New(rand.NewPCG(seed, 15))
	always := func(p func() prox.Map) func(engine.Settings) (prox.Map, error) {
		return func(engine.Settings) (prox.Map, error) { return p(), nil }
	}
	a := mat.NewDense(8, 20, normals(random, 160))
	nearest := smooth.Distance{Target: normals(random, 20), Weight: 1}
	sparse := always(func() prox.Map { return prox.Sparse(3) })
	all := []*Problem{
		{H: nearest, M: must(linalg.NewMatrix(t.Context(), a)), P: sparse},
		{H: nearest, M: linalg.Differences{N: 20}, P: sparse},
	}
	h := must(smooth.NewLeastSquares(t.Context(), a, normals(random, 8)))
	for _, p := range []prox.Penalty{
		prox.L1{Gamma: 0.3},
		prox.L0{Gamma: 0.05},
		prox.LHalf{Gamma: 0.3},
		prox.MCP{Gamma: 0.3, Theta: 3},
		prox.SCAD{Gamma: 0.3, Theta: 3.7},
		prox.CappedL1{Gamma: 0.3, Theta: 0.5},
	} {
		penalty := always(func() prox.Map { return prox.Sum{Penalty: p} })
		all = append(all, &Problem{H: h, M: linalg.Identity(20), P: penalty})
	}
	return all
}

func newSolver(t *testing.T, method engine.Method[*Problem], p *Problem, assignments ...string) engine.Solver {
	return method.New(t.Context(), p, must(method.On(p).Resolve(must(method.Settings(assignments...)))))
}

func rhoOf(value float64) string { return "rho=" + strconv.FormatFloat(value, 'g', -1, 64) }

// rises reports whether value ever rises over 300 steps, after the first has made λ consistent with x.
func rises(solver engine.Solver, value func(engine.Measures) float64) bool {
	last := value(solver.Step())
	for range 300 {
		next := value(solver.Step())
		if !(next <= last+1e-10*(1+math.Abs(last))) {
			return true
		}
		last = next
	}
	return false
}

func TestTheAugmentedLagrangianNeverRisesAboveTheThreshold(t *testing.T) {
	for seed := range uint64(10) {
		for i, p := range problems(t, seed) {
			for share, want := range map[float64]bool{1.01: false, 0.0005: true} {
				s := newSolver(t, ADMM, p, rhoOf(share*p.Threshold())).(engine.Meritorious)
				if got := rises(s, s.Merit); got != want {
					t.Errorf("seed %d, problem %d at %gρ*: rises is %v", seed, i, share, got)
				}
			}
		}
	}
}

func TestTheOtherMethodsDescendInsideTheirTheorems(t *testing.T) {
	objective := func(m engine.Measures) float64 { return m.Objective }
	for seed := range uint64(10) {
		for i, p := range problems(t, seed)[2:] {
			if rises(newSolver(t, ProximalGradient, p, "step=0.99x"), objective) {
				t.Errorf("seed %d, penalty %d: proximal gradient rises", seed, i)
			}
			if s := newSolver(t, Linearized, p).(engine.Meritorious); rises(s, s.Merit) {
				t.Errorf("seed %d, penalty %d: linearised ADMM rises", seed, i)
			}
		}
		concave := *problems(t, seed)[2]
		concave.H = smooth.Negated{Function: concave.H}
		concave.P = func(engine.Settings) (prox.Map, error) { return prox.Cube(1), nil }
		if rises(newSolver(t, ProximalGradient, &concave, "step=100x"), objective) {
			t.Errorf("seed %d: a long step rises on a concave objective", seed)
		}
	}
}

// These hide everything but the interfaces, as a user's own types would.
type (
	ownFunction struct{ smooth.Function }
	ownOperator struct{ linalg.Operator }
)

func TestAUsersOwnPartsGiveTheSameIterates(t *testing.T) {
	for i, p := range problems(t, 1) {
		own := &Problem{H: ownFunction{p.H}, M: ownOperator{p.M}, P: p.P}
		for method, set := range map[*engine.Method[*Problem]][]string{
			&ADMM:       {"rho=3", "mu=1", "beta=0.5"},
			&Linearized: {"rho=3"},
		} {
			a, b := newSolver(t, *method, p, set...), newSolver(t, *method, own, set...)
			for range 20 {
				a.Step()
				b.Step()
			}
			if !floats.EqualApprox(a.State().Multiplier, b.State().Multiplier, 1e-7) {
				t.Errorf("problem %d, %s: the iterates differ", i, method.ID)
			}
		}
	}
}

func TestNoAidChangesTheAnswerOfAConvexProblem(t *testing.T) {
	lasso := problems(t, 2)[2]
	solve := func(method engine.Method[*Problem], assignments ...string) *engine.Snapshot {
		run := must(method.On(lasso).Start(t.Context(), must(method.Settings(assignments...))))
		if err := run.Solve(t.Context(), 100_000, nil); err != nil || !run.Finished() {
			t.Fatalf("%v: not finished, %v", assignments, err)
		}
		return run.Snapshot()
	}
	want := solve(ProximalGradient).Objective
	for _, set := range [][]string{
		{},
		{"relax=1.8"},
		{"relax=0.5"},
		{"rho=1e-3", "balance=on"},
		{"rho=1e4", "balance=on"},
		{"alpha=1.5", "mu=2", "beta=0.3"},
	} {
		if got := solve(ADMM, set...).Objective; math.Abs(got-want) > 1e-6 {
			t.Errorf("%v: objective %g, want %g", set, got, want)
		}
	}
}

func TestBestSegmentsEqualsEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 16))
	for range 100 {
		y := normals(random, 1+random.IntN(10))
		floats.AddConst(1e6, y)
		k, least := random.IntN(len(y)+1), math.Inf(1)
		for jumps := range uint(1) << (len(y) - 1) {
			x, start := make([]float64, len(y)), 0
			for end := 1; end <= len(y); end++ {
				if end == len(y) || jumps>>(end-1)&1 == 1 {
					floats.AddConst(stat.Mean(y[start:end], nil), x[start:end])
					start = end
				}
			}
			if bits.OnesCount(jumps) <= k {
				least = min(least, floats.Distance(x, y, 2))
			}
		}
		x := must(BestSegments(t.Context(), y, k))
		if got := floats.Distance(x, y, 2); math.Abs(got-least) > 1e-8 || len(slices.Compact(x)) > k+1 {
			t.Errorf("%d jumps in %d points: distance %g, want %g", k, len(y), got, least)
		}
	}
}
