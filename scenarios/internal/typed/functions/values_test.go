package functions_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"admmlab/scenarios/internal/typed/functions"
	"admmlab/scenarios/internal/typed/model"
)

// constant returns an expression's value.
func constant(t *testing.T, definitions, expression string, seed uint64) model.Array {
	t.Helper()
	text := fmt.Sprintf("variable z\n%s\nresult = %s\nminimise z^2 + 0*numel(result)", definitions, expression)
	m, err := model.Compile(text, model.Options{Seed: seed})
	if err != nil {
		t.Fatalf("%s: %v", expression, err)
	}
	return m.Arrays[0]
}

const given = "x = [3; -4; 1]\nX = [1 2 3; 4 5 -6]\nS = [2 1; 1 2]"

// values are those of MATLAB and CVX, worked out by hand.
var values = map[string]string{
	"X(:)'": "1 4 2 5 3 -6", "X(:, 2:end)": "2 3; 5 -6", "X(end, :)": "4 5 -6", "X(3)": "2", "x(end:-1:1)": "1; -4; 3",
	"[X x(1:2); x' 0]": "1 2 3 3; 4 5 -6 -4; 3 -4 1 0", "[x x]": "3 3; -4 -4; 1 1", "norm([x; x])^2": "52",
	"x*x'": "9 -12 3; -12 16 -4; 3 -4 1", "x'*x": "26", "[1 2 3]*x": "-2", "x(1:2)*ones(1, 3)": "3 3 3; -4 -4 -4",
	"outer(x(1:2), [1 2])": "3 6; -4 -8", "X - mean(X)": "-1.5 -1.5 4.5; 1.5 1.5 -4.5", "x(1:2) - x(1:2)'": "0 7; -7 0",
	"reshape(X, 3, [])": "1 5; 4 3; 2 -6", "vec(S)": "2; 1; 1; 2", "diag(X)": "1; 5",
	"diag([1 2], 1)": "0 1 0; 0 0 2; 0 0 0",
	"kron([1 2], S)": "2 1 4 2; 1 2 2 4", "repmat([1 2], 2, 2)": "1 2 1 2; 1 2 1 2", "eye(2, 3)": "1 0 0; 0 1 0",
	"zeros(size(S))": "0 0; 0 0", "[size(X) length(X) numel(X)]": "2 3 3 6", "linspace(0, 1, 3)": "0 0.5 1",
	"0:0.1:0.3": "0 .1 .2 .3",
	"sum(X)":    "5 7 -3", "sum(X, 2)": "6; 3", "prod(X)": "4 10 -18", "trace(S)": "4", "cumsum(X, 2)": "1 3 6; 4 9 3",
	"diff(x, 2)": "12", "diff(X)": "3 3 -9", "diff(X, 1, 2)": "1 1; 1 -11", "dot(x, x)": "26",
	"conv2(X, [1 2; 3 4], 'same')": "23 21 0; 31 2 -24", "conv2(S, [1 -1])": "2 -1 -1; 1 1 -2",
	"conv2(X, [1 2; 3 4], 'valid')": "23 21", "conv(x, [1 1])": "3; -1; -3; 1",
	"[sign(-2) round(2.5) floor(-0.5) ceil(0.5)]":        "-1 3 -1 1",
	"[norm(x, 1) norm(x, inf) norm0(x) norm1(x)]":        "8 4 3 8",
	"[norm(S) norm(X, 1) norm(X, inf) norm(S, 'fro')^2]": "3 9 15 10",
	"norms(X, 1)": "5 7 9", "norms([3 4; 0 1], 2, 2)": "5; 1", "sum_square(X)": "17 29 45",
	"sumsq(x) + square(2)": "30",
	"quad_form([1; 2], S)": "14", "pos(x) - neg(x)": "3; -4; 1", "max(x, 2)": "3; 2; 2", "min(X)": "1 2 -6",
	"max(X, [], 2)":     "3; 5",
	"sum_largest(x, 2)": "4", "huber(x, 2)": "8; 12; 1", "huber(2)": "3", "hinge(x)": "5", "abs(x)": "3; 4; 1",
	"[mcp(1) scad(1) normhalf(4)]": "5/6 1 2", "entr([0 1 e])": "0 0 -e", "log_sum_exp([1000 1000])": "1000+ln(2)",
	"[rel_entr(2, 1) kl_div(2, 1) logistic(0)]":                                           "2*log(2) 2*log(2)-1 log(2)",
	"[inv_pos(4) quad_over_lin(x, 2) geo_mean([2 8]) sqrt(9) exp(0)]":                     "0.25 13 4 3 1",
	"[sin(pi/2) cos(pi) tan(pi/4) tanh(0) atan(1)]":                                       "1 -1 1 0 pi/4",
	"[norm_nuc(S) log_det(S) lambda_max(S) lambda_min(S) trace_inv(S) rank(outer(x, x))]": "4 log(3) 3 1 4/3 1",
	"[tv([0 3; 4 0]) tv(x)]":                                                              "12 12",
}

func TestValuesAreThoseOfMATLAB(t *testing.T) {
	for expression, entries := range values {
		got, want := constant(t, given, expression, 1), constant(t, "", "["+entries+"]", 1)
		if got.Height != want.Height || got.Width != want.Width ||
			!floats.EqualApprox(got.Offsets(), want.Offsets(), 1e-12) {
			t.Errorf("%s is %d×%d, %v; want %s", expression, got.Height, got.Width, got.Offsets(), entries)
		}
	}
}

// An affine expression of variables goes through other code than one of constants, and must come to the same.
func TestMapsOfVariablesAgreeWithConstants(t *testing.T) {
	const data = "A = randn(30, 40)\nB = randn(50, 20)\nC = randn(40, 50)\nK = randn(3, 4)\n"
	for _, expression := range []string{
		"A*X*B", "X'*A'", "X(:, 2:end) - C(:, 1:end-1).*X(:, 1:end-1)", "conv2(X, K, 'same')", "conv2(K, X)",
		"conv2(X, K, 'valid')",
		"cumsum(X, 2)", "diff(X, 2)", "mean(X, 2)", "kron(K, X(1:3, 1:3))", "[X; 2*X]", "diag(A*X(:, 1:30))",
		"A*X(:, 1)",
		"X(1, :)*B", "reshape(X, 50, 40) + C'", "X(:, 1:3)'*X(:, 2:5)", "tv(X)", "norm(X - C, 'fro')",
	} {
		text := data + "variable X(40, 50)\nstart X = C/2\nE = " + expression +
			"\nminimise sum(sum(sin(E + reshape(1:numel(E), size(E)))))"
		if strings.HasPrefix(expression, "tv") {
			text = data + "variable X(40, 50)\nstart X = C/2\nminimise sin(1 + tv(C/2)) + tv(X) - tv(C/2)"
		}
		m, err := model.Compile(text, model.Options{})
		if err != nil {
			t.Fatal(expression, err)
		}
		want := constant(t, data+"X = C/2\nE = "+expression, "sum(sum(sin(E + reshape(1:numel(E), size(E)))))",
			0).Offset(0)
		e, g := m.NewEvaluator(), make([]float64, m.Rows)
		objective := func(x []float64) float64 { return e.At(g, x) + e.Price(g) }
		if got := objective(m.Start); !(math.Abs(got-want) < 1e-8) {
			t.Errorf("%s gives %.12g, want %.12g", expression, got, want)
		}
		slope, moved := floats.Sum(e.Gradient(1, nil)), slices.Clone(m.Start)
		floats.AddConst(1e-8, moved)
		change := (objective(moved) - objective(m.Start)) / 1e-8
		if !(math.Abs(change-slope) < 1e-3*(1+math.Abs(slope))) {
			t.Errorf("%s has the slope %g, want %g", expression, slope, change)
		}
	}
}

func TestRandomDataFollowTheSeedAndNothingElse(t *testing.T) {
	normal, uniform := constant(t, "", "randn(100, 100)", 1).Offsets(), constant(t, "", "rand(100, 100)", 1).Offsets()
	if mean, deviation := stat.MeanStdDev(normal, nil); math.Abs(mean) > 0.05 || math.Abs(deviation-1) > 0.05 ||
		math.Abs(stat.Mean(uniform, nil)-0.5) > 0.02 || floats.Min(uniform) < 0 || floats.Max(uniform) > 1 {
		t.Errorf("the draws have the wrong distribution: %g ± %g", mean, deviation)
	}
	if nonzeros := constant(t, "", "norm0(sprandn(20, 50, 0.1))", 1).Offset(0); nonzeros != 100 {
		t.Errorf("a tenth of 1000 is %g", nonzeros)
	}
	first := constant(t, "a = randn(3, 1)", "a", 1).Offsets()
	if !slices.Equal(first, constant(t, "a = randn(3, 1)\nb = randn(3, 1)", "0*b + a", 1).Offsets()) ||
		slices.Equal(first, constant(t, "a = randn(3, 1)", "a", 2).Offsets()) ||
		constant(t, "", "norm(randn(3, 1) - randn(3, 1))", 1).Offset(0) == 0 {
		t.Error("an array should depend on the seed and on its own definition, and each draw be another")
	}
	if picture := constant(t, "", "phantom(20, 30)", 1); picture.Width != 30 || floats.Min(picture.Constant) != 0.1 ||
		floats.Max(picture.Constant) != 1 {
		t.Errorf("the picture is %v", picture.Value)
	}
}

func TestEveryFunctionIsTestedAndHasItsHelp(t *testing.T) {
	tested := strings.Join(slices.AppendSeq([]string{"rand( randn( sprandn( phantom("}, maps.Keys(values)), " ") +
		strings.Join(slices.Collect(maps.Values(values)), " ")
	for _, f := range functions.All() {
		if !strings.Contains(tested, f.Name()+"(") || f.Formula == "" || f.Help == "" || f.Topic == "" {
			t.Errorf("%s lacks a test, a formula, its help or a topic", f.Name())
		}
	}
}
