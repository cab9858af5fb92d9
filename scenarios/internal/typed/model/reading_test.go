package model

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios/experiment"
)

// objectiveAtStart compiles a text with the column b, and a variable that starts there.
func objectiveAtStart(t *testing.T, objective string, data experiment.Data) (float64, []string) {
	t.Helper()
	m, err := Compile("variable x(2)\nb = [1; 2]\nstart x = b\nminimise "+objective, Options{Data: data})
	if err != nil {
		t.Fatal(objective, ": ", err)
	}
	e, g := m.NewEvaluator(), make([]float64, m.Rows)
	return e.At(g, m.Start) + e.Price(g), m.Warnings
}

func TestAnExpressionInDoubtKeepsItsBasicValueOrElseHasMATLABs(t *testing.T) {
	for _, c := range []struct {
		objective       string
		basic, asMATLAB float64
		advice          string
	}{
		{"x'*(eye(2) + b*b')*x", 50, 30, "outer(a, b)"},
		{"length([x; b; b])", 3, 6, "[a' b']'"},
		{"length([x b b])", 6, 3, "[a'; b']'"},
		{"size([1 2 3], 1)", 3, 1, "length"},
		{"sumsq(diag(diag(b))' * b)", -1, 25, ""},
		{"length(ones(3)*[1; 1; 1])", 1, 3, "ones(n, 1)"},
		{"length((b - b')*b)", 1, 2, "repmat"},
	} {
		if c.basic >= 0 {
			got, warnings := objectiveAtStart(t, c.objective, nil)
			if got != c.basic || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "line 4: ") ||
				!strings.Contains(warnings[0], c.advice) {
				t.Errorf("%s is %g, with %q; want %g", c.objective, got, warnings, c.basic)
			}
		}
		if got, _ := objectiveAtStart(t, c.objective+" + max(0, -1)", nil); got != c.asMATLAB {
			t.Errorf("beside a further function, %s is %g, want %g", c.objective, got, c.asMATLAB)
		}
	}
}

func TestAPlainTextGetsNoWarning(t *testing.T) {
	for objective, want := range map[string]float64{
		"[1 2]*x + b'*b + sumsq(x - [4 -1])": 28, "norm([x; b])^2": 10, "norm(x - [4 6], inf)": 4,
		"norm([x; 2])": 3, "trace(outer(x, b))": 5,
	} {
		if got, warnings := objectiveAtStart(t, objective, nil); math.Abs(got-want) > 1e-14 || warnings != nil {
			t.Errorf("%s is %g, with %q; want %g", objective, got, warnings, want)
		}
	}
}

func TestAUsersNamesComeBeforeFurtherFunctionsAndKeywords(t *testing.T) {
	data := experiment.Data{"pos": mat.NewDense(2, 1, []float64{7, 8})}
	for objective, want := range map[string]float64{
		"pos(2)*x1": 8, "sum(pos(x))": 3, "trace(2)*x1\nwhere trace = [5 6]": 6,
		"x1 symmetric\nwhere symmetric = 4": 4,
	} {
		if got, _ := objectiveAtStart(t, objective, data); got != want {
			t.Errorf("%s is %g, want %g", objective, got, want)
		}
	}
}

func TestConvexityIsClaimedOnlyWhereTheRulesShowIt(t *testing.T) {
	for text, want := range map[string]bool{
		"minimise x'*[2 1; 1 2]*x": true, "minimise x'*[1 2; 2 1]*x": false, "minimise x1^2 + x2^2 - 2*x1*x2": true,
		"minimise x1*x2": false, "minimise x1^2 - 1e-9*x2^2": false, "minimise exp(x1^2) + norm(x)^3": true,
		"minimise x1^3": false, "minimise x1^3 subject to x1 >= 0": true, "minimise (x1^2 - 1)^2": false,
		"minimise log(sum(exp(x)))": true, "minimise log(1 + x1^2)": false, "maximise -sum(x.*log(x))": true,
		"maximise norm(x - 1)": false, "minimise sqrt(1 + x1^2)": true,
		"minimise (x1^2 - 1)^1.5 subject to x1 >= 2": false,
		"minimise x1 subject to x1^2 + x2^2 <= 1":    true, "minimise x1 subject to x1^2 + x2^2 = 1": false,
		"minimise x1 subject to x1^2 + x2^2 >= 1": false, "minimise x1 subject to x1^2 + x1*x2 + x2^2 <= 1": true,
		"minimise max(abs(x)) subject to log(x) >= -1": true, "minimise pos(sin(x1))": false,
		"minimise sumsq(x) + norm0(x)": false, "minimise sumsq(x) subject to x binary": false,
	} {
		if m, err := Compile("variable x(2)\n"+text, Options{}); err != nil || m.Convex != want {
			t.Errorf("%s: convex should be %v; %v", text, want, err)
		}
	}
}
