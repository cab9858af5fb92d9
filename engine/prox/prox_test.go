package prox

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func project(p Map, u []float64, step float64) []float64 {
	v := make([]float64, len(u))
	p.Prox(v, u, step)
	return v
}

func TestEachPenaltysProxBeatsAGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	logUniform := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	for range 400 {
		gamma, theta, step := logUniform(0.05, 2), logUniform(0.05, 5), logUniform(0.01, 100)
		u := random.NormFloat64() * logUniform(0.3, 10)
		for _, p := range []Penalty{
			L1{gamma},
			L0{gamma},
			LHalf{gamma},
			CappedL1{gamma, theta},
			MCP{gamma, 1 + theta},
			SCAD{gamma, 2 + theta},
		} {
			cost := func(w float64) float64 { return step*Sum{p}.Value([]float64{w}) + (w-u)*(w-u)/2 }
			got := project(Sum{p}, []float64{u}, step)[0]
			for i := -100; i <= 1100; i++ {
				if w := u * float64(i) / 1000; !(cost(got) <= cost(w)+1e-12) {
					t.Fatalf("%T%v at step %g maps %g to %g, but %g is cheaper", p, p, step, u, got, w)
				}
			}
		}
	}
}

func TestLongStepsWhereTheTextbookFormulasFail(t *testing.T) {
	if mcp, scad := (MCP{1, 3}).Shrink(3.8, 4), (SCAD{1, 3.7}).Shrink(4.5, 4); mcp != 3.8 || scad != 4.5 {
		t.Errorf("MCP gives %g and SCAD %g, want 3.8 and 4.5", mcp, scad)
	}
}

// withTies returns a short vector of few distinct values.
func withTies(random *rand.Rand) []float64 {
	u := make([]float64, 1+random.IntN(9))
	for i := range u {
		u[i] = float64(random.IntN(9)-4) / 2
	}
	return u
}

func TestSparseEqualsEnumerationAndFavoursLowIndices(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 10))
	for range 500 {
		u := withTies(random)
		k := random.IntN(len(u) + 2)
		var want []float64
		for support := range uint(1) << len(u) { // in increasing order, so ties keep the lower indices
			v := slices.Clone(u)
			for i := range v {
				v[i] *= float64(support >> i & 1)
			}
			if bits.OnesCount(support) <= k && (want == nil || floats.Dot(v, v) > floats.Dot(want, want)) {
				want = v
			}
		}
		if got := project(Sparse(k), u, 1); !slices.Equal(got, want) {
			t.Fatalf("keeping %d of %v gave %v, want %v", k, u, got, want)
		}
	}
}

// A point of a polytope is the projection of u exactly when no corner makes an acute angle with u.
func TestBallProjectionsSatisfyEveryCorner(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 11))
	for range 500 {
		u, radius := withTies(random), float64(random.IntN(8))/2
		for _, ball := range []struct {
			Map
			norm, dual float64
		}{{L1Ball(radius), 1, math.Inf(1)}, {Cube(radius), math.Inf(1), 1}} {
			v := project(ball, u, 1)
			away := floats.SubTo(make([]float64, len(u)), u, v)
			bestCorner := radius * floats.Norm(away, ball.dual)
			if floats.Norm(v, ball.norm) > radius+1e-12 || !(bestCorner <= floats.Dot(away, v)+1e-12) {
				t.Fatalf("%v projects to %v on the %g-ball of radius %g", u, v, ball.norm, radius)
			}
		}
	}
}

func TestAroundLeavesTheCentreExact(t *testing.T) {
	centre := []float64{0.1, 0.2, 0.3}
	p := Around(centre, Sparse(1))
	v := project(p, []float64{0.7, 5, -0.4}, 1)
	if v[0] != 0.1 || v[1] != 5 || v[2] != 0.3 || p.Marks(0, v[0]) || !p.Marks(1, v[1]) {
		t.Errorf("got %v", v)
	}
}

// These are convex, so a point that no small move improves is the minimiser.
func TestNoNearbyPointBeatsAConvexProx(t *testing.T) {
	random := rand.New(rand.NewPCG(24, 24))
	for range 200 {
		step, u := math.Exp(3*random.NormFloat64()), make([]float64, 4)
		for i := range u {
			u[i] = 3 * random.NormFloat64()
		}
		for _, p := range []Map{Hinge{}, Logistic{}, PairNorms{}, MaxNorm{}} {
			cost := func(v []float64) float64 { return step*p.Value(v) + math.Pow(floats.Distance(v, u, 2), 2)/2 }
			v := project(p, u, step)
			for range 100 {
				near := slices.Clone(v)
				for i := range near {
					near[i] += 1e-3 * float64(random.IntN(3)-1)
				}
				if !(cost(v) <= cost(near)+1e-9*(1+step)) {
					t.Fatalf("%T at step %g maps %v to %v, but %v is cheaper", p, step, u, v, near)
				}
			}
		}
	}
}
