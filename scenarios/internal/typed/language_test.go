package typed_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

func TestTextsAsPeopleWriteThemMeanTheSame(t *testing.T) {
	// Each is the point of x₁ + x₂ ≤ 1 nearest to (2, 1).
	for _, text := range []string{
		"\uFEFFvariable x(2)\r\nminimize (x(1) − 2)² + (x(2) − 1)²  # distance\r\ns.t. x(1) + x(2) ≤ 1\r\n",
		"Variables a b\nMinimise: a^2 - 4a + 4 + (b-1)(b-1)\nSubject to:\n\n  2a + 2 b <= 2.\n",
		"var x[2]; min ‖x - [2, 1]‖²; st sum(x) <= 1;",
		"variable x(2)\nminimise ||x - t||_2^2 subject to 1 >= [1 1]*x\nwhere t = [2; 1]",
		"variable x(2)\nQ = [1 0\n     0 1]\nminimise x'*Q*x - [4 +2]*x\n  + 5\nsubject to\n -x1 - x_2 >= -1",
		"variable x(2)\nminimise f(x) = xᵀx + [-4 -2]*x + ... % more\n 5\nsuch that x₁ + x₂ == 1,\n x >= -inf",
		"n = 2\nvariable x(n) >= 0\nr = eye(n)*x - [3 - 1  1]'\nmaximise -r'r\nsubject to ones(1, n)*x(1:end) =< 1",
		"variable x(2)\nminimise sum(2.*(x - [2 1]).^2)/2\nsubject to x1 + x2 <= 1",
	} {
		a := solve(t, scenarios.Setup{Text: text})
		if !a.solved || !floats.EqualApprox(a.X, []float64{1, 0}, 1e-9) || math.Abs(math.Abs(a.Objective)-2) > 1e-9 {
			t.Errorf("%q gives %g at %v, solved %v", text, a.Objective, a.X, a.solved)
		}
	}
}

func TestBadTextsAreRefusedWithTheirPlaceAndCause(t *testing.T) {
	const x = "variable x(2)\n"
	for _, c := range []struct{ text, place, cause string }{
		{"# nothing", "1:1", "declare the unknowns"},
		{x, "1:1", "no objective"},
		{x + "minimise sumsq(x - b)", "2:20", `unknown name "b"`},
		{x + "minimise sumsq(X)", "2:16", "did you mean x?"},
		{x + "minimise sumsqr(x)", "2:10", `did you mean "sumsq"?`},
		{x + "minimise x", "2:10", "must be one number, but it is a vector of 2"},
		{x + "minimise [1 2 3]*x", "2:17", "a vector of 3 cannot multiply a vector of 2"},
		{x + "minimise sum(x − [1 2 3])", "2:16", "shapes do not match"},
		{x + "minimise x(3)", "2:12", "x has no entry 3"},
		{x + "minimise x(0)", "2:12", "counted from 1"},
		{x + "A = [1 2; 3]\nminimise x*A*x", "2:11", "a length of 1"},
		{x + "minimise x1\nsubject to norm1(x) >= 1", "3:12", "must stand where smaller is better"},
		{x + "minimise x1\nsubject to norm(x) <= -1", "3:12", "can never hold"},
		{x + "minimise x1\nsubject to mcp(x) <= 1", "3:12", "can only be added"},
		{x + "minimise x1\nsubject to [x1 1; 2 x2] semidefinite", "3:12", "differ from their mirror images"},
		{x + "minimise -lambda_max(diag(x))", "2:11", "must be a cost"},
		{x + "minimise log_det(diag(x))", "2:10", "this is concave"},
		{x + "minimise maximum(x)", "2:10", `did you mean "max"?`},
		{x + "minimise mux(x)", "2:10", `unknown function "mux". If it is`},
		{x + "minimise norm(x, 'two')", "2:10", "does not take the option 'two'"},
		{x + "minimise huber(x, 1, 2)", "2:10", "takes 1 to 2 arguments, not 3, as in huber(x, M)"},
		{x + "minimise sum(ones(3, 4)*reshape(x, 2, 2))", "2:25", "which do not fill 2×2"},
		{"variable X(2, 3)\nminimise trace(X*X)", "2:17", "a 2×3 matrix cannot multiply a 2×3 matrix"},
		{"variable X(2, 3) symmetric\nminimise X(1)", "1:10", "is square, but X is 2×3"},
		{x + "minimise sum(randn(1e6, 1e6)*x)", "2:14", "too large"},
		{x + "minimise sum(kron(eye(3000), eye(3000))*x)", "2:14", "too large"},
		{"variable X(900, 900)\nminimise X1\nsubject to ones(900, 900)*X = 1", "3:12", "too large"},
		{x + "minimise x1\nsubject to x1 < 1", "3:15", "write <="},
		{x + "minimise x1\nsubject to x1 + 1", "3:12", "not a constraint"},
		{x + "minimise x1\nsubject to 2 <= x <= 1", "3:12", "no point is feasible"},
		{x + "minimise sin(norm1(x))", "2:14", "must stand where smaller is better"},
		{x + "maximise norm1(x)", "2:10", "must be a cost"},
		{x + "minimise x2*log(x1)\nstart x = 0", "2:13", "undefined at the start"},
		{x + "minimise sqrt(x1)\nstart x = 0", "2:10", "slope is undefined at the start"},
		{x + "start x = [1 2 3]\nminimise x1", "2:11", "its start is a vector of 3"},
		{x + "minimise (x1 + 1", "2:10", "never closed"},
		{x + "minimise x1 + 1)", "2:16", "closes nothing"},
		{x + "minimise x1 +", "2:13", `missing after "+"`},
		{x + "minimise x1 * / 2", "2:15", `"/" cannot follow "*"`},
		{x + "minimise x1 $ 2", "2:13", "has no meaning"},
		{x + "minimise x1/0", "2:12", "divides by 0"},
		{x + "a = b\nb = a\nminimise a", "3:5", "in terms of itself"},
		{x + "minimise x1\nminimise x2", "3:1", "already an objective"},
		{"variable X(2000, 2000)\nminimise X1", "1:10", "at most 1100000 unknowns"},
		{x + "minimise sum(ones(1e6, 1e6)*x)", "2:14", "too large"},
		{x + "minimise " + strings.Repeat("(", 51), "2:60", "more than 50 deep"},
		{x + strings.Repeat("#", 50_000), "1:1", "longer than 50000"},
	} {
		wantRefusal(t, c.text, c.place, c.cause)
	}
}

func wantRefusal(t *testing.T, text, place, cause string) {
	t.Helper()
	e, err := scenarios.Setup{Scenario: "typed", Text: text}.Resolve()
	if err == nil {
		_, err = e.Prepare(t.Context(), nil)
	}
	var fault *experiment.TextError
	if !errors.As(err, &fault) || fmt.Sprint(fault.Line, ":", fault.Column) != place ||
		!strings.Contains(fault.Cause, cause) {
		t.Errorf("%.90q: got %v, want %s and %q", text, err, place, cause)
	}
}

func TestEachPenaltyAndSetHasItsKnownAnswer(t *testing.T) {
	const fit = "variable x(3)\nminimise sumsq(x - [3 0.4 -2])/2"
	for rest, want := range map[string][]float64{
		" + norm1(x)":                       {2, 0, -1},
		" + 10γ·‖x‖₁":                       {2, 0, -1},
		" + |x1| + sum(abs(x(2:3) - 1))":    {2, 1, -1},
		" + norm0(x)/2":                     {3, 0, -2},
		" + 0.5*mcp(x)":                     {3, 0, -2},
		" + 0.5*scad(x)":                    {3, 0, -2},
		" + 4*normhalf(x1 + 2)":             {2, 0.4, -2},
		" + hinge(x)":                       {3, 1, -1},
		" + 5*gamma*(sumsq(x) + 2norm1(x))": {1, 0, -0.5},
		" + 100*norm1(diff(x))":             {1.4 / 3, 1.4 / 3, 1.4 / 3},
		"\nsubject to norm0(x) <= 1":        {3, 0, 0},
		"\nsubject to x binary":             {1, 0, 0},
	} {
		for _, solver := range []string{"admm", "linearized-admm"} {
			a := solve(t, scenarios.Setup{Text: fit + rest, Solver: solver})
			if !a.solved || !floats.EqualApprox(a.X, want, 1e-8) {
				t.Errorf("%s, %q: %v, solved %v, want %v", solver, rest, a.X, a.solved, want)
			}
		}
	}
}

func TestWhatIsNoSolutionIsNeverSolved(t *testing.T) {
	for text, headline := range map[string]string{
		"minimise a + b":                                     "Unbounded",
		"maximise a*b subject to a >= 1, b >= 1":             "Unbounded",
		"minimise a^3 - 3a + b^2":                            "Stalled, and unbounded",
		"minimise (a - b)^2 - a":                             "Unbounded",
		"start a = 1\nminimise b^2 - log(a)":                 "Unbounded",
		"minimise a^2 subject to a + b >= 3, a <= 1, b <= 1": "Infeasible",
		"minimise a^2 subject to a + b = 3, a + b = 4":       "Infeasible",
		"minimise tanh(a) + b^2":                             "",
		"minimise exp(-a) + b^2":                             "",
		"start a = 1\nminimise 1/a + b^2 subject to a >= 1":  "",
	} {
		a := solve(t, scenarios.Setup{Text: "variable a, b\n" + text})
		if a.solved || !strings.HasPrefix(a.report.Headline, headline) {
			t.Errorf("%q: solved is %v at %v, and %q", text, a.solved, a.X, a.report.Headline)
		}
	}
}

func TestASaddleIsLeftByThePolishAndOtherwiseNamed(t *testing.T) {
	for text, least := range map[string]float64{
		"minimise a^2 - b^2 subject to -1 <= b <= 1":          -1,
		"minimise a^3 + b^2 subject to a >= -1":               -1,
		"maximise a*b subject to a + b <= 1, a >= 0, b >= 0":  0.25,
		"minimise 1e6(a - b)^2 - a*b subject to -1 <= a <= 1": -1,
	} {
		setup := scenarios.Setup{Text: "variable a, b\n" + text}
		if a := solve(t, setup); !a.solved || math.Abs(a.Objective-least) > 1e-6 {
			t.Errorf("%q: %s", text, a.report.Text())
		}
		setup.Set = []string{"polish=off"}
		if a := solve(t, setup); a.solved || a.report.Headline != "Stationary, but no minimum" {
			t.Errorf("%q, unpolished: %s. %s", text, a.report.Headline, a.report.Text())
		}
	}
}

func TestAnUnpolishedIterateIsNotJudgedByTheSizeOfItsOrigin(t *testing.T) {
	const text = "variable x, y\nstart x = 1e8, y = 1e8\nmaximise 3*x + 5*y\n" +
		"subject to x <= 1e8 + 4, y <= 1e8 + 6, 3*x + 2*y <= 5e8 + 18, x >= 1e8, y >= 1e8"
	early := solve(t, scenarios.Setup{Text: text, Set: []string{"polish=off", "rho=1", "tol=1e-7"}})
	if math.Abs(early.Objective-8e8-36) < 0.1 || early.solved {
		t.Errorf("solved is %v at %v", early.solved, early.X)
	}
}

// The answer must be that of the same fit to times that begin at 0.
func TestAFitToTimestampsDoesNotDependOnTheirOrigin(t *testing.T) {
	for _, loss := range []string{
		"sumsq(r)", "norm1(r)", "norm(r, inf)", "sum(huber(r))",
		"sum(log(1 + exp(r)) - r/2)",
	} {
		fit := func(times string) answer {
			return solve(t,
				scenarios.Setup{Text: "variable a, b\nr = a*(" + times + ") + b - [20 21 23 22 25 26 26 29]\n" +
					"minimise " + loss + "\nsubject to a >= 0"})
		}
		want := fit("0:7").Objective
		for _, times := range []string{"1.7e9 + 3600*(0:7)", "1.7e9 + (0:7)", "1.7e12 + 100*(0:7)"} {
			if a := fit(times); !a.solved || math.Abs(a.Objective-want) > 1e-5*want {
				t.Errorf("%s at %s: want %g. %s", loss, times, want, a.report.Text())
			}
		}
	}
}
