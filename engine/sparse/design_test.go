package sparse

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// answersOf asks a design everything, with arguments that depend on the seed alone.
func answersOf(t *testing.T, a linalg.Design, seed uint64) map[string][]float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	rows, cols := a.Dims()
	a = a.Augmented(normals(random, rows)).Scaled(normals(random, rows), normals(random, cols+1))
	ofX, ofY := func() []float64 { return normals(random, cols+1) }, func() []float64 { return normals(random, rows) }
	got := map[string][]float64{
		"Ax": ofY(), "Aᵀy": ofX(), "sum": ofY(), "slope": ofX(), "solution": ofX(), "tracked": ofY(),
		"squares": a.Squares(), "column": a.Column(1),
	}
	a.Apply(got["Ax"], ofX())
	a.DotColumns(got["Aᵀy"], ofY())
	a.AddColumns(got["sum"], -2, ofX())
	got["misfit"] = []float64{a.AddMisfitSlope(got["slope"], ofX(), ofY())}
	tracker := a.Track(got["tracked"])
	for j, scale := range ofX() {
		got["dots"] = append(got["dots"], tracker.Dot(j))
		tracker.Add(scale, j)
	}
	tracker.Release()
	decomposed, err := a.Decompose(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	decomposed.Solve(got["solution"], 0.3, 2, ofX())
	_, squaredNorm := decomposed.Spectrum()
	got["norms"] = []float64{squaredNorm, a.Norm(), a.Length(1), a.Square(1)}
	return got
}

func TestACentredDesignAnswersAsItsDenseCopyDoes(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows, cols := 3+random.IntN(30), 2+random.IntN(30)
		var entries []Entry
		for range rows + cols { // so few that some rows and columns are empty
			entries = append(entries, Entry{random.IntN(rows), random.IntN(cols), 1 + random.NormFloat64()})
		}
		m := New(rows, cols, entries)
		a, err := DesignOf("A", m.Table(), true)
		if _, isSparse := a.(*design); err != nil || !isSparse {
			t.Fatalf("a %T, and %v", a, err)
		}
		dense := m.Dense()
		means := m.TransposeTimes(slices.Repeat([]float64{1 / float64(rows)}, rows))
		for row := range rows {
			floats.Sub(dense.RawRowView(row), means)
		}
		got := answersOf(t, a, seed)
		for name, want := range answersOf(t, linalg.DenseDesign(dense), seed) {
			if off := floats.Distance(got[name], want, 2); !(off <= 1e-9*(1+linalg.Norm(want))) {
				t.Errorf("seed %d, %d×%d: %s is off by %g", seed, rows, cols, name, off)
			}
		}
	}
}

func TestDesignOfNamesAnUnusableEntry(t *testing.T) {
	_, err := DesignOf("A", New(9, 9, []Entry{{6, 7, math.NaN()}}).Table(), false)
	if err == nil || err.Error() != "A, row 7, column 8: NaN is not a finite number" {
		t.Error(err)
	}
}
