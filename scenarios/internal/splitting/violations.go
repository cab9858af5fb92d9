package splitting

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
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/rescale"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/internal/suggest"
	"admmlab/scenarios/picture"
)

// Violations is the scenario violations.
func Violations() *experiment.Scenario {
	budget := setting.Budget("equations broken", 5)
	adapt := func(m engine.Method[*composite.Problem]) engine.Method[*composite.Problem] {
		return refusingUnlikeRows(scalable(m)).With(budget, refineParam("swap broken equations"), experiment.Starts)
	}
	stiffen := func(share float64, advice string) experiment.Remedy {
		return experiment.Try(engine.Oscillating, advice,
			experiment.Raise(engine.Rho, share).Times(composite.Threshold))
	}
	return experiment.Define(experiment.Scenario{
		ID: "violations", Title: "A few broken equations", Formula: "minimise ½‖x − target‖² with ‖Mx − b‖₀ ≤ k",
		Problem: []engine.Param{
			setting.Size("m", "equations", 20, 2000),
			setting.Size("n", "unknowns", 50, 10000),
			setting.Planted("outliers"),
			setting.Seed,
		},
		Follows: setting.PlantedFollowsK,
		Inputs: []experiment.Input{
			{Name: "M", Rows: "m", Cols: "n", Needs: "b"},
			{Name: "b", Rows: "m", Needs: "target"},
			{Name: "target", Rows: "n", Needs: "M"},
		},
		Presets: violationsPresets, Speed: 60, Iterations: 5000,
		Intake: experiment.Intake{Suggest: suggestViolations, Rescales: true},
		Check: func(problem engine.Settings) error {
			return cmp.Or(setting.AtMost("m", "n", "independent equations")(problem),
				setting.AtMost(setting.KeyPlanted, "m", "outliers")(problem))
		},
		Generate: violationsData,
	}, buildViolations,
		compositeSolver{
			Method: setting.Rescaled(adapt(composite.ADMM), engine.Rho, composite.Threshold, 1.01, 0.01, 10),
			Remedies: compositeRemedies(
				stiffen(0.3, "A larger penalty usually settles it."),
				stiffen(1.01, "Convergence is guaranteed from the theorem's ρ.")),
		},
		compositeSolver{Method: adapt(composite.Linearized), Remedies: linearizedRemedies()},
	)
}

var violationsPresets = []*experiment.Preset{
	{
		ID: "restless", Title: "too small a penalty", Solver: "admm", Set: []string{"rho=0.02x"},
		Notice: "At a fiftieth of the theorem's threshold ρ*, the choice of which equations to break never settles. " +
			"Here smoothing is no cure; a larger ρ is.",
	},
	{
		ID: "guaranteed", Title: "the theorem's penalty", Solver: "admm",
		Notice: "Just above ρ* convergence is guaranteed, with exactly k equations broken. " +
			"But the choice is made early, and is seldom the best.",
	},
	{
		ID: "bold", Title: "a bolder penalty", Solver: "admm", Set: []string{"rho=0.3x"},
		Notice: "At 0.3ρ* nothing is guaranteed, yet the run converges sooner than at ρ*, " +
			"and usually nearer the target.",
	},
	{
		ID: "warm", Title: "from the ℓ₁ answer", Solver: "admm", Set: []string{"start=l1"},
		Notice: "Starting from the answer to a convex twin of the problem ends nearer the target than starting from " +
			"0, on a little over half of the seeds.",
	},
}

// violationsData makes b from a random x, and then redraws some of its entries.
func violationsData(problem engine.Settings) experiment.Data {
	r := generate.NewRandom(problem)
	m, n := problem.Int("m"), problem.Int("n")
	matrix := r.Normals(m, n, 1)
	b := r.Measure(matrix, r.Normals(n, 1, 1), 0)
	target := r.Normals(n, 1, 1)
	for _, i := range r.Perm(m)[:problem.Int(setting.KeyPlanted)] {
		b.Set(i, 0, r.NormFloat64())
	}
	return experiment.Data{"M": matrix, "b": b, "target": target}
}

func checkRank(m *linalg.Matrix) error {
	if rows, _ := m.Dims(); m.Rank() < rows {
		return fmt.Errorf("the matrix M is rank-deficient: its %d rows have rank %d, as far as rounding lets us tell, "+
			"and the method needs them independent; remove repeated rows, and bring the rest to a like scale",
			rows, m.Rank())
	}
	return nil
}

// refusingUnlikeRows refuses rows that are independent only once they are scaled, unless they will be.
func refusingUnlikeRows(m engine.Method[*composite.Problem]) engine.Method[*composite.Problem] {
	check := m.Check
	m.Check = func(p *composite.Problem, s engine.Settings) error {
		if s.IsScaled() {
			return check(p, s)
		}
		return cmp.Or(checkRank(p.M.(*linalg.Matrix)), check(p, s))
	}
	return m
}

func buildViolations(ctx context.Context, given experiment.Given) (*composite.Problem, experiment.Description, error) {
	data := given.Data
	b, target := data.Vector("b"), data.Vector("target")
	if err := cmp.Or(linalg.CheckVector("b", b, len(b)),
		linalg.CheckVector("target", target, len(target))); err != nil {
		return nil, experiment.Description{}, err
	}
	m, err := linalg.NewMatrix(ctx, data["M"])
	if err != nil {
		return nil, experiment.Description{}, err
	}
	e, problem := newEquations(data["M"], b, target), violationsProblem(m, b, target)
	rescaleLater(problem, e.units, e.rescaled)
	if checkRank(m) != nil {
		scaled, _ := problem.Rescaled(ctx)
		if err := cmp.Or(ctx.Err(), checkRank(scaled.M.(*linalg.Matrix))); err != nil {
			return nil, experiment.Description{}, err
		}
	}
	d := describeViolations(m, b, target)
	d.Analysis.Check, d.Analysis.Restart, d.Analysis.Multipliers = e.check, e.restart, fittedMultipliers(problem)
	finishWith(&d, e.project, e.reach)
	d.Analysis.Finisher.Search, d.Analysis.Finisher.Searched = e.refine, "After swapping broken equations"
	return problem, d, nil
}

// suggestViolations starts ρ well below the threshold of the scaled problem, and lets it grow.
func suggestViolations(ctx context.Context, user experiment.UserData) experiment.Suggestion {
	e := newEquations(user.Data["M"], user.Data.Vector("b"), user.Data.Vector("target"))
	scaled, err := e.rescaled(ctx)
	if err != nil {
		return experiment.Suggestion{} // the run will say why
	}
	m, threshold := len(e.misses), scaled.Threshold()
	k := suggest.Budget(user, e.farOut())
	starts := startsFor(m * m * (m + 5*k)) // a factorisation, and the swaps
	return experiment.Suggestion{Start: map[string][]string{
		experiment.AllSolvers: {rescale.On, refineOn, suggest.SetCount(setting.KeyK, k), starts},
		"admm":                {suggest.Set(engine.Rho, 0.3*threshold), "growth=2", "patience=10"},
		"linearized-admm":     {suggest.Set(engine.Rho, 2.525*threshold), "mu=1"},
	}}
}

func violationsProblem(m *linalg.Matrix, b, target []float64) *composite.Problem {
	return &composite.Problem{
		H: smooth.Distance{Target: target, Weight: 1}, M: m,
		P: func(s engine.Settings) (prox.Map, error) {
			sparse, err := withinBudget(s, len(b), "equations")
			return prox.Around(b, sparse), err
		},
		Twin: func(s engine.Settings) (prox.Map, float64) {
			least, greatest := m.Spectrum()
			return prox.Around(b, prox.L1Ball(s.Get(setting.KeyK))), 1 / math.Sqrt(least*greatest)
		},
	}
}

func describeViolations(m linalg.Operator, b, target []float64) experiment.Description {
	misses := func(s *engine.Snapshot) []float64 {
		image := make([]float64, len(b))
		m.Apply(image, s.X)
		return floats.SubTo(image, image, b)
	}
	isBroken := func(miss float64) bool { return math.Abs(miss) > 1e-4 }
	return experiment.Description{
		View: experiment.View{
			Pattern: "Equations that v gives up", Marked: "broken equation",
			Picture: func(s *engine.Snapshot, _ experiment.Assessment) picture.Picture {
				values := picture.Series{Name: "Mx − b", Values: misses(s)}
				return picture.Stems{Title: "How far x is from each equation", Across: "equation", Values: values}
			},
		},
		Analysis: experiment.Analysis{Figures: experiment.Figures{
			"distance": func(s *engine.Snapshot) float64 { return linalg.Distance(s.X, target) },
			"violated": func(s *engine.Snapshot) float64 { return float64(floats.Count(isBroken, misses(s))) },
		}},
	}
}
