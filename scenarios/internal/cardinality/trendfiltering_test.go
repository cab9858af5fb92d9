package cardinality_test

import (
	"math"
	"os"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/testrun"
)

var trendFilteringStories = []testrun.Story{
	{Preset: "broken-line", AtLeast: 24, Of: testrun.Seeds, Holds: hardens},
	{Preset: "too-early", AtLeast: 20, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return finished(tr) > 1.25*finished(tr.With("rho=1"))
	}},
	{Preset: "random-walk", AtLeast: 24, Of: testrun.Seeds, Holds: func(tr testrun.Trial) bool {
		return finished(tr) < finished(tr.With("rho=1")) && tr.Until(0).Nonzeros < 30
	}},
	{Preset: "no-rest-point", AtLeast: 27, Of: testrun.Seeds, Holds: onlyALargerRhoHelps},
}

func onlyALargerRhoHelps(tr testrun.Trial) bool {
	smoothed := tr.With("beta=0.1", "mu=1")
	if !testrun.Is(engine.Oscillating, tr.Until(300)) || testrun.Is(engine.Converged, smoothed.Until(tr.Iterations)) {
		return false
	}
	offer := tr.Offer()
	raisesRho := offer != nil && strings.HasPrefix(offer.Label, "raise ρ")
	return raisesRho && tr.Run.Retune(offer.Settings) == nil && testrun.Converges(tr)
}

func TestTheStockIndexAsGiven(t *testing.T) {
	prices, err := os.ReadFile(testrun.PublicData(t, "snp500.txt"))
	if err != nil {
		t.Fatal(err)
	}
	request := scenarios.Request{
		Sources: []string{"y=" + testrun.FileOf(t, strings.Join(strings.Fields(string(prices))[:300], "\n"))},
	}
	for solver, c := range map[string]struct {
		set  string
		want float64
	}{"mpec-epm": {"k=30 rho=0.01", 0.0139}, "mpec-adm": {"k=30 rho=10 eta=0.01", 0.0171}} {
		tr := testrun.Begin(t, testrun.Imported(t, request, scenarios.Setup{
			Scenario: "trend-filtering", Solver: solver, Set: strings.Fields(c.set),
		}))
		tr.Until(300)
		if math.Abs(tr.Assessment().Finished.Objective-c.want) > 0.00005 {
			t.Errorf("%s: %g, want %g", solver, tr.Assessment().Finished.Objective, c.want)
		}
	}
}
