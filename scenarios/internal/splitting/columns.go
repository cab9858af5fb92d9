package splitting

import (
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// columns holds the misfit ‖Ax − b‖ for methods that change one entry of x at a time.
type columns struct {
	a       linalg.Design
	b       []float64
	squares []float64 // ‖aⱼ‖²
}

func newColumns(a linalg.Design, b []float64) columns { return columns{a, b, a.Squares()} }

// residual returns b − Ax.
func (c columns) residual(x []float64) []float64 {
	r := make([]float64, len(c.b))
	c.a.Apply(r, x)
	return linalg.SubTo(r, c.b, r)
}

// pulls returns Aᵀr.
func (c columns) pulls(r []float64) []float64 {
	pulls := make([]float64, len(c.squares))
	c.a.ApplyTranspose(pulls, r)
	return pulls
}

func divided(a *mat.Dense, size float64) *mat.Dense {
	var scaled mat.Dense
	scaled.Scale(1/size, a)
	return &scaled
}
