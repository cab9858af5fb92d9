package linalg

import (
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
