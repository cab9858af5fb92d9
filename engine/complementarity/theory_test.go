package complementarity

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
)

// boxed returns an indefinite problem with g, on |xᵢ| ≤ 1 and Σx ≥ 1.
func boxed(t *testing.T, random *rand.Rand, n int) *Problem {
	a, b := mat.NewDense(2*n+1, n, nil), append(slices.Repeat([]float64{-1}, 2*n), 1)
	for i := range n {
		a.Set(i, i, 1)
		a.Set(n+i, i, -1)
		a.Set(2*n, i, 1)
	}
	g, err := smooth.NewSoftplus(t.Context(), mat.NewDense(2, n, normals(random, 2*n)))
	if err != nil {
		t.Fatal(err)
	}
	m := mat.DenseCopyOf(mat.NewSymDense(n, normals(random, n*n)))
	m.Scale(0.2, m)
	p, err := NewConstrained(t.Context(), Constrained{M: m, D: normals(random, n), G: g, A: a, B: b})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func lyapunovRises(t *testing.T, p *Problem, assignments ...string) bool {
	s := Perturbed.New(t.Context(), p, settingsOf(t, Perturbed, assignments...)).(*perturbed)
	last := math.Inf(1)
	for step := range 300 {
		value := s.Merit(s.Step())
		if linalg.Norm(s.w) > 1e3 {
			return false // the theorem assumes bounded iterates, and an indefinite M need not give them
		}
		if step > 1 && !(value <= last+1e-8) {
			return true
		}
		last = value
	}
	return false
}

func TestTheLyapunovFunctionNeverRisesUnderAssumption2(t *testing.T) {
	random := rand.New(rand.NewPCG(17, 17))
	for trial := range 10 {
		regression, _ := randomRegression(t, random, 8, 20)
		for _, p := range []*Problem{regression, boxed(t, random, 5)} {
			// μρα² > θ(1 + θ) in both.
			if lyapunovRises(t, p, "rho=5", "alpha=0.1", "mu=16") || lyapunovRises(t, p, "rho=1", "alpha=0.8", "mu=8") {
				t.Errorf("trial %d: it rises", trial)
			}
		}
		if !lyapunovRises(t, regression, "rho=0.15", "alpha=0.01", "mu=1.5") {
			t.Errorf("trial %d: it never rises outside the assumption either, so this test sees nothing", trial)
		}
	}
}

// refit returns the objective of the least-squares fit on a support, by gonum's QR.
func refit(p *Problem, a *mat.Dense, support uint, gamma float64) float64 {
	rows, n := a.Dims()
	var members []int
	for j := range n {
		if support>>j&1 == 1 {
			members = append(members, j)
		}
	}
	x := make([]float64, n)
	if len(members) > 0 {
		columns := mat.NewDense(rows, len(members), nil)
		columns.Apply(func(i, k int, _ float64) float64 { return a.At(i, members[k]) }, columns)
		var fit mat.VecDense
		if fit.SolveVec(columns, mat.NewVecDense(rows, p.regression.b)) != nil {
			return math.Inf(1)
		}
		for k, j := range members {
			x[j] = fit.AtVec(k)
		}
	}
	return p.Objective(x, gamma)
}

func TestYardsticksAgreeWithRefittingEverySupport(t *testing.T) {
	const n = 7
	random := rand.New(rand.NewPCG(18, 18))
	for trial := range 40 {
		p, a := randomRegression(t, random, 3+random.IntN(7), n)
		gamma := 0.01 + 0.3*random.Float64()
		objectives := make([]float64, 1<<n)
		for support := range objectives {
			objectives[support] = refit(p, a, uint(support), gamma)
		}

		fits, err := p.BestSubsets(t.Context())
		least := math.Inf(1)
		for _, x := range fits {
			least = min(least, p.Objective(x, gamma))
		}
		if err != nil || math.Abs(least-slices.Min(objectives)) > 1e-8 {
			t.Errorf("trial %d: the exhaustive optimum is %g, want %g (%v)", trial, least, slices.Min(objectives), err)
		}

		polished, _ := p.Polish(t.Context(), normals(random, n), gamma)
		own := 0
		for j, value := range polished {
			if value != 0 {
				own |= 1 << j
			}
		}
		for other, objective := range objectives {
			isNeighbour := bits.OnesCount(uint(own&^other)) <= 1 && bits.OnesCount(uint(other&^own)) <= 1
			if isNeighbour && objective < p.Objective(polished, gamma)-1e-8 {
				t.Errorf("trial %d: the polish stopped at %07b, but %07b is better", trial, own, other)
			}
		}
	}
}

func TestCertificatePassesKKTPointsOnly(t *testing.T) {
	// x₁² + x₂² on x₁ + x₂ ≥ 1.
	p, err := NewConstrained(t.Context(), Constrained{
		M: mat.NewDense(2, 2, []float64{1, 0, 0, 1}), D: []float64{0, 0},
		A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{1},
	})
	if err != nil {
		t.Fatal(err)
	}
	isKKT := map[[2]float64]bool{{0.5, 0.5}: true, {1, 0}: true, {0.7, 0.3}: false, {2, 0}: false, {0, 0}: false}
	for x, want := range isKKT {
		if c, _ := p.Certify(t.Context(), x[:]); c.Holds() != want || !c.Convex {
			t.Errorf("%v: %+v", x, c)
		}
	}
}
