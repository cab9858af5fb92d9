package study_test

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"admmlab/engine"
	"admmlab/engine/parallel"
	"admmlab/engine/speedup"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/study"
)

// A tally compares the runs under one rule or accelerator with the same runs unaided.
type tally struct {
	runs, lower, higher, cured, broken int
	ratios                             []float64 // of the iterations, where both end alike
}

func (t *tally) add(unaided, aided experiment.Trial) {
	margin := study.Margin*math.Abs(unaided.Cost) + 1e-9
	switch t.runs++; {
	case !unaided.Sound && !aided.Sound:
	case !unaided.Sound:
		t.cured++
	case !aided.Sound:
		t.broken++
	case aided.Cost < unaided.Cost-margin:
		t.lower++
	case aided.Cost > unaided.Cost+margin:
		t.higher++
	default:
		t.ratios = append(t.ratios, float64(aided.Iteration)/float64(unaided.Iteration))
	}
}

func tallyPreset(b *testing.B, setup scenarios.Setup, tallies map[string]*tally) {
	tr := testrun.Begin(b, setup)
	entries, err := study.RulesAndAccelerators(tr.Experiment, tr.Instance)
	if err != nil || tr.IsConvex(tr.Until(0).Settings) || tr.StepSeconds > 1e-3 {
		return
	}
	trials, budget := make([]experiment.Trial, len(entries)), experiment.Budget{Iterations: tr.Iterations, Seconds: 1}
	err = parallel.Each(b.Context(), len(entries), func(i int) {
		trials[i], _ = tr.TryFresh(b.Context(), tr.Task(tr.Solver), budget, entries[i].Settings)
	})
	if err != nil {
		b.Fatal(err)
	}
	for _, trial := range trials[1:] {
		name := speedup.Describe(trial.Settings)
		tallies[name] = cmp.Or(tallies[name], &tally{})
		tallies[name].add(trials[0], trial)
	}
}

// BenchmarkSpeedupsOnNonconvexPresets runs each on three problems, where it has a seed.
func BenchmarkSpeedupsOnNonconvexPresets(b *testing.B) {
	for b.Loop() {
		tallies := map[string]*tally{}
		for _, scenario := range scenarios.All() {
			variations := [][]string{nil}
			if slices.ContainsFunc(scenario.Problem, func(p engine.Param) bool { return p.Key == "seed" }) {
				variations = [][]string{{"seed=1"}, {"seed=2"}, {"seed=3"}}
			}
			for _, preset := range scenario.Presets {
				for _, set := range variations {
					tallyPreset(b, scenarios.Setup{Scenario: scenario.ID, Preset: preset.ID, Set: set}, tallies)
				}
			}
		}
		for _, name := range slices.Sorted(maps.Keys(tallies)) {
			t := tallies[name]
			b.Logf("%-25s %d runs: %d end alike, in %.2f times as many; %d lower, %d higher, %d cured, %d broken",
				name, t.runs, len(t.ratios), stat.GeometricMean(t.ratios, nil), t.lower, t.higher, t.cured, t.broken)
		}
	}
}

func TestTheCurveAgainstRhoHasItsBestCellAndEachRule(t *testing.T) {
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "sparse-recovery", Preset: "lasso", Set: []string{"rho=50"}})
	rho, err := study.ParseAxis("rho=0.01:100:5", tr.Task(tr.Solver), tr.Settings)
	if err != nil {
		t.Fatal(err)
	}
	m, _ := study.NewMap(tr.Experiment, tr.Instance, rho, study.Axis{}, 1000)
	if err := errors.Join(m.Fill(t.Context()), m.TryRules(t.Context())); err != nil || len(m.Rules()) != 4 {
		t.Fatalf("%d rules: %v", len(m.Rules()), err)
	}
	if best := m.Best(); rho.Values[best.Column] != 1 || best.Iteration != tr.With("rho=1").Until(1000).Iteration {
		t.Errorf("the best is %+v", best)
	}
	if got, want := m.Rules()[2].Iteration, tr.With("rule=spectral").Until(1000).Iteration; got != want {
		t.Errorf("the spectral rule is marked at %d, but takes %d", got, want)
	}
}
