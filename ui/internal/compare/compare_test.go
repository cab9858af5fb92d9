package compare

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

func open(t *testing.T, setup scenarios.Setup, pauseAt int) (*uitest.Bench, *Compare) {
	b := uitest.Open(t, setup, pauseAt)
	c := New(b.Document, b.LiveRun, b.Studies)
	t.Cleanup(c.Close)
	b.Show(c.Content, fyne.NewSize(960, 560), func(state.News) { c.Tick(chart.Light()) })
	return b, c
}

// race taps a button, and returns the runners once they have ended.
func race(b *uitest.Bench, c *Compare, button *widget.Button) []study.Runner {
	test.Tap(button)
	b.Until(func() bool { return !c.IsRacing() })
	return c.shown.Runners
}

func TestOneClickRacesSmoothingAndAnotherTunes(t *testing.T) {
	b, c := open(t, uitest.Orbit, 300)
	cell := func(row, column int) string { return c.table.rows[row].cells[column].String() }
	raced := func() bool { return !c.IsRacing() && len(c.shown.Runners) == 2 }

	test.Tap(c.smoothing)
	b.Until(raced)
	got := []string{cell(0, 1), cell(0, 2), cell(1, 1), cell(1, 2), cell(1, 6)}
	if strings.Join(got, "|") != "β = 1|Oscillating|β = 0.15|Converged|703" {
		t.Errorf("the table has %q", got)
	}
	c.Tune()
	b.Until(func() bool { return c.tuner.use.Visible() && raced() })
	test.Tap(c.tuner.use)
	end := b.Settle()
	if end.Verdict.Status != engine.Converged || end.Iteration >= 259 || fmt.Sprint(end.Iteration) != cell(1, 6) {
		t.Errorf("%v at %d, where the table has %s", end.Verdict.Status, end.Iteration, cell(1, 6))
	}
}

func TestRunsThatWereMovedMidwayRaceAfresh(t *testing.T) {
	setup := scenarios.Setup{Scenario: "sparse-recovery"}
	b, c := open(t, setup, 10)
	b.RestartOnChange = false
	rhos := []float64{0.3, 3}
	b.Change(engine.Rho, rhos[0])
	b.PlayTo(20)
	b.Pin()
	b.Change(engine.Rho, rhos[1])
	b.PlayTo(30)

	runners := race(b, c, c.present)
	if len(runners) != len(rhos) {
		t.Fatalf("%d runs are racing", len(runners))
	}
	for i, rho := range rhos {
		setup.Set = []string{fmt.Sprint("rho=", rho)}
		fresh := uitest.Plan(t, setup, 0).Started
		if err := fresh.Run.Solve(t.Context(), fresh.Iterations, nil); err != nil {
			t.Fatal(err)
		}
		if got, want := runners[i].Snapshot, fresh.Run.Snapshot(); got.Iteration != want.Iteration ||
			!slices.Equal(got.X, want.X) {
			t.Errorf("ρ = %v took %d iterations in the race, and %d alone", rho, got.Iteration, want.Iteration)
		}
	}
}

func TestARaceSaysThatItLeftOutAPinOfAnotherProblem(t *testing.T) {
	b, c := open(t, scenarios.Setup{Scenario: "sparse-recovery"}, 10)
	b.Pin()
	if _, err := b.SetProblem(map[string]float64{"seed": 2}); err != nil {
		t.Fatal(err)
	}
	b.Settle()
	runners := race(b, c, c.present)
	if said := c.words.String(); len(runners) != 1 || !strings.Contains(said, "Left out: 1 pin") {
		t.Errorf("%d runs are racing: %s", len(runners), said)
	}
}

func TestSmoothingIsRacedAtTheBetaThatTheBannerOffers(t *testing.T) {
	setup := uitest.Orbit
	setup.Set = []string{"beta=0.6"} // which is too little smoothing
	b, c := open(t, setup, 3000)
	b.Until(func() bool { return b.Report().Offer != nil })
	offered := b.Report().Offer.Settings.Get(engine.Beta)
	usual, err := study.WithAndWithoutSmoothing(b.Experiment())
	if err != nil || offered == 1 || offered == usual[1].Settings.Get(engine.Beta) {
		t.Fatalf("the offer of β = %v cannot be told from the usual choice (%v)", offered, err)
	}
	smoothed := race(b, c, c.smoothing)[1]
	if beta := smoothed.Snapshot.Settings.Get(engine.Beta); beta != offered {
		t.Errorf("β = %v is raced, where the banner offers %v", beta, offered)
	}
}

func TestTuneLeavesALockedSliderAlone(t *testing.T) {
	b, c := open(t, scenarios.Setup{Scenario: "sparse-recovery", Set: []string{"rho=50"}}, 1)
	b.Settle()
	for _, check := range uitest.All[*widget.Check](c.options.locks) {
		check.SetChecked(check.Text == "ρ")
	}
	c.Tune()
	b.Until(func() bool { return c.tuner.outcome != nil })
	tuning := c.tuner.outcome
	if moved := tuning.Before.Settings.Differences(tuning.After.Settings); len(moved) != 1 || moved[0].Key != "rho" {
		t.Errorf("it says: %s", tuning)
	}
}
