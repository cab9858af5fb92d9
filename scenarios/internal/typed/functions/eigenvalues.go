package functions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/typed/array"
)

// This file holds the functions of a symmetric matrix's eigenvalues. The proximal map of each keeps the eigenvectors,
// and applies that of a function of a vector to the eigenvalues.

var _ = define(
	Function{
		Usage: "log_det(X)", Topic: spectral, Formula: "log det X", Help: "Of a positive definite matrix. Concave.",
		Of: func(b *builder, v []value) value {
			atom := &array.Atom{Over: array.Always(array.Behaviour{Concave: true}), Term: negativeLogarithm}
			return ofEigenvalues(b, "log_det", atom, v[0])
		},
	},
	Function{
		Usage: "lambda_max(X)", Topic: spectral, Formula: "λₘₐₓ(X)", Help: "Of a symmetric matrix. Convex.",
		Synonyms: []string{"eigmax", "maxeig"},
		Of:       func(b *builder, v []value) value { return ofEigenvalues(b, "lambda_max", largest, v[0]) },
	},
	Function{
		Usage: "lambda_min(X)", Topic: spectral, Formula: "λₘᵢₙ(X)", Help: "Of a symmetric matrix. Concave.",
		Synonyms: []string{"eigmin", "mineig"},
		Of: func(b *builder, v []value) value {
			return ofEigenvalues(b, "lambda_max", largest, called(v[0].Times(-1), "−("+v[0].Source+")")).Times(-1)
		},
	},
	Function{
		Usage: "trace_inv(X)", Topic: spectral, Formula: "trace(X⁻¹)", Help: "Of a positive definite matrix. Convex.",
		Of: func(b *builder, v []value) value {
			inverse := func() program.Term { return program.OfCurve(power(-1).Curve, 1, true) }
			return ofEigenvalues(b, "trace_inv", &array.Atom{Over: convexAndRising, Term: inverse}, v[0])
		},
	},
)

func negativeLogarithm() program.Term {
	term := program.OfCurve(logarithmCurve, -1, true)
	term.Shrink = shrinkByLogarithm
	return term
}

// shrinkByLogarithm is the proximal map of −log: the positive root of v² − uv = step.
func shrinkByLogarithm(u, step float64) float64 {
	root := math.Sqrt(u*u + 4*step)
	if u < 0 {
		return 2 * step / (root - u)
	}
	return (u + root) / 2
}

// largestDecomposed limits the side of a matrix whose eigenvalues are needed, so that an iteration stays short.
const largestDecomposed = 1000

func checkDecomposable(b *builder, x value) {
	if min(x.Height, x.Width) > largestDecomposed {
		b.Refuse("this is too large: a matrix that is decomposed may have %d rows or columns on its shorter side",
			largestDecomposed)
	}
}

func ofEigenvalues(b *builder, name string, inner *array.Atom, x value) value {
	checkDecomposable(b, x)
	behaviour := inner.Over(array.Everywhere)
	return b.ApplyToAll(&array.Atom{
		Name: name, IsSpectral: true, Step: "an eigendecomposition",
		Over: array.Always(array.Behaviour{Convex: behaviour.Convex, Concave: behaviour.Concave}),
		Term: func() program.Term { return newEigenTerm(inner.Term(), x.Height) },
	}, b.Symmetric(x))
}

// Semidefinite returns the set of such n×n matrices, as an atom.
func Semidefinite(b *builder, x value) *array.Atom {
	checkDecomposable(b, x)
	nonnegative := program.Entrywise{
		At:     func(float64) float64 { return 0 },
		Shrink: func(u, _ float64) float64 { return max(u, 0) },
		Slope:  func(v, _, _ float64) float64 { return within(v, 0, math.Inf(1)) },
	}
	return &array.Atom{
		Name: "semidefinite", IsSpectral: true, Step: "an eigendecomposition", Marks: array.Spectrum,
		Marked: "positive eigenvalue", Term: func() program.Term { return newEigenTerm(nonnegative, x.Height) },
	}
}

// A decomposition is what the terms of eigenvalues and of singular values share. It remembers its last argument, since
// a projection on an epigraph asks for one matrix's proximal point at many steps.
type decomposition struct {
	inner        program.Term
	from, to     []float64 // the last argument, and its proximal point
	before, kept []float64 // their eigenvalues or singular values
}

func newDecomposition(inner program.Term, entries, values int) decomposition {
	unknown := func() []float64 { return slices.Repeat([]float64{math.NaN()}, entries) }
	return decomposition{inner, unknown(), unknown(), make([]float64, values), make([]float64, values)}
}

// Spectrum implements [program.Spectral].
func (d *decomposition) Spectrum() []float64 { return d.kept }

// quotient returns how fast the kept values differ as two of the given ones do.
func (d *decomposition) quotient(i, j int, slopes []float64) float64 {
	if gap := d.before[i] - d.before[j]; math.Abs(gap) > 1e-13*linalg.Largest(d.before) {
		return (d.kept[i] - d.kept[j]) / gap
	}
	return min(slopes[i], slopes[j])
}

// jacobianOfValues returns the part of the Jacobian in which only the values change. pair(i, i) is the ith direction.
func (d *decomposition) jacobianOfValues(step float64, pair func(i, j int) []float64) (j, inner program.Jacobian) {
	j, inner = program.Uniform(len(d.from), 0), d.inner.Jacobian(d.kept, d.before, step)
	for i, slope := range inner.Slopes {
		addOuter(&j, slope, func() []float64 { return pair(i, i) })
	}
	for _, o := range inner.Outers {
		sum := make([]float64, len(d.from))
		for k, value := range o.Values {
			linalg.AddScaled(sum, value, pair(o.Row(k), o.Row(k)))
		}
		j.Outers = append(j.Outers, program.Outer{Weight: o.Weight, Values: sum})
	}
	return j, inner
}

func addOuter(j *program.Jacobian, weight float64, values func() []float64) {
	if weight != 0 {
		j.Outers = append(j.Outers, program.Outer{Weight: weight, Values: values()})
	}
}

// outerProduct returns abᵀ.
func outerProduct(a, b []float64) []float64 {
	product := make([]float64, len(a)*len(b))
	for i, value := range a {
		floats.ScaleTo(product[i*len(b):][:len(b)], value, b)
	}
	return product
}

type eigenTerm struct {
	decomposition
	n               int
	solver          linalg.Eigensolver
	vectors, scaled []float64 // a row for each eigenvalue
}

func newEigenTerm(inner program.Term, n int) *eigenTerm {
	return &eigenTerm{
		decomposition: newDecomposition(inner, n*n, n), n: n, solver: linalg.NewEigensolver(n),
		vectors: make([]float64, n*n), scaled: make([]float64, n*n),
	}
}

func (t *eigenTerm) Value(v []float64) float64 {
	if slices.Equal(v, t.to) {
		return t.inner.Value(t.kept)
	}
	return t.inner.Value(t.solver.Values(v))
}

func (t *eigenTerm) Prox(v, u []float64, step float64) {
	n := t.n
	if !slices.Equal(u, t.from) {
		copy(t.from, u)
		copy(t.before, t.solver.Values(symmetrised(t.scaled, u, n)))
		copy(t.vectors, t.solver.Vectors())
	}
	t.inner.Prox(t.kept, t.before, step)
	// Whichever of v and v − u is the smaller is made from the eigenvectors, since its rounding is then the smaller.
	base := 0.0
	if linalg.Distance(t.kept, t.before) < linalg.Norm(t.kept) {
		base = 1
	}
	for i, value := range t.kept {
		floats.ScaleTo(t.scaled[i*n:][:n], value-base*t.before[i], t.vectors[i*n:][:n])
	}
	floats.ScaleTo(v, base, u)
	blas64.Gemm(blas.Trans, blas.NoTrans, 1, linear.General(t.vectors, n), linear.General(t.scaled, n), 1,
		linear.General(v, n))
	copy(v, symmetrised(t.to, v, n))
}

func symmetrised(dst, a []float64, n int) []float64 {
	for i := range n {
		for j := range n {
			dst[i*n+j] = (a[i*n+j] + a[j*n+i]) / 2
		}
	}
	return dst
}

func (t *eigenTerm) Jacobian(v, u []float64, step float64) program.Jacobian {
	t.Prox(slices.Clone(v), u, step)
	pair := func(i, j int) []float64 {
		return symmetrised(make([]float64, len(u)), outerProduct(t.vectors[i*t.n:][:t.n], t.vectors[j*t.n:][:t.n]), t.n)
	}
	jacobian, inner := t.jacobianOfValues(step, pair)
	for i := range t.n {
		for j := range i {
			addOuter(&jacobian, 2*t.quotient(i, j, inner.Slopes), func() []float64 { return pair(i, j) })
		}
	}
	return jacobian
}
