package claims

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
)

func zhangLuo() []Claim {
	const source = "Zhang and Luo, "
	large := setup("box-qp", "smoothed-alm", "n=500 m=100 box=paper rho=1000 alpha=50 mu=5000 tol=1e-4")
	return []Claim{{
		ID: "zhang-6.1-unsmoothed", Source: source + "section 6.1",
		Text:  "Without smoothing the method oscillates, at α = 1000, 50 and 1",
		Paper: "still oscillating after 2 million iterations", Test: "none reaches a gap of 1e−4",
		Reduced: "100,000 iterations", Doubt: "The paper gives no start or step.", Setup: with(large, "beta=1"),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			peaks, holds := []float64{}, true
			for _, alpha := range []int{1000, 50, 1} {
				e := b.run(with(s, "alpha=%d", alpha), pick(b, 100_000, 2_000_000))
				peaks, holds = append(peaks, e[latePeak]), holds && e["converged"] == 0
			}
			return "‖Ax − b‖ still peaks at " + numbers(peaks...), holds
		},
	}, {
		ID: "zhang-6.1-smoothed", Source: source + "section 6.1", Text: "With β = 0.02 or 0.01 it converges",
		Paper: "converges within 2 million iterations", Test: "both reach a gap of 1e−4",
		Reduced: "600,000 iterations, within which β = 0.001 converges", Setup: with(large, "beta=0.02"),
		Doubt: "The paper gives no start or step. With ours, the solutions seem to be unstable at these β; " +
			"a smaller one works.",
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			limit := pick(b, 600_000, 2_000_000)
			first, second := b.run(s, limit), b.run(with(s, "beta=0.01"), limit)
			return describeEnd(first) + "; " + describeEnd(second), first["converged"] == 1 && second["converged"] == 1
		},
	}, {
		ID: "zhang-6.1-principle", Source: source + "section 6.1",
		Text:  "A small enough β makes it converge; β = 0.001 is our choice",
		Paper: "converges within 2 million iterations", Test: "the gap reaches 1e−4",
		Doubt: "The paper gives no start or step.", Setup: with(large, "beta=0.001"),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			e := b.run(s, 2_000_000)
			return describeEnd(e), e["converged"] == 1
		},
	}, {
		ID: "zhang-6.2", Source: source + "section 6.2",
		Text:  "It needs fewer gradients than a penalty method; ours is simpler than the paper's QP-AIPP",
		Paper: "fewer on both of two instances", Test: "the median of 10 instances is lower",
		Doubt: "Our penalty method is another than the paper's.", Setup: uniformQP(1),
		measure: func(b *bench, _ scenarios.Setup) (string, bool) {
			var single, double ends
			for seed := 1; seed <= 10; seed++ {
				s := uniformQP(seed)
				single = append(single, b.run(s, 200_000))
				s.Solver, s.Set = "quadratic-penalty", s.Set[:2]
				double = append(double, b.run(s, 2000))
			}
			return compareGradients(single, double), single.median("gradients") < double.median("gradients")
		},
	}, againstClassic(2, 7845, 136495), againstClassic(8, 11743, 162870)}
}

func describeEnd(e end) string {
	if e["converged"] == 1 {
		return fmt.Sprintf("converges in %.0f iterations", e["iteration"])
	}
	return "‖Ax − b‖ still peaks at " + number(e[latePeak])
}

func compareGradients(single, double ends) string {
	return fmt.Sprintf("%.0f against %.0f; %.0f and %.0f of %d converge",
		single.median("gradients"), double.median("gradients"),
		single.sum("converged"), double.sum("converged"), len(single))
}

func againstClassic(m int, single, double float64) Claim {
	return Claim{
		ID: fmt.Sprint("zhang-table1-m", m), Source: "Zhang and Luo, Table 1",
		Text:  fmt.Sprintf("With %d constraints, one loop needs far fewer gradients than classic ADMM", m),
		Paper: fmt.Sprintf("%.0f against %.0f", single, double),
		Test:  "the median of 10 instances is at least 5 times lower",
		Doubt: "The paper states no settings, and most of its random problems would be infeasible; " +
			"ours are made feasible.",
		Setup: setup("two-block-qp", "smoothed-admm", fmt.Sprintf("m=%d rho=10 alpha=10 tol=1e-5 beta=0.2", m)),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			single := b.seeds(s, 10, 200_000)
			s.Solver, s.Set = "classic-admm", s.Set[:4]
			double := b.seeds(s, 10, 2000)
			return compareGradients(single, double), 5*single.median("gradients") <= double.median("gradients")
		},
	}
}

// uniformQP is the problem of section 6.2 with the paper's settings, except that b is made feasible.
func uniformQP(seed int) scenarios.Setup {
	const n, m, rho = 20, 5, 10
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	q := mat.DenseCopyOf(mat.NewSymDense(n, generate.Filled(n, n, random.Float64).RawMatrix().Data))
	a, b := generate.Filled(m, n, random.Float64), &mat.Dense{}
	b.Mul(a, generate.Filled(n, 1, random.Float64))
	norm := func(d *mat.Dense) float64 {
		var svd mat.SVD
		svd.Factorize(d, mat.SVDNone)
		return svd.Values(nil)[0]
	}
	mu := 2 * (norm(q) + rho*norm(a)*norm(a))
	s := with(setup("box-qp", "smoothed-alm", ""),
		"seed=%d tol=1e-5 rho=%d alpha=2.5 beta=0.5 mu=%g step=%g", seed, rho, mu, 1/mu)
	s.Data = scenarios.Data{
		"Q": q, "r": generate.Filled(n, 1, random.Float64), "A": a, "b": b,
		"lower": generate.Constant(n, 0), "upper": generate.Constant(n, 1),
	}
	return s
}
