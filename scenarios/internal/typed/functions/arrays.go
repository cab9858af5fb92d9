package functions

import (
	"math"

	"admmlab/scenarios/internal/typed/array"
)

var _ = define(
	filling("ones", "1", 2, func(*builder) func() float64 { return func() float64 { return 1 } }),
	filling("zeros", "0", 2, func(*builder) func() float64 { return func() float64 { return 0 } }),
	Function{
		Usage: "eye(m, n)", Optional: 1, Topic: arrays, Formula: "I", Help: "The identity.", Basic: 1,
		Synonyms: []string{"identity", "speye"},
		Of: func(b *builder, v []value) value {
			height, width := b.Size(v)
			if width == 0 {
				width = height
			}
			return b.Filled(height, width, func(i, j int) float64 { return within(float64(i-j), -1, 1) })
		},
	},
	Function{
		Usage: "linspace(a, b, n)", Topic: arrays, Formula: "a, …, b", Help: "A row of n evenly spaced numbers.",
		Of: func(b *builder, v []value) value {
			first, last, n := b.Scalar(v[0]), b.Scalar(v[1]), b.Whole(b.Scalar(v[2]))
			return b.Filled(1, n, func(_, j int) float64 {
				return last - (last-first)*float64(n-1-j)/float64(max(n-1, 1))
			})
		},
	},
	Function{
		Usage: "diag(x, k)", Optional: 1, Topic: arrays, Formula: "diag x", Basic: 1,
		Help: "The matrix with a vector on its kth diagonal, or that diagonal of a matrix. k is 0 if left out.",
		Of:   diagonal,
	},
	Function{
		Usage: "size(X, dim)", Optional: 1, Topic: arrays, Formula: "[rows columns]", Help: "Both, or one of the two.",
		Basic: 2, Synonyms: []string{"shape"}, Of: size,
	},
	Function{
		Usage: "length(x)", Topic: arrays, Formula: "n", Help: "The larger of the two sizes.", Basic: 1,
		Synonyms: []string{"len"},
		Of:       func(_ *builder, v []value) value { return array.Number(float64(max(v[0].Height, v[0].Width))) },
	},
	Function{
		Usage: "numel(X)", Topic: arrays, Formula: "mn", Help: "The number of entries.",
		Of: func(_ *builder, v []value) value { return array.Number(float64(v[0].Len())) },
	},
	Function{
		Usage: "vec(X)", Topic: arrays, Formula: "X(:)", Help: "The columns, one below another.",
		Synonyms: []string{"flatten", "ravel"},
		Of:       func(b *builder, v []value) value { return b.Reshaped(v[0], v[0].Len(), 1) },
	},
	Function{
		Usage: "reshape(x, m, n)", Optional: 1, Topic: arrays, Formula: "m×n", Options: []string{"[]"},
		Help: "The same entries, down the columns. One size may be [].", Of: reshape,
	},
	Function{
		Usage: "repmat(X, m, n)", Optional: 1, Topic: arrays, Formula: "[X … X; …]",
		Help:     "m copies down, and n across.",
		Synonyms: []string{"tile"},
		Of: func(b *builder, v []value) value {
			down, across := b.Size(v[1:])
			if across == 0 {
				across = down
			}
			b.Reserve(down, across)
			return tiled(b, v[0], down, across)
		},
	},
	Function{
		Usage: "kron(A, B)", Topic: arrays, Formula: "A ⊗ B", Help: "Kronecker's product.",
		Of: func(b *builder, v []value) value {
			left, right := v[0], v[1]
			blocks := b.Gather(left, left.Height*right.Height, left.Width*right.Width, func(i, j int) int {
				return i/right.Height*left.Width + j/right.Width
			})
			return b.Multiply(blocks, tiled(b, right, left.Height, left.Width))
		},
	},
	Function{
		Usage: "outer(a, b)", Topic: arrays, Formula: "abᵀ", Help: "Of two vectors, whatever their directions.",
		Of: func(b *builder, v []value) value {
			if v[0].IsMatrix() || v[1].IsMatrix() {
				b.RefuseShape("outer takes two vectors, not %v and %v", v[0], v[1])
			}
			return b.Outer(v[0], v[1])
		},
	},
	ofConstants("sign", "−1, 0 or 1", func(u float64) float64 {
		return within(u, 0, math.Inf(1)) - within(-u, 0, math.Inf(1))
	}),
	ofConstants("round", "the nearest whole number", math.Round),
	ofConstants("floor", "⌊x⌋", math.Floor),
	ofConstants("ceil", "⌈x⌉", math.Ceil),
)

// filling is a function that makes an array of a size. entries is called once for each array.
func filling(name, formula string, basic int, entries func(*builder) func() float64) Function {
	return Function{
		Usage: name + "(m, n)", Optional: 1, Topic: arrays, Formula: formula, Help: "In every entry.", Basic: basic,
		Of: func(b *builder, v []value) value {
			height, width := b.Size(v)
			if width == 0 && height > 1 && !b.IsOfAMethod &&
				b.AsMATLAB("%s(n) is read as a vector, where MATLAB makes a matrix; "+
					"write %[1]s(n, 1) or %[1]s(n, n)", name) {
				b.Warn("%s(n) is read as a matrix, as in MATLAB; write %[1]s(n, n) or %[1]s(n, 1)", name)
				width = height
			}
			entry := entries(b)
			return b.Filled(height, max(width, 1), func(int, int) float64 { return entry() })
		},
	}
}

func ofConstants(name, formula string, of func(float64) float64) Function {
	return Function{
		Usage: name + "(x)", Topic: arrays, Formula: formula, Help: "Entry by entry, of constants or in a method.",
		Of: func(b *builder, v []value) value {
			if b.IsOfAMethod && !v[0].IsConstant() {
				steps := func(u float64) (_, _, _ float64) { return of(u) + 0, 0, 0 }
				return b.Each(&array.Atom{Name: name, Curve: steps, Over: array.Always(array.Behaviour{})}, v[0])
			}
			entries := b.Constants(v[0])
			return v[0].With(b.Filled(len(entries), 1, func(i, _ int) float64 { return of(entries[i]) + 0 }).Affine)
		},
	}
}

func diagonal(b *builder, v []value) value {
	x, k := v[0], 0
	if len(v) > 1 {
		k = b.Whole(math.Abs(b.Scalar(v[1]))+1) - 1
		k *= int(math.Copysign(1, b.Scalar(v[1])))
	}
	if x.IsMatrix() {
		b.IsExtended = true
		return diagonalOf(b, x, k)
	}
	n := x.Len() + max(k, -k)
	return b.Gather(x, n, n, func(i, j int) int {
		if j-i != k {
			return -1
		}
		return min(i, j)
	})
}

func diagonalOf(b *builder, x value, k int) value {
	top, left := max(-k, 0), max(k, 0)
	n := min(x.Height-top, x.Width-left)
	if n < 1 {
		b.RefuseShape("%v has no diagonal %d", x, k)
	}
	return b.Gather(x, n, 1, func(i, _ int) int { return (top+i)*x.Width + left + i })
}

func size(b *builder, v []value) value {
	x := v[0]
	if len(v) == 1 {
		b.IsExtended = true
	} else if x.IsRow() && !b.AsMATLAB("size takes this row for a column, where MATLAB does not; write length(…)") {
		x = x.Column()
	}
	both := []float64{float64(x.Height), float64(x.Width)}
	if d := dimension(b, v, 1); d > 0 {
		return array.Number(both[d-1])
	}
	return array.Constant(2, both)
}

func reshape(b *builder, v []value) value {
	x, sizes := v[0], v[1:]
	if len(sizes) == 2 {
		for i, size := range sizes {
			if size.Option != "" {
				sizes[i] = array.Number(math.Ceil(float64(x.Len()) / b.Scalar(sizes[1-i])))
			}
		}
	}
	height, width := b.Size(sizes)
	if float64(height)*float64(width) != float64(x.Len()) {
		b.RefuseShape("the shapes do not match: %v has %d entries, which do not fill %d×%d", x, x.Len(), height, width)
	}
	return b.Reshaped(x, height, width)
}

func tiled(b *builder, x value, down, across int) value {
	return b.Gather(x, down*x.Height, across*x.Width, func(i, j int) int { return i%x.Height*x.Width + j%x.Width })
}
