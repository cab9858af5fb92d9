package linear

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// This file finds the size of the terms that a map adds up, against which its rounding is measured. For a map with
// structure that is an estimate, on the low side.

// SizesOfTerms returns that for each row. sizes are the magnitudes of x.
func (a Affine) SizesOfTerms(sizes []float64) []float64 {
	sums := make([]float64, a.Rows)
	for i, offset := range a.Constant {
		sums[i] = math.Abs(offset)
	}
	for i := 0; a.Sparse != nil && i < a.Rows; i++ {
		columns, values := a.Sparse.Row(i)
		for k, col := range columns {
			sums[i] += math.Abs(values[k]) * sizes[col]
		}
	}
	for _, p := range a.Parts {
		switch own := sizes[p.First:][:p.Cols(a.Rows)]; m := p.Map.(type) {
		case nil, Gradient: // a difference is at least of the size of its own pixel
			for rows := range slices.Chunk(sums, len(own)) {
				linalg.AddScaled(rows, math.Abs(p.Weight), own)
			}
		default:
			addMagnitudes(sums, p.Weight, own, m.Apply)
		}
	}
	return sums
}

// AddSizesOfTransposed is to AddTransposed what SizesOfTerms is to At.
func (a Affine) AddSizesOfTransposed(sums, sizes []float64) {
	for i := 0; a.Sparse != nil && i < a.Rows; i++ {
		columns, values := a.Sparse.Row(i)
		for k, col := range columns {
			sums[col] += math.Abs(values[k]) * sizes[i]
		}
	}
	for _, p := range a.Parts {
		switch own := sums[p.First:][:p.Cols(a.Rows)]; m := p.Map.(type) {
		case nil, Gradient:
			for rows := range slices.Chunk(sizes, len(own)) {
				linalg.AddScaled(own, math.Abs(p.Weight), rows)
			}
		default:
			addMagnitudes(own, p.Weight, sizes, m.ApplyTranspose)
		}
	}
}

// addMagnitudes adds the root mean square of a map's images of some sizes, under random signs.
func addMagnitudes(sums []float64, weight float64, sizes []float64, apply func(dst, x []float64)) {
	const probes = 3
	random := rand.NewPCG(1, 2)
	signed, image, squares := slices.Clone(sizes), make([]float64, len(sums)), make([]float64, len(sums))
	for range probes {
		for chunk := range slices.Chunk(signed, 64) {
			bits := random.Uint64()
			for j := range chunk {
				chunk[j] *= float64(int(bits>>j&1)*2 - 1)
			}
		}
		apply(image, signed)
		floats.Add(squares, floats.MulTo(image, image, image))
	}
	for i, square := range squares {
		sums[i] += math.Abs(weight) * math.Sqrt(square/probes)
	}
}
