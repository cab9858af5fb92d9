package linear

import (
	"gonum.org/v1/gonum/blas/blas64"

	"admmlab/engine/linalg"
)

// Gradient is a picture's differences: first every pixel's downwards, and then every pixel's rightwards.
type Gradient struct{ linalg.Gradient }

// EachInRow implements Map.
func (g Gradient) EachInRow(row int, visit func(int, float64)) {
	n := g.Rows * g.Cols
	pixel, next := row, row+g.Cols
	if row >= n {
		pixel, next = row-n, row-n+1
	}
	if row < n && next < n || row >= n && next%g.Cols != 0 {
		visit(pixel, -1)
		visit(next, 1)
	}
}

// Count implements Map.
func (g Gradient) Count() int { return 4 * g.Rows * g.Cols }

// A Convolution takes a window of the full convolution of a picture with a kernel. Beyond its edges the picture is 0.
type Convolution struct {
	Kernel blas64.General
	// Rows and Cols are the picture's. The window begins Top and Left from the corner.
	Rows, Cols               int
	Top, Left, Height, Width int
}

// Dims implements Map.
func (c Convolution) Dims() (rows, cols int) { return c.Height * c.Width, c.Rows * c.Cols }

// Apply implements Map.
func (c Convolution) Apply(dst, x []float64) {
	clear(dst)
	for i := range c.Height {
		c.eachOverlap(i, func(weight float64, result, pixel, length int) {
			linalg.AddScaled(dst[result:][:length], weight, x[pixel:][:length])
		})
	}
}

// ApplyTranspose implements Map.
func (c Convolution) ApplyTranspose(dst, y []float64) {
	clear(dst)
	for i := range c.Height {
		c.eachOverlap(i, func(weight float64, result, pixel, length int) {
			linalg.AddScaled(dst[pixel:][:length], weight, y[result:][:length])
		})
	}
}

// eachOverlap visits, for each entry of the kernel, the run of pixels that it adds to a row of the result.
func (c Convolution) eachOverlap(i int, visit func(weight float64, result, pixel, length int)) {
	for a := max(0, i+c.Top-c.Rows+1); a < min(c.Kernel.Rows, i+c.Top+1); a++ {
		for b, weight := range c.Kernel.Data[a*c.Kernel.Stride:][:c.Kernel.Cols] {
			if from, to := max(0, b-c.Left), min(c.Width, c.Cols+b-c.Left); weight != 0 && from < to {
				visit(weight, i*c.Width+from, (i+c.Top-a)*c.Cols+from+c.Left-b, to-from)
			}
		}
	}
}

// EachInRow implements Map.
func (c Convolution) EachInRow(row int, visit func(int, float64)) {
	i, j := row/c.Width+c.Top, row%c.Width+c.Left
	for a := min(c.Kernel.Rows-1, i); a >= max(0, i-c.Rows+1); a-- {
		for b := min(c.Kernel.Cols-1, j); b >= max(0, j-c.Cols+1); b-- {
			visit((i-a)*c.Cols+j-b, c.Kernel.Data[a*c.Kernel.Stride+b])
		}
	}
}

// Count implements Map.
func (c Convolution) Count() int { return c.Height * c.Width * c.Kernel.Rows * c.Kernel.Cols }
