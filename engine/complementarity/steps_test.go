package complementarity

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
)

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func randomRegression(t *testing.T, random *rand.Rand, p, n int) (*Problem, *mat.Dense) {
	a := mat.NewDense(p, n, normals(random, p*n))
	problem, err := NewRegression(t.Context(), a, normals(random, p))
	if err != nil {
		t.Fatal(err)
	}
	return problem, a
}

func settingsOf(t *testing.T, method engine.Method[*Problem], assignments ...string) engine.Settings {
	s, err := method.Settings(assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// searchOnConstraint minimises cost over (x⁺ + x⁻)ᵀξ = 0 by random descent from
// many starts. It knows nothing of the rotation that the closed form uses.
func searchOnConstraint(random *rand.Rand, n int, cost func(lifted) float64) float64 {
	sum := make([]float64, n)
	project := func(w lifted) lifted {
		plus, minus, xi := w.blocks()
		floats.AddTo(sum, plus, minus)
		floats.AddScaled(xi, -floats.Dot(sum, xi)/floats.Dot(sum, sum), sum)
		return w
	}
	best := math.Inf(1)
	for range 8 {
		w := project(normals(random, 3*n))
		least := cost(w)
		for radius := 2.0; radius > 1e-5; radius *= 0.998 {
			trial := normals(random, 3*n)
			floats.AddScaledTo(trial, w, radius, trial)
			if c := cost(project(trial)); c < least {
				w, least = trial, c
			}
		}
		best = min(best, least)
	}
	return best
}

func TestClosedFormStepIsTheGlobalMinimiser(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for trial := range 30 {
		p, n := 1+random.IntN(4), 2+random.IntN(2)
		problem, a := randomRegression(t, random, p, n)
		s := newSplit(problem, settingsOf(t, Perturbed))
		c, pull := 0.5+3*random.Float64(), normals(random, 3*n)
		s.gamma = random.Float64()
		if trial%10 == 0 { // u and v both have length 0, so no direction
			s.gamma, pull = 0, make([]float64, 3*n)
		}
		cost := func(w lifted) float64 {
			plus, minus, xi := w.blocks()
			total := c/2*floats.Dot(w, w) - floats.Dot(pull, w) - s.gamma*floats.Sum(xi)
			for i, b := range problem.regression.b {
				total += math.Pow(floats.Dot(a.RawRowView(i), plus)-floats.Dot(a.RawRowView(i), minus)-b, 2)
			}
			return total
		}

		copy(s.pull, pull)
		s.minimiseW(c)
		plus, minus, xi := s.w.blocks()
		if product := floats.Dot(plus, xi) + floats.Dot(minus, xi); !(math.Abs(product) < 1e-12) {
			t.Errorf("trial %d: (x⁺ + x⁻)ᵀξ = %g", trial, product)
		}
		// The search must get close too, or this test could not fail.
		if got, found := cost(s.w), searchOnConstraint(random, n, cost); !(got <= found+1e-12) || found > got+1e-3 {
			t.Errorf("trial %d: the closed form costs %.12g, and the search found %.12g", trial, got, found)
		}
	}
}

func TestEntryProjectionBeatsAGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 200 {
		target := normals(random, 3)
		distance := func(w ...float64) float64 { return floats.Distance(w, target, 2) }
		plus, minus, xi := projectEntry(target[0], target[1], target[2])
		if (plus+minus)*xi != 0 || min(plus, minus, xi) < 0 || xi > 1 {
			t.Fatalf("%v projects to the infeasible (%g, %g, %g)", target, plus, minus, xi)
		}
		for u := 0.0; u <= 1; u += 0.02 {
			for v := 0.0; v <= 1; v += 0.02 {
				if min(distance(4*u, 4*v, 0), distance(0, 0, u)) < distance(plus, minus, xi)-1e-12 {
					t.Fatalf("%v has a nearer point than (%g, %g, %g)", target, plus, minus, xi)
				}
			}
		}
	}
}

func TestPerturbedWithoutItsPerturbationsIsClosedForm(t *testing.T) {
	problem, _ := randomRegression(t, rand.New(rand.NewPCG(7, 7)), 8, 20)
	unperturbed := settingsOf(t, Perturbed, "rho=2", "alpha=0", "mu=0", "beta=0.3", "start=dense")
	a := Perturbed.New(t.Context(), problem, unperturbed)
	b := ClosedForm.New(t.Context(), problem, settingsOf(t, ClosedForm, "rho=2", "growth=1"))
	for i := range 300 {
		if a.Step().Objective != b.Step().Objective || !slices.Equal(a.State().X, b.State().X) {
			t.Fatalf("they part at iteration %d", i+1)
		}
	}
}

func TestOnlyMovingRhoResetsAGrownPenalty(t *testing.T) {
	problem, _ := randomRegression(t, rand.New(rand.NewPCG(8, 8)), 8, 20)
	for _, method := range []engine.Method[*Problem]{ClosedForm, Projected} {
		settings := settingsOf(t, method, "rho=0.1", "growth=1.1")
		solver := method.New(t.Context(), problem, settings)
		for range 20 {
			solver.Step()
		}
		solver.Tune(settings, engine.Gamma)
		grown := solver.Step().Penalty
		solver.Tune(settings, engine.Rho)
		if reset := solver.Step().Penalty; grown <= 0.1 || reset != 0.1 {
			t.Errorf("%s: ρ is %g after γ moves and %g after ρ does", method.ID, grown, reset)
		}
	}
}

func TestWarmStartIgnoresAZeroColumn(t *testing.T) {
	problem, err := NewRegression(t.Context(), mat.NewDense(2, 3, []float64{0, 1, 0, 0, 0, 1}), []float64{3, 0.1})
	if err != nil {
		t.Fatal(err)
	}
	if x := WarmIHT.New(t.Context(), problem, settingsOf(t, WarmIHT)).State().X; !slices.Equal(x, []float64{0, 3, 0}) {
		t.Errorf("the start is %v", x)
	}
}
