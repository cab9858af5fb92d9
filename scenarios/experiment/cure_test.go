package experiment_test

import (
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
)

func TestAnOfferIsOnlyEverWhatATrialSawWork(t *testing.T) {
	offers := 0
	for _, setup := range []scenarios.Setup{
		{Scenario: "saddle-2d", Set: []string{"beta=1", "mu=1"}}, // the usual cure, smoothing, fails at this μ
		{Scenario: "saddle-2d", Set: []string{"alpha=60"}},
		{Scenario: "sparse-recovery", Set: []string{"penalty=l0", "rho=0.05", "mu=0.3"}},
		{Scenario: "three-block", Set: []string{"rho=10"}},
		{Scenario: "pv-placement", Set: []string{"eta=1e4", "rho=1800"}},
		{Scenario: "limit-cycle"},
	} {
		tr := testrun.Begin(t, setup)
		sick, offer := tr.Until(3000), tr.Offer()
		if !experiment.NeedsCure(sick.Verdict) || !testrun.Identical(sick, tr.Run.Snapshot()) {
			t.Fatalf("%v: %v, or else the trials moved the run", setup, sick.Verdict.Status)
		}
		if offer == nil {
			continue
		}
		offers++
		if testrun.Is(engine.Diverged, sick) {
			tr = tr.With(offer.Settings.Assignments()...)
		} else {
			tr.Accept()
		}
		if !tr.IsSound(tr.Until(50_000)) {
			t.Errorf("%v: after %q it is %s", setup, offer.Label, tr.Banner().Headline)
		}
	}
	if offers != 5 {
		t.Errorf("%d offers; all but limit-cycle have a cure", offers)
	}
}

func TestAFrozenRunIsOfferedASmallerSettingHoweverLargeItIs(t *testing.T) {
	for set, want := range map[string]string{
		"rho=1e7": "lower ρ to 1", "rho=1e12": "lower ρ to 1", "mu=1e12": "set μ to 0", // the first is stalled
	} {
		tr := testrun.Begin(t, scenarios.Setup{Scenario: "sparse-recovery", Set: []string{set}})
		tr.Until(5000)
		cure, err := tr.FindCure(t.Context(), tr.Experiment, tr.Run)
		if err != nil || cure.Offer == nil || cure.Offer.Label != want {
			t.Errorf("at %s: %+v, %v", set, cure, err)
		}
	}
}

func TestNoOfferIsIdle(t *testing.T) {
	// At μ = 0 lowering β would do nothing, so the offer is the next remedy.
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "l0-regression", Preset: "hidden-cycle"})
	tr.Until(1000)
	if offer := tr.Offer(); offer == nil || offer.Label != "raise ρ to 1" {
		t.Errorf("the offer is %v", offer)
	}
}
