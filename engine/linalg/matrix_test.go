package linalg

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// A saved run replays only if the one pass over U rounds as the two products that it stands for.
func TestSolveForImageRoundsAsSeparateProductsDo(t *testing.T) {
	const c, s = 0.7, 3
	for _, size := range []struct{ rows, blankRows int }{{3, 0}, {22, 0}, {22, 3}, {215, 0}, {215, 40}} {
		rows, cols, random := size.rows, 2*size.rows+1, uint64(size.rows)
		entries, g := make([]float64, rows*cols), make([]float64, rows)
		scatter(entries[size.blankRows*cols:], &random)
		scatter(g, &random)
		m, err := NewMatrix(t.Context(), mat.NewDense(rows, cols, entries))
		if err != nil {
			t.Fatal(err)
		}

		w, want := make([]float64, rows), make([]float64, cols+rows)
		MulVec(w, m.gram.left, g)
		imaged := slices.Clone(m.gram.eigen.values)
		for i, e := range imaged {
			w[i] /= c + s*e
			imaged[i] *= w[i]
		}
		AddMulTransVec(want[:cols], 1, m.gram.eigen.vectors, w)
		AddMulTransVec(want[cols:], 1, m.gram.left, imaged)

		got := make([]float64, cols+rows)
		if m.SolveForImage(got[:cols], got[cols:], c, s, g); !slices.Equal(got, want) {
			t.Errorf("%+v: the results differ by %g", size, Distance(got, want))
		}
	}
}

func TestApplyAndBackRoundsAsSeparateProductsDo(t *testing.T) {
	for _, size := range [][2]int{{3, 5}, {22, 45}, {43, 1301}, {503, 517}} {
		for _, floor := range []float64{math.Inf(-1), 0} { // of which the second leaves zeros
			rows, cols, random := size[0], size[1], uint64(size[0])
			entries, x := make([]float64, rows*cols), make([]float64, cols)
			scatter(entries, &random)
			scatter(x, &random)
			m := &Matrix{dense: dense{mat.NewDense(rows, cols, entries)}}
			revise := func(y []float64) {
				for i := range y {
					y[i] = max(math.Sin(y[i]), floor)
				}
			}

			want, got := make([]float64, rows+cols), make([]float64, rows+cols)
			m.Apply(want[:rows], x)
			revise(want[:rows])
			m.ApplyTranspose(want[rows:], want[:rows])
			m.ApplyAndBack(got[rows:], got[:rows], x, func(from, to int) { revise(got[from:to]) })
			if !slices.Equal(got, want) {
				t.Errorf("%v with floor %g: the results differ by %g", size, floor, Distance(got, want))
			}
		}
	}
}
