package splitting

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// A tableau prices every change to a set of broken equations. It is the inverse of the rows' Gram matrix, bordered
// by their multipliers, and swept on the broken ones, as in stepwise regression. Breaking or mending equation i
// takes uᵢ²/Tᵢᵢ off the squared distance, where u is the border; Tᵢᵢ is negative while i is broken.
type tableau struct {
	t      *mat.Dense
	broken []int
}

func newTableau(gram *mat.SymDense, misses []float64) *tableau {
	var factors mat.Cholesky
	var inverse mat.SymDense
	if !factors.Factorize(gram) || factors.InverseTo(&inverse) != nil {
		return nil
	}
	var multipliers, t mat.Dense
	multipliers.Mul(&inverse, mat.NewVecDense(len(misses), misses))
	t.Augment(&inverse, &multipliers)
	return &tableau{t: &t}
}

// search breaks the given equations, and the most useful others up to k. Then it makes the best swap while one
// helps. It works on a copy.
func (t *tableau) search(ctx context.Context, broken []int, k int) []int {
	t = &tableau{t: mat.DenseCopyOf(t.t)}
	for len(t.broken) < k && ctx.Err() == nil {
		if next := len(t.broken); next < len(broken) {
			t.toggle(broken[next])
		} else {
			t.toggle(t.bestToBreak())
		}
	}
	for swaps := 0; swaps < 10*k && ctx.Err() == nil; swaps++ {
		mended, other, helps := t.bestSwap()
		if !helps {
			break
		}
		t.toggle(other)
		t.toggle(mended)
	}
	return t.broken
}

// toggle breaks an equation that is kept, or mends one that is broken.
func (t *tableau) toggle(i int) {
	row, sign := t.t.RawRowView(i), 1.0
	if at := slices.Index(t.broken, i); at >= 0 {
		t.broken, sign = slices.Delete(t.broken, at, at+1), -1
	} else {
		t.broken = append(t.broken, i)
	}
	pivot := row[i]
	for j := range len(row) - 1 {
		if other := t.t.RawRowView(j); j != i {
			factor := other[i] / pivot
			linalg.AddScaled(other, -factor, row)
			other[i] = sign * factor
		}
	}
	floats.Scale(sign/pivot, row)
	row[i] = -1 / pivot
}

func (t *tableau) bestToBreak() (best int) {
	m, _ := t.t.Dims()
	most := -1.0
	for j := range m {
		u := t.t.At(j, m)
		if gain := u * u / t.t.At(j, j); gain > most && !slices.Contains(t.broken, j) {
			best, most = j, gain
		}
	}
	return best
}

func (t *tableau) bestSwap() (mended, other int, helps bool) {
	m, _ := t.t.Dims()
	most := 0.0
	for _, i := range t.broken {
		row := t.t.RawRowView(i)
		loss := -row[m] * row[m] / row[i]
		for j := range m {
			diagonal := t.t.At(j, j)
			u := t.t.At(j, m) - row[j]*row[m]/row[i]
			gain := u*u/(diagonal-row[j]*row[j]/row[i]) - (1+1e-9)*loss
			if diagonal > 0 && gain > most {
				mended, other, most = i, j, gain
			}
		}
	}
	return mended, other, most > 0
}
