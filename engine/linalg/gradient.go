package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/internal/kernel"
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
	SubTo(down[:n-g.Cols], x[g.Cols:], x[:n-g.Cols])
	clear(down[n-g.Cols:])
	SubTo(right[:n-1], x[1:], x[:n-1])
	for i := g.Cols - 1; i < n; i += g.Cols {
		right[i] = 0
	}
}

// ApplyTranspose implements Operator.
func (g Gradient) ApplyTranspose(dst, y []float64) {
	n := len(dst)
	down, right := y[:n-g.Cols], y[n:]
	SubTo(dst[1:], right[:n-1], right[1:])
	for start := 0; start < n; start += g.Cols { // nothing crosses the border
		last := start + g.Cols - 1
		dst[start], dst[last] = 0, 0
		if g.Cols > 1 {
			dst[start], dst[last] = -right[start], right[last-1]
		}
	}
	AddScaled(dst[g.Cols:], 1, down)
	AddScaled(dst, -1, down)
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
	n := g.Rows * g.Cols
	solver := &gridSolver{
		dct: newCosineTransform(rows), c: math.NaN(),
		image:         grid{scratch: make([]float64, 2*g.Rows*kernel.SquareScratch), cols: g.Cols, stride: g.Cols},
		inversePivots: grid{values: make([]float64, n), cols: g.Cols, stride: g.Cols},
	}
	return solver.solve
}

// A gridSolver works in three stages, each in two halves.
type gridSolver struct {
	dct                  *cosineTransform
	image, inversePivots grid
	c, s                 float64 // that are factorised
	stage                int
}

const transforming, solving, restoring = 0, 1, 2

func (g *gridSolver) solve(x []float64, c, s float64, h []float64) {
	rows := len(g.dct.rows)
	if c != g.c || s != g.s {
		g.c, g.s = c, s
		for k := range rows {
			downward := 2 - 2*math.Cos(math.Pi*float64(k)/float64(rows))
			factorPath(g.inversePivots.row(k), c+s*downward, s)
		}
	}
	g.image.values = Combine(x, 2/float64(rows), h, 0, h)
	for g.stage = transforming; g.stage <= restoring; g.stage++ {
		kernel.Share(g, 2, 8*len(x))
	}
}

// Do implements kernel.Job.
func (g *gridSolver) Do(half int) {
	from, to, rows := half*g.image.cols/2, (half+1)*g.image.cols/2, len(g.dct.rows)
	columns := grid{g.image.values[from:], g.image.scratch[half*rows*kernel.SquareScratch:], to - from, g.image.stride}
	switch g.stage {
	case transforming:
		g.dct.apply(columns)
		floats.Scale(0.5, columns.row(g.dct.frequencies[0]))
	case solving:
		for k := half * rows / 2; k < (half+1)*rows/2; k++ {
			row := g.image.row(g.dct.frequencies[k])
			solvePath(row, g.inversePivots.row(k), g.s, row)
		}
	case restoring:
		g.dct.applyTranspose(columns)
	}
}
