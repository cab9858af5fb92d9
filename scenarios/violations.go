package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/picture"
)

func violations() *Scenario {
	budget := budgetParam("equations broken", 5)
	stiffen := func(share float64, advice string) remedy {
		return remedy{engine.Oscillating, advice, raise(engine.Rho, share).times(composite.Threshold)}
	}
	return define(Scenario{
		ID: "violations", Title: "A few broken equations", Formula: "minimise ½‖x − target‖² with ‖Mx − b‖₀ ≤ k",
		Problem: []engine.Param{
			sizeParam("m", "equations", 20, 2000),
			sizeParam("n", "unknowns", 50, 10000),
			plantedParam("outliers"),
			seedParam,
		},
		Inputs: []Input{
			{Name: "M", Rows: "m", Cols: "n", Needs: "b"},
			{Name: "b", Rows: "m", Needs: "target"},
			{Name: "target", Rows: "n", Needs: "M"},
		},
		Presets: violationsPresets, Speed: 60, Iterations: 5000,
		checkProblem: func(problem engine.Settings) error {
			return cmp.Or(atMost("m", "n", "independent equations")(problem), atMost(keyPlanted, "m", "outliers")(problem))
		},
		generate: violationsData,
	}, buildViolations,
		compositeSolver{
			method: rescaled(composite.ADMM.With(budget), engine.Rho, composite.Threshold, 1.01, 0.01, 10),
			remedies: compositeRemedies(
				stiffen(0.3, "A larger penalty usually settles it."), stiffen(1.01, "Convergence is guaranteed from the theorem's ρ.")),
		},
		compositeSolver{method: composite.Linearized.With(budget), remedies: linearizedRemedies()},
	)
}

var violationsPresets = []*Preset{
	{
		ID: "restless", Title: "too small a penalty", Solver: "admm", Set: []string{"rho=0.02x"},
		Notice: "At a fiftieth of the theorem's threshold ρ*, the choice of which equations to break never settles. Here smoothing is no cure; a larger ρ is.",
	},
	{
		ID: "guaranteed", Title: "the theorem's penalty", Solver: "admm",
		Notice: "Just above ρ* convergence is guaranteed, with exactly k equations broken. But the choice is made early, and is seldom the best.",
	},
	{
		ID: "bold", Title: "a bolder penalty", Solver: "admm", Set: []string{"rho=0.3x"},
		Notice: "At 0.3ρ* nothing is guaranteed, yet the run converges sooner than at ρ*, and usually nearer the target.",
	},
	{
		ID: "warm", Title: "from the ℓ₁ answer", Solver: "admm", Set: []string{"start=l1"},
		Notice: "Starting from the answer to a convex twin of the problem ends nearer the target than starting from 0, on a little over half of the seeds.",
	},
}

// violationsData makes b from a random x, and then redraws some of its entries.
func violationsData(problem engine.Settings) Data {
	r := newRandom(problem)
	m, n := problem.Int("m"), problem.Int("n")
	matrix := r.normals(m, n, 1)
	b := r.measure(matrix, r.normals(n, 1, 1), 0)
	target := r.normals(n, 1, 1)
	for _, i := range r.Perm(m)[:problem.Int(keyPlanted)] {
		b.Set(i, 0, r.NormFloat64())
	}
	return Data{"M": matrix, "b": b, "target": target}
}

func buildViolations(ctx context.Context, _ Experiment, data Data) (*composite.Problem, View, error) {
	b, target := data.vector("b"), data.vector("target")
	if err := cmp.Or(linalg.CheckVector("b", b, len(b)), linalg.CheckVector("target", target, len(target))); err != nil {
		return nil, View{}, err
	}
	m, err := linalg.NewMatrix(ctx, data["M"])
	if err != nil {
		return nil, View{}, err
	}
	if m.Rank() < len(b) {
		return nil, View{}, fmt.Errorf("the matrix M is rank-deficient: its %d rows have rank %d, as far as rounding lets us tell, "+
			"and the method needs them independent; remove repeated rows, and bring the rest to a like scale", len(b), m.Rank())
	}
	problem := &composite.Problem{
		H: smooth.Distance{Target: target, Weight: 1}, M: m,
		P: func(s engine.Settings) (prox.Map, error) {
			sparse, err := withinBudget(s, len(b), "equations")
			return prox.Around(b, sparse), err
		},
		Twin: func(s engine.Settings) (prox.Map, float64) {
			least, greatest := m.Spectrum()
			return prox.Around(b, prox.L1Ball(s.Get(keyK))), 1 / math.Sqrt(least*greatest)
		},
	}
	misses := func(s *engine.Snapshot) []float64 {
		image := make([]float64, len(b))
		m.Apply(image, s.X)
		return floats.SubTo(image, image, b)
	}
	return problem, View{
		Pattern: "Equations that v gives up", Marked: "broken equation",
		figures: figures{
			"distance": func(s *engine.Snapshot) float64 { return linalg.Distance(s.X, target) },
			"violated": func(s *engine.Snapshot) float64 {
				return float64(floats.Count(func(miss float64) bool { return math.Abs(miss) > 1e-4 }, misses(s)))
			},
		},
		Picture: func(s *engine.Snapshot, _ Assessment) picture.Picture {
			return picture.Stems{Title: "How far x is from each equation", Across: "equation", Values: picture.Series{Name: "Mx − b", Values: misses(s)}}
		},
	}, nil
}
