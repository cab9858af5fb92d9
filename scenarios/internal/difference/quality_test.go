package difference_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"admmlab/scenarios"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/testrun"
)

// Each table in the folder spectra has a clean spectrum on each row. Spikes are added, and L should not have them.
func TestQualityOfRobustPCA(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testrun.PublicData(t, "spectra"), "*.csv"))
	if paths == nil {
		t.Skip("the folder spectra holds no CSV file")
	}
	for _, path := range paths {
		clean := readMatrix(t, path)
		for _, spikes := range []struct{ share, size float64 }{{0.02, 10}, {0.1, 1}} {
			m, began := withSpikes(clean, spikes.share, spikes.size), time.Now()
			answer, solved := onMatrix(t, m).Outcome()
			taken := time.Since(began)
			ours, theirs := errorOf(answer.X, 0, clean), errorOf(pursue(m).RawMatrix().Data, 0, clean)
			t.Logf("%-16s %2.0f%% spikes: error %.3g in %4.1f s; principal component pursuit %.3g; gap %+.1f%%",
				filepath.Base(path), 100*spikes.share, ours, taken.Seconds(), theirs, 100*(ours/theirs-1))
			if !solved || ours > 1.3*theirs {
				t.Errorf("%s: solved is %v, with %.2f times the error", path, solved, ours/theirs)
			}
		}
	}
}

func readMatrix(t *testing.T, path string) *mat.Dense {
	files, err := scenarios.Request{Sources: []string{path}}.Read()
	if err != nil || files.Table() == nil {
		t.Fatalf("%s is not a table: %v", path, err)
	}
	columns := files.Table().Columns
	m := mat.NewDense(len(columns[0].Values), len(columns), nil)
	for j, column := range columns {
		m.SetCol(j, column.Values)
	}
	return m
}

// withSpikes adds to a share of the entries about so many times the deviation of them all.
func withSpikes(clean *mat.Dense, share, size float64) *mat.Dense {
	r, m := generate.Random{Rand: rand.New(rand.NewPCG(1, 0))}, &mat.Dense{}
	size *= stat.StdDev(clean.RawMatrix().Data, nil)
	m.Apply(func(_, _ int, value float64) float64 {
		if r.Float64() < share {
			value += r.Signed(size * r.Uniform(0.5, 1.5))
		}
		return value
	}, clean)
	return m
}

// pursue returns the L of principal component pursuit, by the inexact augmented Lagrangian method and gonum's SVD.
func pursue(m *mat.Dense) *mat.Dense {
	rows, cols := m.Dims()
	low, sparse, y := mat.NewDense(rows, cols, nil), mat.NewDense(rows, cols, nil), mat.NewDense(rows, cols, nil)
	weight, gap := 1/math.Sqrt(float64(max(rows, cols))), mat.DenseCopyOf(m)
	for step := mat.Norm(m, 2); mat.Norm(gap, 2) > 1e-7*mat.Norm(m, 2); step /= 1.2 {
		low.Apply(func(i, j int, value float64) float64 { return value - sparse.At(i, j) + step*y.At(i, j) }, m)
		shrinkSingularValues(low, step)
		sparse.Apply(func(i, j int, value float64) float64 {
			value += step*y.At(i, j) - low.At(i, j)
			return math.Copysign(max(math.Abs(value)-step*weight, 0), value)
		}, m)
		gap.Apply(func(i, j int, value float64) float64 { return value - low.At(i, j) - sparse.At(i, j) }, m)
		y.Apply(func(i, j int, value float64) float64 { return y.At(i, j) + value/step }, gap)
	}
	return low
}

func shrinkSingularValues(m *mat.Dense, by float64) {
	var svd mat.SVD
	var u, v mat.Dense
	svd.Factorize(m, mat.SVDThin)
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	u.Apply(func(_, j int, entry float64) float64 { return entry * max(values[j]-by, 0) }, &u)
	m.Mul(&u, v.T())
}
