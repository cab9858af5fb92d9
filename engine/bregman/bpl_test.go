package bregman

import (
	"math"
	"math/rand/v2"
	"sort"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

// scalar is a block of one variable, with f(x) = (curve/2)x², the column a, and
// the Bregman distance of a kernel with the given derivative.
type scalar struct {
	a      []float64
	curve  float64
	kernel func(float64) float64
}

func (scalar) Len() int                    { return 1 }
func (b scalar) AddImage(dst, x []float64) { floats.AddScaled(dst, x[0], b.a) }
func (b scalar) Value(x []float64) float64 { return b.curve / 2 * x[0] * x[0] }

func (b scalar) Minimise(x []float64, s Subproblem) {
	const reach, grains = 16.0, 1 << 56
	at := func(i int) float64 { return reach * float64(i-grains/2) / (grains / 2) }
	x[0] = at(sort.Search(grains, func(i int) bool {
		v, old := at(i), s.Old[0]
		penalty := s.Rho * (floats.Dot(b.a, b.a)*(v-old) + floats.Dot(b.a, s.Gap))
		proximal := s.Weight * (b.kernel(v) - b.kernel(old))
		return b.curve*v+s.Slope[0]+penalty+proximal > 0
	}))
}

// wave is P(x) = 2·sin(Σx), whose gradient has the Lipschitz constant 2n.
type wave struct{}

func (wave) AddSlope(slope []float64, scale float64, x []float64) float64 {
	floats.AddConst(2*scale*math.Cos(floats.Sum(x)), slope)
	return 2 * math.Sin(floats.Sum(x))
}

// size is G(x) = ‖x‖₁.
type size struct{}

func (size) AddSlope(slope []float64, scale float64, x []float64) float64 {
	for i := range x {
		slope[i] += scale * math.Copysign(1, x[i])
	}
	return floats.Norm(x, 1)
}

// general has three blocks with the kernel cosh, and a y with the kernel y²/2 + log cosh y.
func general(seed uint64) (Problem, []float64) {
	r := rand.New(rand.NewPCG(seed, 0))
	a := []float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
	start := []float64{r.NormFloat64(), r.NormFloat64(), 2}
	b := r.NormFloat64()
	return func(engine.Settings) *Model {
		m := &Model{
			Y: scalar{[]float64{2}, 1.5, func(y float64) float64 { return y + math.Tanh(y) }},
			P: wave{}, G: size{}, B: []float64{b}, X0: start, Curvature: Curvature{H: 1.5, Psi: 2, B: 4},
		}
		for i := range a {
			m.X = append(m.X, scalar{a[i : i+1], 1, math.Sinh})
		}
		return m
	}, a
}

// rises runs the general problem, and counts the iterations at which its merit rose.
func rises(t *testing.T, problem Problem, assignments ...string) (count int, end *engine.Snapshot) {
	settings, err := BPL.Settings(append(assignments, "tol=1e-11")...)
	if err != nil {
		t.Fatal(err)
	}
	run, err := BPL.On(problem).WithMerit().Start(t.Context(), settings)
	if err != nil {
		t.Fatal(err)
	}
	last := math.Inf(1)
	_ = run.Solve(t.Context(), 3000, func(_ int, m engine.Measures) {
		if m.Merit > last+1e-12 {
			count++
		}
		last = m.Merit
	})
	return count, run.Snapshot()
}

func TestTheGeneralFormDescendsToAStationaryPoint(t *testing.T) {
	roseOutside := 0
	for seed := range uint64(10) {
		problem, a := general(seed)
		// Algorithm 3.2 asks for μ > 6 and ρ > (2·1.5 + 4·2ν)/4.
		count, end := rises(t, problem, "mu=6.1", "nu=3", "rho=6.8")
		x, y, z := end.X, end.Split[0], end.Multiplier[0]
		off := end.Feasibility + math.Abs(1.5*y+2*z)
		for i := range x {
			off += math.Abs(x[i] + 2*math.Cos(floats.Sum(x)) - math.Copysign(1, x[i]) + a[i]*z)
		}
		if count != 0 || end.Verdict.Status != engine.Converged || !(off < 1e-8) {
			t.Errorf("seed %d: %v, %g from stationary, and the merit rose %d times",
				seed, end.Verdict.Status, off, count)
		}
		count, _ = rises(t, problem, "mu=0.1", "nu=3", "rho=0.1")
		roseOutside += min(count, 1)
	}
	if roseOutside < 8 {
		t.Errorf("outside the theory the merit rose on only %d of 10 problems, so its descent proves little",
			roseOutside)
	}
}

func TestUnsoundModelsAreRefused(t *testing.T) {
	sound, _ := general(1)
	settings, _ := BPL.Settings("nu=1")
	for want, spoil := range map[string]func(*Model){
		"at least one block":   func(m *Model) { m.X = nil },
		"2 entries of x":       func(m *Model) { m.X0 = m.X0[:2] },
		"2 entries of y":       func(m *Model) { m.Y0 = []float64{1, 2} },
		"model's Curvature":    func(m *Model) { m.Curvature = Curvature{} },
		"NaN is not a finite ": func(m *Model) { m.B[0] = math.NaN() },
	} {
		err := BPL.On(func(s engine.Settings) *Model {
			m := sound(s)
			spoil(m)
			return m
		}).Check(settings)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
