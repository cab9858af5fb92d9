package cardinality_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

// units turn plain data into scale·(data + offset).
type units struct{ scale, offset float64 }

func (u units) of(m *mat.Dense) *mat.Dense {
	var moved mat.Dense
	moved.Apply(func(_, _ int, value float64) float64 { return u.scale * (value + u.offset) }, m)
	return &moved
}

func (u units) plain(x []float64) (plain []float64) {
	for _, value := range x {
		plain = append(plain, value/u.scale-u.offset)
	}
	return plain
}

// A puzzle is a problem in some units. judge returns the objective at an answer, and one that an independent method
// reaches from there without another support. It works in plain units.
type puzzle struct {
	data  scenarios.Data
	set   []string
	judge func(answer scenarios.Solution) (objective, reached float64)
}

var (
	anyUnits = []units{{1, 0}, {1e8, 0}, {1e-8, 0}, {1, 1e3}, {1e-8, 30}}
	// Shades must lie between 0 and 1, so they cannot grow.
	imageUnits = []units{{1, 0}, {1e-8, 0}, {1e-4, 5e3}, {1e-8, 5e7}}
)

func TestNoUnitsOrSettingsYieldAWrongSolved(t *testing.T) {
	for scenario, c := range map[string]struct {
		units []units
		draw  func(*rand.Rand, units) puzzle
	}{
		"feature-selection": {anyUnits, featuresPuzzle}, "segmented-regression": {anyUnits, regressionPuzzle},
		"trend-filtering": {anyUnits, trendPuzzle}, "impulse-denoising": {imageUnits, specklesPuzzle},
		"segmentation": {imageUnits, labelsPuzzle},
	} {
		random, said := rand.New(rand.NewPCG(31, 31)), map[bool]int{}
		for round := range 6 * len(c.units) {
			u := c.units[round%len(c.units)]
			p := c.draw(random, u)
			tr := beginAtRandom(t, random, scenario, p)
			answer, solved := tr.Outcome()
			said[solved]++
			if !solved {
				continue
			}
			if objective, reached := p.judge(answer); !(objective <= reached+3e-4*math.Abs(reached)+1e-6) {
				t.Errorf("%s in %+v, %s %v: solved at %g, but %g is within reach",
					scenario, u, tr.Solver.ID, tr.Assignments(), objective, reached)
			}
		}
		if said[true] < 3 || said[false] < 3 {
			t.Errorf("%s: too few of one outcome to tell anything: %v", scenario, said)
		}
	}
}

// beginAtRandom takes the settings that the data suggest, or else a solver and a ρ that need not suit them.
func beginAtRandom(t *testing.T, random *rand.Rand, scenario string, p puzzle) (tr testrun.Trial) {
	if random.IntN(3) == 0 {
		tr = testrun.OnNamedData(t, scenario, p.data, p.set...)
	} else {
		tr = testrun.Begin(t, scenarios.Setup{
			Scenario: scenario, Data: p.data, Solver: []string{"mpec-epm", "mpec-adm", "direct-adm"}[random.IntN(3)],
			Set: append(p.set, fmt.Sprint("rho=", math.Pow(10, float64(random.IntN(10)-3)))),
		})
	}
	tr.Iterations = min(tr.Iterations, 150)
	return tr
}

func featuresPuzzle(random *rand.Rand, u units) puzzle {
	a := generate.Filled(20, 6, random.NormFloat64)
	b := generate.Filled(20, 1, func() float64 { return float64(2*random.IntN(2) - 1) })
	plain := scenarios.Data{"A": units{1, u.offset}.of(a), "b": b}
	return puzzle{
		scenarios.Data{"A": u.of(a), "b": b},
		[]string{"k=2", fmt.Sprint("gamma=", u.scale*u.scale)},
		func(answer scenarios.Solution) (float64, float64) {
			return answer.Objective, refitIndependently("feature-selection", plain, answer.X, 1)
		},
	}
}

func regressionPuzzle(random *rand.Rand, u units) puzzle {
	a, b := generate.Filled(20, 6, random.NormFloat64), generate.Filled(20, 1, random.NormFloat64)
	plain := scenarios.Data{"A": a, "b": units{1, u.offset}.of(b)}
	return puzzle{
		scenarios.Data{"A": a, "b": u.of(b)},
		[]string{"k=2"},
		func(answer scenarios.Solution) (float64, float64) {
			return answer.Objective / u.scale, refitIndependently("segmented-regression", plain, answer.X, 1)
		},
	}
}

// trendPuzzle's judge regresses on a straight line and a ramp from each of the answer's kinks.
func trendPuzzle(random *rand.Rand, u units) puzzle {
	const n = 30
	y := generate.Filled(n, 1, random.NormFloat64)
	judge := func(answer scenarios.Solution) (float64, float64) {
		x, ramps := u.plain(answer.X), []int{-n, 0}
		for i := 1; i < n-1; i++ {
			if math.Abs(x[i-1]-2*x[i]+x[i+1]) > 1e-9 {
				ramps = append(ramps, i)
			}
		}
		if len(ramps) > 2+3 {
			return math.Inf(1), 0
		}
		basis := mat.NewDense(n, len(ramps), nil)
		basis.Apply(func(i, j int, _ float64) float64 { return float64(max(i-ramps[j], 0)) }, basis)
		var weights, fit mat.Dense
		if weights.Solve(basis, y) != nil {
			return 0, math.NaN()
		}
		fit.Mul(basis, &weights)
		loss := func(x []float64) float64 { return math.Pow(floats.Distance(x, y.RawMatrix().Data, 2), 2) / 2 }
		return loss(x), loss(fit.RawMatrix().Data)
	}
	return puzzle{scenarios.Data{"y": u.of(y)}, []string{"k=3"}, judge}
}

// specklesPuzzle is one row of pixels, in which the least variation is that of the pixels that are left alone.
func specklesPuzzle(random *rand.Rand, u units) puzzle {
	const n, k = 24, 5
	image := u.of(generate.Filled(1, n, random.Float64))
	variation := func(x []float64) float64 { return floats.Distance(x[1:], x[:len(x)-1], 1) }
	judge := func(answer scenarios.Solution) (float64, float64) {
		var untouched []float64
		for i, shade := range answer.X {
			if shade == image.At(0, i) {
				untouched = append(untouched, shade)
			}
		}
		if len(untouched) < n-k {
			return math.Inf(1), 0
		}
		return variation(u.plain(answer.X)), variation(u.plain(untouched))
	}
	return puzzle{scenarios.Data{"image": image}, []string{fmt.Sprint("k=", k)}, judge}
}

// labelsPuzzle scales about ½, where the problem divides the shades. The offset decides which side is the larger.
func labelsPuzzle(random *rand.Rand, u units) puzzle {
	plain := generate.Filled(6, 6, func() float64 { return 0.8*random.Float64() - 0.4 + min(u.offset, 0.1) })
	image, gamma := units{u.scale, 0.5 / u.scale}.of(plain), 0.2*u.scale
	judge := func(answer scenarios.Solution) (float64, float64) {
		return answer.Objective / u.scale, leastEnergy(image, gamma) / u.scale
	}
	return puzzle{scenarios.Data{"image": image}, []string{fmt.Sprint("gamma=", gamma)}, judge}
}
