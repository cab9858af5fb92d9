package functions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
)

// This file holds the functions of a matrix's singular values.

var _ = define(
	Function{
		Usage: "norm_nuc(X)", Topic: spectral, Formula: "Σ σᵢ(X)", Help: "The nuclear norm. Convex.",
		Synonyms: []string{"nuclear", "nuclearnorm", "nucnorm", "tracenorm"}, Of: nuclearNorm,
	},
	Function{
		Usage: "rank(X)", Topic: spectral, Formula: "the number of σᵢ(X) > 0",
		Help: "Not convex. It may be a penalty, or be kept below a constant.",
		Of: func(b *builder, v []value) value {
			checkDecomposable(b, v[0])
			return b.ApplyToAll(ofSingularValues("rank", count, v[0]), v[0])
		},
	},
)

func nuclearNorm(b *builder, v []value) value {
	checkDecomposable(b, v[0])
	return b.ApplyToAll(ofSingularValues("norm_nuc", absolute, v[0]), v[0])
}

func ofSingularValues(name string, inner *array.Atom, x value) *array.Atom {
	atom := &array.Atom{
		Name: name, IsSpectral: true, IsNonconvex: inner.IsNonconvex, Step: inner.Step + " of the singular values",
		Over:  array.Always(array.Behaviour{Convex: !inner.IsNonconvex, Nonnegative: true}),
		Marks: array.Spectrum, Marked: "nonzero singular value",
		Term: func() program.Term { return newSingularTerm(inner.Term(), x.Height, x.Width) },
	}
	if inner.Budget != nil {
		atom.Budget = func(k int) program.Term { return newSingularTerm(inner.Budget(k), x.Height, x.Width) }
	}
	return atom
}

// A singularTerm works from the eigenvectors of the smaller of XXᵀ and XᵀX, which is several times as quick as a
// singular value decomposition. Each value is the length of a vector's image, so that a 0 is found to be one.
type singularTerm struct {
	decomposition
	rows, cols int
	wide       blas.Transpose // what makes X wide
	solver     linalg.Eigensolver
	// Each has a row for each singular value. The second pair is for Value.
	vectors, images, gram, otherImages, otherValues []float64
}

func newSingularTerm(inner program.Term, rows, cols int) *singularTerm {
	n := min(rows, cols)
	t := &singularTerm{
		decomposition: newDecomposition(inner, rows*cols, n), rows: rows, cols: cols, wide: blas.NoTrans,
		solver: linalg.NewEigensolver(n), vectors: make([]float64, n*n), gram: make([]float64, n*n),
		images: make([]float64, rows*cols), otherImages: make([]float64, rows*cols), otherValues: make([]float64, n),
	}
	if rows > cols {
		t.wide = blas.Trans
	}
	return t
}

// decompose sets the singular values and the images, and returns the vectors.
func (t *singularTerm) decompose(values, images, x []float64) []float64 {
	n, long, matrix := len(values), max(t.rows, t.cols), linear.General(x, t.cols)
	blas64.Syrk(t.wide, 1, matrix, 0, blas64.Symmetric{N: n, Stride: n, Uplo: blas.Upper, Data: t.gram})
	t.solver.Values(t.gram)
	vectors := t.solver.Vectors()
	blas64.Gemm(blas.NoTrans, t.wide, 1, linear.General(vectors, n), matrix, 0, linear.General(images, long))
	for i := range values {
		if values[i] = linalg.Norm(images[i*long:][:long]); values[i] < 1e-12*values[0] {
			values[i] = 0
		}
	}
	return vectors
}

func (t *singularTerm) Value(v []float64) float64 {
	if slices.Equal(v, t.to) {
		return t.inner.Value(t.kept)
	}
	t.decompose(t.otherValues, t.otherImages, v)
	return t.inner.Value(t.otherValues)
}

func (t *singularTerm) Prox(v, u []float64, step float64) {
	n, long := len(t.kept), max(t.rows, t.cols)
	if !slices.Equal(u, t.from) {
		copy(t.from, u)
		copy(t.vectors, t.decompose(t.before, t.images, u))
	}
	t.inner.Prox(t.kept, t.before, step)
	for i, value := range t.kept {
		if value != 0 {
			value /= t.before[i]
		}
		floats.ScaleTo(t.gram[i*n:][:n], value, t.vectors[i*n:][:n])
	}
	left, right := linear.General(t.gram, n), linear.General(t.images, long)
	if t.wide == blas.Trans {
		left, right = right, left
	}
	blas64.Gemm(blas.Trans, blas.NoTrans, 1, left, right, 0, linear.General(v, t.cols))
	copy(t.to, v)
}

// Jacobian has a direction for each left vector with each right one. Those of a pair of singular values are taken as
// their sum and their difference.
func (t *singularTerm) Jacobian(v, u []float64, step float64) program.Jacobian {
	var svd mat.SVD
	var left, right mat.Dense
	if t.Prox(slices.Clone(v), u, step); !tape.IsFinite(u...) ||
		!svd.Factorize(mat.NewDense(t.rows, t.cols, u), mat.SVDFull) {
		return program.Uniform(len(u), math.NaN())
	}
	svd.UTo(&left)
	svd.VTo(&right)
	pair := func(i, j int) []float64 { return outerProduct(mat.Col(nil, i, &left), mat.Col(nil, j, &right)) }
	jacobian, inner := t.jacobianOfValues(step, pair)
	ratio := func(i, j int) float64 {
		if sum := t.before[i] + t.before[j]; sum > 0 {
			return (t.kept[i] + t.kept[j]) / sum
		}
		return inner.Slopes[i]
	}
	for i := range t.kept {
		for j := range i {
			for side, weight := range []float64{t.quotient(i, j, inner.Slopes), ratio(i, j)} {
				addOuter(&jacobian, weight/2, func() []float64 {
					return linalg.AddScaledTo(make([]float64, len(u)), pair(i, j), float64(1-2*side), pair(j, i))
				})
			}
		}
		for j := len(t.kept); j < max(t.rows, t.cols); j++ {
			addOuter(&jacobian, ratio(i, i), func() []float64 {
				if t.wide == blas.Trans {
					return pair(j, i)
				}
				return pair(i, j)
			})
		}
	}
	return jacobian
}
