package scenarios_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/testrun"
)

func TestEachOfTheFiveSlidersActsOrSaysWhyNot(t *testing.T) {
	testrun.EachSolver(t, func(t *testing.T, setup scenarios.Setup, solver *scenarios.Solver) {
		usual := testrun.Begin(t, setup).Until(50)
		for _, key := range []string{engine.Rho, engine.Alpha, engine.Beta, engine.Mu, engine.Gamma} {
			p, declared := usual.Settings.Param(key)
			if declared == (solver.Absent[key] != "") {
				t.Errorf("%s must be either declared or explained", key)
			}
			if !declared {
				continue
			}
			tr := testrun.Begin(t, setup)
			tr.Until(min(5, usual.Iteration))
			tr.Change(key, p.Slider.Value(0.55))
			if tr.Until(0).Settings.Idle(key) == "" &&
				reflect.DeepEqual(tr.Until(50).Whole.Columns, usual.Whole.Columns) {
				t.Errorf("moving %s mid-run changes nothing", key)
			}
		}
	})
}

func TestBothEndsOfEverySliderAndRangeEndInAFiniteVerdict(t *testing.T) {
	testrun.EachSolver(t, func(t *testing.T, setup scenarios.Setup, _ *scenarios.Solver) {
		t.Parallel()
		for _, p := range testrun.Begin(t, setup).Until(0).Settings.Params() {
			if p.Key == "starts" { // it leaves the run alone, and a thousand searches take minutes
				continue
			}
			values := []float64{p.Valid.Min, 1e-300, p.Valid.Max, float64(len(p.Choices) - 1)}
			if p.Slider != (engine.Scale{}) {
				values = append(values, p.Slider.Value(0), p.Slider.Value(1))
			}
			for i, value := range values {
				tr := testrun.Begin(t, setup)
				settings, err := tr.Until(0).Settings.With(p.Key, value)
				if err == nil {
					tr.Run, err = tr.Task(tr.Solver).Start(t.Context(), settings)
				}
				if err != nil {
					if isSliderEnd := i >= 4; isSliderEnd {
						t.Errorf("the end of the slider for %s is refused: %v", p.Key, err)
					}
					continue
				}
				s := tr.Until(min(250, tr.Iterations/10))
				if sum := s.Objective + s.Feasibility + slices.Max(s.X); math.IsNaN(sum) || tr.Banner().Detail == "" {
					t.Errorf("%s = %g: %+v", p.Key, value, s.Measures)
				}
			}
		}
	})
}

func TestStepsDoNotAllocate(t *testing.T) {
	testrun.EachSolver(t, func(t *testing.T, setup scenarios.Setup, _ *scenarios.Solver) {
		run := testrun.Begin(t, setup).Run
		if setup.Solver == "l1-sweep" {
			t.Skip("each of its 11 iterations builds a finished point")
		}
		if setup.Solver == "admm-0" && setup.Scenario == "l0-constrained" {
			t.Skip("each iteration is a search")
		}
		if allocations := testing.AllocsPerRun(100, func() { run.Step() }); allocations != 0 {
			t.Errorf("%g allocations a step", allocations)
		}
	})
}

// textsFor has problems for the settings that act only on some texts.
var textsFor = map[string]string{
	"typed seed":      "variable x(2)\nminimise sumsq(x - randn(2, 1))",
	"typed splitting": "variable x(2)\nstart x = 1\nminimise norm(x - [3; 4]) + sumsq(x)",
}

func TestEveryGeneratorSettingChangesTheRunOrSaysWhyNot(t *testing.T) {
	for _, scenario := range scenarios.All() {
		for _, p := range scenario.Problem {
			text := textsFor[scenario.ID+" "+p.Key]
			usual := testrun.Begin(t, scenarios.Setup{Scenario: scenario.ID, Text: text})
			value := usual.Problem.Get(p.Key) + 1
			if p.Choices != nil {
				value = math.Mod(value, float64(len(p.Choices)))
			} else if value > p.Valid.Max {
				value = p.Valid.Max / 2
			}
			other := testrun.Begin(t, scenarios.Setup{
				Scenario: scenario.ID, Text: text, Set: []string{p.Key + "=" + p.Format(value)},
			})
			if same := slices.Equal(other.Until(5).Whole.Columns,
				usual.Until(5).Whole.Columns); same != (usual.Problem.Idle(p.Key) != "") {
				t.Errorf("%s: %s has no effect is %v, but it says %q",
					scenario.ID, p.Key, same, usual.Problem.Idle(p.Key))
			}
		}
	}
}

func TestPresetsAreRecognisedAndSolversKeepGamma(t *testing.T) {
	for _, scenario := range scenarios.All() {
		for _, preset := range scenario.Presets {
			if got := testrun.Begin(t,
				scenarios.Setup{Scenario: scenario.ID, Preset: preset.ID}).Preset(); got != preset {
				t.Errorf("%s %s is taken for %v", scenario.ID, preset.ID, got)
			}
		}
	}
	tr := testrun.Begin(t, scenarios.Setup{Scenario: "l0-regression", Set: []string{"gamma=2"}})
	e, err := tr.WithSolver(tr.Scenario.Solvers[1])
	if err != nil || e.Settings.Get(engine.Gamma) != 2 || e.Settings.Get(engine.Rho) != 2 {
		t.Errorf("admm-cf got %v, %v", e.Settings.Assignments(), err)
	}
}

func TestAsManyArePlantedAsKAsksAndTheDataCanHold(t *testing.T) {
	for n, want := range map[string]int{"n=200": 10, "n=7": 7} {
		if got := testrun.Begin(t, scenarios.Setup{
			Scenario: "feature-selection",
			Set:      []string{n},
		}).Problem.Int(setting.KeyPlanted); got != want {
			t.Errorf("%s: %d are planted, want %d", n, got, want)
		}
	}
}

func TestStartCanBeCancelledAtEveryStage(t *testing.T) {
	e := testrun.Begin(t, scenarios.Opening()).Experiment
	for stage := range 3 {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := e.Start(ctx, nil, func(s scenarios.Stage) {
			if s.Index == stage {
				cancel()
			}
		})
		cancel()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("stage %d: %v", stage, err)
		}
	}
}

func TestImpossibleProblemsAreRefusedWithTheirCause(t *testing.T) {
	identity := testrun.MatrixOf(2, 1, 0, 0, 1)
	constrained := func(m, d, a, b *mat.Dense) scenarios.Setup {
		return scenarios.Setup{Scenario: "l0-constrained", Data: scenarios.Data{"M": m, "d": d, "A": a, "b": b}}
	}
	for want, setup := range map[string]scenarios.Setup{
		"rows 1, 3 contradict": constrained(identity, generate.Column(0, 0),
			testrun.MatrixOf(3, 1, 1, 1, 0, -1, -1), generate.Column(1, -5, -0.999)),
		"no x satisfies row 1": constrained(identity,
			generate.Column(0, 0), testrun.MatrixOf(1, 0, 0), generate.Column(1)),
		"M curves downwards": constrained(testrun.MatrixOf(2, 1, 0, 0, -1),
			generate.Column(0, 0), testrun.MatrixOf(1, 1, 1), generate.Column(1)),
		"M is singular": constrained(testrun.MatrixOf(2, 1, 0, 0, 0),
			generate.Column(0, -1), testrun.MatrixOf(1, 1, 1), generate.Column(1)),
		"M must be symmetric": constrained(testrun.MatrixOf(2, 1, 2, 0, 1),
			generate.Column(0, 0), testrun.MatrixOf(1, 1, 1), generate.Column(1)),
		"its 2 rows have rank 1": {
			Scenario: "violations",
			Data: scenarios.Data{
				"M": testrun.MatrixOf(2, 1, 2, 3, 2, 4, 6), "b": generate.Column(1, 1),
				"target": generate.Column(0, 0, 0),
			},
		},
		"its 3 rows have rank 2": {
			Scenario: "violations",
			Data: scenarios.Data{
				"M": testrun.MatrixOf(3, 1, 0, 0, 1, 1, 1), "b": generate.Column(1, 1, 1),
				"target": generate.Column(0, 0),
			},
		},
		"column 2 of A is all zeros": {
			Scenario: "three-block", Data: scenarios.Data{"A": testrun.MatrixOf(2, 1, 0, 1, 0)},
		},
		"y needs at least 2 points": {
			Scenario: "piecewise-constant", Data: scenarios.Data{"y": generate.Column(1)},
		},
		"only one class": {
			Scenario: "feature-selection", Data: scenarios.Data{"A": identity, "b": generate.Column(1, 1)},
		},
		"a label must be 1 or -1, not 0": {
			Scenario: "feature-selection", Data: scenarios.Data{"A": identity, "b": generate.Column(1, 0)},
		},
		"k must be a whole number from 1 to 199":           {Scenario: "feature-selection", Set: []string{"k=500"}},
		"k must be a whole number from 1 to 297":           {Scenario: "trend-filtering", At: []string{"5:k=298"}},
		"k must be a whole number from 1 to one less than": {Scenario: "impulse-denoising", Set: []string{"k=0"}},
		"choose loss = logistic": {
			Scenario: "feature-selection", Solver: "grasp", Set: []string{"loss=hinge"},
		},
		"row 1, column 2: 255 is not between": {
			Scenario: "segmentation", Data: scenarios.Data{"image": testrun.MatrixOf(1, 0, 255)},
		},
		"y, entry 2: +Inf": {
			Scenario: "piecewise-constant", Data: scenarios.Data{"y": generate.Column(1, math.Inf(1))},
		},
	} {
		e, err := setup.Resolve()
		if err == nil {
			_, err = e.Start(t.Context(), nil, nil)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryScenarioHasStories(t *testing.T) {
	var tests []byte
	paths, _ := filepath.Glob("internal/*/stories_test.go")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		tests = append(tests, text...)
	}
	for _, scenario := range scenarios.All() {
		if !regexp.MustCompile(`"` + scenario.ID + `": +\w+Stories,`).Match(tests) {
			t.Errorf("%s is in no paper's stories_test.go", scenario.ID)
		}
	}
}

func TestEverySolverStatesItsUpdatesInItsOwnSettings(t *testing.T) {
	testrun.EachSolver(t, func(t *testing.T, setup scenarios.Setup, solver *scenarios.Solver) {
		tr := testrun.Begin(t, setup)
		if s := tr.Until(3); len(solver.Updates) == 0 || (solver.Merit != "") != (s.Merit != 0) && s.Objective != 0 {
			t.Errorf("%d updates; the merit %q is %g", len(solver.Updates), solver.Merit, s.Merit)
		}
		for _, update := range solver.Updates {
			for _, key := range regexp.MustCompile(`\{(.*?)\}`).FindAllStringSubmatch(update, -1) {
				if !setting.Has(solver.Params, key[1]) && key[1] != setting.KeyK { // which a scenario may fix
					t.Errorf("%s is no setting, in %s", key[0], update)
				}
			}
		}
	})
}
