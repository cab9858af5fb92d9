package scenarios

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
	"admmlab/scenarios/picture"
)

func pvPlacement() *Scenario {
	type solver = offer[*grid.Network]
	const stiffen = "The theory asks for ρ ≥ 2η."
	concave := func(s *engine.Snapshot) bool { return s.Settings.Get(engine.Gamma) >= s.Settings.Get("eta")/2 }
	return define(Scenario{
		ID: "pv-placement", Title: "Solar units on a grid", Formula: "cheapest sites that cover half the demand",
		Problem: []engine.Param{{
			Key: "feeder", Name: "feeder", Choices: []string{"small", "large", "weak"},
			Hint: "small has 14 buses, and large 141. weak is the small one with lines that can be overloaded.",
		}, seedParam},
		Inputs: []Input{
			{Name: "buses", Rows: "n", Cols: "5", Needs: "lines"},
			{Name: "lines", Rows: "l", Cols: "4", Needs: "buses"},
			{Name: "numbers", Rows: "n", Needs: "buses", Optional: true},
		},
		Presets: pvPresets,
		Speed:   60, Iterations: 4000,
		generate: feederData,
	}, buildPlacement,
		solver{method: grid.BPL, remedies: []remedy{
			{engine.Diverged, "Above η/2 the concave term outweighs the soft bounds, and the objective has no minimum.", lower(engine.Gamma, 80).onlyIf(concave)},
			{engine.Diverged, stiffen, raise(engine.Rho, 1800)},
			{engine.Oscillating, stiffen, raise(engine.Rho, 1800)},
			{status: engine.Diverged, advice: "The theory asks for ρ ≥ 2η, and γ must stay below η/2."},
			{status: engine.Oscillating, advice: stiffen},
		}},
		solver{method: grid.GPPA},
	)
}

var pvPresets = []*Preset{
	{
		ID: "feeder", Title: "converged, but no plan", Solver: "bpl-admm",
		Notice: "Feasibility falls, yet u overshoots 1 and a fifth of the demand goes unserved: the inequalities are only soft. Rounding makes a plan of it.",
	},
	{
		ID: "convex", Title: "without the push", Solver: "bpl-admm", Set: []string{"gamma=0"},
		Notice: "With γ = 0 the problem is convex, and spreads fractions of a unit over several buses.",
	},
	{
		ID: "oscillating", Title: "a penalty too small", Solver: "bpl-admm", Set: []string{"rho=200"}, Speed: 120,
		Notice: "At ρ = 200, far below the 2η that the theory asks for, the run oscillates and its merit function rises.",
	},
	{
		ID: "soft", Title: "outside the theory", Solver: "bpl-admm", Set: []string{"rho=400"},
		Notice: "At ρ = 400 the merit function still rises at times, yet the run reaches the usual answer.",
	},
	{
		ID: "unbounded", Title: "a push too strong", Solver: "bpl-admm", Set: []string{"gamma=500"}, Speed: 300,
		Notice: "With γ above η/2 the run diverges while its merit function falls all the way. Descent is no use without a floor.",
	},
	{
		ID: "cautious", Title: "another local minimum", Solver: "bpl-admm", Set: []string{"mu=1e4"}, Speed: 120,
		Notice: "A stiff spring lets a third bus keep up with the first two. Rounding removes the spare unit.",
	},
	{
		ID: "weak", Title: "a weak feeder", Solver: "bpl-admm", Set: []string{"feeder=weak"},
		Notice: "The order of the sweep picks the first two buses, which cannot serve the far end through these lines. Rounding must move the units.",
	},
	{
		ID: "large", Title: "141 buses", Solver: "bpl-admm", Set: []string{"feeder=large"}, Speed: 300,
		Notice: "The size of the paper's larger grid. Again the first buses win, and eight units round to the exact optimum.",
	},
	{
		ID: "exact", Title: "exact constraints", Solver: "gppa", Speed: 2,
		Notice: "Each step solves a quadratic programme, so every iterate is feasible. A few steps reach the exact optimum.",
	},
}

// feederData hangs each bus from one of the three before it. The only generator is at bus 0.
func feederData(problem engine.Settings) Data {
	n, total, capacity, limit := 14, 0.031, 0.05, 0.03
	switch problem.Text("feeder") {
	case "weak":
		limit = 0.012
	case "large":
		n, total, capacity, limit = 141, 0.119, 1, 0
	}
	r, buses, lines, demands := newRandom(problem), mat.NewDense(n, 5, nil), mat.NewDense(n-1, 4, nil), make([]float64, n)
	for i := 1; i < n; i++ {
		lines.SetRow(i-1, []float64{float64(i - 1 - r.IntN(min(i, 3))), float64(i), r.uniform(5, 15), limit})
		demands[i] = r.uniform(0.5, 1.5)
	}
	floats.Scale(total/floats.Sum(demands), demands)
	buses.SetRow(0, []float64{0, capacity, grid.CostA, grid.CostB, grid.CostC})
	buses.SetCol(0, demands)
	return Data{"buses": buses, "lines": lines}
}

func networkOf(data Data) (*grid.Network, error) {
	n, busColumns := data["buses"].Dims()
	l, lineColumns := data["lines"].Dims()
	if busColumns != 5 || lineColumns != 4 {
		return nil, fmt.Errorf("buses needs 5 columns (demand, capacity, a, b, c) and lines 4 (from, to, susceptance, limit), not %d and %d", busColumns, lineColumns)
	}
	buses, lines, numbers := make([]grid.Bus, n), make([]grid.Line, l), data.vector("numbers")
	for i := range buses {
		row := data["buses"].RawRowView(i)
		buses[i] = grid.Bus{Name: strconv.Itoa(i + 1), Demand: row[0], Capacity: row[1], A: row[2], B: row[3], C: row[4]}
		if numbers != nil {
			buses[i].Name = strconv.FormatFloat(numbers[i], 'f', -1, 64)
		}
	}
	for i := range lines {
		row := data["lines"].RawRowView(i)
		lines[i] = grid.Line{From: int(row[0]), To: int(row[1]), Susceptance: row[2], Limit: row[3]}
		if float64(lines[i].From) != row[0] || float64(lines[i].To) != row[1] {
			return nil, fmt.Errorf("lines, row %d: its ends must be buses, counted from 0, not %g and %g", i+1, row[0], row[1])
		}
	}
	return grid.NewNetwork(buses, lines)
}

func buildPlacement(_ context.Context, _ Experiment, data Data) (*grid.Network, View, error) {
	network, err := networkOf(data)
	if err != nil {
		return nil, View{}, err
	}
	places := layOut(network)
	return network, View{
		Pattern: "Sites", Marked: "unit",
		Picture: func(s *engine.Snapshot, a Assessment) picture.Picture {
			return gridPicture(network, places, s, a.Finished)
		},
		PatternPicture: func(s *engine.Snapshot) picture.Picture {
			return picture.Pair{Share: 0.55, Left: picture.History{}, Right: picture.Stems{
				Title: "u", Across: "row of the bus", Values: picture.Series{Values: s.Selector},
				Upper: constant(len(places), 1).RawMatrix().Data, Lower: make([]float64, len(places)),
			}}
		},
		figures: figures{"unserved": func(s *engine.Snapshot) float64 {
			_, unserved := network.Faults(s.X, s.Settings)
			return 100 * unserved
		}, "fractions": func(s *engine.Snapshot) float64 {
			return float64(floats.Count(func(u float64) bool { return u > 0.1 && u < 0.9 }, s.Selector))
		}},
		summary: func(s *engine.Snapshot) string { return count(s.Nonzeros, "unit") + ", " + describeFaults(network, s) },
		unusable: func(s *engine.Snapshot) (headline, caveat string) {
			violation, _ := network.Faults(s.X, s.Settings)
			switch {
			case violation > 1e-6:
				return "Converged, not yet a plan", "The iterate itself breaks the soft inequalities."
			case floats.Count(func(u float64) bool { return u*(1-u) > 1e-4 }, s.Selector) > 0:
				return "Converged, not yet a plan", "The iterate itself has a fraction of a unit."
			}
			return "Converged", ""
		},
		optimum: remembered(func(_ context.Context, s engine.Settings) (*Solution, error) {
			return solutionOf(network.Optimum(s)), nil
		}),
		finish: func(ctx context.Context, s *engine.Snapshot, a *Assessment) error {
			plan, err := network.Round(ctx, s.X, s.Settings)
			a.Finished = solutionOf(plan)
			return err
		},
		finishing: func(plan *Solution) string {
			return "Rounded to " + count(plan.Nonzeros, "unit") + " and dispatched again"
		},
	}, nil
}

func solutionOf(plan *grid.Plan) *Solution {
	if plan == nil {
		return nil
	}
	return &Solution{X: plan.X, Objective: plan.Cost, Nonzeros: plan.Units}
}

func describeFaults(network *grid.Network, s *engine.Snapshot) string {
	violation, unserved := network.Faults(s.X, s.Settings)
	if unserved > 1 {
		return fmt.Sprintf("violation %s, over 100%% unserved", Number(violation, 2))
	}
	return fmt.Sprintf("violation %s, %s%% unserved", Number(violation, 2), Number(math.Round(1e3*unserved)/10, 3))
}

// gridPicture shows the iterate, and once there is one, where the plan puts its units.
func gridPicture(network *grid.Network, places []engine.Point, s *engine.Snapshot, plan *Solution) picture.Network {
	pic, heaviest := picture.Network{Title: "Grid: " + describeFaults(network, s)}, 1e-300
	for i, bus := range network.Buses {
		pic.Nodes = append(pic.Nodes, picture.Node{
			At: places[i], Name: bus.Name, Value: s.Selector[i], Source: bus.Capacity > 0,
			Chosen: plan != nil && plan.X[grid.PerBus*i+grid.Installed] == 1,
		})
	}
	for _, line := range network.Lines {
		heaviest = max(heaviest, math.Abs(line.Flow(s.X)))
	}
	for _, line := range network.Lines {
		load := math.Abs(line.Flow(s.X)) / heaviest
		if line.Limit > 0 {
			load = math.Abs(line.Flow(s.X)) / line.Limit
		}
		pic.Edges = append(pic.Edges, picture.Edge{From: line.From, To: line.To, Load: min(load, 1), Over: load > 1.001})
	}
	return pic
}
