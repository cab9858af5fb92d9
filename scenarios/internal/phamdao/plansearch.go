package phamdao

import (
	"context"
	"math/rand/v2"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/suggest"
)

// suggestPlacement asks for the exact optimum, and for other starts on a grid that has no exact method. Each of
// those solves about as many quadratic programmes as there are units, so a large grid gets fewer. The inputs are
// per unit, as the paper's are, and the solvers' defaults already follow the grid's size and demand.
func suggestPlacement(_ context.Context, user experiment.UserData) experiment.Suggestion {
	buses, _ := user.Data["buses"].Dims()
	starts := min(max(200_000/(buses*buses), 1), 20)
	return experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: {"exact=on", suggest.SetCount(experiment.Starts.Key, starts)},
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
