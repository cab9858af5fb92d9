package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
)

type sweepJSON struct{ Cells []cellJSON }

// stairs is a noisy series of three levels.
func stairs() string {
	random, text := rand.New(rand.NewPCG(1, 2)), "level\n"
	for i := range 90 {
		text += fmt.Sprintf("%.3f\n", []float64{1, 4, 2}[i/30]+0.1*random.NormFloat64())
	}
	return text
}

func checkCellIsRun(t *testing.T, setup, key string, value float64) {
	setup += " --iters 3"
	out := call(t.Context(), noWindow, fmt.Sprintf("run %s --set %s=%v", setup, key, value))
	if out.status != 0 {
		return // the value does not suit the other settings
	}
	run := callJSON[resultJSON](t, fmt.Sprintf("run %s --set %s=%v", setup, key, value))
	cell := callJSON[sweepJSON](t, fmt.Sprintf("sweep %s --x %s=%v:%[3]v:1", setup, key, value)).Cells[0]
	if cell.Status == nil || *cell.Status != run.Status || *cell.Iterations != run.Iterations ||
		*cell.Solved != run.Solved || run.Objective != nil && *cell.Objective != *run.Objective {
		t.Errorf("%s, %s=%v: the cell is %+v, but the run is %s", setup, key, value, cell, run.Message)
	}
}

// otherValue returns a value near the one in use.
func otherValue(p engine.Param, used float64) float64 {
	if p.Integer {
		return min(used+1, p.Valid.Max)
	}
	return max(0.7*used, p.Slider.Low)
}

func TestACellOfAMapIsExactlyTheRunWithItsSettings(t *testing.T) { checkEveryCell(t, 1) }

func TestSurveyOfTheCellsOfEverySolver(t *testing.T) { checkEveryCell(t, math.MaxInt) }

func TestACellHasTheSolverThatTheRunWouldChoose(t *testing.T) {
	inFolder(t, map[string]string{"stairs.csv": stairs()})
	for _, k := range []float64{1, 2, 5, 9} {
		checkCellIsRun(t, "trend-filtering stairs.csv", "k", k)
	}
}

func checkEveryCell(t *testing.T, solvers int) {
	inFolder(t, map[string]string{"stairs.csv": stairs()})
	setups := map[string]*scenarios.Scenario{}
	for _, s := range scenarios.All() {
		setups[s.ID] = s
		if s.ID == "trend-filtering" || s.ID == "piecewise-constant" {
			setups[s.ID+" stairs.csv"] = s
		}
	}
	for setup, s := range setups {
		for _, solver := range s.Solvers[:min(solvers, len(s.Solvers))] {
			used := callJSON[resultJSON](t, "run "+setup+" --iters 1 --solver "+solver.ID).Params
			for _, p := range append(append([]engine.Param{}, solver.Params...), s.Problem...) {
				if value, isNumber := used[p.Key].(float64); isNumber {
					checkCellIsRun(t, setup+" --solver "+solver.ID, p.Key, otherValue(p, value))
				}
			}
		}
	}
}

func TestARunThatOnlyItsPolishRescuesEarnsNothing(t *testing.T) {
	inFolder(t, map[string]string{"stairs.csv": stairs()})
	const setup = "trend-filtering stairs.csv --solver mpec-epm"
	usual, tuned := callJSON[resultJSON](t, "run "+setup), callJSON[resultJSON](t, "tune "+setup)
	if *tuned.Objective > 1.002**usual.Objective || tuned.Iterations > usual.Iterations {
		t.Errorf("tuned: %s; before: %s", tuned.Message, usual.Message)
	}
	frozen := callJSON[sweepJSON](t, "sweep "+setup+" --x rho=1e4:1e4:1").Cells[0]
	if frozen.Message != "Stopped short" {
		t.Errorf("a frozen cell reads %+v", frozen)
	}
}

func TestStudiesJudgeARunAsItDeserves(t *testing.T) {
	for line, want := range map[string]string{
		"tune sparse-recovery --tol 1e-3":                                          "before, it took 21",
		"tune piecewise-constant --tol 1e-3":                                       "before, it took 57",
		"tune l0-regression --set gamma=2":                                         "to objective 8.0004",
		"tune qp --preset infeasible":                                              "No setting can help",
		"explain sparse-recovery --set rho=1e9":                                    "the run is frozen",
		"run robust-pca --set m=16 --set d=16 --set r=2 --set gamma=5e-324 --json": `"solved":false`,
	} {
		if out := call(t.Context(), noWindow, line); out.status != 0 || !strings.Contains(out.stdout, want) {
			t.Errorf("%s: %+v", line, out)
		}
	}
}

func TestAChangeAtTheLastIterationIsMadeByTheRunAsByItsReplay(t *testing.T) {
	inFolder(t, nil)
	run := callJSON[resultJSON](t, "run sparse-recovery --tol 0 --iters 200 --at 200:gamma=1 --save r.toml")
	if replay := callJSON[resultJSON](t, "run r.toml"); run.Solved || replay.Message != run.Message {
		t.Errorf("the run says %q, and its replay %q", run.Message, replay.Message)
	}
}

func TestTheScenarioThatNamesMostOfAFileGivesItsError(t *testing.T) {
	matrix := func(name string, rows, cols int) string {
		return fmt.Sprintf("# name: %s\n# type: matrix\n# rows: %d\n# columns: %d\n%s", name, rows, cols,
			strings.Repeat(strings.Repeat(" 1", cols)+"\n", rows))
	}
	inFolder(t, map[string]string{
		"many.txt": matrix("P", 2, 2) + matrix("q", 2, 1) + matrix("A", 3, 2) + matrix("l", 3, 4),
	})
	if out := call(t.Context(), noWindow, "run many.txt"); !strings.Contains(out.stderr, "l must be a vector") {
		t.Errorf("%+v", out)
	}
}

func TestATypedProblemHasTheExtrasAndTheEigenvaluesOfTheCore(t *testing.T) {
	inFolder(t, map[string]string{"saddle.problem": "variable x(6)\nstart x = 0.3\n" +
		"minimise x(1)^2 + x(1)*x(2) - x(2)^2/10 - 7*x(1) - 3*x(2) + sumsq(x(3:6) + [1 1 -1 -1])\n" +
		"subject to x(2) - x(1)/10 = 1.7\n0 <= x <= 4"})
	plain := callJSON[resultJSON](t, "run saddle.problem")
	if *plain.Nonzeros != 4 || plain.Finished.Nonzeros != 4 {
		t.Errorf("%d nonzeros in %v", *plain.Nonzeros, plain.X)
	}
	const convex = "run typed --preset entropy --set rho=0.03x"
	early := callJSON[resultJSON](t, convex+" --iters 12")
	for _, set := range []string{"relax=1.6", "balance=on", "equalities=10", "relax=1.6 --solver linearized-admm"} {
		line := convex + " --set " + set
		r, begun := callJSON[resultJSON](t, line), callJSON[resultJSON](t, line+" --iters 12")
		if !r.Solved || begun.X[0] == early.X[0] {
			t.Errorf("with %s, in %d iterations: %s", set, r.Iterations, r.Message)
		}
	}
	out := call(t.Context(), noWindow, "explain saddle.problem")
	if !strings.Contains(out.stdout, "solution is stable") {
		t.Errorf("%+v", out)
	}
}
