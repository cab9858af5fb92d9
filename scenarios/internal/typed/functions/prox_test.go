package functions_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/model"
)

const variables = "variable x(6), t, X(3, 2), S(3, 3) symmetric\n"

// costs are convex functions of those, each with a proximal map. Each is also tried on the small side of a constraint.
var costs = []string{
	"norm(x, 1)", "norm(x)", "norm(x, inf)", "sum(norms(X))", "sum(norms(X, 2, 2))", "[1 2 3]*norms(X, inf, 2)",
	"tv(X)",
	"sum(pos(x))", "sum(neg(x))", "hinge(x)", "sum(huber(x, 0.7))", "max(x)", "-min(x)", "sum_largest(x, 3)",
	"log_sum_exp(x)", "-sum(entr(x))", "sum(rel_entr(x(1:3), x(4:6)))", "sum(kl_div(x(1:3), x(4:6)))", "-sum(log(x))",
	"-sum(sqrt(x))", "sum(inv_pos(x))", "sum(x.^1.5)", "quad_over_lin(x, t)", "-geo_mean(x)",
	"norm_nuc(X)", "norm_nuc(X')", "norm(X)", "lambda_max(S)", "-lambda_min(S)", "-log_det(S)", "trace_inv(S)",
}

// onlyConstrained are smooth, and so are split off only from a constraint; or else are sets.
var onlyConstrained = []string{
	"sum_square(x) <= 1", "sum(exp(x)) <= t", "sum(logistic(x)) <= 2", "sum(x.^4) <= t", "norms(X) <= [1 t]",
	"norm(x, 1) + 2*norm(x) <= t", "S semidefinite",
}

var nonconvex = []string{
	"minimise 0.4*norm0(x)", "minimise normhalf(x)/2", "minimise mcp(x)/2", "minimise scad(x)/2", "minimise rank(X)/3",
	"minimise t subject to norm0(x) <= 2", "minimise t subject to rank(X) <= 1", "minimise t subject to x binary",
}

// eachTerm visits every term, with random arguments and steps.
func eachTerm(t *testing.T,
	visit func(t *testing.T, s *program.Slice, term program.Term, draw func() []float64, step float64),
) {
	texts := slices.Clone(nonconvex)
	for _, cost := range costs {
		texts = append(texts, "minimise "+cost, "minimise t subject to "+cost+" <= t",
			"minimise t subject to "+cost+" <= 1.5")
	}
	for _, constraint := range onlyConstrained {
		texts = append(texts, "minimise t subject to "+constraint)
	}
	for _, text := range texts {
		t.Run(text, func(t *testing.T) {
			m, err := model.Compile(variables+text, model.Options{ByTerms: true})
			if err != nil || len(m.Slices) == 0 {
				t.Fatal("there is no term: ", err)
			}
			random, s := rand.New(rand.NewPCG(1, 2)), m.Slices[0]
			draw := func() []float64 { // through the rows, so that a symmetric matrix is one
				x := make([]float64, m.Unknowns)
				for j := range x {
					x[j] = random.NormFloat64() + 0.3
				}
				return s.At(make([]float64, s.Rows), x)
			}
			for range 8 {
				visit(t, s, s.New(), draw, math.Exp(random.NormFloat64()-1))
			}
		})
	}
}

func proxOf(term program.Term, u []float64, step float64) []float64 {
	v := make([]float64, len(u))
	term.Prox(v, u, step)
	return v
}

// No point of a random search does better: near or far, along an axis or towards another point.
func TestEachProximalMapBeatsBruteForce(t *testing.T) {
	eachTerm(t, func(t *testing.T, s *program.Slice, term program.Term, draw func() []float64, step float64) {
		u, other := draw(), s.New()
		cost := func(v []float64) float64 { return step*other.Value(v) + math.Pow(linalg.Distance(v, u), 2)/2 }
		v := proxOf(term, u, step)
		least := cost(v)
		if math.IsInf(least, 0) || math.IsNaN(least) ||
			s.Kind != program.Penalty && program.Excess(other, v, slices.Clone(v)) > 1e-12 {
			t.Fatalf("%v leads to %v, which is outside the domain", u, v)
		}
		for try := range 150 {
			rival, share := draw(), math.Pow(10, -float64(try%5))
			if try%3 == 0 && s.Coupled == 0 {
				j, entry := try/3%len(v), rival[try/3%len(v)]*float64(try%2)
				rival = slices.Clone(v)
				rival[j] = entry
			}
			if linalg.Combine(rival, share, rival, 1-share, v); s.Kind != program.Penalty {
				rival = proxOf(other, rival, 1)
			}
			if cost(rival) < least-1e-11 {
				t.Fatalf("at %v with step %g, %v is better than %v by %g", u, step, rival, v, least-cost(rival))
			}
		}
	})
}

func TestEachJacobianMatchesDifferences(t *testing.T) {
	eachTerm(t, func(t *testing.T, _ *program.Slice, term program.Term, draw func() []float64, step float64) {
		const h = 1e-6
		u, direction := draw(), draw()
		floats.Sub(direction, draw())
		moved := func(by float64) []float64 {
			return proxOf(term, linalg.AddScaledTo(make([]float64, len(u)), u, by, direction), step)
		}
		want := linalg.Combine(make([]float64, len(u)), 1/(2*h), moved(h), -1/(2*h), moved(-h))
		if got := term.Jacobian(moved(0), u, step).Apply(direction); !(linalg.Distance(got, want) < 1e-6) {
			t.Fatalf("at %v with step %g: %v, want %v", u, step, got, want)
		}
	})
}
