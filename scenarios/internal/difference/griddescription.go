package difference

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
)

func gridView(network *grid.Network) experiment.View {
	places := layOut(network)
	zeros, ones := make([]float64, len(places)), slices.Repeat([]float64{1}, len(places))
	return experiment.View{
		Pattern: "Sites", Marked: "unit",
		Picture: func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
			return gridPicture(network, places, s, a.Finished)
		},
		PatternPicture: func(s *engine.Snapshot) picture.Picture {
			return picture.Pair{Share: 0.55, Left: picture.History{}, Right: picture.Stems{
				Title: "u", Across: "row of the bus", Values: picture.Series{Values: installed(s)}, Lower: zeros,
				Upper: ones,
			}}
		},
	}
}

// gridPicture shows the iterate, and once there is one, where the plan puts its units.
func gridPicture(
	network *grid.Network, places []engine.Point, s *engine.Snapshot, plan *experiment.Solution,
) picture.Network {
	pic, heaviest := picture.Network{Title: "Grid: " + describeFaults(network, s)}, 1e-300
	for i, bus := range network.Buses {
		pic.Nodes = append(pic.Nodes, picture.Node{
			At: places[i], Name: bus.Name, Value: s.X[grid.PerBus*i+grid.Installed], Source: bus.Capacity > 0,
			Chosen: plan != nil && plan.X[grid.PerBus*i+grid.Installed] == 1,
		})
	}
	for _, line := range network.Lines {
		heaviest = max(heaviest, math.Abs(line.Flow(s.X)))
	}
	for _, line := range network.Lines {
		load := math.Abs(line.Flow(s.X)) / cmp.Or(line.Limit, heaviest)
		pic.Edges = append(pic.Edges, picture.Edge{
			From: line.From, To: line.To, Load: min(load, 1), Over: load > 1.001,
		})
	}
	return pic
}

func gridWording(network *grid.Network) experiment.Wording {
	return experiment.Wording{
		Summary: func(s *engine.Snapshot) string {
			return experiment.Count(s.Nonzeros, "unit") + ", " + describeFaults(network, s)
		},
		Caveat: func(s *engine.Snapshot) (headline, caveat string) {
			switch violation, _ := network.Faults(s.X, s.Settings); {
			case violation > 1e-6:
				caveat = "The iterate itself breaks the soft inequalities."
			case slices.ContainsFunc(installed(s), func(u float64) bool { return u*(1-u) > 1e-4 }):
				caveat = "The iterate itself has a fraction of a unit."
			}
			return "Converged, not yet a plan", caveat
		},
		Finished: func(plan *experiment.Solution) string {
			return "Rounded to " + experiment.Count(plan.Nonzeros, "unit") + " and dispatched again"
		},
	}
}

func describeFaults(network *grid.Network, s *engine.Snapshot) string {
	violation, unserved := network.Faults(s.X, s.Settings)
	if unserved > 1 {
		return fmt.Sprintf("violation %s, over 100%% unserved", experiment.Number(violation, 2))
	}
	return fmt.Sprintf("violation %s, %s%% unserved",
		experiment.Number(violation, 2), experiment.Number(math.Round(1e3*unserved)/10, 3))
}

func gridAnalysis(network *grid.Network) experiment.Analysis {
	return experiment.Analysis{
		Check: func(_ context.Context, x []float64, s engine.Settings) experiment.Check {
			violation, waste := network.Audit(x, s)
			return experiment.Check{Violation: violation, Optimality: waste}
		},
		Restart: func(ctx context.Context, s engine.Settings, n int) (*experiment.Solution, error) {
			plan, err := roundRandomSites(ctx, network, s, n)
			return solutionOf(plan), err
		},
		Optimum: func(_ context.Context, s engine.Settings) (*experiment.Solution, error) {
			return solutionOf(network.Optimum(s)), nil
		},
		Relaxes: true,
		Finish: func(ctx context.Context, s *engine.Snapshot) (experiment.Assessment, error) {
			plan, err := network.Round(ctx, s.X, s.Settings)
			return experiment.Assessment{Finished: solutionOf(plan)}, err
		},
		Figures: experiment.Figures{
			"unserved": func(s *engine.Snapshot) float64 {
				_, unserved := network.Faults(s.X, s.Settings)
				return 100 * unserved
			},
			"fractions": func(s *engine.Snapshot) float64 {
				return float64(floats.Count(func(u float64) bool { return u > 0.1 && u < 0.9 }, installed(s)))
			},
		},
	}
}

func solutionOf(plan *grid.Plan) *experiment.Solution {
	if plan == nil {
		return nil
	}
	return &experiment.Solution{X: plan.X, Objective: plan.Cost, Nonzeros: plan.Units}
}

// installed returns each bus's fraction u of a unit.
func installed(s *engine.Snapshot) (u []float64) {
	for bus := range slices.Chunk(s.X, grid.PerBus) {
		u = append(u, bus[grid.Installed])
	}
	return u
}
