package scenarios

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"admmlab/engine"
)

func forEachSolver(t *testing.T, test func(t *testing.T, setup Setup, solver *Solver)) {
	for _, scenario := range All() {
		for _, solver := range scenario.Solvers {
			setup := Setup{Scenario: scenario.ID, Solver: solver.ID}
			if declares(scenario.Problem, "size") {
				setup.Set = []string{"size=12"} // a small image is as good a test
			}
			if scenario.ID == "robust-pca" {
				setup.Set = []string{"m=20", "d=15", "r=2"}
			}
			t.Run(scenario.ID+" "+solver.ID, func(t *testing.T) { test(t, setup, solver) })
		}
	}
}

func TestEachOfTheFiveSlidersActsOrSaysWhyNot(t *testing.T) {
	forEachSolver(t, func(t *testing.T, setup Setup, solver *Solver) {
		usual := begin(t, setup).until(50)
		for _, key := range []string{engine.Rho, engine.Alpha, engine.Beta, engine.Mu, engine.Gamma} {
			p, declared := usual.Settings.Param(key)
			if declared == (solver.Absent[key] != "") {
				t.Errorf("%s must be either declared or explained", key)
			}
			if !declared {
				continue
			}
			tr := begin(t, setup)
			tr.until(min(5, usual.Iteration))
			tr.change(key, p.Slider.Value(0.55))
			if tr.until(0).Settings.Idle(key) == "" && reflect.DeepEqual(tr.until(50).Whole.Columns, usual.Whole.Columns) {
				t.Errorf("moving %s mid-run changes nothing", key)
			}
		}
	})
}

func TestBothEndsOfEverySliderAndRangeEndInAFiniteVerdict(t *testing.T) {
	forEachSolver(t, func(t *testing.T, setup Setup, _ *Solver) {
		t.Parallel()
		for _, p := range begin(t, setup).until(0).Settings.Params() {
			values := []float64{p.Valid.Min, 1e-300, p.Valid.Max, float64(len(p.Choices) - 1)}
			if p.Slider != (engine.Scale{}) {
				values = append(values, p.Slider.Value(0), p.Slider.Value(1))
			}
			for i, value := range values {
				tr := begin(t, setup)
				settings, err := tr.until(0).Settings.With(p.Key, value)
				if err == nil {
					tr.Run, err = tr.Task(tr.Solver).Start(t.Context(), settings)
				}
				if err != nil {
					if isSliderEnd := i >= 4; isSliderEnd {
						t.Errorf("the end of the slider for %s is refused: %v", p.Key, err)
					}
					continue
				}
				s := tr.until(min(250, tr.Iterations/10))
				if sum := s.Objective + s.Feasibility + slices.Max(s.X); math.IsNaN(sum) || tr.report().Detail == "" {
					t.Errorf("%s = %g: %+v", p.Key, value, s.Measures)
				}
			}
		}
	})
}

func TestStepsDoNotAllocate(t *testing.T) {
	forEachSolver(t, func(t *testing.T, setup Setup, _ *Solver) {
		run := begin(t, setup).Run
		if setup.Solver == "l1-sweep" {
			t.Skip("each of its 11 iterations builds a finished point")
		}
		if allocations := testing.AllocsPerRun(100, func() { run.Step() }); allocations != 0 {
			t.Errorf("%g allocations a step", allocations)
		}
	})
}

func TestRunsAreIdenticalOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, setup := range []Setup{
		{Scenario: "l0-regression", Set: []string{"p=200", "n=400"}}, // large enough for parallel products
		{Scenario: "box-qp", Set: []string{"n=200", "m=150"}},
		{Scenario: "violations", Set: []string{"m=150", "n=300"}},
		{Scenario: "robust-pca", Set: []string{"m=200", "d=180"}},
	} {
		runtime.GOMAXPROCS(1)
		one := begin(t, setup).until(200)
		runtime.GOMAXPROCS(4)
		if four := begin(t, setup).until(200); !slices.Equal(one.X, four.X) || !reflect.DeepEqual(one.Whole, four.Whole) {
			t.Errorf("%s depends on the number of cores", setup.Scenario)
		}
	}
}

func TestEveryGeneratorSettingChangesTheRunOrSaysWhyNot(t *testing.T) {
	for _, scenario := range All() {
		usual := begin(t, Setup{Scenario: scenario.ID})
		for _, p := range scenario.Problem {
			value := usual.Problem.Get(p.Key) + 1
			if p.Choices == nil && value > p.Valid.Max {
				value = p.Valid.Max / 2
			}
			other := begin(t, Setup{Scenario: scenario.ID, Set: []string{p.Key + "=" + p.Format(value)}})
			if same := slices.Equal(other.until(5).Whole.Columns, usual.until(5).Whole.Columns); same != (usual.Problem.Idle(p.Key) != "") {
				t.Errorf("%s: %s has no effect is %v, but it says %q", scenario.ID, p.Key, same, usual.Problem.Idle(p.Key))
			}
		}
	}
}

func TestPresetsAreRecognisedAndSolversKeepGamma(t *testing.T) {
	for _, scenario := range All() {
		for _, preset := range scenario.Presets {
			if got := begin(t, Setup{Scenario: scenario.ID, Preset: preset.ID}).Preset(); got != preset {
				t.Errorf("%s %s is taken for %v", scenario.ID, preset.ID, got)
			}
		}
	}
	tr := begin(t, Setup{Scenario: "l0-regression", Set: []string{"gamma=2"}})
	e, err := tr.WithSolver(tr.Scenario.Solvers[1])
	if err != nil || e.Settings.Get(engine.Gamma) != 2 || e.Settings.Get(engine.Rho) != 2 {
		t.Errorf("admm-cf got %v, %v", e.Settings.Assignments(), err)
	}
}

func TestAsManyArePlantedAsKAsksAndTheDataCanHold(t *testing.T) {
	for n, want := range map[string]int{"n=200": 10, "n=7": 7} {
		if got := begin(t, Setup{Scenario: "feature-selection", Set: []string{n}}).Problem.Int(keyPlanted); got != want {
			t.Errorf("%s: %d are planted, want %d", n, got, want)
		}
	}
}

func TestStartCanBeCancelledAtEveryStage(t *testing.T) {
	e := begin(t, Opening()).Experiment
	for stage := range 3 {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := e.Start(ctx, nil, func(s Stage) {
			if s.Index == stage {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("stage %d: %v", stage, err)
		}
	}
}

func TestNumber(t *testing.T) {
	for value, want := range map[float64]string{0: "0", -14.5: "−14.5", 1234.5: "1234", 0.00017: "1.70e−4", -2e25: "−2.00e25", 1e-100: "1.00e−100"} {
		if got := Number(value, 3); got != want {
			t.Errorf("Number(%g) = %s, want %s", value, got, want)
		}
	}
}
