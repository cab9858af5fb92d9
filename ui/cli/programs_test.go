package cli

import (
	"math"
	"regexp"
	"strings"
	"testing"
)

const bakery = `NAME bakery
OBJSENSE max
ROWS
 N income
 L flour
 L oven
COLUMNS
 bread income 2 flour 1
 bread oven 1
 cake income 3 flour 1
 cake oven 3
RHS
 rhs flour 8 oven 12
ENDATA
`

func TestAMaximisationIsShownAsAMaximumAndKeepsItsNegatedObjective(t *testing.T) {
	inFolder(t, map[string]string{"bakery.mps": bakery, "bowl.problem": "variable x\nmaximise 5 - (x - 1)^2"})
	for _, line := range []string{"run bakery.mps --save b.toml", "run b.toml"} {
		r := callJSON[resultJSON](t, line)
		if r.Maximum == nil || math.Abs(*r.Maximum-18) > 1e-8 || math.Abs(*r.Objective+18) > 1e-3 ||
			!strings.Contains(r.Message, "The maximum of this convex problem, with objective 18") {
			t.Errorf("%s: %+v", line, r)
		}
	}
	if r := callJSON[resultJSON](t, "run bowl.problem"); r.Maximum == nil || math.Abs(*r.Maximum-5) > 1e-8 {
		t.Errorf("typed: %+v", r)
	}
	if r := callJSON[resultJSON](t, "run qp"); r.Maximum != nil {
		t.Errorf("a minimisation has the maximum %g", *r.Maximum)
	}
}

func TestARayProvesAProblemUnboundedOnlyIfItHasAFeasiblePoint(t *testing.T) {
	const strip = "ROWS\n N obj\n L most\n G least\nCOLUMNS\n x obj -1 most 1\n x least 1\n y obj -1 most -1\n" +
		" y least -1\nRHS\n rhs most 1 least LEAST\nENDATA\n"
	for least, want := range map[string]string{"1.0001": "infeasible", "3": "infeasible", "0.9999": "unbounded"} {
		inFolder(t, map[string]string{
			"strip.mps":     strings.Replace(strip, "LEAST", least, 1),
			"strip.problem": "variable x, y\nminimise -x - y\nsubject to x - y <= 1, x - y >= " + least,
		})
		for _, file := range []string{"strip.mps", "strip.problem"} {
			if r := callJSON[resultJSON](t, "run --iters 500 "+file); r.Proof == nil || r.Proof.Kind != want {
				t.Errorf("%s, with x − y ≥ %s: %s", file, least, r.Message)
			}
		}
	}
}

func TestABadCellOfAnInputIsNamed(t *testing.T) {
	const rest = ",2,3\n4,5,6\n7,8,10\n1,0,1\n"
	inFolder(t, map[string]string{
		"fit.problem": "variable x(3)\nminimise sumsq(A*x)",
		"row.problem": "variable x(3)\nminimise sumsq(x)\nsubject to A*x <= 1",
		"inf.csv":     "inf" + rest, "word.csv": "about 1" + rest,
	})
	for line, want := range map[string]string{
		"fit.problem --data A=inf.csv":  "A are infinite in row 1, column 1",
		"row.problem --data A=inf.csv":  "A are infinite in row 1, column 1",
		"fit.problem --data A=word.csv": `line 1, column 1 holds "about 1"`,
		"qp --data P=inf.csv":           "P is 4×3, but it must be square",
	} {
		if out := call(t.Context(), noWindow, "run "+line); out.status != 2 || !strings.Contains(out.stderr, want) {
			t.Errorf("%s: %+v", line, out)
		}
	}
	callJSON[resultJSON](t, "run fit.problem --data A=word.csv --header 1")
}

// The rows are tangents of the unit circle, and the optimum is Clarabel's.
func TestTenThousandRowsOnTwoUnknownsAreSolvedInFewIterations(t *testing.T) {
	inFolder(t, map[string]string{
		"circle.problem": "variable x(2)\nminimise sumsq(x - 1)\nsubject to sin(1:10000)*x(1) + cos(1:10000)*x(2) <= 1",
	})
	r := callJSON[resultJSON](t, "run circle.problem")
	if !r.Solved || r.Iterations > 1200 || math.Abs(r.Finished.Objective-0.17156996762) > 1e-10 {
		t.Errorf("%+v", r)
	}
}

func TestAReplayThatEndsElsewhereGivesTheSavedAnswer(t *testing.T) {
	inFolder(t, nil)
	saved := callJSON[resultJSON](t, "run saddle-2d --iters 30 --save a.toml")
	if r := callJSON[resultJSON](t, "run a.toml"); r.Saved != nil || len(r.Warnings) > 0 {
		t.Errorf("a faithful replay: %+v", r)
	}
	edited := regexp.MustCompile(`rho = .*`).ReplaceAll(read(t, "a.toml"), []byte("rho = 7.0"))
	inFolder(t, map[string]string{"b.toml": string(edited)})
	r := callJSON[resultJSON](t, "run b.toml")
	if r.Saved == nil || r.Saved.X[0] != saved.X[0] || r.X[0] == saved.X[0] || len(r.Warnings) != 1 {
		t.Errorf("%+v", r)
	}
	out := call(t.Context(), noWindow, "run b.toml")
	if !strings.Contains(out.stdout, "The saved answer, at iteration 30") {
		t.Errorf("%+v", out)
	}
}
