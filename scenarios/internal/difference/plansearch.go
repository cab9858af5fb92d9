package difference

import (
	"cmp"
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/suggest"
)

// suggestPlacement scales the grid, and sets the push, the penalties and the spring against the price of a unit and
// the number of buses. It asks for the exact optimum, and for other starts on a grid that has no exact method. Each
// of those solves about as many quadratic programmes as there are units, so a large grid gets fewer.
func suggestPlacement(_ context.Context, user experiment.UserData) experiment.Suggestion {
	buses, _ := user.Data["buses"].Dims()
	chosenOr := func(key string, value float64) float64 { return cmp.Or(suggest.ChosenOr(user, key, value), value) }
	price := chosenOr("pv_cost", 1)
	// η must outweigh the push with room to spare, and more so where many buses share a violation.
	eta := 900.0 / 80 * max(80*price, chosenOr(engine.Gamma, 0))
	if buses > 100 {
		eta *= 3000.0 / 900
	}
	eta = chosenOr("eta", eta)
	shared := []string{
		suggest.Set(engine.Gamma, 80*price), suggest.Set(engine.Mu, price/100),
		"exact=on", suggest.SetCount(experiment.Starts.Key, min(max(200_000/(buses*buses), 1), 20)),
	}
	if demand := mat.Sum(user.Data["buses"].ColView(0)); demand > 0 && demand < user.Settings.GetOr("pv_size", 0) {
		// One unit of the usual size would outdo the whole grid.
		shared = append(shared, suggest.Set("pv_size", 2*demand/float64(buses)))
	}
	return experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: shared,
		grid.BPL.ID:           {"scale=on", suggest.Set("eta", eta), suggest.Set(engine.Rho, 2*eta)},
	}}
}

// roundRandomSites rounds the nth random ranking of the buses, where the solvers always favour the first ones.
func roundRandomSites(ctx context.Context, network *grid.Network, s engine.Settings, n int) (*grid.Plan, error) {
	random, x := rand.New(rand.NewPCG(uint64(n), 0)), make([]float64, grid.PerBus*len(network.Buses))
	for i := range network.Buses {
		x[grid.PerBus*i+grid.Installed] = 0.6 * random.Float64() // so a sixth start with a unit
	}
	return network.Round(ctx, x, s)
}
