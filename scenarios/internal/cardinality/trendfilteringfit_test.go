package cardinality_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

func TestTheNumberOfKinksComesFromTheData(t *testing.T) {
	tr := testrun.Begin(t, testrun.Imported(t, scenarios.Request{Sources: []string{"testdata/two-kinks.csv"}},
		scenarios.Setup{}))
	answer, solved := tr.Outcome()
	var kinks []float64
	for i := 1; i < len(answer.X)-1; i++ {
		if math.Abs(answer.X[i-1]-2*answer.X[i]+answer.X[i+1]) > 1e-9 {
			kinks = append(kinks, float64(i))
		}
	}
	if !solved || len(kinks) != 2 || floats.Distance(kinks, []float64{60, 140}, math.Inf(1)) > 3 {
		t.Errorf("kinks at %v; solved is %v", kinks, solved)
	}
}

func bentSeries(scale, offset float64) scenarios.Data {
	random, y := rand.New(rand.NewPCG(1, 0)), make([]float64, 60)
	for i := range y {
		y[i] = scale * (offset + math.Abs(float64(i-20))/5 - math.Abs(float64(i-45))/3 + 0.1*random.NormFloat64())
	}
	return scenarios.Data{"y": generate.Column(y...)}
}

func TestATrendIsSolvedAtAnyScaleAndOffset(t *testing.T) {
	want := searchByHinges(bentSeries(1, 0).Vector("y"), 2)
	for _, c := range [][2]float64{{1, 0}, {1e8, 0}, {1e-8, 0}, {1, 1e8}, {1e-8, -1e8}} {
		data := bentSeries(c[0], c[1])
		answer, solved := testrun.OnNamedData(t, "trend-filtering", data, "starts=2").Outcome()
		if got := answer.Objective / c[0] / c[0]; !solved || math.Abs(got-want) > 1e-5*want {
			t.Errorf("scale and offset %g: objective %g, want %g; solved is %v", c, got, want, solved)
		}
		if _, solved := testrun.OnNamedData(t, "trend-filtering", data, "k=2", "mu=1e12").Outcome(); solved {
			t.Errorf("scale and offset %g: a frozen run is called solved", c)
		}
	}
}

func TestTrendPresetsAreSolvedUnlessFrozen(t *testing.T) {
	for _, solver := range []string{"mpec-epm", "mpec-adm", "qpm"} {
		setup := scenarios.Setup{Scenario: "trend-filtering", Solver: solver, Set: []string{"rho=1e12"}}
		if _, solved := testrun.Begin(t, setup).Outcome(); solved {
			t.Errorf("%s is called solved", solver)
		}
	}
	for _, story := range trendFilteringStories {
		setup := scenarios.Setup{Scenario: "trend-filtering", Preset: story.Preset}
		if _, solved := testrun.Begin(t, setup).Outcome(); !solved {
			t.Errorf("%s is not solved", story.Preset)
		}
	}
}

func TestQualityOfTrends(t *testing.T) {
	testrun.EachPublicSeries(t, "trend-filtering", func(t *testing.T, tr testrun.Trial) {
		answer, solved := tr.Outcome()
		k := tr.Settings.Int("k")
		other := searchByHinges(tr.Data.Vector("y"), k)
		gap := answer.Objective/other - 1
		t.Logf("k = %d: %.5g, against %.5g by a local search: %+.2f%%", k, answer.Objective, other, 100*gap)
		if !solved || gap > 0.06 {
			t.Errorf("over 6%% above, or not solved (%v)", solved)
		}
	})
}

// searchByHinges is an independent local search, in the basis of hinges max(i − kink, 0). From each of 30 random
// starts it moves one kink at a time to its best place. It returns the least objective.
func searchByHinges(y []float64, k int) float64 {
	random, least := rand.New(rand.NewPCG(7, 0)), math.Inf(1)
	for range 30 {
		kinks, objective := random.Perm(len(y) - 1)[:k], math.Inf(1)
		for idle := 0; idle < k; idle++ {
			kink, next := bestHinge(y, kinks[1:])
			if next < objective*(1-1e-9) {
				idle = -1
			}
			kinks, objective = append(kinks[1:], kink), next
		}
		least = min(least, objective)
	}
	return least
}

// bestHinge returns the best kink to add to the others, and the objective with it.
func bestHinge(y []float64, others []int) (best int, objective float64) {
	var basis [][]float64
	outside := func(v []float64) []float64 {
		for _, q := range basis {
			linalg.AddScaled(v, -linalg.Dot(q, v), q)
		}
		return v
	}
	hinge := func(kink int) []float64 {
		v := make([]float64, len(y))
		for i := range v {
			v[i] = float64(max(i-kink, 0))
		}
		return v
	}
	for _, kink := range append([]int{-len(y), 0}, others...) { // the first two span the straight lines
		if v := outside(hinge(kink)); linalg.Norm(v) > 1e-6 {
			basis = append(basis, linalg.Unit(outside(v)))
		}
	}
	r, explained, most := outside(slices.Clone(y)), make([]float64, len(y)), -1.0
	for _, q := range basis {
		for kink, product := range againstHinges(q) {
			explained[kink] += product * product
		}
	}
	for kink, pull := range againstHinges(r) {
		m := float64(len(y) - 1 - kink)
		if rest := m*(m+1)*(2*m+1)/6 - explained[kink]; rest > 1e-3 && pull*pull/rest > most {
			best, most = kink, pull*pull/rest
		}
	}
	basis = append(basis, linalg.Unit(outside(hinge(best))))
	return best, math.Pow(linalg.Norm(outside(r)), 2) / 2
}

// againstHinges returns the product of v with every hinge.
func againstHinges(v []float64) []float64 {
	products, tail := make([]float64, len(v)), 0.0
	for kink := len(v) - 2; kink >= 0; kink-- {
		tail += v[kink+1]
		products[kink] = products[kink+1] + tail
	}
	return products
}
