package state_test

import (
	"cmp"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/uitest"
)

// shown is all that undo must bring back.
type shown struct {
	scenario, solver, story string
	edited                  bool
	settings                []string
	data                    scenarios.Data
	state                   engine.State
	iteration, pins         int
	speed                   float64
}

func shownOn(b *uitest.Bench) shown {
	frame, e := b.Settle(), b.Experiment()
	story, edited := b.Story()
	return shown{
		e.Scenario.ID, e.Solver.ID, cmp.Or(story, &scenarios.Preset{}).ID, edited, e.Assignments(), e.Data,
		frame.State, frame.Iteration, len(b.Pinned()), b.Speed(),
	}
}

func TestUndoBringsBackWhatAnotherExperimentReplaced(t *testing.T) {
	own, _ := scenarios.Setup{
		Scenario: "piecewise-constant",
		Data:     scenarios.Data{"y": mat.NewDense(9, 1, nil)},
	}.Resolve()
	for name, replace := range map[string]func(b *uitest.Bench, s *scenarios.Scenario){
		"preset":   func(b *uitest.Bench, s *scenarios.Scenario) { b.OpenPreset(s, s.Presets[2]) },
		"solver":   func(b *uitest.Bench, s *scenarios.Scenario) { b.OpenSolver(s.Solvers[1]) },
		"scenario": func(b *uitest.Bench, _ *scenarios.Scenario) { b.OpenScenario(scenarios.All()[0]) },
		"data":     func(b *uitest.Bench, _ *scenarios.Scenario) { b.Open(own, nil) },
		"problem":  func(b *uitest.Bench, _ *scenarios.Scenario) { _, _ = b.SetProblem(map[string]float64{"x1": 1}) },
	} {
		b := uitest.Open(t, uitest.Orbit, 100)
		b.Pin()
		b.Change(engine.Beta, 0.5)
		b.PlayTo(150)
		b.Change(engine.Rho, 1.234)
		before := shownOn(b)
		replace(b, b.Experiment().Scenario)
		b.SetPlaying(false)
		b.Settle()
		b.Step()
		after := shownOn(b)
		for i, want := range []shown{before, after, before} {
			[]func(){b.Undo, b.Redo}[i%2]()
			if got := shownOn(b); !reflect.DeepEqual(got, want) || reflect.DeepEqual(before, after) {
				t.Fatalf("%s, press %d: %+v, want %+v", name, i+1, got, want)
			}
		}
		b.Undo()
		if s := b.Settle().Settings; s.Get(engine.Rho) != 1 || s.Get(engine.Beta) != 0.5 {
			t.Errorf("%s: the earlier changes are lost: %v", name, s.Assignments())
		}
	}
}

func TestQuickPressesOfUndoAllCountAndOneCancelsALoad(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 10)
	b.Change(engine.Rho, 3)
	for _, scenario := range scenarios.All()[2:5] {
		b.OpenScenario(scenario)
		b.Settle()
	}
	b.OpenScenario(scenarios.All()[0])
	for range 5 {
		b.Undo()
	}
	if frame := b.Settle(); b.Experiment().Scenario.ID != "saddle-2d" ||
		frame.Settings.Get(engine.Rho) != 1 || frame.Iteration != 10 {
		t.Errorf("%s at iteration %d, with %v",
			b.Experiment().Scenario.ID, frame.Iteration, frame.Settings.Assignments())
	}
}
