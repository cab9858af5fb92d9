package claims

import (
	"fmt"

	"admmlab/scenarios"
)

// table2 runs a method on each of the table's twelve settings.
func table2(b *bench, s scenarios.Setup) (all ends) {
	for _, size := range [][2]int{{20, 1}, {20, 4}, {50, 10}, {50, 18}, {100, 6}, {100, 19}} {
		for _, gamma := range []int{1, 10} {
			all = append(all, b.run(with(s, "n=%d k=%d gamma=%d", size[0], size[1], gamma), 200_000))
		}
	}
	return all
}

// table3 holds five of that table's 24 rows. A gap is a method's objective divided by that of admm-cf, minus 1.
var table3 = []struct {
	set                       string
	gap, warmGap, ownNonzeros float64
}{
	{"snr=5 k=16 gamma=1", 0.83, -0.03, 62},
	{"snr=5 k=16 gamma=10", 0.58, -0.05, 12},
	{"snr=10 k=82 gamma=1", 3.83, 0.56, 150},
	{"snr=10 k=82 gamma=10", 2.68, 0.35, 117},
	{"snr=5 k=253 gamma=10", 2.49, 0.34, 267},
}

// overTable3 measures one figure of each row, from the runs of admm-cf, iht and iht-warm.
func overTable3(
	check func(row int, own, plain, warm end) (float64, bool),
) func(*bench, scenarios.Setup) (string, bool) {
	return func(b *bench, s scenarios.Setup) (string, bool) {
		figures, all := []float64{}, true
		for i, row := range table3 {
			run := func(solver string) end { return b.run(with(under(s, solver), "%s", row.set), 50_000) }
			figure, holds := check(i, run("admm-cf"), run("iht"), run("iht-warm"))
			figures, all = append(figures, figure), all && holds
		}
		return numbers(figures...), all
	}
}

func xieShanbhag() []Claim {
	const small, source = "generator=paper p=10 n=20 k=4 gamma=1 start=dense ", "Xie and Shanbhag, "
	const ownDraws = "Each row is one random instance, and ours are other draws than the paper's."
	large := setup("l0-regression", "admm-cf", "generator=paper p=256 n=1024 k=82 gamma=1")
	converged := func(all ends) string { return fmt.Sprintf("%.0f of 12", all.sum("converged")) }
	return []Claim{{
		ID: "xie-table2-closed-form", Source: source + "Table 2",
		Text:  "The closed-form method solves every small problem",
		Paper: "12 of 12, in a median of 590 iterations", Test: "11 or more, and the median within a factor of 2",
		Doubt: ownDraws, Setup: setup("l0-regression", "admm-cf", small+"rho=1"),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			all := table2(b, s)
			median := all.median("iteration")
			holds := all.sum("converged") >= 11 && withinFactor(median, 590, 2)
			return fmt.Sprintf("%s, in a median of %.0f", converged(all), median), holds
		},
	}, {
		ID: "xie-table2-perturbed", Source: source + "Table 2",
		Text:  "The perturbed method mostly misses even a tolerance of 0.01",
		Paper: "4 of 12 converge within about 200,000 iterations", Test: "fewer than half converge",
		Doubt: ownDraws,
		Setup: setup("l0-regression", "admm-cf-perturbed", small+"alpha=0.001 rho=500 mu=3000 tol=0.01"),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			all := table2(b, s)
			return converged(all), all.sum("converged") < 6
		},
	}, {
		ID: "xie-table2-projection", Source: source + "Table 2", Text: "The projection method is too slow to converge",
		Paper: "0 of 12 converge in 200 s", Test: "fewer than half converge",
		Doubt: "The paper gives the projection to a global solver. It separates by coordinate, so ours is a formula.",
		Setup: setup("l0-regression", "admm-0", small+"rho=1 growth=1.01"),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			all := table2(b, s)
			measured := fmt.Sprintf("%s, in a median of %.0f iterations", converged(all), all.median("iteration"))
			return measured, all.sum("converged") < 6
		},
	}, {
		ID: "xie-table2-branching", Source: source + "Table 2",
		Text:  "Where the projection takes a search, an iteration costs more than the closed form's",
		Paper: "the closed form converges, where the projection does not in 200 s",
		Test:  "twice the time or more, over 10 instances",
		Doubt: "Our search is a branch and bound made for this one problem, and the paper's a general solver.",
		Setup: setup("l0-constrained", "admm-0", "start=empty"),
		measure: func(b *bench, s scenarios.Setup) (string, bool) {
			searched, closed := b.seeds(s, 10, 5000), b.seeds(under(s, "admm-cf"), 10, 5000)
			each := func(all ends) float64 { return all.sum(seconds) / all.sum("iteration") }
			ratio := each(searched) / each(closed)
			return fmt.Sprintf("%.0f times as long, in %.0f iterations against %.0f",
				ratio, searched.mean("iteration"), closed.mean("iteration")), ratio >= 2
		},
	}, {
		ID: "xie-table3-iht", Source: source + "Table 3",
		Text:  "At 256×1024, thresholding ends above ADMM by this share, in five rows",
		Paper: "0.83, 0.58, 3.83, 2.68, 2.49", Test: "each within a factor of 1.5",
		Doubt: ownDraws + " Our thresholding has one start, and the paper's the best of 50.",
		Setup: under(large, "iht"),
		measure: overTable3(func(row int, own, plain, _ end) (float64, bool) {
			gap := plain["objective"]/own["objective"] - 1
			return gap, withinFactor(gap, table3[row].gap, 1.5)
		}),
	}, {
		ID: "xie-table3-warm", Source: source + "Table 3",
		Text:  "With a warm start it wins on the sparsest problems, and loses on the rest",
		Paper: "−0.03, −0.05, 0.56, 0.35, 0.34", Test: "each within 0.25",
		Doubt: ownDraws, Setup: under(large, "iht-warm"),
		measure: overTable3(func(row int, own, _, warm end) (float64, bool) {
			gap := warm["objective"]/own["objective"] - 1
			return gap, between(gap-table3[row].warmGap, -0.25, 0.25)
		}),
	}, {
		ID: "xie-table3-nonzeros", Source: source + "Table 3", Text: "ADMM's answers have so many nonzeros",
		Paper: "62, 12, 150, 117, 267", Test: "each within a factor of 1.5", Doubt: ownDraws, Setup: large,
		measure: overTable3(func(row int, own, _, _ end) (float64, bool) {
			return own["nonzeros"], withinFactor(own["nonzeros"], table3[row].ownNonzeros, 1.5)
		}),
	}}
}
