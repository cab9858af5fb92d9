package functions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
)

var _ = define(
	Function{
		Usage: "norm(x, p)", Optional: 1, Topic: norms, Formula: "‖x‖ₚ", Basic: 2,
		Options: []string{"fro", "inf", "nuc"},
		Help: "p is 0, 1, 2 or inf, and 2 if left out. For a matrix, norm(X) is the largest singular value, " +
			"and norm(X, 'fro') the root of the sum of squares.",
		Synonyms: []string{"norm2", "norminf", "normfro", "pnorm", "sigmamax"}, Of: norm,
	},
	Function{
		Usage: "norms(X, p, dim)", Optional: 2, Topic: norms, Formula: "‖X(:, j)‖ₚ", Options: []string{"inf", "[]"},
		Help: "The norm of each column; with dim 2, of each row.", Synonyms: []string{"vecnorm"},
		Of: func(b *builder, v []value) value {
			return along(b, v[0], dimension(b, v, 2), func(columns value) value {
				return normsOf(b, columns, order(b, v))
			})
		},
	},
	Function{
		Usage: "sumsq(x)", Topic: norms, Formula: "Σ xᵢ²", Help: "Of a vector, or of each column.", Basic: 1,
		Synonyms: []string{"sumsqr"}, Of: sumSquare,
	},
	Function{
		Usage: "sum_square(x, dim)", Optional: 1, Topic: norms, Formula: "Σ xᵢ²", Help: "The same as sumsq.",
		Synonyms: []string{"sumsquares"}, Of: sumSquare,
	},
	Function{
		Usage: "quad_form(x, S)", Topic: norms, Formula: "xᵀSx", Help: "Convex if S is positive semidefinite.",
		Of: quadraticForm,
	},
	Function{
		Usage: "tv(X)", Topic: norms, Formula: "Σ √(down² + right²)", Synonyms: []string{"totalvariation"},
		Help: "The total variation of a picture or a signal. A difference past the last row or column is 0.",
		Of: func(b *builder, v []value) value {
			x := v[0]
			if !x.IsMatrix() {
				return b.Sum(b.Each(absolute, called(differences(b, x.Column()), "diff("+x.Source+")")))
			}
			gradient := b.Through(linear.Gradient{Gradient: linalg.Gradient{Rows: x.Height, Cols: x.Width}}, x)
			return b.Sum(b.Apply(edges, called(gradient.As(2, x.Len()), "∇"+x.Source)))
		},
	},
)

func order(b *builder, v []value) float64 {
	switch {
	case len(v) < 2 || v[1].Option == "fro" || v[1].Option == "[]":
		return 2
	case v[1].Option == "inf":
		return math.Inf(1)
	}
	return b.Scalar(v[1])
}

func norm(b *builder, v []value) value {
	x, option := v[0], v[len(v)-1].Option
	switch {
	case option == "nuc":
		return nuclearNorm(b, v)
	case option == "fro":
		return normsOf(b, called(value{Affine: x.InAnyOrder(b.Unknowns)}.Column(), x.Source), 2)
	case !x.IsMatrix():
		return normsOf(b, called(x.Column(), x.Source), order(b, v))
	}
	b.IsExtended = true
	switch order(b, v) {
	case 1:
		return b.ApplyToAll(largest, normsOf(b, x, 1))
	case 2:
		checkDecomposable(b, x)
		return b.ApplyToAll(ofSingularValues("norm", maxNorm, x), x)
	case math.Inf(1):
		return b.ApplyToAll(largest, normsOf(b, b.Transposed(x), 1))
	}
	b.Refuse("the order of a matrix's norm must be 1, 2, inf or 'fro'")
	return x
}

// normsOf returns that of each column.
func normsOf(b *builder, columns value, order float64) value {
	switch {
	case order == 0:
		return b.SumColumns(b.Each(count, columns))
	case order == 1:
		return b.SumColumns(b.Each(absolute, columns))
	case math.IsInf(order, 1):
		b.IsExtended = true
		return b.Apply(maxNorm, columns)
	case order != 2:
		b.Refuse("the order of a norm must be 0, 1, 2 or inf; for another p, minimise sum(abs(x).^p)")
	case columns.IsConstant():
		return b.Apply(length, columns)
	}
	return lengthsOf(b, columns, sumsOfSquares(b, columns))
}

// lengthsOf gives each length a smooth form too, for where it is not used as a convex function.
func lengthsOf(b *builder, columns, squares value) value {
	root := &tape.Operation{Curve: power(0.5).Curve, A: squares.Affine}
	o := array.Operation{Atom: length, Argument: columns.Affine, Smooth: root, Count: columns.Width, Of: columns.Source}
	lengths := b.Record(o).As(1, columns.Width)
	lengths.Square = &squares
	return lengths
}

// rootOf knows the root of a sum of squares for a norm.
func rootOf(b *builder, v value) value {
	entries, isOfSquares := b.PositiveSumOf(array.Square, v)
	if !isOfSquares || v.Sparse.Count()%v.Len() != 0 {
		return b.Each(power(0.5), v)
	}
	size := v.Sparse.Count() / v.Len()
	for i := range v.Len() {
		if columns, _ := v.Sparse.Row(i); len(columns) != size {
			return b.Each(power(0.5), v)
		}
	}
	_, weights := v.Sparse.Entries()
	columns := b.Transposed(b.Multiply(entries(), Power(b, array.Constant(1, weights), array.Number(0.5))).
		As(v.Len(), size))
	if slices.Max(v.Offsets()) > 0 {
		columns = b.Stack(columns, Power(b, array.Constant(1, v.Constant), array.Number(0.5))).As(size+1, v.Len())
	}
	return v.With(lengthsOf(b, columns, v).Affine)
}

func sumsOfSquares(b *builder, columns value) value {
	if columns.Width == 1 {
		columns.Affine = columns.InAnyOrder(b.Unknowns)
	}
	return b.SumColumns(b.Each(array.Square, columns))
}

func sumSquare(b *builder, v []value) value {
	return along(b, v[0], dimension(b, v, 1), func(columns value) value { return sumsOfSquares(b, columns) })
}

// quadraticForm is a sum of squares where S has a Cholesky factor, so that it can be constrained by projection.
func quadraticForm(b *builder, v []value) value {
	x, s := v[0], v[1]
	if x.IsMatrix() || s.Height != x.Len() || s.Width != x.Len() {
		b.RefuseShape("the shapes do not match: quad_form takes a vector of n and an n×n matrix, not %v and %v", x, s)
	}
	if s.IsConstant() && !x.IsConstant() && tape.IsFinite(s.Offsets()...) {
		b.Spend(3*float64(s.Len()), float64(s.Len())*float64(x.Len()))
		var factor mat.Cholesky
		if factor.Factorize(mat.NewSymDense(x.Len(), b.Add(s, b.Transposed(s)).Times(0.5).Offsets())) {
			root := array.Constant(x.Len(), mat.DenseCopyOf(factor.RawU()).RawMatrix().Data)
			return sumsOfSquares(b, called(b.Product(root, x.Column()), "chol("+s.Source+")*"+x.Source))
		}
	}
	return b.Product(x.As(1, x.Len()), b.Product(s, x.Column()))
}

var (
	length = lengthAtom("nonzero group")
	edges  = lengthAtom("edge pixel")
)

func lengthAtom(marked string) *array.Atom {
	return &array.Atom{
		Name: "norm", Over: array.LikeANorm, Step: "block soft thresholding", Marks: array.NonzeroGroups,
		Marked: marked,
		Term:   func() program.Term { return lengthTerm{} },
	}
}

type lengthTerm struct{}

func (lengthTerm) Value(v []float64) float64 { return linalg.Norm(v) }

func (lengthTerm) Prox(v, u []float64, step float64) {
	if size := linalg.Norm(u); size > step {
		floats.ScaleTo(v, 1-step/size, u)
	} else {
		clear(v)
	}
}

func (lengthTerm) Jacobian(_, u []float64, step float64) program.Jacobian {
	size := linalg.Norm(u)
	if size <= step {
		return program.Uniform(len(u), 0)
	}
	j := program.Uniform(len(u), 1-step/size)
	j.Outers = []program.Outer{{Weight: step / size, Values: linalg.Unit(u)}}
	return j
}

// Repeated implements [program.Repeatable].
func (lengthTerm) Repeated(size int) program.Term {
	if size != 2 {
		return nil
	}
	return pairLengths{}
}

type pairLengths struct{ prox.PairNorms }

// Value keeps four sums, so that each root need not wait for the last.
func (p pairLengths) Value(v []float64) float64 {
	var a, b, c, d float64
	x, y := v[:len(v)/2], v[len(v)/2:]
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a, b = a+math.Sqrt(x[0]*x[0]+y[0]*y[0]), b+math.Sqrt(x[1]*x[1]+y[1]*y[1])
		c, d = c+math.Sqrt(x[2]*x[2]+y[2]*y[2]), d+math.Sqrt(x[3]*x[3]+y[3]*y[3])
	}
	for i := range x {
		a += math.Sqrt(x[i]*x[i] + y[i]*y[i])
	}
	return a + b + c + d
}

func (pairLengths) Jacobian(v, u []float64, step float64) program.Jacobian {
	return program.JacobianOfGroups(lengthTerm{}, 2, v, u, step)
}
