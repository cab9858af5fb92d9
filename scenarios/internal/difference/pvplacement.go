package difference

import (
	"context"
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
)

// PVPlacement is the scenario pv-placement.
func PVPlacement() *experiment.Scenario {
	type solver = experiment.SolverOf[*grid.Network]
	const stiffen = "The theory asks for ρ ≥ 2η."
	concave := func(s *engine.Snapshot) bool { return s.Settings.Get(engine.Gamma) >= s.Settings.Get("eta")/2 }
	sprung := func(s *engine.Snapshot) bool { return s.Settings.Get(engine.Mu) >= s.Settings.Get(engine.Rho)/10 }
	return experiment.Define(experiment.Scenario{
		ID: "pv-placement", Title: "Solar units on a grid", Formula: "cheapest sites that cover half the demand",
		Problem: []engine.Param{{
			Key: "feeder", Name: "feeder", Choices: []string{"small", "large", "weak"},
			Hint: "small has 14 buses, and large 141. weak is the small one with lines that can be overloaded.",
		}, setting.Seed},
		Inputs: []experiment.Input{
			{Name: "buses", Rows: "n", Cols: "5", Needs: "lines"},
			{Name: "lines", Rows: "l", Cols: "4", Needs: "buses"},
			{Name: "numbers", Rows: "n", Needs: "buses", Optional: true},
		},
		Presets: pvPresets,
		Speed:   60, Iterations: 4000,
		Intake:   experiment.Intake{Suggest: suggestPlacement},
		Generate: feederData,
	}, buildPlacement,
		solver{Method: grid.BPL.With(experiment.Starts, experiment.Exact), Remedies: []experiment.Remedy{
			experiment.Try(engine.Diverged, "Above η/2 the concave term outweighs the soft bounds, "+
				"and the objective has no minimum.", experiment.Lower(engine.Gamma, 80).OnlyIf(concave)),
			experiment.Try(engine.Diverged, stiffen, experiment.Raise(engine.Rho, 1800)),
			experiment.Try(engine.Oscillating, "Smoothing can damp it.", experiment.Lower(engine.Beta, 0.1).
				OnlyIf(sprung)),
			experiment.Try(engine.Oscillating, stiffen, experiment.Raise(engine.Rho, 1800)),
			experiment.Advise(engine.Diverged, "The theory asks for ρ ≥ 2η, and γ must stay below η/2."),
			experiment.Advise(engine.Oscillating, stiffen),
		}},
		solver{Method: grid.GPPA.With(experiment.Starts, experiment.Exact)},
		solver{Method: grid.PSAE.With(experiment.Starts, experiment.Exact)},
	)
}

var pvPresets = []*experiment.Preset{
	{
		ID: "feeder", Title: "converged, but no plan", Solver: "bpl-admm",
		Notice: "Feasibility falls, yet u overshoots 1 and a fifth of the demand goes unserved: " +
			"the inequalities are only soft. Rounding makes a plan of it.",
	},
	{
		ID: "convex", Title: "without the push", Solver: "bpl-admm", Set: []string{"gamma=0"},
		Notice: "With γ = 0 the problem is convex, and spreads fractions of a unit over several buses.",
	},
	{
		ID: "oscillating", Title: "a penalty too small", Solver: "bpl-admm", Set: []string{"rho=200"}, Speed: 120,
		Notice: "At ρ = 200, far below the 2η that the theory asks for, the run oscillates and its merit " +
			"function rises.",
	},
	{
		ID: "smoothing", Title: "an oscillation, then smoothing", Solver: "bpl-admm", Speed: 120,
		Set: []string{"rho=100", "mu=200"},
		Notice: "At ρ = 100 the run swings for ever, even on a spring of μ = 200. " +
			"Lower β to 0.1, so that the spring's anchor lags, and it settles.",
	},
	{
		ID: "soft", Title: "outside the theory", Solver: "bpl-admm", Set: []string{"rho=400"},
		Notice: "At ρ = 400 the merit function still rises at times, yet the run reaches the usual answer.",
	},
	{
		ID: "unbounded", Title: "a push too strong", Solver: "bpl-admm", Set: []string{"gamma=500"}, Speed: 300,
		Notice: "With γ above η/2 the run diverges while its merit function falls all the way. " +
			"Descent is no use without a floor.",
	},
	{
		ID: "cautious", Title: "another local minimum", Solver: "bpl-admm", Set: []string{"mu=1e4"}, Speed: 120,
		Notice: "A stiff spring lets a third bus keep up with the first two. Rounding removes the spare unit.",
	},
	{
		ID: "weak", Title: "a weak feeder", Solver: "bpl-admm", Set: []string{"feeder=weak"},
		Notice: "The order of the sweep picks the first two buses, which cannot serve the far end through these " +
			"lines. Rounding must move the units.",
	},
	{
		ID: "large", Title: "141 buses", Solver: "bpl-admm", Set: []string{"feeder=large"}, Speed: 300,
		Notice: "The size of the paper's larger grid. Again the first buses win, " +
			"and eight units round to the exact optimum.",
	},
	{
		ID: "exact", Title: "exact constraints", Solver: "gppa", Speed: 2,
		Notice: "Each step solves a quadratic programme, so every iterate is feasible. " +
			"A few steps reach the exact optimum.",
	},
}

// feederData hangs each bus from one of the three before it. The only generator is at bus 0.
func feederData(problem engine.Settings) experiment.Data {
	n, total, capacity, limit := 14, 0.031, 0.05, 0.03
	switch problem.Text("feeder") {
	case "weak":
		limit = 0.012
	case "large":
		n, total, capacity, limit = 141, 0.119, 1, 0
	}
	r, buses, lines, demands := generate.NewRandom(problem), mat.NewDense(n, 5, nil),
		mat.NewDense(n-1, 4, nil), make([]float64, n)
	for i := 1; i < n; i++ {
		lines.SetRow(i-1, []float64{float64(i - 1 - r.IntN(min(i, 3))), float64(i), r.Uniform(5, 15), limit})
		demands[i] = r.Uniform(0.5, 1.5)
	}
	floats.Scale(total/floats.Sum(demands), demands)
	buses.SetRow(0, []float64{0, capacity, grid.CostA, grid.CostB, grid.CostC})
	buses.SetCol(0, demands)
	return experiment.Data{"buses": buses, "lines": lines}
}

func networkOf(data experiment.Data) (*grid.Network, error) {
	n, busColumns := data["buses"].Dims()
	l, lineColumns := data["lines"].Dims()
	if busColumns != 5 || lineColumns != 4 {
		return nil, fmt.Errorf("buses needs 5 columns (demand, capacity, a, b, c) and lines 4 (from, to, "+
			"susceptance, limit), not %d and %d", busColumns, lineColumns)
	}
	buses, lines, numbers := make([]grid.Bus, n), make([]grid.Line, l), data.Vector("numbers")
	for i := range buses {
		row := data["buses"].RawRowView(i)
		buses[i] = grid.Bus{
			Name: strconv.Itoa(i + 1), Demand: row[0], Capacity: row[1], A: row[2], B: row[3], C: row[4],
		}
		if numbers != nil {
			buses[i].Name = strconv.FormatFloat(numbers[i], 'f', -1, 64)
		}
	}
	for i := range lines {
		row := data["lines"].RawRowView(i)
		lines[i] = grid.Line{From: int(row[0]), To: int(row[1]), Susceptance: row[2], Limit: row[3]}
		if float64(lines[i].From) != row[0] || float64(lines[i].To) != row[1] {
			return nil, fmt.Errorf("lines, row %d: its ends must be buses, counted from 0, not %g and %g",
				i+1, row[0], row[1])
		}
	}
	return grid.NewNetwork(buses, lines)
}

func buildPlacement(_ context.Context, given experiment.Given) (*grid.Network, experiment.Description, error) {
	network, err := networkOf(given.Data)
	if err != nil {
		return nil, experiment.Description{}, err
	}
	return network, experiment.Description{
		View: gridView(network), Wording: gridWording(network), Analysis: gridAnalysis(network),
	}, nil
}
