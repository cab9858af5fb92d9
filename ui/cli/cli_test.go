package cli

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"image/png"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/ui/internal/launch"
)

type outcome struct {
	status         int
	stdout, stderr string
}

func noWindow(launch.Plan) error { return errors.New("no window here") }

func call(ctx context.Context, window Window, line string) outcome {
	var stdout, stderr bytes.Buffer
	status := Main(ctx, strings.Fields(line), &stdout, &stderr, window)
	return outcome{status, stdout.String(), stderr.String()}
}

func callJSON[T any](t *testing.T, line string) (decoded T) {
	t.Helper()
	out := call(t.Context(), noWindow, line+" --json")
	if err := json.Unmarshal([]byte(out.stdout), &decoded); err != nil || out.status != 0 || out.stderr != "" {
		t.Fatalf("%s: %+v, %v", line, out, err)
	}
	return decoded
}

// inFolder moves the test into a new folder with the given files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func read(t *testing.T, name string) []byte {
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestJSONHasTheDocumentedFields(t *testing.T) {
	got := callJSON[map[string]json.RawMessage](t, "run l0-regression --iters 400")
	fields := strings.Fields("scenario solver params changes status period iterations " +
		"objective feasibility nonzeros x gradients optimum finished certificate seconds message warnings")
	for _, field := range fields {
		if got[field] == nil {
			t.Errorf("%s is missing", field)
		}
	}
	for field, want := range map[string]string{
		"status":     `"oscillating"`,
		"period":     "null",
		"iterations": "400",
		"warnings":   "[]",
	} {
		if string(got[field]) != want {
			t.Errorf("%s is %s, want %s", field, got[field], want)
		}
	}
}

func TestParamsAndChangesRepeatTheRun(t *testing.T) {
	first := callJSON[resultJSON](t, "run box-qp --preset rattle --seed 7 --at 200:beta=0.03")
	line := "run box-qp --at 200:beta=0.03"
	for key, value := range first.Params {
		text, _ := json.Marshal(value)
		line += " --set " + key + "=" + strings.Trim(string(text), `"`)
	}
	again := callJSON[resultJSON](t, line)
	changes := []changeJSON{{200, "beta", 0.03}}
	if !slices.Equal(first.X, again.X) || first.Status != "converged" || !slices.Equal(first.Changes, changes) {
		t.Errorf("%s, with changes %v, was not repeated by: %s", first.Status, first.Changes, line)
	}
}

func TestTraceAndPlotAgreeWithTheResult(t *testing.T) {
	inFolder(t, nil)
	r := callJSON[resultJSON](t, "run saddle-2d --tol 0 --iters 900 --trace t.csv --plot p.png")
	rows, err := csv.NewReader(bytes.NewReader(read(t, "t.csv"))).ReadAll()
	if err != nil || len(rows) != 901 || strings.Join(rows[0][:3], ",") != "iteration,objective,feasibility" {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	if last, _ := strconv.ParseFloat(rows[900][2], 64); rows[900][0] != "900" || last != *r.Feasibility {
		t.Errorf("the last row is %v, but feasibility is %v", rows[900], *r.Feasibility)
	}
	if img, err := png.Decode(bytes.NewReader(read(t, "p.png"))); err != nil || img.Bounds().Dx() < 1000 {
		t.Errorf("the plot is unusable: %v", err)
	}
}

func TestOwnDataIsUsedAsGiven(t *testing.T) {
	inFolder(t, map[string]string{
		"A.csv":      "2,0,0\n0,2,0\n0,0,2\n",
		"column.csv": "6\n0.01\n-4\n",
		"row.csv":    "6,0.01,-4\n",
	})
	for _, b := range []string{"column.csv", "row.csv"} {
		r := callJSON[resultJSON](t, "run l0-regression --solver iht --data A=A.csv --data b="+b)
		if math.Abs(r.X[0]-3)+math.Abs(r.X[1])+math.Abs(r.X[2]+2) > 1e-5 || r.Params["seed"] != nil {
			t.Errorf("%s: x = %v with %v", b, r.X, r.Params)
		}
	}
}

func TestWarnings(t *testing.T) {
	inFolder(t, map[string]string{"b.csv": "1", "y.csv": "1,1,5"})
	for line, want := range map[string]string{
		"run l0-regression --set alpha=0.3":                         "α > 0",
		"run l0-regression --tol 50":                                "tolerance 50, is loose",
		"run saddle-2d --iters 10 --at 10:beta=1":                   "still to come",
		"run saddle-2d --data b=b.csv":                              "taken from the scenario: Q, r, A, lower, upper",
		"run three-block --seed 4":                                  "nothing in three-block is random",
		"run piecewise-constant --data y=y.csv --set k=1 --set n=7": "n has no effect",
		"run box-qp --preset unbounded":                             "unbounded below",
		"run saddle-2d --seed 4":                                    "seed has no effect while noise = 0",
		"run box-qp --set mu=0 --set beta=0.5 --iters 1":            "beta has no effect while μ = 0",
		"run l0-regression --at 10:alpha=0.3 --preset smoothed":     "α > 0",
	} {
		warnings := callJSON[resultJSON](t, line).Warnings
		if len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("%s: %q, want one with %q", line, warnings, want)
		}
	}
}

func TestDivergenceIsAResultNotAnError(t *testing.T) {
	r := callJSON[resultJSON](t, "run l0-regression --solver iht --set step=50 --tol 0")
	if r.Status != "diverged" || r.Objective == nil {
		t.Errorf("got %s", r.Status)
	}
	r = callJSON[resultJSON](t, "run l0-regression --set rho=1e-300 --set mu=0")
	if r.Status != "diverged" || r.Objective != nil {
		t.Errorf("with no finite iterate: %s after %d iterations", r.Status, r.Iterations)
	}
}

func TestBadInputGetsOneMessageAndStatus2(t *testing.T) {
	inFolder(t, map[string]string{
		"A.csv":   "1,2\n3,4\n5,6",
		"b.csv":   "1\n2",
		"nan.csv": "1\nNaN\n3",
		"inf.csv": "1\ninf\n3",
		"old.csv": "kept",
	})
	for line, want := range map[string]string{
		"rnu":                                    `did you mean "run"?`,
		"run":                                    "name a scenario",
		"run saddle":                             `did you mean "saddle-2d"?`,
		"run saddle-2d --solver smooth-alm":      `did you mean "smoothed-alm"?`,
		"run saddle-2d --preset orbti":           `did you mean "orbit"?`,
		"run saddle-2d --itres 5":                `did you mean "--iters"?`,
		"run saddle-2d --iters 0":                "at least 1",
		"run saddle-2d --iters many":             "--iters must be a whole number",
		"run saddle-2d --set beat=1":             `did you mean "beta"?`,
		"run saddle-2d --set beta":               "KEY=VALUE",
		"run saddle-2d --set beta=1 rho=2":       "its own --set",
		"run saddle-2d --set beta=2":             "above 0 and at most 1",
		"run saddle-2d --set rho=NaN":            "rho must be",
		"run saddle-2d --set gamma=1":            "smoothed-alm has no gamma: this objective has no weight",
		"run saddle-2d --tol -1":                 "tol must be",
		"run saddle-2d --seed 1.5":               "seed must be a whole number",
		"run saddle-2d --at beta=1":              "ITER:KEY=VALUE",
		"run saddle-2d --at 5:noise=1":           "defines the problem",
		"run l0-regression --set growth=1":       "a setting of admm-cf",
		"run l0-regression --set k=101":          "do not fit",
		"run l0-regression --set n=1e9":          "from 1 to 10000",
		"run l0-regression --set alpha=7":        "rho·alpha must stay below 1",
		"open l0-regression --at 9:alpha=7":      "at iteration 9: rho·alpha",
		"open saddle-2d --panel picture,picture": "each once",
		"open concave-ball --panel portrait":     "has no phase portrait",
		"open l0-regression --speed 0":           "--speed must be",
		"run l0-regression --at 5:start=dense":   "cannot change mid-run",

		"run l0-regression --data A=A.csv":    "A was given without b",
		"run l0-regression --data a=A.csv":    `did you mean "A"?`,
		"run l0-regression --data A.csv":      "NAME=PATH",
		"run l0-regression --data A=gone.csv": "gone.csv: no such file",
		"run box-qp --data Q=A.csv":           "must be square",
		"run box-qp --data b=b.csv":           "the scenario's own",
		"run violations --set k=21":           "k must be at most 20",
		"run violations --set m=60":           "do not fit",
		"run violations --set rho=0x":         "rho must be",
		"run limit-cycle --data A=A.csv":      "takes no data",

		"run sparse-recovery --set penalty=scad --set theta=2":     "theta must exceed 2",
		"run sparse-recovery --set growth=2 --set balance=on":      "use one or the other",
		"run box-qp --solver smoothed-admm --set blocks=41":        "cannot be cut into 41 blocks",
		"run box-qp --solver quadratic-penalty --set mu=1":         "mu must exceed L",
		"run l0-constrained --preset indefinite-box --set rho=0.9": "rho must exceed 1,",

		"run saddle-2d --plot p.bmp":                 "must end in .png",
		"run saddle-2d --trace gone/t.csv":           "cannot write gone/t.csv",
		"run saddle-2d --plot a.png --plot b.svg":    "takes one file",
		"run saddle-2d --trace .":                    "is a directory",
		"run saddle-2d --data r=b.csv --trace b.csv": "would be overwritten",

		"run l0-regression --data A=A.csv --data b=A.csv":   "b must be a vector",
		"run l0-regression --data A=A.csv --data b=nan.csv": `nan.csv: line 2 (row 2), column 1 holds "NaN"`,
		"run l0-regression --data A=A.csv --data b=inf.csv": "b, entry 2: +Inf",

		"run l0-regression --data A=A.csv --data b=b.csv --trace old.csv": "A is 3×2, but b has length 2",
	} {
		out := call(t.Context(), noWindow, line)
		oneMessage := out.stdout == "" && strings.Count(out.stderr, "\n") == 1
		if out.status != 2 || !oneMessage || !strings.Contains(out.stderr, want) {
			t.Errorf("%s: %+v, want status 2 and %q", line, out, want)
		}
	}
	if entries, _ := os.ReadDir("."); len(entries) != 5 || string(read(t, "old.csv")) != "kept" {
		t.Errorf("refused runs touched the folder: %v", entries)
	}
}

func TestAnInterruptedRunLeavesOldFilesWhole(t *testing.T) {
	inFolder(t, map[string]string{"t.csv": "kept"})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	out := call(ctx, noWindow, "run saddle-2d --trace t.csv")
	if entries, _ := os.ReadDir("."); out.status != 1 || len(entries) != 1 || string(read(t, "t.csv")) != "kept" {
		t.Errorf("%+v, leaving %v", out, entries)
	}
}

func TestOpenHandsTheSetUpToTheWindow(t *testing.T) {
	for line, want := range map[string]struct {
		scenario    string
		beta, speed float64
		pauseAt     int
	}{
		"": {"l0-regression", 1, 60, 0},
		"open saddle-2d --set beta=0,2 --iters 50 --speed unlimited": {"saddle-2d", 0.2, engine.Unlimited, 50},
	} {
		got := want
		got.scenario = ""
		out := call(t.Context(), func(plan launch.Plan) error {
			got.scenario, got.beta = plan.Scenario.ID, plan.Settings.Get(engine.Beta)
			got.speed, got.pauseAt = plan.Speed, plan.PauseAt
			return nil
		}, line)
		if out.status != 0 || got != want {
			t.Errorf("%q: %+v opened %+v", line, out, got)
		}
	}
	if out := call(t.Context(), noWindow, ""); out.status != 1 {
		t.Errorf("a window that fails to open gave %+v", out)
	}
}

func TestEverythingListedCanBeRun(t *testing.T) {
	text := call(t.Context(), noWindow, "list").stdout
	listed := callJSON[catalogueJSON](t, "list").Scenarios
	if len(listed) != len(scenarios.All()) {
		t.Fatalf("%d scenarios are listed", len(listed))
	}
	for _, s := range listed {
		for _, solver := range s.Solvers {
			r := callJSON[resultJSON](t, "run "+s.ID+" --iters 2 --solver "+solver.ID)
			listed := strings.Contains(text, "solver "+solver.ID+":")
			if r.Solver != solver.ID || len(r.Params) != len(solver.Params)+len(s.Params) || !listed {
				t.Errorf("%s %s ran as %s with %v", s.ID, solver.ID, r.Solver, r.Params)
			}
		}
	}
}

func TestTheTerminalTellsTheOpeningStory(t *testing.T) {
	rest := call(t.Context(), noWindow, "run l0-regression --at 300:beta=0.1").stdout
	for _, want := range []string{
		"Iteration 300: Oscillating", "beta=0.1", "Converged", "5 nonzeros, exactly the true ones",
	} {
		var found bool
		_, rest, found = strings.Cut(rest, want)
		if !found {
			t.Fatalf("%q is missing or out of order", want)
		}
	}
}

func TestJSONCarriesTheYardsticksAndResolvedSettings(t *testing.T) {
	r := callJSON[resultJSON](t, "run l0-regression --preset yardstick")
	ordered := *r.Optimum < r.Finished.Objective && r.Finished.Objective < *r.Objective
	if !ordered || !r.Certificate.Holds || len(r.Finished.X) != 16 {
		t.Errorf("optimum %g, polished %+v, objective %g, certificate %+v",
			*r.Optimum, r.Finished, *r.Objective, r.Certificate)
	}
	whole := callJSON[resultJSON](t, "run violations --set rho=1x")
	half := callJSON[resultJSON](t, "run violations --set rho=0.5x")
	if rho := whole.Params["rho"].(float64); rho == 1 || half.Params["rho"] != rho/2 || whole.Finished != nil {
		t.Errorf("1x is %v and 0.5x is %v", rho, half.Params["rho"])
	}
	if r := callJSON[resultJSON](t, "run two-block-qp --solver classic-admm --iters 3"); *r.Gradients < 100 {
		t.Errorf("%g gradients in three full minimisations", *r.Gradients)
	}
}

func TestReproduceReportsAndOpensARow(t *testing.T) {
	rows := callJSON[[]claimJSON](t, "reproduce pham-table3")
	if len(rows) != 4 || !rows[0].Holds || rows[1].Holds ||
		rows[1].Reason == nil || !strings.Contains(rows[1].Measured, "8.438") {
		t.Errorf("%+v", rows)
	}
	out := call(t.Context(), noWindow, "reproduce yuan-figure6-cut")
	if !strings.Contains(out.stdout, "reduced to  32×32") {
		t.Errorf("%+v", out)
	}
	opened := ""
	call(t.Context(), func(plan launch.Plan) error {
		opened = plan.Problem.Text("feeder") + ": " + plan.Story.Notice
		return nil
	}, "reproduce pham-table3-141 --open")
	if !strings.HasPrefix(opened, "large: Pham") {
		t.Errorf("opened %q", opened)
	}
}

func TestVersion(t *testing.T) {
	out := call(t.Context(), noWindow, "--version")
	if out.status != 0 || !strings.HasPrefix(out.stdout, "admmlab version "+launch.Version) {
		t.Errorf("%+v", out)
	}
}
