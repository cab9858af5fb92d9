package mpec

import "gonum.org/v1/gonum/lapack/gonum"

// BrokenLine returns a Round for B = [linalg.SecondDifferences]. It fits y by least
// squares with a broken line whose knots are both ends and the kinks that are kept.
func BrokenLine(y []float64) func(x, kept []float64) []float64 {
	return func(_, kept []float64) []float64 {
		knots := []int{0}
		for i, value := range kept {
			if value != 0 {
				knots = append(knots, i+1)
			}
		}
		knots = append(knots, len(y)-1)

		// along visits each point once, with its piece and how far along that it lies.
		along := func(visit func(i, piece int, t float64)) {
			for piece := range len(knots) - 1 {
				for i := knots[piece]; i < knots[piece+1]; i++ {
					visit(i, piece, float64(i-knots[piece])/float64(knots[piece+1]-knots[piece]))
				}
			}
			visit(len(y)-1, len(knots)-2, 1)
		}
		// The knots' hat functions overlap only their neighbours, so the normal equations are tridiagonal.
		diagonal, beside := make([]float64, len(knots)), make([]float64, len(knots)-1)
		heights := make([]float64, len(knots))
		along(func(i, piece int, t float64) {
			diagonal[piece] += (1 - t) * (1 - t)
			diagonal[piece+1] += t * t
			beside[piece] += t * (1 - t)
			heights[piece] += (1 - t) * y[i]
			heights[piece+1] += t * y[i]
		})
		// The matrix is positive definite, because each knot is one of the points.
		gonum.Implementation{}.Dptsv(len(knots), 1, diagonal, beside, heights, 1)

		x := make([]float64, len(y))
		along(func(i, piece int, t float64) { x[i] = (1-t)*heights[piece] + t*heights[piece+1] })
		return x
	}
}
