package stability

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/engine/parallel"
)

// A Spectrum is the eigenvalues of a Jacobian, or estimates of the outer ones.
type Spectrum struct {
	Values   []complex128 // the largest first, without the neutral ones
	Neutral  int          // how many equal 1: along those, the rest point's neighbours are at rest too
	Complete bool
	OneSided bool // whether it is that of one side of a kink
}

// Radius returns the factor by which the worst disturbance grows in an iteration.
func (s Spectrum) Radius() float64 {
	if len(s.Values) == 0 {
		return 0
	}
	return cmplx.Abs(s.Values[0])
}

// IsStable counts a disturbance that neither grows nor dies as unstable.
func (s Spectrum) IsStable() bool { return s.Radius() < 1-1e-7 }

// Period returns that of the largest complex pair, in iterations, or 0 if there is none.
func (s Spectrum) Period() float64 {
	for _, value := range s.Values {
		if imag(value) > noise {
			return 2 * math.Pi / cmplx.Phase(value)
		}
	}
	return 0
}

// noise is how far differencing can move a double eigenvalue.
const noise = 5e-5

func spectrumOf(values []complex128, complete bool) Spectrum {
	all := len(values)
	values = slices.DeleteFunc(values, func(value complex128) bool { return cmplx.Abs(value-1) < noise })
	slices.SortFunc(values, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(cmplx.Abs(b), cmplx.Abs(a)), cmp.Compare(imag(b), imag(a)))
	})
	return Spectrum{Values: values, Neutral: all - len(values), Complete: complete}
}

// An Effort is how much work a spectrum is worth.
type Effort struct {
	whole     int // the most variables for which J is formed
	estimates int // how many eigenvalues are estimated beyond that
}

// MaxForAll is the most variables for which every eigenvalue is ever found.
const MaxForAll = 1000

// The efforts.
var (
	ForRadius  = Effort{60, 60}
	ForPicture = Effort{150, 150} // quick enough to follow a drag
	ForRecord  = Effort{MaxForAll, 150}
)

func (j *jacobian) spectrum(ctx context.Context, effort Effort) (Spectrum, error) {
	if len(j.point) <= effort.whole {
		return j.whole(ctx)
	}
	return j.estimate(ctx, effort.estimates)
}

// whole forms J, column by column.
func (j *jacobian) whole(ctx context.Context) (Spectrum, error) {
	n := len(j.point)
	transposed, axis := mat.NewDense(n, n, nil), make([]float64, n)
	for i := range n {
		axis[i] = 1
		transposed.SetRow(i, j.times(ctx, axis))
		axis[i] = 0
	}
	var eigen mat.Eigen
	if floats.HasNaN(transposed.RawMatrix().Data) || !eigen.Factorize(transposed, mat.EigenNone) {
		return Spectrum{}, cmp.Or(ctx.Err(), errKink)
	}
	return spectrumOf(eigen.Values(nil), true), nil
}

// estimate is Arnoldi's method: the eigenvalues of J within the span of v, Jv, J²v, …
func (j *jacobian) estimate(ctx context.Context, steps int) (Spectrum, error) {
	var basis linalg.Basis
	basis.Add(randomDirection(len(j.point), 1), 0)
	hessenberg := mat.NewDense(steps+1, steps, nil)
	for k := range steps {
		next := j.times(ctx, basis.Q[k])
		if floats.HasNaN(next) {
			return Spectrum{}, cmp.Or(ctx.Err(), errKink)
		}
		isNew := basis.Add(next, 1e-7)
		for i, overlap := range basis.R[k+1] {
			hessenberg.Set(i, k, overlap)
		}
		if !isNew { // the span holds every distinct eigenvalue
			return spectrumOf(leadingEigenvalues(hessenberg, k+1), false), nil
		}
	}
	return confirmedSpectrum(ctx, hessenberg, steps)
}

// confirmedSpectrum returns the estimates of all the steps, checked against those of nine tenths of them.
func confirmedSpectrum(ctx context.Context, hessenberg *mat.Dense, steps int) (Spectrum, error) {
	var estimates [2][]complex128
	sizes := [2]int{steps, steps * 9 / 10}
	err := parallel.Each(ctx, len(sizes), func(i int) { estimates[i] = leadingEigenvalues(hessenberg, sizes[i]) })
	if err != nil {
		return Spectrum{}, err
	}
	s := spectrumOf(estimates[0], false)
	s.dropUnconfirmed(estimates[1])
	return s, nil
}

// isDoubtful reports whether the outermost estimate might only be on its way to a neutral eigenvalue, which it can
// overshoot.
func (s Spectrum) isDoubtful() bool {
	return len(s.Values) > 0 && (!s.IsStable() || cmplx.Abs(s.Values[0]-1) < 0.01)
}

// dropUnconfirmed removes doubtful estimates, for as long as fewer steps gave nothing near them.
func (s *Spectrum) dropUnconfirmed(earlier []complex128) {
	isNear := func(other complex128) bool {
		return cmplx.Abs(other-s.Values[0]) <= max(math.Abs(s.Radius()-1)/2, noise)
	}
	for s.isDoubtful() && !slices.ContainsFunc(earlier, isNear) {
		s.Values = s.Values[1:]
	}
}

// leadingEigenvalues returns those of the first n rows and columns of a Hessenberg matrix.
func leadingEigenvalues(hessenberg *mat.Dense, n int) (values []complex128) {
	h := mat.DenseCopyOf(hessenberg.Slice(0, n, 0, n)).RawMatrix()
	re, im, work := make([]float64, n), make([]float64, n), make([]float64, 11*n)
	unconverged := gonum.Implementation{}.Dhseqr(
		lapack.EigenvaluesOnly, lapack.SchurNone, n, 0, n-1, h.Data, h.Stride, re, im, nil, 1, work, len(work))
	for i := unconverged; i < n; i++ {
		values = append(values, complex(re[i], im[i]))
	}
	return values
}
