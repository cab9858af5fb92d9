package functions

import (
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/typed/array"
)

var _ = define(
	Function{
		Usage: "sum(x, dim)", Optional: 1, Topic: sums, Formula: "Σ xᵢ", Basic: 1, Options: []string{"all"},
		Help: "Of a vector, or of each column; with dim 2, of each row.",
		Of: func(b *builder, v []value) value {
			if len(v) == 2 && v[1].Option != "" {
				return b.Sum(v[0])
			}
			return along(b, v[0], dimension(b, v, 1), b.SumColumns)
		},
	},
	Function{
		Usage: "mean(x, dim)", Optional: 1, Topic: sums, Formula: "Σ xᵢ/n", Help: "As sum.",
		Synonyms: []string{"average", "avg"},
		Of: func(b *builder, v []value) value {
			return along(b, v[0], dimension(b, v, 1), func(columns value) value {
				return Divide(b, b.SumColumns(columns), array.Number(float64(columns.Height)))
			})
		},
	},
	Function{
		Usage: "prod(x)", Topic: sums, Formula: "Π xᵢ", Help: "Of a vector, or of each column.", Basic: 1,
		Of: func(b *builder, v []value) value {
			return along(b, v[0], 0, func(columns value) value {
				product := rowsOf(b, columns, 0, 1)
				for i := 1; i < columns.Height; i++ {
					product = b.Multiply(product, rowsOf(b, columns, i, 1))
				}
				return product
			})
		},
	},
	Function{
		Usage: "cumsum(x, dim)", Optional: 1, Topic: sums, Formula: "x₁ + … + xᵢ",
		Help: "Down a vector, or each column.",
		Of: func(b *builder, v []value) value {
			return along(b, v[0], dimension(b, v, 1), func(c value) value {
				return b.Through(runningSums{c.Height, c.Width}, c).As(c.Height, c.Width)
			})
		},
	},
	Function{
		Usage: "diff(x, k, dim)", Optional: 2, Topic: sums, Formula: "xᵢ₊₁ − xᵢ", Basic: 1, Options: []string{"[]"},
		Help: "Taken k times, down a vector or each column; with dim 2, along each row.",
		Of: func(b *builder, v []value) value {
			k := 1
			if len(v) > 1 && v[1].Option == "" {
				k = b.Whole(b.Scalar(v[1]))
			}
			return along(b, v[0], dimension(b, v, 2), func(columns value) value {
				if columns.Height <= k {
					b.RefuseShape("diff needs a vector of at least %d", k+1)
				}
				for range k {
					columns = differences(b, columns)
				}
				return columns
			})
		},
	},
	Function{
		Usage: "dot(a, b)", Topic: sums, Formula: "aᵀb", Help: "The scalar product.", Basic: 2,
		Synonyms: []string{"inner"},
		Of: func(b *builder, v []value) value {
			switch x, y := v[0], v[1]; {
			case !x.IsMatrix() && !y.IsMatrix():
				return Product(b, x.As(1, x.Len()), y.Column())
			case x.Height == y.Height && x.Width == y.Width && (x.Height != x.Width || b.AsMATLAB(
				"dot of two matrices is read as their product, where MATLAB takes that of each pair of columns; "+
					"write A*B, or sum(A.*B)")):
				b.IsExtended = true
				return b.SumColumns(b.Multiply(x, y))
			}
			return b.Product(v[0], v[1])
		},
	},
	Function{
		Usage: "trace(X)", Topic: sums, Formula: "Σ Xᵢᵢ", Help: "Of a square matrix.", Synonyms: []string{"tr"},
		Of: func(b *builder, v []value) value {
			if v[0].Height != v[0].Width {
				b.RefuseShape("trace takes a square matrix, not %v", v[0])
			}
			return b.Sum(diagonalOf(b, v[0], 0))
		},
	},
	Function{
		Usage: "conv2(X, K, 'same')", Optional: 1, Topic: sums, Formula: "X ∗ K",
		Options:  []string{"same", "valid", "full"},
		Help:     "A convolution, with zeros beyond the edges. It is 'same', 'valid' or, if left out, 'full'.",
		Synonyms: []string{"convolve2d", "imfilter", "filter2"}, Of: convolve,
	},
	Function{
		Usage: "conv(x, k, 'same')", Optional: 1, Topic: sums, Formula: "x ∗ k",
		Options: []string{"same", "valid", "full"},
		Help:    "As conv2, for vectors.", Synonyms: []string{"convolve"},
		Of: func(b *builder, v []value) value {
			if v[0].IsMatrix() || v[1].IsMatrix() {
				b.RefuseShape("conv takes vectors; use conv2 for a matrix")
			}
			result := convolve(b, append([]value{v[0].As(1, v[0].Len()), v[1].As(1, v[1].Len())}, v[2:]...))
			if v[0].IsColumn() || v[1].IsColumn() && !v[1].IsConstant() {
				return result.Column()
			}
			return result
		},
	},
)

func rowsOf(b *builder, v value, first, count int) value {
	return b.Gather(v, count, v.Width, func(i, j int) int { return (first+i)*v.Width + j })
}

// differences are those down each column.
func differences(b *builder, v value) value {
	if v.Height < 2 {
		b.RefuseShape("this needs a vector of at least 2")
	}
	w := linear.NewWriter(v.Len(), 2*v.Len())
	for i := range v.Len() - v.Width {
		w.Add(i, -1)
		w.Add(i+v.Width, 1)
		w.EndRow()
	}
	return b.Through(w.Sparse(), v).As(v.Height-1, v.Width)
}

// runningSums is the map of cumsum, down the columns of a matrix.
type runningSums struct{ height, width int }

func (r runningSums) Dims() (rows, cols int) { return r.Work(), r.Work() }
func (r runningSums) Count() int             { return r.Work() * (r.height + 1) / 2 }
func (r runningSums) Work() int              { return r.height * r.width }

func (r runningSums) Apply(dst, x []float64) {
	copy(dst, x)
	for i := r.width; i < len(dst); i += r.width {
		linalg.AddScaled(dst[i:][:r.width], 1, dst[i-r.width:i])
	}
}

func (r runningSums) ApplyTranspose(dst, y []float64) {
	copy(dst, y)
	for i := len(dst) - r.width; i > 0; i -= r.width {
		linalg.AddScaled(dst[i-r.width:i], 1, dst[i:][:r.width])
	}
}

func (r runningSums) EachInRow(row int, visit func(int, float64)) {
	for col := row % r.width; col <= row; col += r.width {
		visit(col, 1)
	}
}

func convolve(b *builder, v []value) value {
	x, kernel, shape := v[0], v[1], "full"
	if len(v) == 3 {
		shape = v[2].Option
	}
	c := linear.Convolution{Height: x.Height + kernel.Height - 1, Width: x.Width + kernel.Width - 1}
	switch shape {
	case "same":
		c.Top, c.Left, c.Height, c.Width = kernel.Height/2, kernel.Width/2, x.Height, x.Width
	case "valid":
		c.Top, c.Left = kernel.Height-1, kernel.Width-1
		c.Height, c.Width = x.Height-c.Top, x.Width-c.Left
	case "":
		b.Refuse("the last argument must be 'same', 'valid' or 'full'")
	}
	if c.Height < 1 || c.Width < 1 {
		b.RefuseShape("the shapes do not match: the kernel is %v, and does not fit inside %v", kernel, x)
	}
	if !kernel.IsConstant() {
		x, kernel = kernel, x
	}
	c.Kernel, c.Rows, c.Cols = linear.General(b.Constants(kernel), kernel.Width), x.Height, x.Width
	return b.Through(c, x).As(c.Height, c.Width)
}
