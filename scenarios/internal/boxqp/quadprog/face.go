package quadprog

import (
	"math"
	"slices"

	"admmlab/engine/linalg"
)

// A face is the variables that are free to move, with the Cholesky factor L of their part of a matrix H.
// A variable joins or leaves at the cost of a solve, where gonum's factorisation would start afresh.
type face struct {
	members []int
	factor  [][]float64 // by row
}

// forward overwrites v with L⁻¹v.
func (f *face) forward(v []float64) []float64 {
	for i, row := range f.factor {
		v[i] = (v[i] - linalg.Dot(row[:i], v[:i])) / row[i]
	}
	return v
}

// backward overwrites v with L⁻ᵀv.
func (f *face) backward(v []float64) []float64 {
	for i, row := range slices.Backward(f.factor) {
		v[i] /= row[i]
		linalg.AddScaled(v[:i], -v[i], row[:i])
	}
	return v
}

// border takes variable j's row of H. It returns what would be its row of L, and the square of that row's last
// entry: the curvature along j while the members follow so as to keep their slopes.
func (f *face) border(j int, row []float64) (border []float64, curvature float64) {
	border = f.forward(linalg.Pick(row, f.members))
	return border, row[j] - linalg.Dot(border, border)
}

func (f *face) add(j int, border []float64, curvature float64) {
	f.members, f.factor = append(f.members, j), append(f.factor, append(border, math.Sqrt(curvature)))
}

// remove drops the member at a position, and makes L triangular again by Givens rotations.
func (f *face) remove(position int) {
	f.members, f.factor = slices.Delete(f.members, position, position+1), slices.Delete(f.factor, position, position+1)
	for i := position; i < len(f.factor); i++ {
		length := math.Hypot(f.factor[i][i], f.factor[i][i+1])
		cos, sin := f.factor[i][i]/length, f.factor[i][i+1]/length
		for _, row := range f.factor[i:] {
			row[i], row[i+1] = cos*row[i]+sin*row[i+1], cos*row[i+1]-sin*row[i]
		}
		f.factor[i] = f.factor[i][:i+1]
	}
}
