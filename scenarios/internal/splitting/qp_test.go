package splitting_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/testrun"
	"admmlab/scenarios/study"
)

// The cart has no seed, so there are no other problems to survey.
var qpStories = []testrun.Story{
	{Preset: "cart", Holds: func(tr testrun.Trial) bool {
		end := tr.Until(100)
		return testrun.Is(engine.Converged, end) &&
			end.Pattern[0] == engine.AtUpper && end.Pattern[20] == engine.AtLower &&
			!testrun.Is(engine.Converged, tr.With("balance=off", "rho=100").Until(1000))
	}},
	{Preset: "osqp", Holds: func(tr testrun.Trial) bool {
		_, err := study.ForOSQP(tr.Settings, 100)
		return err == nil && testrun.Converges(tr)
	}},
	{Preset: "badly-scaled", Holds: func(tr testrun.Trial) bool {
		return !testrun.Converges(tr) && testrun.Is(engine.Converged, tr.With("scale=on").Until(5000))
	}},
	{Preset: "infeasible", Holds: func(tr testrun.Trial) bool {
		tr.Until(500)
		return tr.Banner().Headline == "Infeasible" && strings.Contains(tr.Banner().Caveat, "the force's limit")
	}},
	{Preset: "nonconvex", Holds: func(tr testrun.Trial) bool {
		return neverSettles(tr) && tr.Accept() && testrun.Converges(tr) && tr.Until(0).Settings.Get(engine.Beta) == 0.1
	}},
}

var inf = math.Inf(1)

func column(values ...float64) *mat.Dense { return testrun.MatrixOf(len(values), values...) }

// hs21 is problem 21 of Hock and Schittkowski. Its solution is (2, 0), with objective −99.96.
func hs21() scenarios.Data {
	return scenarios.Data{
		"P": testrun.MatrixOf(2, 0.02, 0, 0, 2), "q": column(0, 0), "r": column(-100),
		"A": testrun.MatrixOf(3, 10, -1, 1, 0, 0, 1), "l": column(10, 2, -50), "u": column(1e20, 50, 50),
	}
}

func TestATextbookQPIsSolvedByEachSolverAndInEachWay(t *testing.T) {
	for _, setup := range []scenarios.Setup{
		{},
		{Solver: "smoothed-alm"},
		{Set: []string{"polish=off"}},
		{Set: []string{"rho=1e9", "balance=off"}},
		{Set: []string{"scale=off", "equalities=1", "balance=off", "relax=1", "polish=off", "tol=1e-8"}},
	} {
		setup.Data = hs21()
		tr := testrun.Begin(t, testrun.FromArrays(t, setup))
		answer, solved := tr.Outcome()
		if tr.Scenario.ID != "qp" || !solved || !floats.EqualApprox(answer.X, []float64{2, 0}, 1e-4) ||
			math.Abs(answer.Objective+99.96) > 1e-6 {
			t.Errorf("%s %v: %+v, and solved is %v", setup.Solver, setup.Set, answer, solved)
		}
	}
}

// plantedQP returns a convex problem built from its solution, with a singular P, and rows of every kind.
func plantedQP(random *rand.Rand) (data scenarios.Data, optimum float64) {
	const n, m = 12, 20
	draw := func(rows, cols int) *mat.Dense {
		d := mat.NewDense(rows, cols, nil)
		d.Apply(func(i, j int, _ float64) float64 {
			if i%cols != j && random.IntN(3) > 0 {
				return 0
			}
			return random.NormFloat64()
		}, d)
		return d
	}
	a, root, x := draw(m, n), draw(n/2, n), draw(n, 1)
	var p, ax, px, q mat.Dense
	p.Mul(root.T(), root)
	ax.Mul(a, x)
	px.Mul(&p, x)
	lower, upper, y := mat.Col(nil, 0, &ax), mat.Col(nil, 0, &ax), make([]float64, m)
	for i := range m {
		switch i % 4 {
		case 0:
			y[i] = random.NormFloat64()
		case 1:
			y[i], lower[i] = random.Float64(), -inf
		case 2:
			y[i], upper[i] = -random.Float64(), upper[i]+1
		default:
			lower[i], upper[i] = lower[i]-1, inf
		}
	}
	q.Mul(a.T(), column(y...))
	q.Add(&q, &px)
	q.Scale(-1, &q)
	return scenarios.Data{"P": &p, "q": &q, "A": a, "l": column(lower...), "u": column(upper...)},
		mat.Dot(x.ColView(0), px.ColView(0))/2 + mat.Dot(x.ColView(0), q.ColView(0))
}

// rescale gives the objective, each row and each variable other units, and returns the objective's factor.
func rescale(data scenarios.Data, random *rand.Rand) (cost float64) {
	power := func(most float64) float64 { return math.Pow(10, most*(2*random.Float64()-1)) }
	m, n := data["A"].Dims()
	cost, size := power(8), power(8)
	rows, variables := make([]float64, m), make([]float64, n)
	for i := range rows {
		rows[i] = power(8)
	}
	for j := range variables {
		variables[j] = size * power(1)
	}
	for name, factor := range map[string]func(i, j int) float64{
		"P": func(i, j int) float64 { return cost * variables[i] * variables[j] },
		"q": func(i, _ int) float64 { return cost * variables[i] },
		"A": func(i, j int) float64 { return rows[i] * variables[j] },
		"l": func(i, _ int) float64 { return rows[i] }, "u": func(i, _ int) float64 { return rows[i] },
	} {
		data[name].Apply(func(i, j int, value float64) float64 { return value * factor(i, j) }, data[name])
	}
	return cost
}

func TestAQPIsSolvedInAnyUnitsAndNeverFalsely(t *testing.T) {
	for seed := range 25 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		data, optimum := plantedQP(random)
		optimum *= rescale(data, random)
		tr := testrun.OnNamedData(t, "qp", data)
		if answer, solved := tr.Outcome(); !solved || math.Abs(answer.Objective/optimum-1) > 1e-6 {
			t.Errorf("seed %d: %g, not %g; solved is %v", seed, answer.Objective, optimum, solved)
		}
		for _, loose := range []string{"tol=0.1", "tol=1e-3", "mu=1e12"} {
			tr := tr.With("polish=off", loose)
			end := tr.Until(300)
			if tr.IsSolved(tr.Assessment()) && math.Abs(end.Objective/optimum-1) > 1e-3 {
				t.Errorf("seed %d, %s: %g is solved, but the optimum is %g", seed, loose, end.Objective, optimum)
			}
		}
	}
}

func proofFor(t *testing.T, data scenarios.Data) (*experiment.Proof, scenarios.Report) {
	tr := testrun.OnNamedData(t, "qp", data)
	underWay, err := tr.Assess(context.Background(), tr.Until(1), false)
	tr.Until(300)
	if ended := tr.Assessment(); err != nil || underWay.Proof == nil || ended.Proof == nil || tr.IsSolved(ended) {
		t.Fatalf("the proofs are %v and %v (%v)", underWay.Proof, ended.Proof, err)
	}
	return tr.Assessment().Proof, tr.Banner()
}

func TestAnInfeasibleQPNamesTheRowsAtFault(t *testing.T) {
	// x + y ≥ 3 cannot hold with x ≤ 1 and 2y ≤ 2, whatever the third row says.
	proof, banner := proofFor(t, scenarios.Data{
		"P": testrun.MatrixOf(2, 1, 0, 0, 1), "A": testrun.MatrixOf(4, 1, 1, 1, 0, 1, -1, 0, 2),
		"l": column(3, -inf, -9, -inf), "u": column(inf, 1, 9, 2),
	})
	if proof.Kind != experiment.Infeasible || !floats.EqualApprox(proof.Vector, []float64{-1, 1, 0, 0.5}, 1e-8) ||
		!strings.Contains(banner.Caveat, "rows 1, 2 and 4") || banner.Status != engine.Stalled {
		t.Errorf("%+v, %+v", proof, banner)
	}
}

func TestAnUnboundedQPGetsItsRay(t *testing.T) {
	for _, curvature := range []float64{0, -1} {
		proof, banner := proofFor(t, scenarios.Data{
			"P": testrun.MatrixOf(2, 1, 0, 0, curvature), "q": column(1, -1), "l": column(-1, 0), "u": column(1, inf),
		})
		if proof.Kind != experiment.Unbounded || !floats.EqualApprox(proof.Vector, []float64{0, 1}, 1e-3) ||
			banner.Headline != "Unbounded" {
			t.Errorf("curvature %g: %+v, %+v", curvature, proof, banner)
		}
	}
}

func TestAMaximumIsNotSolvedAndOtherStartsLeaveIt(t *testing.T) {
	tr := testrun.OnNamedData(t, "qp",
		scenarios.Data{"P": testrun.MatrixOf(2, -2, 0, 0, -2), "l": column(-1, -2), "u": column(1, 1)})
	if answer, solved := tr.Outcome(); !solved || math.Abs(answer.Objective+5) > 1e-8 {
		t.Errorf("%+v, and solved is %v", answer, solved)
	}
	alone := tr.With("starts=1")
	if _, solved := alone.Outcome(); solved || alone.Banner().Headline != "Stationary, but no minimum" {
		t.Errorf("the start at 0 gives %+v", alone.Banner())
	}
}

func TestOneTriangleOfPIsMirrored(t *testing.T) {
	tr := testrun.OnNamedData(t, "qp", scenarios.Data{"P": testrun.MatrixOf(2, 2, 1, 0, 2), "q": column(-3, -3)})
	answer, solved := tr.Outcome()
	noted := slices.ContainsFunc(tr.Warnings, func(note string) bool { return strings.Contains(note, "mirrored") })
	if !solved || !noted || !floats.EqualApprox(answer.X, []float64{1, 1}, 1e-8) {
		t.Errorf("%+v, %v, %v", answer, solved, tr.Warnings)
	}
}

func TestABadQPIsRefusedWithItsCause(t *testing.T) {
	for want, change := range map[string]scenarios.Data{
		"row 2: no number lies between": {"l": column(10, 60, 0)},
		"q has length 3":                {"q": column(0, 0, 0)},
		"m does not agree with A":       {"m": column(7)},
		"r must be one number":          {"r": column(1, 2)},
		"must lie within ±1e100":        {"P": testrun.MatrixOf(2, 1e200, 0, 0, 1)},
	} {
		data, request := hs21(), scenarios.Request{}
		for name, array := range change {
			data[name] = array
		}
		for name, array := range data {
			request.Sources = append(request.Sources, name+"="+testrun.FileOfMatrix(t, array))
		}
		if err := start(t, request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, but got %v", want, err)
		}
	}
}

func start(t *testing.T, request scenarios.Request) error {
	files, err := request.Read()
	if err != nil {
		return err
	}
	setup, err := files.Into(t.Context(), scenarios.Setup{Scenario: "qp"})
	if err != nil {
		return err
	}
	e, err := setup.Resolve()
	if err == nil {
		_, err = e.Start(t.Context(), nil, nil)
	}
	return err
}

func TestAnEarlyPolishEndsTheRunAtTheSolution(t *testing.T) {
	begin := func(set ...string) testrun.Trial {
		return testrun.Begin(t, scenarios.Setup{Scenario: "qp", Set: append(set, "balance=off", "rho=0.001")})
	}
	slow := begin("stop=gap", "scaling=blended").Until(20_000)
	early, unpolished := begin("stop=polish").Until(20_000), begin("stop=polish", "polish=off").Until(200)
	want, solved := begin().Outcome()
	if !solved || early.Events != engine.Polished || early.Iteration != 100 || slow.Iteration < 500 ||
		unpolished.Iteration != 200 || math.Abs(early.Objective-want.Objective) > 1e-8*want.Objective {
		t.Errorf("objective %g at iteration %d, want %g at 100; without it, %d and %d iterations",
			early.Objective, early.Iteration, want.Objective, slow.Iteration, unpolished.Iteration)
	}
}

func TestTheGapsTestStopsOnAProblemWhoseObjectiveIs0(t *testing.T) {
	for _, q := range []*mat.Dense{testrun.MatrixOf(2, 0, 0), testrun.MatrixOf(2, 1, -1)} {
		data := scenarios.Data{
			"q": q, "A": testrun.MatrixOf(2, 1, -1, 1, 1),
			"l": testrun.MatrixOf(2, 0, 1), "u": testrun.MatrixOf(2, 3, 2),
		}
		end := testrun.OnNamedData(t, "qp", data, "polish=off").Until(2000)
		if end.Settings.Text("stop") != "polish" || !testrun.Is(engine.Converged, end) {
			t.Errorf("q = %v: %v, at a residual of %g", q.RawMatrix().Data, end.Verdict.Status, end.Residual)
		}
	}
}
