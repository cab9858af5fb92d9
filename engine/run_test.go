package engine

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestRunStopsAtTheFirstIterationWithinTolerance(t *testing.T) {
	s := solve(t, start(t, spiral, "beta=0.5"), 1000)
	if s.Iteration != 20 || s.Verdict.Status != Converged { // 2⁻²⁰ < 1e-6 < 2⁻¹⁹
		t.Errorf("%v at iteration %d, want converged at 20", s.Verdict.Status, s.Iteration)
	}
}

func TestZeroToleranceRunsOnButStillJudges(t *testing.T) {
	s := solve(t, start(t, spiral, "beta=0.5", "tol=0"), 300)
	if s.Iteration != 300 || s.Verdict.Status != Converged {
		t.Errorf("%v at iteration %d, want converged at 300", s.Verdict.Status, s.Iteration)
	}
}

func TestLooseToleranceDoesNotHideInfeasibility(t *testing.T) {
	if v := solve(t, start(t, spiral, "tol=0.5"), 1000).Verdict; v.Status != Converged || !v.Infeasible {
		t.Errorf("got %+v, want converged but infeasible", v)
	}
}

func TestNonFiniteStepDivergesAndKeepsTheLastFiniteIterate(t *testing.T) {
	for name, spoil := range map[string]func(*Measures, State){
		"objective":   func(m *Measures, _ State) { m.Objective = math.Inf(-1) },
		"feasibility": func(m *Measures, _ State) { m.Feasibility = math.NaN() },
		"residual":    func(m *Measures, _ State) { m.Residual = math.NaN() },
		"x":           func(_ *Measures, s State) { s.X[0] = math.NaN() },
	} {
		r := start(t, scripted(1, func(t int, state State) Measures {
			m := Measures{Objective: float64(t), Residual: 1}
			state.X[0] = float64(t)
			if t == 5 {
				m.Residual = 0 // it would pass the stopping test
				spoil(&m, state)
			}
			return m
		}))
		s := solve(t, r, 100)
		keptLastFinite := s.Iteration == 4 && s.X[0] == 4 && s.Objective == 4 && s.Whole.Last == 4
		if s.Verdict.Status != Diverged || !keptLastFinite || r.Step() {
			t.Errorf("bad %s: %v at iteration %d with x = %v", name, s.Verdict.Status, s.Iteration, s.X)
		}
	}
}

func TestDivergenceIsRelativeToTheFirstResidual(t *testing.T) {
	if s := solve(t, start(t, spiral, "beta=2", "tol=0"), 1000); s.Verdict.Status != Diverged || s.Iteration != 41 {
		t.Errorf("doubling: %v at iteration %d, want diverged at 41", s.Verdict.Status, s.Iteration)
	}
	large := scripted(1, func(t int, _ State) Measures { return Measures{Residual: 1e15 * math.Pow(0.5, float64(t))} })
	if s := solve(t, start(t, large), 1000); s.Verdict.Status != Converged {
		t.Errorf("large data: %v, want converged", s.Verdict.Status)
	}
}

func TestUnstableSettingsWakeAConvergedRun(t *testing.T) {
	r := start(t, spiral, "beta=0.5")
	for range 40 {
		r.Step()
	}
	if err := r.Change(Beta, 1.01, false); err != nil { // the next thousand iterates still pass the test
		t.Fatal(err)
	}
	if s := solve(t, r, 10000); s.Verdict.Status != Diverged {
		t.Errorf("%v at iteration %d, want the instability to show", s.Verdict.Status, s.Iteration)
	}
}

func TestScheduleOutlivesConvergenceAndIsCheckedFirst(t *testing.T) {
	settings := must(spiral.Settings("beta=0.5"))
	s := solve(t, must(spiral.Start(t.Context(), settings, Change{Iteration: 50, Key: Beta, Value: 0.9})), 1000)
	if s.Iteration != 50+confirmFor || s.Settings.Get(Beta) != 0.9 {
		t.Errorf("ended at iteration %d with %v", s.Iteration, s.Settings.Assignments())
	}

	// Only the settings that a step is taken under have to be allowed.
	forbidden, mended := Change{Iteration: 7, Key: Beta, Value: 20}, Change{Iteration: 7, Key: "period", Value: 30}
	if _, err := spiral.Start(t.Context(), settings, forbidden, mended); err != nil {
		t.Error(err)
	}
	for want, c := range map[string]Change{
		"at iteration 7: beta exceeds period": forbidden,
		"cannot change mid-run":               {Key: "radius", Value: 2},
		"cannot come at iteration -1":         {Iteration: -1, Key: Beta, Value: 1},
	} {
		if _, err := spiral.Start(t.Context(), settings, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gave %v, want %q", c, err, want)
		}
	}
}

func TestRefusedChangeLeavesTheRunAsItWas(t *testing.T) {
	r := start(t, spiral)
	before := solve(t, r, 10)
	if r.Change(Beta, 20, false) == nil || r.Change(Beta, math.NaN(), false) == nil {
		t.Error("a bad change was accepted")
	}
	if !reflect.DeepEqual(before, r.Snapshot()) {
		t.Error("the run changed")
	}
}

func TestADragLeavesOneMark(t *testing.T) {
	r := start(t, spiral)
	for i, value := range []float64{0.98, 0.97, 0.96, 1} {
		solve(t, r, 10*(i+1))
		if err := r.Change(Beta, value, i == 1 || i == 2); err != nil {
			t.Fatal(err)
		}
	}
	s, want := r.Snapshot(), []Mark{{10, Beta, 0.99, 0.96}, {40, Beta, 0.96, 1}}
	if !reflect.DeepEqual(s.Marks, want) || len(s.Changes) != 4 {
		t.Errorf("marks %v from %d changes, want %v from 4", s.Marks, len(s.Changes), want)
	}
}

func TestSolveStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := start(t, spiral, "beta=1")
	err := r.Solve(ctx, 1000, func(iteration int, _ Measures) {
		if iteration == 7 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || r.Snapshot().Iteration != 7 {
		t.Errorf("got %v at iteration %d", err, r.Snapshot().Iteration)
	}
}

func TestUnitsAreResolvedForEachProblem(t *testing.T) {
	method := Method[float64]{
		Info: Info{Params: []Param{
			{Key: Rho, Unit: "L", Default: 2, Valid: Positive(), Slider: Scale{Low: 1, High: 10}},
			{Key: Mu, Floor: "L", Default: 4, Valid: Positive()},
			Tolerance(1, ""),
		}},
		Measure: func(l float64, _ Unit) float64 { return l },
	}
	for assignments, want := range map[string]string{
		"tol=1":      "rho=10 mu=5",
		"rho=0.5x":   "rho=2.5 mu=5",
		"rho=3 mu=4": "rho=3 mu=4",
	} {
		once := must(method.On(5).Resolve(must(method.Settings(strings.Fields(assignments)...))))
		twice := must(method.On(7).Resolve(once))
		if got := strings.Join(twice.Assignments()[:2], " "); got != want || twice.Params()[0].Slider.High != 70 {
			t.Errorf("%s gave %s on %+v, want %s", assignments, got, twice.Params()[0].Slider, want)
		}
	}
}
