package splitting

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/sparse"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// A cart of 1 kg starts at rest, and must be at rest a metre away after three seconds. It pays for its squared
// distance from there, and for its squared force.
type cart struct {
	steps         int
	force, effort float64
	// x holds the forces, then the speeds, then the positions. Each counts units of this many newtons or metres.
	units [3]float64
}

// The parts of x, which are also the first three groups of rows: the force's limits, and the laws of motion.
const (
	forces = iota
	speeds
	positions
)

const (
	cartSeconds = 3.0
	// generatedCart is in the data only if they are the generator's.
	generatedCart = "cart"
)

var cartParams = []engine.Param{
	setting.Size("steps", "time steps", 30, 100_000),
	{Key: "force", Name: "greatest force", Hint: "In newtons.", Default: 0.5, Valid: engine.Range{Max: 1e6}},
	{
		Key: "effort", Name: "price of force", Default: 0.1, Valid: engine.Range{Min: -1e6, Max: 1e6},
		Hint: "The weight of the squared force in the objective. Below 0, the problem is not convex.",
	},
	{
		Key: "units", Name: "units", Choices: []string{"si", "mixed"},
		Hint: "mixed measures the position in millimetres, and the force in kilonewtons.",
	},
}

func cartOf(problem engine.Settings) cart {
	c := cart{problem.Int("steps"), problem.Get("force"), problem.Get("effort"), [3]float64{1, 1, 1}}
	if problem.Text("units") == "mixed" {
		c.units[forces], c.units[positions] = 1e3, 1e-3
	}
	return c
}

func cartData(problem engine.Settings) experiment.Data {
	c := cartOf(problem)
	n, dt := 3*c.steps, cartSeconds/float64(c.steps)
	q, lower, upper := make([]float64, n), make([]float64, n+2), make([]float64, n+2)
	var p, a []sparse.Entry
	// Each row is in the units of its own part.
	term := func(rowPart, row, part, step int, weight float64) {
		weight *= c.units[part] / c.units[rowPart]
		a = append(a, sparse.Entry{Row: row, Col: part*c.steps + step, Value: weight})
	}
	for t := range c.steps {
		force, position := forces*c.steps+t, positions*c.steps+t
		p = append(p,
			sparse.Entry{Row: force, Col: force, Value: dt * c.effort * c.units[forces] * c.units[forces]},
			sparse.Entry{Row: position, Col: position, Value: dt * c.units[positions] * c.units[positions]})
		q[position] = -dt * c.units[positions]

		term(forces, force, forces, t, 1)
		lower[force], upper[force] = -c.force/c.units[forces], c.force/c.units[forces]
		for part := speeds; part <= positions; part++ { // each grows by dt times the one before
			row := part*c.steps + t
			term(part, row, part, t, 1)
			term(part, row, part-1, t, -dt)
			if t > 0 {
				term(part, row, part, t-1, -1)
			}
		}
	}
	term(speeds, n, speeds, c.steps-1, 1)
	term(positions, n+1, positions, c.steps-1, 1)
	lower[n+1], upper[n+1] = 1/c.units[positions], 1/c.units[positions]
	return experiment.Data{
		"P": sparse.New(n, n, p).Table(), "q": mat.NewDense(n, 1, q), "r": generate.Constant(1, cartSeconds/2),
		"A": sparse.New(n+2, n, a).Table(), "l": mat.NewDense(n+2, 1, lower), "u": mat.NewDense(n+2, 1, upper),
		generatedCart: generate.Constant(1, 1),
	}
}

func (c cart) picture(x []float64) picture.Picture {
	inSI := func(part int) []float64 {
		return floats.ScaleTo(make([]float64, c.steps), c.units[part], x[part*c.steps:][:c.steps])
	}
	return picture.Pair{
		Share: 0.5,
		Left: picture.Curves{
			Title: "Path", Across: "seconds", X: engine.Span{Max: cartSeconds},
			Lines: []picture.Series{
				{Name: "position", Values: slices.Insert(inSI(positions), 0, 0)},
				{Name: "speed", Values: slices.Insert(inSI(speeds), 0, 0)},
			},
		},
		Right: picture.Stems{
			Title: "Force", Across: "step", Values: picture.Series{Name: "force", Values: inSI(forces)},
			Lower: slices.Repeat([]float64{-c.force}, c.steps), Upper: slices.Repeat([]float64{c.force}, c.steps),
		},
	}
}

// nameRows takes rows that count from 1.
func (c cart) nameRows(rows []int) string {
	var counts [4]int
	for _, row := range rows {
		counts[min((row-1)/c.steps, 3)]++
	}
	var names []string
	if counts[3] > 0 {
		names = append(names, "the arrival")
	}
	if counts[speeds]+counts[positions] > 0 {
		names = append(names, "the laws of motion")
	}
	if counts[forces] > 0 {
		names = append(names, "the force's limit at "+experiment.Count(counts[forces], "step"))
	}
	return withAnd(names) + " (" + numberRows(rows) + ")"
}
