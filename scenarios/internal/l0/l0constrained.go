package l0

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// L0Constrained is the scenario l0-constrained.
func L0Constrained() *experiment.Scenario {
	type solver = experiment.SolverOf[*complementarity.Problem]
	cheapAssets := func(m engine.Method[*complementarity.Problem]) engine.Method[*complementarity.Problem] {
		m = complementarity.Scalable(m).With(polishParam, experiment.Starts)
		return setting.Rescaled(setting.Rescaled(m, engine.Gamma, "", 0.01, 0.001, 3), engine.Rho, "", 0.3, 0.01, 20)
	}
	projected := cheapAssets(complementarity.Projected)
	projected.Added = true
	remedies := []experiment.Remedy{
		calm,
		stiffen(3),
		experiment.Advise(engine.Oscillating, "Try a larger ρ."),
		experiment.Advise(engine.Diverged,
			"The objective may be unbounded below on Ax ≥ b; if it is not, try a larger ρ."),
	}
	return experiment.Define(experiment.Scenario{
		ID: "l0-constrained", Title: "Sparse portfolio (ℓ₀, constrained)",
		Formula: "min xᵀMx + dᵀx + g + γ‖x‖₀ on Ax ≥ b",
		Problem: []engine.Param{
			setting.Generator([]string{"portfolio", "indefinite-box"},
				"portfolio minimises risk, given a budget and a least return. "+
					"indefinite-box has a saddle-shaped objective, with |xᵢ| ≤ 1 and Σx ≥ 1."),
			{
				Key: "n", Name: "unknowns", Hint: "The number of assets, or unknowns.", Default: 30, Integer: true,
				Valid: engine.Range{Min: 2, Max: 500},
			},
			{
				Key: "stress", Name: "stress scenarios", Integer: true, Valid: engine.Range{Max: 1000},
				Hint: "The number of rows of G in g(x) = Σ log(1 + exp(Gx)), " +
					"a smooth charge on each scenario's loss. 0 leaves g out.",
			},
			setting.Seed,
		},
		Inputs: []experiment.Input{
			{Name: "M", Rows: "n", Cols: "n", Needs: "d"},
			{Name: "d", Rows: "n", Needs: "A"},
			{Name: "A", Rows: "m", Cols: "n", Needs: "b"},
			{Name: "b", Rows: "m", Needs: "M"},
			{Name: "G", Rows: "s", Cols: "n", Optional: true},
		},
		Presets: l0ConstrainedPresets, Speed: 120, Iterations: 5000,
		Intake:   experiment.Intake{Suggest: suggestConstrained, Rescales: true},
		Generate: constrainedData,
	}, buildL0Constrained,
		solver{Method: cheapAssets(complementarity.ClosedForm), Remedies: remedies},
		solver{Method: cheapAssets(complementarity.Perturbed), Defaults: []string{"mu=1"}, Remedies: remedies},
		solver{Method: projected, Defaults: []string{"start=empty"}, Remedies: remedies},
	)
}

var l0ConstrainedPresets = []*experiment.Preset{
	{
		ID: "portfolio", Title: "a few assets", Solver: "admm-cf",
		Notice: "Each asset held costs γ, so a handful remain out of 30. ρ grows until the two copies agree. " +
			"Raise γ and restart for fewer.",
	},
	{
		ID: "restless", Title: "restless, then smoothing", Solver: "admm-cf-perturbed", Speed: 300,
		Notice: "At a fixed, small ρ the holdings never settle. Lower β to 0.1 and they usually do.",
	},
	{
		ID: "stress", Title: "with stress scenarios", Solver: "admm-cf-perturbed",
		Set: []string{"stress=4", "rho=2", "mu=2", "beta=0.2"},
		Notice: "A smooth convex charge g on four stress scenarios joins the objective. " +
			"The y-update absorbs it, and the run still ends at a certified local minimum.",
	},
	{
		ID: "indefinite-box", Title: "an indefinite objective", Solver: "admm-cf", Speed: 30,
		Set: []string{"generator=indefinite-box", "n=12", "rho=1.5", "gamma=0.3", "start=empty"},
		Notice: "M has negative eigenvalues, so ρ must exceed four times the largest in size: try lowering it. " +
			"The check then proves only a KKT point.",
	},
	{
		ID: "projection", Title: "the split that costs a search", Solver: "admm-0",
		Notice: "With this split, every iteration solves a mixed-integer QP by branch and bound. " +
			"In Compare, race it against the closed form, by time.",
	},
}

func constrainedData(problem engine.Settings) experiment.Data {
	r, n := generate.NewRandom(problem), problem.Int("n")
	draw := portfolio
	if problem.Text(setting.KeyGenerator) == "indefinite-box" {
		draw = indefiniteBox
	}
	data := draw(r, n)
	if stress := problem.Int("stress"); stress > 0 {
		data["G"] = r.Normals(stress, n, 1/math.Sqrt(float64(n)))
	}
	return data
}

// portfolio has three risk factors, allows short sales, and asks for a return of
// 1.1. The budget is a band, 1 ≤ Σx ≤ 1.01, because an equality written as two
// rows can turn infeasible by rounding.
func portfolio(r generate.Random, n int) experiment.Data {
	var risk mat.SymDense
	risk.SymOuterK(1, r.Normals(n, 3, 0.5))
	a := mat.NewDense(3, n, nil)
	for i := range n {
		risk.SetSym(i, i, risk.At(i, i)+r.Uniform(0.5, 1.5))
		a.SetCol(i, []float64{1, -1, r.Uniform(0.5, 1.5) - 1.1})
	}
	return experiment.Data{
		"M": mat.DenseCopyOf(&risk), "d": generate.Constant(n, 0), "A": a, "b": generate.Column(1, -1.01, 0),
	}
}

// indefiniteBox has random eigenvectors, and eigenvalues evenly spaced from −0.25 to 2.
func indefiniteBox(r generate.Random, n int) experiment.Data {
	var qr mat.QR
	var vectors, m mat.Dense
	qr.Factorize(r.Normals(n, n, 1))
	qr.QTo(&vectors)
	m.Product(&vectors, mat.NewDiagDense(n, floats.Span(make([]float64, n), -0.25, 2)), vectors.T())

	a, b := mat.NewDense(2*n+1, n, nil), generate.Constant(2*n+1, -1)
	for i := range n {
		a.Set(i, i, 1)
		a.Set(n+i, i, -1)
		a.Set(2*n, i, 1)
	}
	b.Set(2*n, 0, 1)
	return experiment.Data{"M": &m, "d": r.Normals(n, 1, 1), "A": a, "b": b}
}

func constrainedProblem(ctx context.Context, data experiment.Data) (_ *complementarity.Problem, err error) {
	c := complementarity.Constrained{M: data["M"], D: data.Vector("d"), A: data["A"], B: data.Vector("b")}
	if g := data["G"]; g != nil {
		if c.G, err = smooth.NewSoftplus(ctx, g); err != nil {
			return nil, err
		}
	}
	return complementarity.NewConstrained(ctx, c)
}

func buildL0Constrained(
	ctx context.Context, given experiment.Given,
) (*complementarity.Problem, experiment.Description, error) {
	problem, err := constrainedProblem(ctx, given.Data)
	rows, floor := given.Data["A"], given.Data.Vector("b")

	d := draw.Sparse(nil)
	solution := d.View.Picture
	d.View.Picture = func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
		slack := linalg.Product(rows, s.X)
		floats.Sub(slack, floor)
		return picture.Pair{Share: 0.6, Left: solution(s, a), Right: picture.Stems{
			Title: "Slack", Across: "row", Values: picture.Series{Name: "Ax − b", Values: slack},
		}}
	}
	checker{problem}.describe(&d)
	return problem, d, err
}
