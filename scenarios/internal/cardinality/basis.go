package cardinality

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A basis is the QR factorisation of some columns, without those that depend on earlier ones.
type basis struct {
	q, r    [][]float64 // by column
	places  []int       // of the columns that were kept
	columns int
}

func newBasis(columns [][]float64) basis {
	b := basis{columns: len(columns)}
	for place, column := range columns {
		along, rest := b.split(column)
		if length := linalg.Norm(rest); length > 1e-13*linalg.Norm(column) {
			b.q = append(b.q, linalg.Unit(rest))
			b.r = append(b.r, append(along, length))
			b.places = append(b.places, place)
		}
	}
	return b
}

// split returns Qᵀv, and the part of v that is orthogonal to Q.
func (b basis) split(v []float64) (along, rest []float64) {
	along, rest = make([]float64, len(b.q)), slices.Clone(v)
	for pass := range 2 * len(b.q) { // twice over, to remove what rounding leaves
		i := pass % len(b.q)
		part := linalg.Dot(b.q[i], rest)
		along[i] += part
		linalg.AddScaled(rest, -part, b.q[i])
	}
	return along, rest
}

// weights returns those of the columns that sum to Q·along. It overwrites along.
func (b basis) weights(along []float64) []float64 {
	weights := make([]float64, b.columns)
	for i, r := range slices.Backward(b.r) {
		weights[b.places[i]] = along[i] / r[i]
		floats.AddScaled(along[:i], -along[i]/r[i], r[:i])
	}
	return weights
}

func columnsOf(m linalg.Design, places []int) [][]float64 {
	columns := make([][]float64, len(places))
	for i, j := range places {
		columns[i] = m.Column(j)
	}
	return columns
}
