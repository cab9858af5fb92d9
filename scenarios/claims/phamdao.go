package claims

import (
	"fmt"
	"math"

	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
)

// split is a row of the tables on robust PCA.
func split(id, table, set, text string, relativeError, rank, spikes float64) Claim {
	around := func(figure, name string, paper, share float64) target {
		return target{figure, name, paper, paper * (1 - share), paper * (1 + share)}
	}
	c := oneRun(id, "Pham, Dao, Eberhard and Sultanova, "+table, text, setup("robust-pca", "bpl-admm", set), 4000,
		around("error", "error", relativeError, 0.15),
		around("rank", "rank", rank, 0.05),
		around("nonzeros", "spikes", spikes, 0.15))
	c.Test = "the rank within 5%, and the others within 15%"
	c.Doubt = "Our figures come from one random instance, and a start of 0 where the paper's is random."
	return c
}

// baseline is a column of Table 3 for a method that the paper only cites.
func baseline(solver, text string, cost, count float64) Claim {
	c := oneRun("pham-table3-"+solver, "Pham, Dao, Eberhard and Sultanova, Table 3", text,
		setup("pv-placement", solver, ""), 4000,
		target{"objective", "cost", cost, 2.43, 2.44}, iterations(count, math.Ceil(count/3), 3*count))
	c.Doubt = "The paper gives neither the method's weight nor its stopping test. Our light weight takes long steps."
	return c
}

func phamDao() []Claim {
	const source = "Pham, Dao, Eberhard and Sultanova, "
	small := oneRun("pham-table3-14", source+"Table 3",
		"Solar units on 14 buses; our feeder is generated, and our cost is that of the rounded plan",
		setup("pv-placement", "bpl-admm", ""), 4000,
		target{"finished", "cost", 2.4348, 2.43, 2.44}, iterations(404, 135, 1212))
	large := oneRun("pham-table3-141", source+"Table 3",
		"The same on 141 buses, with the total demand of MATPOWER's case",
		setup("pv-placement", "bpl-admm", "feeder=large"), 4000,
		target{"finished", "cost", 9.8147, 9.7, 9.93}, iterations(2105, 700, 4000))
	small.Doubt = "The paper does not print its network."
	large.Doubt = "Our plan is the exact optimum, and so is the one on MATPOWER's own file. " +
		"The paper's dearer figure may be a local solution, or rest on other units."
	return []Claim{
		split("pham-table1-100", "Table 1", "", "Robust PCA at 100×100, with rank 10 and 5% spikes", 0.0139, 10, 541),
		split("pham-table1-rank20", "Table 1", "r=20 s=0.1", "With rank 20 and 10% spikes", 0.0212, 20, 1969),
		split("pham-table1-1000", "Table 1", "m=1000 d=1000", "At 1000×1000, with rank 10 and 5% spikes",
			0.00259, 10, 51205),
		split("pham-table1-noisy", "Table 1", "m=1000 d=1000 noise=0.02", "There, twice the noise spoils the rank",
			0.00327, 87, 151913),
		split("pham-table2", "Table 2", "m=200", "At 200×100, with rank 10 and 5% spikes", 0.0094, 10, 1162),
		{
			ID: "pham-table1-gain", Source: source + "Table 1",
			Text:  "The subtracted term lowers the error of convex three-block ADMM",
			Paper: "by 0.19%", Test: "the mean of 10 instances, within a factor of 3",
			Doubt: oneDraw, Setup: setup("robust-pca", "admm-3", ""),
			measure: func(b *bench, s scenarios.Setup) (string, bool) {
				subtracted := b.seeds(under(s, "bpl-admm"), 10, 4000).mean("error")
				convex := b.seeds(s, 10, 4000).mean("error")
				gain := 100 * (1 - subtracted/convex)
				return fmt.Sprintf("by %s%%", experiment.Number(gain, 2)), withinFactor(gain, 0.19, 3)
			},
		},
		small, large,
		baseline("gppa", "The proximal point baseline on 14 buses", 2.4347, 8),
		baseline("psae", "The same with extrapolation", 2.4346, 20),
	}
}
