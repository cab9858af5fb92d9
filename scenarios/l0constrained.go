package scenarios

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/engine/linalg"
	"admmlab/engine/smooth"
	"admmlab/scenarios/picture"
)

func l0Constrained() *Scenario {
	type solver = offer[*complementarity.Problem]
	cheapAssets := func(m engine.Method[*complementarity.Problem]) engine.Method[*complementarity.Problem] {
		return rescaled(rescaled(m, engine.Gamma, "", 0.01, 0.001, 3), engine.Rho, "", 0.3, 0.01, 20)
	}
	remedies := []remedy{
		{engine.Oscillating, "Smoothing can calm it.", lower(engine.Beta, 0.1)},
		{engine.Oscillating, "A stiffer penalty holds the two copies together.", raise(engine.Rho, 3)},
		{status: engine.Oscillating, advice: "Try a larger ρ."},
		{status: engine.Diverged, advice: "The objective may be unbounded below on Ax ≥ b; if it is not, try a larger ρ."},
	}
	return define(Scenario{
		ID: "l0-constrained", Title: "Sparse portfolio (ℓ₀, constrained)", Formula: "min xᵀMx + dᵀx + g + γ‖x‖₀ on Ax ≥ b",
		Problem: []engine.Param{
			{
				Key: keyGenerator, Name: keyGenerator, Choices: []string{"portfolio", "indefinite-box"},
				Hint: "portfolio minimises risk, given a budget and a least return. indefinite-box has a saddle-shaped objective, with |xᵢ| ≤ 1 and Σx ≥ 1.",
			},
			{Key: "n", Name: "unknowns", Hint: "The number of assets, or unknowns.", Default: 30, Integer: true, Valid: engine.Range{Min: 2, Max: 500}},
			{
				Key: "stress", Name: "stress scenarios", Integer: true, Valid: engine.Range{Max: 1000},
				Hint: "The number of rows of G in g(x) = Σ log(1 + exp(Gx)), a smooth charge on each scenario's loss. 0 leaves g out.",
			},
			seedParam,
		},
		Inputs: []Input{
			{Name: "M", Rows: "n", Cols: "n", Needs: "d"},
			{Name: "d", Rows: "n", Needs: "A"},
			{Name: "A", Rows: "m", Cols: "n", Needs: "b"},
			{Name: "b", Rows: "m", Needs: "M"},
			{Name: "G", Rows: "s", Cols: "n", Optional: true},
		},
		Presets: l0ConstrainedPresets, Speed: 120, Iterations: 5000,
		generate: constrainedData,
	}, buildL0Constrained,
		solver{method: cheapAssets(complementarity.ClosedForm), remedies: remedies},
		solver{method: cheapAssets(complementarity.Perturbed), defaults: []string{"mu=1"}, remedies: remedies},
	)
}

var l0ConstrainedPresets = []*Preset{
	{
		ID: "portfolio", Title: "a few assets", Solver: "admm-cf",
		Notice: "Each asset held costs γ, so a handful remain out of 30. ρ grows until the two copies agree. Raise γ and restart for fewer.",
	},
	{
		ID: "restless", Title: "restless, then smoothing", Solver: "admm-cf-perturbed", Speed: 300,
		Notice: "At a fixed, small ρ the holdings never settle. Lower β to 0.1 and they usually do.",
	},
	{
		ID: "stress", Title: "with stress scenarios", Solver: "admm-cf-perturbed", Set: []string{"stress=4", "rho=2", "mu=2", "beta=0.2"},
		Notice: "A smooth convex charge g on four stress scenarios joins the objective. The y-update absorbs it, and the run still ends at a certified local minimum.",
	},
	{
		ID: "indefinite-box", Title: "an indefinite objective", Solver: "admm-cf", Speed: 30,
		Set:    []string{"generator=indefinite-box", "n=12", "rho=1.5", "gamma=0.3", "start=empty"},
		Notice: "M has negative eigenvalues, so ρ must exceed four times the largest in size: try lowering it. The check then proves only a KKT point.",
	},
}

func constrainedData(problem engine.Settings) Data {
	r, n := newRandom(problem), problem.Int("n")
	generate := portfolio
	if problem.Text(keyGenerator) == "indefinite-box" {
		generate = indefiniteBox
	}
	data := generate(r, n)
	if stress := problem.Int("stress"); stress > 0 {
		data["G"] = r.normals(stress, n, 1/math.Sqrt(float64(n)))
	}
	return data
}

// portfolio has three risk factors, allows short sales, and asks for a return of
// 1.1. The budget is a band, 1 ≤ Σx ≤ 1.01, because an equality written as two
// rows can turn infeasible by rounding.
func portfolio(r random, n int) Data {
	var risk mat.SymDense
	risk.SymOuterK(1, r.normals(n, 3, 0.5))
	a := mat.NewDense(3, n, nil)
	for i := range n {
		risk.SetSym(i, i, risk.At(i, i)+r.uniform(0.5, 1.5))
		a.SetCol(i, []float64{1, -1, r.uniform(0.5, 1.5) - 1.1})
	}
	return Data{"M": mat.DenseCopyOf(&risk), "d": constant(n, 0), "A": a, "b": column(1, -1.01, 0)}
}

// indefiniteBox has random eigenvectors, and eigenvalues evenly spaced from −0.25 to 2.
func indefiniteBox(r random, n int) Data {
	var qr mat.QR
	var vectors, m mat.Dense
	qr.Factorize(r.normals(n, n, 1))
	qr.QTo(&vectors)
	m.Product(&vectors, mat.NewDiagDense(n, floats.Span(make([]float64, n), -0.25, 2)), vectors.T())

	a, b := mat.NewDense(2*n+1, n, nil), constant(2*n+1, -1)
	for i := range n {
		a.Set(i, i, 1)
		a.Set(n+i, i, -1)
		a.Set(2*n, i, 1)
	}
	b.Set(2*n, 0, 1)
	return Data{"M": &m, "d": r.normals(n, 1, 1), "A": a, "b": b}
}

func buildL0Constrained(ctx context.Context, _ Experiment, data Data) (*complementarity.Problem, View, error) {
	c := complementarity.Constrained{M: data["M"], D: data.vector("d"), A: data["A"], B: data.vector("b")}
	if g := data["G"]; g != nil {
		var err error
		if c.G, err = smooth.NewSoftplus(ctx, g); err != nil {
			return nil, View{}, err
		}
	}
	problem, err := complementarity.NewConstrained(ctx, c)

	view := sparseView(nil)
	solution := view.Picture
	view.Picture = func(s *engine.Snapshot, a Assessment) picture.Picture {
		slack := make([]float64, len(c.B))
		linalg.MulVec(slack, c.A, s.X)
		floats.Sub(slack, c.B)
		return picture.Pair{Share: 0.6, Left: solution(s, a), Right: picture.Stems{
			Title: "Slack", Across: "row", Values: picture.Series{Name: "Ax − b", Values: slack},
		}}
	}
	view.finish = func(ctx context.Context, s *engine.Snapshot, a *Assessment) error { return certify(ctx, problem, s, a) }
	return problem, view, err
}
