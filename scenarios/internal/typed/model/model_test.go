package model

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program/system"
)

// randomExpression returns one that is smooth everywhere, with the same function written in Go.
func randomExpression(random *rand.Rand, depth int) (string, func([]float64) float64) {
	if depth == 0 {
		j, weight := random.IntN(3), math.Round(10*random.NormFloat64())/10
		return fmt.Sprintf("(%g + x(%d))", weight, j+1), func(x []float64) float64 { return weight + x[j] }
	}
	shapes := []struct {
		text string
		of   func(a, b float64) float64
	}{
		{"A - 2B", func(a, b float64) float64 { return a - 2*b }},
		{"A*B", func(a, b float64) float64 { return a * b }},
		{"A/(1 + B^2)", func(a, b float64) float64 { return a / (1 + b*b) }},
		{"sin(A)*cos(B)", func(a, b float64) float64 { return math.Sin(a) * math.Cos(b) }},
		{"exp(tanh(A)) - atan(B)^3", func(a, b float64) float64 {
			return math.Exp(math.Tanh(a)) - math.Pow(math.Atan(b), 3)
		}},
		{"log(1 + sumsq([A B]))", func(a, b float64) float64 { return math.Log(1 + a*a + b*b) }},
		{"sqrt(2 + sin(A))^cos(B)", func(a, b float64) float64 { return math.Pow(2+math.Sin(a), math.Cos(b)/2) }},
		{"[A B]'*[1 2; 0 -1]*[A B]/4", func(a, b float64) float64 { return (a*a + 2*a*b - b*b) / 4 }},
		{"gamma*tan(sin(diff([A B])))", func(a, b float64) float64 { return usualGamma * math.Tan(math.Sin(b-a)) }},
	}
	shape := shapes[random.IntN(len(shapes))]
	textA, a := randomExpression(random, depth-1)
	textB, b := randomExpression(random, random.IntN(depth))
	return "(" + strings.NewReplacer("A", textA, "B", textB).Replace(shape.text) + ")",
		func(x []float64) float64 { return shape.of(a(x), b(x)) }
}

func TestDerivativesMatchDifferences(t *testing.T) {
	random, central := rand.New(rand.NewPCG(1, 2)), &fd.Settings{Formula: fd.Central, Step: 1e-6}
	point := func() []float64 { return []float64{random.Float64(), -random.Float64(), random.Float64() - 0.5} }
	for range 300 {
		text, f := randomExpression(random, 3)
		m, err := Compile("variable x(3)\nminimise "+text, Options{})
		if err != nil {
			t.Fatal(text, err)
		}
		h, x, direction := m.NewEvaluator(), point(), point()
		value, gradient := h.At(nil, x), slices.Clone(h.Gradient(1, nil))
		hessian := system.Matrix{Diagonal: make([]float64, 3), Blocks: h.Sweeper.Derivatives().Hessian()}
		product := slices.Clone(h.Curve(direction, nil))
		slopeAlong := func(x []float64) float64 {
			h.At(nil, x)
			return floats.Dot(h.Gradient(1, nil), direction)
		}
		for name, pair := range map[string][2][]float64{
			"value":            {{value}, {f(x)}},
			"gradient":         {gradient, fd.Gradient(nil, f, x, central)},
			"Hessian's matrix": {{hessian.Form(direction)}, {floats.Dot(product, direction)}},
			"Hessian":          {product, fd.Gradient(nil, slopeAlong, x, central)},
		} {
			if !(floats.Distance(pair[0], pair[1], 2) <= 1e-6*(1+floats.Norm(pair[1], 2))) {
				t.Errorf("%s at %v: the %s is %v, want %v", text, x, name, pair[0], pair[1])
			}
		}
	}
}

// FuzzCompile demands a model, or a fault at a place that is in the text.
func FuzzCompile(f *testing.F) {
	paths, _ := filepath.Glob("../testdata/*/*.problem")
	methods, _ := filepath.Glob("../methods/*.problem")
	for _, path := range append(paths, methods...) {
		text, _ := os.ReadFile(path)
		f.Add(string(text))
	}
	f.Add("var x[3] >= 0, y binary; gamma = 2; min ‖diff(x)‖₁ + γ*|y - 1|; st norm0(x(2:end)) ≤ 1")
	f.Add("var X(3,3) semidefinite; max trace(X) + log_det(X); st norm(X - eye(3), 'fro') <= 1, X(:, 2:end) >= 0")
	f.Add("Y = phantom(4, 5) + randn(4, 5); var X(size(Y)); min tv(X) + sum(norms(conv2(X, [1 2], 'same') - Y, 2, 2))")
	f.Add("var x(4); min max(huber(cumsum(x) - (1:2:7)', 2)) - sum(entr(x)); st rank(reshape(x, [], 2)) <= 1")
	f.Add("var x(2), t; min t + quad_form(x, [2 1; 1 2]); st norm([x; 1]) + max(abs(kron(x, [1 2])), [], 2) <= t")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Compile(text, Options{})
		var fault *experiment.TextError
		switch {
		case err == nil:
			if value := m.NewEvaluator().At(make([]float64, m.Rows), m.Start); math.IsNaN(value - value) {
				t.Errorf("h is %g at the start, yet the text was taken", value)
			}
		case !errors.As(err, &fault) || fault.Line > 1+strings.Count(text, "\n")+strings.Count(text, "\r"):
			t.Errorf("the error has no place in the text: %v", err)
		}
	})
}
