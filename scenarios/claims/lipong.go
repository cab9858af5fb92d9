package claims

import (
	"fmt"
	"math"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

const oneDraw = "The paper's figures and ours each come from one random instance."

// A target is a figure of the paper's, with the range that other random instances should fall in.
type target struct {
	figure, name     string
	paper, low, high float64
}

// oneRun is a claim about the figures at the end of a single run.
func oneRun(id, source, text string, s scenarios.Setup, limit int, targets ...target) Claim {
	list := func(word func(target) string) (text string) {
		for i, t := range targets {
			if i > 0 {
				text += "; "
			}
			text += t.name + " " + word(t)
		}
		return text
	}
	return Claim{
		ID: id, Source: source, Text: text, Doubt: oneDraw, Setup: s,
		Paper: list(func(t target) string { return experiment.Number(t.paper, 5) }),
		Test: list(func(t target) string {
			return experiment.Number(t.low, 4) + " to " + experiment.Number(t.high, 4)
		}),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			e, holds := b.run(s, limit), true
			for _, t := range targets {
				holds = holds && between(e[t.figure], t.low, t.high)
			}
			return list(func(t target) string { return experiment.Number(e[t.figure], 4) }), holds
		},
	}
}

func iterations(paper, low, high float64) target {
	return target{"iteration", "iterations", paper, low, high}
}

func liPong() []Claim {
	const table1, table2, table3 = "Li and Pong, Table 1", "Li and Pong, Table 2", "Li and Pong, Table 3"
	distance := func(paper, low, high float64) target { return target{"distance", "distance", paper, low, high} }
	violated := func(paper, low, high float64) target { return target{"violated", "violations", paper, low, high} }
	objective := func(paper, low, high float64) target { return target{"objective", "objective", paper, low, high} }
	equations := setup("violations", "admm", "m=500 n=1000 k=100")
	const n = 8000
	sigma := math.Pow(2*math.Sin(math.Pi/(2*n)), 2)
	steps := setup("piecewise-constant", "admm", fmt.Sprintf("n=%d k=49 growth=2 rho=%g", n, 1/(5*n*sigma)))
	ball := setup("concave-ball", "proximal-gradient", "p=1000 n=3000 seed=1")
	return []Claim{
		oneRun("li-table1-zero", table1, "500 equations in 1000 unknowns, of which 100 may be broken",
			equations, 10_000,
			iterations(389, 300, 700), violated(100, 100, 100), distance(22.4, 18, 26)),
		oneRun("li-table1-convex", table1, "The convex stand-in breaks too few, and ends further from the target",
			with(equations, "start=l1"), 0,
			violated(13, 1, 30), distance(32.5, 27, 36)),
		oneRun("li-table1-warm", table1, "ADMM, started from that stand-in's answer",
			with(equations, "start=l1"), 10_000,
			iterations(405, 300, 700), distance(21.8, 17, 26)),
		oneRun("li-table1-300", table1, "300 may be broken", with(equations, "k=300"), 10_000,
			iterations(716, 500, 1200), distance(7.13, 4.5, 9)),
		oneRun("li-table2-clean", table2, "50 pieces in 8000 points are recovered exactly",
			with(steps, "noise=0"), 20_000,
			iterations(4944, 2500, 10_000), target{"error", "error", 1.9e-8, 0, 1e-5}),
		oneRun("li-table2-noisy", table2, "The same, with noise of 0.05", with(steps, "noise=0.05"), 20_000,
			iterations(4008, 2500, 10_000), target{"error", "error", 0.024, 0, 0.08}),
		oneRun("li-table3-l1-short", table3, "A concave objective at 1000×3000, on the ℓ₁ ball, with the step 1/L",
			with(ball, "ball=l1"), 5000,
			iterations(71, 15, 200), objective(-1108, -1300, -1000)),
		oneRun("li-table3-l1-long", table3, "The step 50/L is far quicker", with(ball, "ball=l1 step=50x"), 5000,
			iterations(4, 2, 10), objective(-1189, -1300, -1000)),
		oneRun("li-table3-box-short", table3, "On the ℓ∞ ball, with the step 1/L", ball, 5000,
			iterations(206, 60, 1200), objective(-7.26e6, -7.7e6, -6.9e6)),
		oneRun("li-table3-box-long", table3, "There the step 50/L is quicker, and ends higher",
			with(ball, "step=50x"), 5000,
			iterations(44, 12, 120), objective(-6.83e6, -7.4e6, -6.5e6)),
		oneRun("li-example7", "Li and Pong, Example 7", "Where M is not onto, ADMM can cycle for ever",
			setup("limit-cycle", "admm", ""), 2000,
			target{"period", "period", 8, 8, 8}),
	}
}
