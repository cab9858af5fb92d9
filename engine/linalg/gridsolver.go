package linalg

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/internal/kernel"
)

// NewSolve implements Invertible. A cosine transform down the columns makes the
// downward part diagonal, which leaves a tridiagonal system along each row.
func (g Gradient) NewSolve() Solve {
	solver := &gridSolver{
		Gradient: g, dct: newCosineTransform(g.Rows), c: math.NaN(), inversePivots: make([]float64, g.Rows*g.Cols),
	}
	for half := range solver.panels {
		solver.panels[half] = kernel.Panel{
			Values: make([]float64, g.Rows*panelWidth), Stride: panelWidth,
			Scratch: make([]float64, g.Rows*kernel.SquareScratch),
		}
	}
	return solver.solve
}

// panelWidth is how many columns are transformed together. They are copied to a panel, which stays in the cache.
const panelWidth = 64

// A gridSolver works in three stages, each in two halves.
type gridSolver struct {
	Gradient
	dct           *cosineTransform
	panels        [2]kernel.Panel
	inversePivots []float64
	c, s          float64 // that are factorised
	x, h          []float64
	stage         int
}

const transforming, solving, restoring = 0, 1, 2

func (g *gridSolver) row(image []float64, i int) []float64 { return image[i*g.Cols:][:g.Cols] }

func (g *gridSolver) solve(x []float64, c, s float64, h []float64) {
	if c != g.c || s != g.s {
		g.c, g.s = c, s
		for k := range g.Rows {
			downward := 2 - 2*math.Cos(math.Pi*float64(k)/float64(g.Rows))
			factorPath(g.row(g.inversePivots, k), c+s*downward, s)
		}
	}
	g.x, g.h = x, h
	for g.stage = transforming; g.stage <= restoring; g.stage++ {
		kernel.Share(g, 2, kernel.CostOfPass(len(x)))
	}
}

// Do implements kernel.Job.
func (g *gridSolver) Do(half int) {
	if g.stage == solving {
		g.solveRows(half*g.Rows/2, (half+1)*g.Rows/2)
		return
	}
	panel := &g.panels[half]
	for first, end := half*g.Cols/2, (half+1)*g.Cols/2; first < end; first += panel.Cols {
		panel.Cols = min(panelWidth, end-first)
		if rest := end - first - panel.Cols; rest > 0 && rest < 8 { // so short a row would be rounded another way
			panel.Cols -= 8
		}
		g.transform(panel, first)
	}
}

// solveRows solves the systems of some frequencies.
func (g *gridSolver) solveRows(k, end int) {
	row := func(k int) []float64 { return g.row(g.x, g.dct.frequencies[k]) }
	for ; k+4 <= end; k += 4 {
		four := kernel.Four{row(k), row(k + 1), row(k + 2), row(k + 3)}
		four.SolvePaths(g.inversePivots[k*g.Cols:(k+4)*g.Cols], g.s)
	}
	for ; k < end; k++ {
		kernel.SolvePath(row(k), g.row(g.inversePivots, k), g.s, row(k))
	}
}

// transform takes the columns that begin at first through the transform, or back.
func (g *gridSolver) transform(panel *kernel.Panel, first int) {
	if g.stage == transforming {
		for i := range g.Rows {
			floats.ScaleTo(panel.Row(i), 2/float64(g.Rows), g.row(g.h, i)[first:][:panel.Cols])
		}
		g.dct.apply(panel)
		floats.Scale(0.5, panel.Row(g.dct.frequencies[0]))
	} else {
		for i := range g.Rows {
			copy(panel.Row(i), g.row(g.x, i)[first:])
		}
		g.dct.applyTranspose(panel)
	}
	for i := range g.Rows {
		copy(g.row(g.x, i)[first:], panel.Row(i))
	}
}
