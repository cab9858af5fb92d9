package splitting

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
	"admmlab/engine/sparseqp"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/suggest"
)

// This file makes a sparse QP of a user's arrays, and chooses its settings.

var qpInputs = []experiment.Input{
	{Name: "P", Rows: "n", Cols: "n", Sparse: true},
	{Name: "q", Rows: "n"},
	{Name: "r", Rows: "1", Optional: true},
	{Name: "A", Rows: "m", Cols: "n", Sparse: true},
	{Name: "l", Rows: "m"},
	{Name: "u", Rows: "m"},
	// A warm start.
	{Name: "x0", Rows: "n", Optional: true},
	{Name: "y0", Rows: "m", Optional: true},
	// Standard files carry these counts too.
	{Name: "m", Rows: "1", Optional: true},
	{Name: "n", Rows: "1", Optional: true},
}

// infinite is the least bound that stands for none.
const infinite = 1e20

// completeQP takes what is left out to be 0, or to have no bound, so that nothing comes from the generator.
func completeQP(given experiment.Data) (data experiment.Data, notes []string, err error) {
	if err := checkGiven(given); err != nil {
		return nil, nil, err
	}
	data = maps.Clone(given)
	for _, name := range []string{"P", "A"} {
		if data[name] != nil && !sparse.IsTable(data[name]) { // so that no saved file holds its zeros
			data[name] = sparse.FromDense(data[name]).Table()
		}
	}
	n := len(given.Vector("q"))
	if data["P"] == nil {
		data["P"] = sparse.New(n, n, nil).Table()
	}
	n, _ = sparse.SizeOf(data["P"])
	if data["A"] == nil {
		data["A"], notes = identity(n).Table(), append(notes, "there is no A, so any l and u bound x itself")
	}
	m, _ := sparse.SizeOf(data["A"])
	for name, absent := range (experiment.Data{
		"q": generate.Constant(n, 0), "l": generate.Constant(m, math.Inf(-1)), "u": generate.Constant(m, math.Inf(1)),
	}) {
		if data[name] == nil {
			data[name] = absent
		}
	}
	if p, err := sparse.FromTable(data["P"]); err == nil && isTriangle(p) {
		data["P"], notes = mirrored(p, 1).Table(), append(notes, "P has only one triangle, which was mirrored")
	}
	return data, notes, nil
}

// checkGiven refuses what cannot be completed.
func checkGiven(given experiment.Data) error {
	switch hasBounds := given["l"] != nil || given["u"] != nil; {
	case given["P"] == nil && given["q"] == nil:
		return errors.New("qp needs an objective: P, q, or both")
	case given["A"] != nil && !hasBounds:
		return errors.New("the matrix A was given without l or u")
	}
	if p := given["P"]; p != nil { // before anything is made in its size
		if rows, cols := sparse.SizeOf(p); rows != cols {
			return fmt.Errorf("the matrix P is %d×%d, but it must be square", rows, cols)
		}
	}
	return nil
}

func identity(n int) *sparse.Matrix {
	entries := make([]sparse.Entry, n)
	for i := range entries {
		entries[i] = sparse.Entry{Row: i, Col: i, Value: 1}
	}
	return sparse.New(n, n, entries)
}

func isTriangle(p *sparse.Matrix) bool {
	var above, below bool
	for e := range p.Entries() {
		above, below = above || e.Row < e.Col, below || e.Row > e.Col
	}
	return above != below && p.Rows == p.Cols
}

// mirrored puts a share of each entry off the diagonal on both sides of it.
func mirrored(p *sparse.Matrix, share float64) *sparse.Matrix {
	var entries []sparse.Entry
	for e := range p.Entries() {
		if e.Row != e.Col {
			e.Value *= share
			entries = append(entries, sparse.Entry{Row: e.Col, Col: e.Row, Value: e.Value})
		}
		entries = append(entries, e)
	}
	return sparse.New(p.Rows, p.Cols, entries)
}

// qpOf takes data of the declared shapes.
func qpOf(ctx context.Context, data experiment.Data) (*sparseqp.Problem, error) {
	p, errP := sparse.FromTable(data["P"])
	a, errA := sparse.FromTable(data["A"])
	if err := errors.Join(errP, errA); err != nil {
		return nil, err
	}
	d := sparseqp.Data{
		P: mirrored(p, 0.5), A: a, Q: data.Vector("q"),
		Lower: opened(data.Vector("l")), Upper: opened(data.Vector("u")),
	}
	if r := data.Vector("r"); r != nil {
		if d.R = r[0]; len(r) > 1 {
			return nil, fmt.Errorf("r must be one number, but it has %d; the linear term is q", len(r))
		}
	}
	for name, size := range map[string]int{"m": a.Rows, "n": a.Cols} {
		if count := data.Vector(name); count != nil && !slices.Equal(count, []float64{float64(size)}) {
			return nil, fmt.Errorf("%s does not agree with A, which is %d×%d", name, a.Rows, a.Cols)
		}
	}
	x0, y0 := data.Vector("x0"), data.Vector("y0")
	if err := cmp.Or(linalg.CheckVector("x0", x0, len(x0)), linalg.CheckVector("y0", y0, len(y0))); err != nil {
		return nil, err
	}
	problem, err := sparseqp.NewProblem(ctx, d)
	if err != nil || x0 == nil && y0 == nil {
		return problem, err
	}
	return problem.From(x0, y0), nil
}

func opened(bounds []float64) []float64 {
	for i, bound := range bounds {
		if math.Abs(bound) >= infinite*(1-1e-9) { // some files have rounded it
			bounds[i] = math.Inf(int(math.Copysign(1, bound)))
		}
	}
	return bounds
}

// workPerSecond is about the sparse multiplications of one core, and runWork those that a run may take by default.
const (
	workPerSecond = 4e8
	runWork       = 5 * workPerSecond
)

func suggestQP(ctx context.Context, user experiment.UserData) (s experiment.Suggestion) {
	problem, err := qpOf(ctx, user.Data)
	if err != nil {
		return experiment.Suggestion{Refusal: err}
	}
	if affordable := int(runWork / problem.StepWork()); affordable < qpIterations {
		s.Iterations = max(affordable, 50)
	}
	if concavity := problem.Concavity(); concavity > 0 {
		s.Start = map[string][]string{
			experiment.AllSolvers: {
				suggest.Set(engine.Mu, 2*concavity), suggest.Set(engine.Rho, 10*concavity), "beta=0.1",
				suggest.SetCount(experiment.Starts.Key, int(min(1+runWork/problem.PolishWork(), 50))),
			},
			"admm": {"balance=off", "relax=1"},
		}
	}
	return s
}
