package state_test

import (
	"strings"
	"testing"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/uitest"
)

func TestTheExactOptimumFollowsTheSettingsThatDefineTheProblem(t *testing.T) {
	b := uitest.Open(t, scenarios.Setup{Scenario: "piecewise-constant", Preset: "settled"}, 0)
	optimum := func() float64 {
		b.Until(func() bool { return b.Frame().Finished && b.Assessment().Optimum != nil })
		return b.Chart().Assessment.Optimum.Objective
	}
	withFour := optimum()
	if text := b.Report().Text(); !strings.Contains(text, "The exact optimum") {
		t.Errorf("the banner says %q", text)
	}
	b.Change("k", 2)
	if optimum() <= withFour {
		t.Errorf("k = 2 has the optimum %g, against %g for 4", optimum(), withFour)
	}
}

func TestAPinIsNamedByWhatDiffersAndKeepsUp(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 300)
	b.Pin()
	b.Change(engine.Beta, 0.15)
	end := b.PlayTo(5000)
	b.Until(func() bool { return b.Chart().Pins[0].Iteration == end.Iteration })
	if pin := b.Chart().Pins[0]; pin.Label != "β = 1" || pin.Verdict.Status != engine.Oscillating {
		t.Errorf("%s is %v", pin.Label, pin.Verdict.Status)
	}
	b.OpenSolver(b.Experiment().Scenario.Solvers[1])
	b.Settle()
	if label := b.Chart().Pins[0].Label; !strings.HasPrefix(label, "Smoothed") {
		t.Errorf("under another solver it is %q", label)
	}
	b.OpenScenario(scenarios.All()[0])
	b.Settle()
	if len(b.Chart().Pins) != 0 {
		t.Error("a pin outlived its scenario")
	}
}

// The window does not wait for the run, so what it does next must allow for commands that are still on their way.
func TestCommandsInOneFrameAllCount(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 30)
	for _, command := range []func(){b.Step, b.StepBack, b.StepBack, b.StepBack} {
		command()
	}
	if err := b.Set(engine.Beta, 0.5, false); err != nil {
		t.Fatal(err)
	}
	saved := b.Contents().File()
	if len(saved.Changes) != 1 || saved.Changes[0].Iteration != 28 || saved.Iteration != 28 {
		t.Errorf("saved at iteration %d, with the changes %v", saved.Iteration, saved.Changes)
	}
}

func TestAwaitingGivesTheAnswerToAnInputByTheNextPoll(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 400)
	b.WantExplanation(true)
	b.Until(b.IsExplained)

	if err := b.Set(engine.Beta, 0.15, false); err != nil {
		t.Fatal(err)
	}
	b.AwaitCommands(time.Minute)
	if b.Poll(); b.Frame().Settings.Get(engine.Beta) != 0.15 || !b.IsExplaining() {
		t.Fatalf("the frame has β = %g; explaining: %v", b.Frame().Settings.Get(engine.Beta), b.IsExplaining())
	}
	if b.AwaitExplanation(time.Nanosecond) {
		t.Error("eigenvalues are waited for, though the last ones were too slow")
	}
	if !b.AwaitExplanation(time.Minute) || !b.IsBusy() {
		t.Fatal("the eigenvalues did not come, or would not wake the window")
	}
	if news := b.Poll(); !news.Explained || b.Explanation().Radius >= 1 || b.IsExplaining() {
		t.Errorf("the news is %+v, and the radius %g", news, b.Explanation().Radius)
	}
}
