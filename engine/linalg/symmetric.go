package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/internal/kernel"
)

// symmetric finds the eigenvalues and leading eigenvectors of an n×n matrix,
// again and again in the same memory. Householder reflections make it
// tridiagonal; they run along rows, which suits the vector kernels.
type symmetric struct {
	tridiagonal
	n, stride int // the size, and the distance between the rows of a
	// a holds the matrix in its upper triangle. Afterwards row i holds, to the
	// right of the diagonal, the u of the ith reflection I − uuᵀ.
	a       []float64
	w       []float64 // room for three vectors
	sweep   sweep
	vectors []float64
}

func newSymmetric(n int) *symmetric {
	stride := (n + 7) / 8 * 8 // whole cache lines, so that a column lies alike in every row
	return &symmetric{
		tridiagonal: newTridiagonal(n), n: n, stride: stride,
		a: make([]float64, n*stride), w: make([]float64, 3*stride), vectors: make([]float64, n*n),
	}
}

// row returns the whole of row i.
func (s *symmetric) row(i int) []float64 { return s.a[i*s.stride:][:s.n] }

// from returns row i from the diagonal onwards.
func (s *symmetric) from(i int) []float64 { return s.row(i)[i:] }

// decompose finds the eigenvalues of a, and overwrites it.
//
// With w = Au − ½(uᵀAu)u, reflecting both sides of A takes uwᵀ + wuᵀ from it. One
// pass over the rows does that, and also multiplies by them to begin the next w.
func (s *symmetric) decompose() {
	r := &s.sweep
	clear(s.w)
	r.symmetric, r.w, r.images = s, s.w[:s.n], [2][]float64{s.w[s.stride:][:s.n], s.w[2*s.stride:][:s.n]}
	r.u = r.w // before the first reflection, both are 0
	for r.i = 0; r.i < s.n; r.i++ {
		first, image := s.from(r.i), r.images[0][r.i+1:]
		AddScaled(first, -r.u[0], r.w[r.i:])
		AddScaled(first, -r.w[r.i], r.u)
		r.next = first[1:]
		s.diagonal[r.i], s.beside[r.i], r.u = first[0], reflect(r.next), r.u[1:]

		kernel.Share(r, 2, 2*len(image)*len(image))
		AddScaled(image, 1, r.images[1][r.i+1:])
		AddScaled(image, -Dot(r.next, image)/2, r.next)
		r.u, r.w, r.images[0] = r.next, r.images[0], r.w
	}
	s.findValues()
}

// A sweep is that pass over the rows below row i. Its halves take alternate rows, and each has an image of its own.
type sweep struct {
	*symmetric
	i       int
	u, next []float64 // from column i + 1
	w       []float64
	images  [2][]float64
}

// Do implements kernel.Job.
func (r *sweep) Do(half int) {
	u, next, w, image := r.u, r.next, r.w[r.i+1:], r.images[half][r.i+1:]
	clear(image)
	for j := (r.i + 1 + half) % 2; j < len(next); j += 2 {
		row := r.from(r.i + 1 + j)
		row[0] -= 2 * u[j] * w[j]
		weights := [3]float64{w[j], u[j], next[j]}
		offDiagonal := kernel.ReflectRow(row[1:], u[j+1:], w[j+1:], next[j+1:], image[j+1:], &weights, 2*r.stride)
		image[j] += row[0]*next[j] + offDiagonal
	}
}

// reflect replaces x by the u for which (I − uuᵀ)x is a multiple of the first
// axis, and returns that multiple.
func reflect(x []float64) float64 {
	norm := floats.Norm(x, 2) // which does not overflow
	if norm < 1e-300 {
		clear(x)
		return 0
	}
	floats.Scale(1/norm, x)
	sign := math.Copysign(1, x[0])
	x[0] += sign
	floats.Scale(1/math.Sqrt(math.Abs(x[0])), x)
	return -sign * norm
}

// reflectTogether is how many vectors share one pass over the reflections.
const reflectTogether = 32

// leading returns the eigenvectors of the k greatest eigenvalues, as rows.
func (s *symmetric) leading(k int) []float64 {
	s.vectors = s.vectors[:k*s.n]
	s.findVectors(s.vectors)
	for i := range s.n { // so that four reflections can start at one column
		clear(s.row(i)[max(i-3, 0) : i+1])
	}
	kernel.Share(s, (k+reflectTogether-1)/reflectTogether, k*s.n*s.n)
	return s.vectors
}

// Do turns a group of the tridiagonal matrix's eigenvectors into those of a, by four reflections at a time.
func (s *symmetric) Do(group int) {
	size, i := reflectTogether*s.n, s.n-2
	vectors := s.vectors[group*size : min((group+1)*size, len(s.vectors))]
	for ; i >= 3; i -= 4 {
		var four reflections
		for j := range four.u {
			four.u[j] = s.row(i - j)[i-2:]
		}
		four.apply(vectors, s.n)
	}
	for ; i >= 0; i-- {
		for v := range slices.Chunk(vectors, s.n) {
			AddScaled(v[i+1:], -Dot(s.from(i)[1:], v[i+1:]), s.from(i)[1:])
		}
	}
}

// reflections are four of the form I − uuᵀ, to be made in order. Each u leaves out the zeros that it starts with.
type reflections struct {
	u       kernel.Four
	overlap kernel.Sixteen // their products with each other
}

// apply reflects some vectors of length n.
func (r *reflections) apply(vectors []float64, n int) {
	length := len(r.u[0])
	r.u.DotEach(&r.overlap, &r.u, length)
	for ; len(vectors) >= 4*n; vectors = vectors[4*n:] {
		four := kernel.Four{vectors[n-length:], vectors[2*n-length:], vectors[3*n-length:], vectors[4*n-length:]}
		var c kernel.Sixteen
		r.u.DotEach(&c, &four, length)
		for j := range c {
			r.toWeights(&c[j])
		}
		r.u.AddToEach(&four, &c, length)
	}
	for v := range slices.Chunk(vectors, n) {
		c := r.u.Dot(v[n-length:])
		r.toWeights(&c)
		r.u.AddTo(v[n-length:], &c)
	}
}

// toWeights turns a vector's products with the u into the multiples of them that it gains. Each reflection allows
// for what those before it have done.
func (r *reflections) toWeights(c *[4]float64) {
	o := &r.overlap
	c[0] = -c[0]
	c[1] = -c[1] - c[0]*o[1][0]
	c[2] = -c[2] - c[0]*o[2][0] - c[1]*o[2][1]
	c[3] = -c[3] - c[0]*o[3][0] - c[1]*o[3][1] - c[2]*o[3][2]
}
