package mpec

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
)

// With B = I every update of direct-adm has a closed form, entry by entry. With k = 1, s keeps the largest.
func TestAlphaBetaAndAFixedRhoFollowTheirFormulas(t *testing.T) {
	const rho, alpha, beta, mu = 0.4, 0.6, 0.3, 2
	target := draws(6, rand.New(rand.NewPCG(29, 29)).NormFloat64)
	p := nearestSparse(target)
	p.Weigh = func(engine.Settings) Terms { return Terms{Ridge: 1, Budget: 1} }
	solver := begin(t, DirectADM, p, "rho=0.4", "alpha=0.6", "beta=0.3", "mu=2", "schedule=fixed", "period=2")
	var x, s, y, z [6]float64
	for iteration := range 40 {
		largest := 0
		for i := range x {
			x[i] = (target[i] + mu*z[i] + rho*s[i] - y[i]) / (1 + mu + rho)
			if math.Abs(x[i]+y[i]/rho) > math.Abs(x[largest]+y[largest]/rho) {
				largest = i
			}
		}
		s = [6]float64{}
		s[largest] = x[largest] + y[largest]/rho
		for i := range x {
			y[i] += alpha * rho * (x[i] - s[i])
			z[i] += beta * (x[i] - z[i])
		}
		m, got := solver.Step(), solver.State()
		miss := floats.Distance(got.X, x[:], 2) + floats.Distance(got.Multiplier, y[:], 2) +
			floats.Distance(got.Centre, z[:], 2)
		if miss > 1e-12 || m.Penalty != 0 {
			t.Fatalf("iteration %d misses by %g, and reports a moving ρ of %g", iteration, miss, m.Penalty)
		}
	}
}

func TestTheKeptVariablesAloneDecideAnExactStep(t *testing.T) {
	p := trend(draws(12, rand.New(rand.NewPCG(30, 30)).NormFloat64), 2)
	for _, method := range []engine.Method[*Problem]{QPM, DirectADM, MeanADM} {
		settings := must(method.Settings("schedule=fixed", "beta=0.5", "mu=1"))
		run := must(method.On(p).Start(t.Context(), settings))
		mapAfter := func(iterations int) *engine.StepMap {
			for range iterations {
				run.Step()
			}
			return must(run.StepMap(t.Context()))
		}
		early, late, next := mapAfter(1), mapAfter(40), mapAfter(1)
		got := make([]float64, len(late.Point))
		early.Apply(t.Context(), got, late.Point)
		if !floats.Equal(got, next.Point) {
			t.Errorf("%s: got %v, want %v", method.ID, got, next.Point)
		}
	}
}

func TestTheTheoremsSayNothingOfTheExtensions(t *testing.T) {
	p := nearestSparse(make([]float64, 5))
	p.Weigh = func(engine.Settings) Terms { return Terms{Ridge: 1, Budget: 1, Threshold: 1e-3} }
	holds := func(method engine.Method[*Problem], assignments ...string) bool {
		return method.On(p).Theory(must(method.Settings(assignments...))).Holds()
	}
	if !holds(EPM) || !holds(ADM) || holds(EPM, "beta=0.5") || holds(ADM, "beta=0.5") || holds(ADM, "alpha=2") {
		t.Error("a theorem must hold at α = β = 1, and only there")
	}
}
