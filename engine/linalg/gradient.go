package linalg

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
