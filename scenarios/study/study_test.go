package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"admmlab/engine"
	"admmlab/scenarios"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// begin returns a set-up with its settings resolved, as the window has them.
func begin(tb testing.TB, scenario, solver string, set ...string) *scenarios.Started {
	setup := scenarios.Setup{Scenario: scenario, Solver: solver, Set: set}
	started := must(must(setup.Resolve()).Start(tb.Context(), nil, nil))
	started.Settings = started.Run.Snapshot().Initial
	return started
}

func mapOf(s *scenarios.Started, x, y string, limit int) *Map {
	up := Axis{}
	if y != "" {
		up = must(ParseAxis(y, s.Task(s.Solver), s.Settings, s.Problem))
	}
	across := must(ParseAxis(x, s.Task(s.Solver), s.Settings, s.Problem))
	return must(NewMap(s.Experiment, s.Instance, across, up, limit))
}

func filled(t *testing.T, m *Map) []*Cell {
	if err := m.Fill(t.Context()); err != nil {
		t.Fatal(err)
	}
	return slices.Collect(m.Cells())
}

func TestTheSaddlesMeasuredBoundaryIsWhereTheRadiusIs1(t *testing.T) {
	saddle := begin(t, "saddle-2d", "")
	for _, cell := range filled(t, mapOf(saddle, "beta=0.2947:0.2948:2", "", 3_000_000)) {
		stable := cell.Column == 0
		if (cell.Radius < 1) != stable || cell.Sound != stable || !stable && cell.Status != engine.Oscillating {
			t.Errorf("β = %s: radius %.6f, %s", cell.Settings.Text(engine.Beta), cell.Radius, cell.Headline)
		}
	}
	for _, solver := range []string{"smoothed-alm", "smoothed-admm", "alm"} {
		decided := 0
		m := mapOf(begin(t, "saddle-2d", solver), "alpha=0.01:100:12", "rho=0.01:100:12", SweepIterations)
		for _, cell := range filled(t, m) {
			if cell.Sound && cell.Radius >= 1 || cell.Radius < 0.99 && !cell.Sound {
				t.Errorf("%s %v: radius %.4f, %s", solver, cell.Settings.Assignments(), cell.Radius, cell.Headline)
			}
			if cell.Sound || cell.Status == engine.Oscillating {
				decided++
			}
		}
		if decided < 70 {
			t.Errorf("%s: only %d of 144 cells have a verdict", solver, decided)
		}
	}
}

func TestCellsAreTheRunsThemselvesOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	s := begin(t, "l0-regression", "")
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		m := mapOf(s, "alpha=0:10:4", "seed=1:2:2", 600)
		for _, cell := range filled(t, m) {
			set := []string{fmt.Sprint("alpha=", m.X.Values[cell.Column]), fmt.Sprint("seed=", 1+cell.Row)}
			e := must(scenarios.Setup{Scenario: "l0-regression", Set: set}.Resolve())
			own, err := e.Start(t.Context(), nil, nil)
			if (err != nil) != (cell.Refusal != nil) || (err != nil) != (cell.Column == 3) {
				t.Fatalf("cell %d, %d: %v against %v", cell.Column, cell.Row, cell.Refusal, err)
			}
			if err == nil && own.Run.Solve(t.Context(), 600, nil) == nil {
				end := own.Run.Snapshot()
				if end.Objective != cell.Objective || end.Iteration != cell.Iteration ||
					end.Verdict.Status != cell.Status {
					t.Errorf("cell %d, %d: %+v against %+v", cell.Column, cell.Row, cell.Outcome, end.Measures)
				}
			}
		}
	}
}

func TestACancelledMapCoversEveryCellCoarselyAndCanGoOn(t *testing.T) {
	m := mapOf(begin(t, "saddle-2d", ""), "beta=0.01:1:24", "rho=0.1:10:24", 2000)
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for done := 0; done < 20; done, _ = m.Progress() {
			runtime.Gosched()
		}
		cancel()
	}()
	err := m.Fill(ctx)
	if done, all := m.Progress(); done < all && !errors.Is(err, context.Canceled) {
		t.Errorf("%d of %d, and %v", done, all, err)
	}
	if corner := m.Nearest(23, 23); corner == nil || corner.Column < 16 || corner.Row < 16 {
		t.Errorf("the far corner is stood for by %+v", corner)
	}
	if cells := filled(t, m); len(cells) != 24*24 {
		t.Errorf("%d cells", len(cells))
	}
}

func TestAxesAreSpacedAsTheirSliders(t *testing.T) {
	s := begin(t, "violations", "")
	halfThreshold := s.Task(s.Solver).Measure("ρ*") / 2
	for text, want := range map[string]string{
		"beta=0.01:1:3": "[0.01 0.1 1]",
		"mu=0:1:4":      "[0 0.01 0.1 1]",
		"mu=0:1:2":      "[0 1]",
		"k=0:3:7":       "[0 1 2 3]",
		"beta=0.5:1:1":  "[0.5]",
		"rho=0.5x:2x:1": fmt.Sprint([]float64{halfThreshold}),
		"relax=1:1,5:3": "[1 1.25 1.5]",
		"beta=0:1:3":    "must be a number above 0",
		"beta=1:0.1:3":  "write beta=0.1:1:3",
		"bta=0.1:1:3":   `mean "beta"`,
		"beta=0.1:1":    "KEY=LO:HI:N",
		"beta=0.1:1:0":  "from 1 to",
	} {
		if a, err := ParseAxis(text, s.Task(s.Solver), s.Settings); !strings.Contains(fmt.Sprint(a.Values, err), want) {
			t.Errorf("%s: %v, %v; want %s", text, a.Values, err, want)
		}
	}
}

func TestTuningBeatsTheHandPickedPenaltyOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	s, said := begin(t, "saddle-2d", "", "beta=1"), map[string]bool{}
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		tuning := must(Tune(t.Context(), s.Experiment, s.Instance, s.Iterations, nil))
		said[tuning.String()] = true
		before, after := tuning.Before, tuning.After
		if before.Status != engine.Oscillating || after.Iteration >= 259 || math.Abs(after.Objective+14.5) > 1e-6 {
			t.Error(tuning)
		}
	}
	if len(said) != 1 {
		t.Errorf("the results differ: %v", said)
	}
}

func TestTuningKeepsTheProblemAndItsBestObjective(t *testing.T) {
	// A very large ρ stops soonest here, with nothing found.
	s := begin(t, "sparse-recovery", "", "penalty=l0", "rho=100")
	tuning := must(Tune(t.Context(), s.Experiment, s.Instance, s.Iterations, nil))
	after := tuning.After
	if after.Recovery != 1 || !after.Settings.SameProblem(s.Settings) || after.Objective >= tuning.Before.Objective {
		t.Error(tuning)
	}
	s = begin(t, "limit-cycle", "")
	tuning = must(Tune(t.Context(), s.Experiment, s.Instance, s.Iterations, nil))
	if tuning.After != nil || !strings.HasPrefix(tuning.String(), "Nothing works") {
		t.Error(tuning)
	}
}

func race(t *testing.T, s *scenarios.Started, entries ...scenarios.Experiment) (last []Runner) {
	if err := Race(t.Context(), s.Instance, entries, 3000, func(runners []Runner) { last = runners }); err != nil {
		t.Fatal(err)
	}
	return last
}

func TestSmoothingWinsItsRaceWhereverItCures(t *testing.T) {
	for _, s := range []*scenarios.Started{
		begin(t, "l0-regression", ""), begin(t, "saddle-2d", "alm"), begin(t, "three-block", ""),
	} {
		runners := race(t, s, must(WithAndWithoutSmoothing(s.Experiment))...)
		places, groups := Standings(runners)
		labelled := runners[0].Label == "β = 1" && strings.HasPrefix(runners[1].Label, "β = 0.")
		if !labelled || groups != 1 || places[0].Rank != 0 || places[1].Rank != 1 {
			t.Errorf("%s: %s is %s, and %s is %s: %v", s.Scenario.ID,
				runners[0].Label, runners[0].Report.Headline, runners[1].Label, runners[1].Report.Headline, places)
		}
	}
}

func TestDifferentObjectivesAreNotRankedTogether(t *testing.T) {
	s := begin(t, "robust-pca", "", "m=20", "d=20", "r=2")
	stiffer, looser := s.Experiment, s.Experiment
	stiffer.Settings, looser.Settings = must(s.Settings.With(engine.Rho, 3)), must(s.Settings.With(engine.Gamma, 0.5))
	runners := race(t, s, s.Experiment, must(s.WithSolver(s.Scenario.Solvers[1])), looser, stiffer)
	if places, _ := Standings(runners); !slices.Equal(places, []Standing{{0, 1}, {1, 1}, {2, 1}, {0, 1}}) {
		t.Errorf("the standings are %v", places)
	}
	if label := runners[2].Label; label != "Bregman ADMM, ρ = 2, γ = 0.5" {
		t.Errorf("the label is %q", label)
	}
	half, whole := runners[0].Spent(10), runners[0].Laps[len(runners[0].Laps)-1]
	if !(half.Seconds > 0 && half.Seconds < whole.Seconds) {
		t.Errorf("it had spent %v, and then %v", half, whole)
	}
}

func TestWhatIsGuaranteedHappens(t *testing.T) {
	for _, s := range []*scenarios.Started{
		begin(t, "l0-regression", ""),
		begin(t, "l0-regression", "iht", "step=10"),
		begin(t, "sparse-recovery", "", "penalty=l0", "rho=0.1", "mu=0.3"),
		begin(t, "violations", "", "rho=0.02x", "alpha=1.5"),
		begin(t, "concave-ball", "linearized-admm", "rho=0.5x", "mu=2x"),
		begin(t, "robust-pca", "", "rho=0.05", "m=20"), begin(t, "pv-placement", "", "rho=200"),
	} {
		task := s.Task(s.Solver).WithMerit()
		rises := func(settings engine.Settings) int {
			run := must(task.Start(t.Context(), settings))
			_ = run.Solve(t.Context(), 300, nil)
			return run.Snapshot().MeritRises
		}
		nearest, found := NearestGuaranteed(task, s.Settings)
		startsOutside := !task.Theory(s.Settings).Holds() && rises(s.Settings) != 0
		if !startsOutside || !found || rises(nearest) != 0 || !nearest.SameProblem(s.Settings) {
			t.Errorf("%s %s: from %v to %v",
				s.Scenario.ID, s.Solver.ID, s.Settings.Assignments(), nearest.Assignments())
		}
	}
	s := begin(t, "limit-cycle", "")
	if _, found := NearestGuaranteed(s.Task(s.Solver), s.Settings); found {
		t.Error("no theorem covers limit-cycle")
	}
}

func TestTheGuaranteedStretchBeginsAtTheThreshold(t *testing.T) {
	s := begin(t, "pv-placement", "", "rho=200")
	rho, _ := s.Settings.Param(engine.Rho)
	if got := Guaranteed(s.Task(s.Solver), s.Settings, rho); !slices.Equal(got, []Stretch{{1800, 1e5}}) {
		t.Errorf("ρ is guaranteed on %v", got)
	}
}

func BenchmarkMap(b *testing.B) {
	for _, scenario := range []string{"saddle-2d", "l0-regression"} {
		b.Run(scenario, func(b *testing.B) {
			s := begin(b, scenario, "")
			beta, _ := s.Settings.Param(engine.Beta)
			rho, _ := s.Settings.Param(engine.Rho)
			for b.Loop() {
				m := must(NewMap(s.Experiment, s.Instance, SliderAxis(beta, 48), SliderAxis(rho, 48), SweepIterations))
				began := time.Now()
				coarse := make(chan time.Duration, 1)
				go func() {
					for done := 0; done < 9; done, _ = m.Progress() {
						time.Sleep(time.Millisecond)
					}
					coarse <- time.Since(began)
				}()
				if err := m.Fill(b.Context()); err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(1e3*(<-coarse).Seconds(), "ms-to-3×3")
			}
		})
	}
}
