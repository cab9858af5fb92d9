package cli

import (
	"bytes"
	"image/png"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func (r resultJSON) answer() (x []float64, objective float64) {
	if r.Finished != nil {
		return r.Finished.X, r.Finished.Objective
	}
	return r.X, *r.Objective
}

// The right values come from HiGHS, Clarabel, enumeration or exact arithmetic.
func TestTrapsForSolversGetTheRightAnswer(t *testing.T) {
	for file, objective := range map[string]float64{
		"line-fit-timestamps.problem": 4.47619, "line-fit-timestamps.qps": 4.47619,
		"lad-objective-milliseconds.problem": 3, "lad-objective-seconds.problem": 24.4,
		"median-far-from-zero.problem": 58, "l1-fit-far-from-zero.problem": 21, "lp-large-sides.problem": 4.1e9,
		"default-rho.problem": 19.613918, "default-mu.problem": 187.889313, "right-but-rejected.problem": 14,
		"steep-start-log.problem": 4.682131, "steep-start-reciprocal.problem": 0.05, "exp-overflow.problem": 999.5,
		"entropy-no-start.problem": math.Log(4), "log-no-start.problem": 4.682131,
		"norm-no-start.problem":   math.Sqrt(3),
		"start-at-saddle.problem": 8, "start-at-maximum.problem": 0,
		"big-m.problem": 50, "binary-over-budget.problem": 22, "knapsack.problem": 65, "binary-feasibility.problem": 0,
		"objsense-before-name.mps": -36, "sense-in-comment.mps": -36, "objname.mps": -36, "maximum-negated.mps": -36,
	} {
		r := callJSON[resultJSON](t, "run testdata/answers/"+file)
		if _, got := r.answer(); !r.Solved || math.Abs(got-objective) > 1e-6*math.Abs(objective)+1e-12 {
			t.Errorf("%s: solved is %v at %.9g. %s", file, r.Solved, got, r.Message)
		}
	}
}

func TestAProblemWithNoSolutionIsNotSolved(t *testing.T) {
	for file, want := range map[string]string{
		"infeasible-by-one.problem": "No point meets", "infeasible-by-one.mps": "No x can meet row ORDER",
		"infeasible-tiny.problem": "No point meets", "unbounded-at-edge.problem": "as x goes to 0",
		"no-minimiser.problem": "no minimiser", "no-minimiser-logistic.problem": "no minimiser",
	} {
		if r := callJSON[resultJSON](t, "run testdata/answers/"+file); r.Solved || !strings.Contains(r.Message, want) {
			t.Errorf("%s: solved is %v. %s", file, r.Solved, r.Message)
		}
	}
}

func TestATextThatWasProbablyMeantOtherwiseGetsAWarning(t *testing.T) {
	warns := func(path, want string) {
		warnings := callJSON[resultJSON](t, "run "+path).Warnings
		if len(warnings) != min(len(want), 1) || want != "" && !strings.Contains(warnings[0], want) {
			t.Errorf("%s: got %q, want %q", path, warnings, want)
		}
	}
	for file, want := range map[string]string{
		"outer-product.problem":        "line 4: this column times this row",
		"bound-on-last-name.problem":   "line 1: only y is bounded",
		"percent-sign.problem":         "line 4: % begins a comment",
		"exponent-or-variable.problem": "line 2: 2e+1 is read",
		"quadobj-both-triangles.qps":   "line 12: QUADOBJ lists one triangle",
	} {
		warns("testdata/answers/"+file, want)
	}
	for text, want := range map[string]string{
		"variable a, b binary\nminimise a^2 + b":               "only b is binary",
		"variable x\ntotal = 2*x\nminimise x^2":                "line 2: this defines total",
		"variable x\nminimise x^2 + 4^1/2":                     "write ^(1/2)",
		"variable x\nminimise (x - 5)^2 + 3 %\n":               "% begins a comment",
		"variable x >= 0, e\nminimise x + e^2 + 1e-3 % a note": "",
	} {
		inFolder(t, map[string]string{"p.problem": text})
		warns("p.problem", want)
	}
}

func TestNonconvexProblemsFindAStartAndLeaveIt(t *testing.T) {
	for text, want := range map[string][]float64{
		"variable x\nminimise (log(x - 5))^2":                                       {6},
		"variable x, y\nminimise log(x - y)^2 + (sqrt(y - 20) - 2)^2":               {25, 24},
		"variable x\nstart x = 1e-9\nminimise 1/x - x^3\nsubject to 1e-9 <= x <= 2": {2},
		"variable x(3)\nmaximise x(1)*x(2)*x(3)\nsubject to sum(x) <= 3, x >= 0":    {1, 1, 1},
	} {
		inFolder(t, map[string]string{"p.problem": text})
		r := callJSON[resultJSON](t, "run p.problem")
		if x, _ := r.answer(); !r.Solved || !floats.EqualApprox(x, want, 1e-6) {
			t.Errorf("%s\nsolved is %v at %v. %s", text, r.Solved, x, r.Message)
		}
	}
}

func TestTextbookTrapsGetTheirLeastValue(t *testing.T) {
	for text, least := range map[string]float64{
		"minimise (y - x^2)*(y - 2*x^2) subject to -1 <= x <= 1":   -0.25,
		"minimise x^2 + 4*y^2 subject to x*y >= 1":                 4,
		"minimise x*log(x) + y^2":                                  -1 / math.E,
		"minimise log(exp(x) + exp(2000 - x)) + y^2":               1000 + math.Ln2,
		"minimise -log(1/(1 + exp(-x))) + (x + 2000)^2/1000 + y^2": 1750,
	} {
		inFolder(t, map[string]string{"p.problem": "variable x, y\n" + text})
		r := callJSON[resultJSON](t, "run p.problem")
		if _, got := r.answer(); !r.Solved || math.Abs(got/least-1) > 1e-8 {
			t.Errorf("%s: %s", text, r.Message)
		}
	}
}

func TestAConcavePenaltysCurvatureCounts(t *testing.T) {
	inFolder(t, map[string]string{"A.csv": "1,0.8\n0.8,1\n", "b.csv": "2\n2\n"})
	for penalty, gamma := range map[string]string{"mcp": "1", "scad": "0.5", "l-half": "1"} {
		r := callJSON[resultJSON](t, "run sparse-recovery --data A=A.csv --data b=b.csv --set rho=5"+
			" --set gamma="+gamma+" --set penalty="+penalty)
		if x, _ := r.answer(); r.Solved || !strings.Contains(r.Message, "saddle") {
			t.Errorf("%s: solved is %v at %v. %s", penalty, r.Solved, x, r.Message)
		}
	}
}

func TestTheReportSaysWhatTheRunDidAndThenWhatTheAnswerIs(t *testing.T) {
	for line, want := range map[string][2]string{
		"run testdata/answers/knapsack.problem": {
			"Oscillating.",
			"Answer (from the exact method): The exact optimum",
		},
		"run testdata/answers/start-at-saddle.problem": {
			"The run ended with objective 0",
			"Answer (the run's point, moved off",
		},
		"run qp --iters 5":                   {"Not converged.", "Answer (the run's point, polished"},
		"run sparse-recovery":                {"Converged.", "Answer (the run's own point): It passes"},
		"run sparse-recovery --set rho=1e12": {"Stopped short.", "Answer: none"},
	} {
		out := call(t.Context(), noWindow, line).stdout
		if run, answer, _ := strings.Cut(out, "\nAnswer"); !strings.Contains(run, want[0]) ||
			!strings.HasPrefix("Answer"+answer, want[1]) {
			t.Errorf("%s:\n%s", line, out)
		}
	}
	if r := callJSON[resultJSON](t, "run testdata/answers/knapsack.problem"); !strings.Contains(r.Message,
		"breaks a constraint") {
		t.Errorf("an objective beyond the optimum is not explained: %s", r.Message)
	}
}

func TestVariablesAreReportedInTheirShapes(t *testing.T) {
	inFolder(t, map[string]string{
		"m.problem": "variable X(2, 3)\nminimise norm(X - [1 2 3; 4 5 6], 'fro')^2",
		"p.problem": "Y = phantom(20, 30)\nvariable X(size(Y))\nminimise sum_square(vec(X - Y)) + 0.01*tv(X)",
	})
	r := callJSON[struct {
		Variables struct{ X [][]float64 }
		Splitting []string
	}](t, "run m.problem --solution X.csv")
	if x := r.Variables.X; len(x) != 2 || !floats.EqualApprox(x[1], []float64{4, 5, 6}, 1e-9) || r.Splitting == nil {
		t.Errorf("got %+v", r)
	}
	if rows := strings.Fields(string(read(t, "X.csv"))); len(rows) != 2 || strings.Count(rows[0], ",") != 2 {
		t.Errorf("the table is %q", rows)
	}
	succeed(t, "run p.problem --solution X.png")
	if picture, err := png.DecodeConfig(bytes.NewReader(read(t, "X.png"))); err != nil || picture.Width != 30 ||
		picture.Height != 20 {
		t.Errorf("the picture is %+v: %v", picture, err)
	}
}

func TestThePatternsTitleCountsWhatItShows(t *testing.T) {
	inFolder(t, map[string]string{
		"p.problem": "variable x(6)\nminimise sum_square(x - [1 1 1 5 5 5]) + norm(diff(x), 1)",
	})
	succeed(t, "run p.problem --panel pattern --plot p.svg")
	if !bytes.Contains(read(t, "p.svg"), []byte("1 of 5")) {
		t.Error("the title does not count one jump among five differences")
	}
}
