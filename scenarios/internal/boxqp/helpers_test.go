package boxqp_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

var inf = math.Inf(1)

// An outcome is what a user reads of a run that has ended.
type outcome struct {
	testrun.Trial
	end    *engine.Snapshot
	answer scenarios.Solution
	solved bool
}

func runToEnd(t testing.TB, setup scenarios.Setup) outcome {
	t.Helper()
	tr := testrun.Begin(t, setup)
	return outcomeAt(tr, tr.Iterations)
}

func outcomeAt(tr testrun.Trial, iteration int) outcome {
	end := tr.Until(iteration)
	a := tr.Assessment()
	return outcome{tr, end, a.Answer(end), tr.IsSolved(a)}
}

func fromFile(t testing.TB, path string, setup scenarios.Setup) scenarios.Setup {
	t.Helper()
	return testrun.Imported(t, scenarios.Request{Sources: []string{scenarios.Unnamed(path)}}, setup)
}

// importArrays takes the data as if they were the arrays of a user's file.
func importArrays(t testing.TB, data scenarios.Data, setup scenarios.Setup) (scenarios.Setup, error) {
	file := &datafile.File{Path: "qp.npz", Kind: datafile.Numeric}
	for _, name := range slices.Sorted(maps.Keys(data)) {
		file.Arrays = append(file.Arrays, datafile.Array{Name: name, Dense: mat.DenseCopyOf(data[name])})
	}
	files := scenarios.Import{Sources: []scenarios.Source{{Name: scenarios.AsArrays, File: file}}}
	return files.Into(t.Context(), setup)
}

func fromArrays(t testing.TB, data scenarios.Data, setup scenarios.Setup) scenarios.Setup {
	t.Helper()
	setup, err := importArrays(t, data, setup)
	if err != nil {
		t.Fatal(err)
	}
	return setup
}

func diagonal(entries ...float64) *mat.Dense {
	return mat.DenseCopyOf(mat.NewDiagDense(len(entries), entries))
}

func isNear(x, want []float64, tolerance float64) bool {
	return floats.Distance(x, want, inf) <= tolerance
}

// A planted is a strictly convex QP that was made from its solution and multipliers.
type planted struct {
	data scenarios.Data
	x    []float64
	unit []float64 // what counts as an error of 1 in each entry
}

func plant(seed uint64, n, m int) planted {
	r := generate.Random{Rand: rand.New(rand.NewPCG(seed, 0))}
	var q mat.Dense
	root, a := r.Normals(2*n, n, 1), r.Normals(m, n, 1)
	q.Mul(root.T(), root)
	x, force := make([]float64, n), make([]float64, n)
	lower, upper := slices.Repeat([]float64{-inf}, n), slices.Repeat([]float64{inf}, n)
	for j := range x {
		x[j] = r.NormFloat64()
		switch r.IntN(5) {
		case 0:
			lower[j], force[j] = x[j], r.Float64()
		case 1:
			lower[j], upper[j], force[j] = x[j]-2, x[j], -r.Float64()
		case 2, 3:
			lower[j], upper[j] = x[j]-r.Uniform(0.1, 2), x[j]+r.Uniform(0.1, 2)
		}
	}
	floats.Sub(force, times(&q, x))
	floats.Add(force, times(a.T(), r.Normals(m, 1, 1).RawMatrix().Data))
	return planted{x: x, unit: slices.Repeat([]float64{1}, n), data: scenarios.Data{
		"Q": &q, "r": generate.Column(force...), "A": a, "b": generate.Column(times(a, x)...),
		"lower": generate.Column(lower...), "upper": generate.Column(upper...),
	}}
}

func times(a mat.Matrix, x []float64) []float64 {
	var image mat.VecDense
	image.MulVec(a, mat.NewVecDense(len(x), x))
	return image.RawVector().Data
}

// errorOf returns the largest error of any entry.
func (p planted) errorOf(x []float64) float64 {
	errors := floats.SubTo(make([]float64, len(x)), x, p.x)
	floats.Div(errors, p.unit)
	return floats.Norm(errors, inf)
}

// entries returns an input's own numbers, to be changed in place.
func (p planted) entries(name string) []float64 { return p.data[name].RawMatrix().Data }

func (p planted) scaleVariable(j int, factor float64) {
	q, a := p.data["Q"], p.data["A"]
	for k := range p.x {
		q.Set(j, k, q.At(j, k)/factor)
		q.Set(k, j, q.At(k, j)/factor)
	}
	for i := range p.entries("b") {
		a.Set(i, j, a.At(i, j)/factor)
	}
	p.entries("r")[j] /= factor
	for _, v := range [][]float64{p.x, p.unit, p.entries("lower"), p.entries("upper")} {
		v[j] *= factor
	}
}

// disguises restate a problem, by a large or a small number, and leave it the same problem.
var disguises = map[string]func(p planted, by float64){
	"objective": func(p planted, by float64) {
		floats.Scale(by, p.entries("Q"))
		floats.Scale(by, p.entries("r"))
	},
	"row": func(p planted, by float64) {
		floats.Scale(by, p.data["A"].RawRowView(0))
		p.entries("b")[0] *= by
	},
	"one variable": func(p planted, by float64) { p.scaleVariable(0, by) },
	"all variables": func(p planted, by float64) {
		for j := range p.x {
			p.scaleVariable(j, by)
		}
	},
	"offset of x": func(p planted, by float64) {
		offset := slices.Repeat([]float64{by}, len(p.x))
		floats.Sub(p.entries("r"), times(p.data["Q"], offset))
		floats.Add(p.entries("b"), times(p.data["A"], offset))
		for _, v := range [][]float64{p.x, p.entries("lower"), p.entries("upper")} {
			floats.Add(v, offset)
		}
	},
	"offset of the objective": func(p planted, by float64) {
		floats.AddScaled(p.entries("r"), by, p.data["A"].RawRowView(0))
	},
}

func objectiveOf(data scenarios.Data, x []float64) float64 {
	return floats.Dot(x, times(data["Q"], x))/2 + floats.Dot(x, data.Vector("r"))
}
