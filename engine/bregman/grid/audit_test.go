package grid_test

import (
	"fmt"
	"testing"

	"admmlab/engine/bregman/grid"
)

// A ring of three buses needs 4, and a unit gives 2. The rest is cheapest as 1.5 and 0.5 from the two generators.
func TestOnlyACheapestFeasiblePlanPassesInAnyUnits(t *testing.T) {
	plans := map[string][]float64{ // solar, generated, θ and u, bus by bus
		"right":      {0, 1.5, 7. / 6, 0, 0, 0.5, 5. / 6, 0, 2, 0, 0, 1},
		"wasteful":   {0, 1, 1, 0, 0, 1, 1, 0, 2, 0, 0, 1},
		"unserved":   {0, 0.75, 7. / 12, 0, 0, 0.25, 5. / 12, 0, 2, 0, 0, 1},
		"overloaded": {0, 2, 4. / 3, 0, 0, 0, 2. / 3, 0, 2, 0, 0, 1},
		"fractional": {0, 1.5, 7. / 6, 0.1, 0, 0.5, 5. / 6, 0, 2, 0, 0, 1},
	}
	for _, c := range []struct{ power, cost, fixed float64 }{
		{1, 1, 0}, {1e8, 1, 0}, {1e-8, 1, 0}, {1, 1e8, 0}, {1, 1e-8, 0}, {1, 1, 1e8},
	} {
		a := c.cost / c.power / c.power
		network, err := grid.NewNetwork([]grid.Bus{
			{Capacity: 3 * c.power, A: a, C: c.fixed}, {Capacity: 3 * c.power, A: 3 * a}, {Demand: 4 * c.power},
		}, []grid.Line{
			{From: 0, To: 1, Susceptance: c.power},
			{From: 1, To: 2, Susceptance: c.power},
			{From: 0, To: 2, Susceptance: c.power, Limit: 1.25 * c.power},
		})
		settings, _ := grid.BPL.Settings(fmt.Sprint("pv_size=", 2*c.power))
		if err != nil {
			t.Fatal(err)
		}
		for name, plan := range plans {
			x := append([]float64{}, plan...)
			for bus := range 3 {
				x[grid.PerBus*bus+grid.Solar] *= c.power
				x[grid.PerBus*bus+grid.Generated] *= c.power
			}
			violation, waste := network.Audit(x, settings)
			if (violation < 1e-4) != (name == "right" || name == "wasteful") ||
				violation < 1e-4 && (waste < 1e-4) != (name == "right") {
				t.Errorf("%+v, %s: violation %g and waste %g", c, name, violation, waste)
			}
		}
	}
}
