package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Gradient is the map ∇ from an image, row by row, to its forward differences:
// first every pixel's downwards, then every pixel's rightwards. Both are 0 across
// the border, so ∇ᵀ∇ is the Laplacian of the four-neighbour grid.
type Gradient struct{ Rows, Cols int }

// Dims implements Operator.
func (g Gradient) Dims() (rows, cols int) { return 2 * g.Rows * g.Cols, g.Rows * g.Cols }

// Apply implements Operator.
func (g Gradient) Apply(dst, x []float64) {
	n := len(x)
	down, right := dst[:n], dst[n:]
	floats.SubTo(down[:n-g.Cols], x[g.Cols:], x[:n-g.Cols])
	clear(down[n-g.Cols:])
	floats.SubTo(right[:n-1], x[1:], x[:n-1])
	for i := g.Cols - 1; i < n; i += g.Cols {
		right[i] = 0
	}
}

// ApplyTranspose implements Operator.
func (g Gradient) ApplyTranspose(dst, y []float64) {
	n := len(dst)
	down, right := y[:n-g.Cols], y[n:]
	clear(dst[:g.Cols])
	copy(dst[g.Cols:], down)
	floats.Sub(dst[:n-g.Cols], down)
	for start := 0; start < n; start += g.Cols {
		row := right[start : start+g.Cols-1]
		floats.Add(dst[start+1:start+g.Cols], row)
		floats.Sub(dst[start:start+g.Cols-1], row)
	}
}

// Spectrum implements Operator, with bounds.
func (g Gradient) Spectrum() (least, greatest float64) { return 0, 8 }

// NewSolve implements Invertible. A cosine transform down the columns makes the
// downward part diagonal, which leaves a tridiagonal system along each row.
func (g Gradient) NewSolve() Solve {
	rows := make([]int, g.Rows)
	for i := range rows {
		rows[i] = i
	}
	dct := newCosineTransform(rows)
	inversePivots, scratch := grid{values: make([]float64, g.Rows*g.Cols), cols: g.Cols}, make([]float64, g.Rows*g.Cols)
	factoredC, factoredS := math.NaN(), math.NaN()
	return func(x []float64, c, s float64, h []float64) {
		if c != factoredC || s != factoredS {
			factoredC, factoredS = c, s
			for k := range g.Rows {
				downward := 2 - 2*math.Cos(math.Pi*float64(k)/float64(g.Rows))
				factorPath(inversePivots.row(k), c+s*downward, s)
			}
		}
		image := grid{floats.ScaleTo(x, 2/float64(g.Rows), h), scratch, g.Cols}
		dct.apply(image)
		floats.Scale(0.5, image.row(dct.frequencies[0]))
		for k, row := range dct.frequencies {
			solvePath(image.row(row), inversePivots.row(k), s, image.row(row))
		}
		dct.applyTranspose(image)
	}
}
