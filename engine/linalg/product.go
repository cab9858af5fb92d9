package linalg

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/internal/kernel"
)

// MulVec sets dst to Ax.
func MulVec(dst []float64, a *mat.Dense, x []float64) {
	pass{a: a.RawMatrix(), x: x, image: dst, upwards: true}.run()
}

// AddMulTransVec adds scale·Aᵀy to dst, skipping the rows that y does not use.
func AddMulTransVec(dst []float64, scale float64, a *mat.Dense, y []float64) {
	pass{a: a.RawMatrix(), y: y, scale: scale, dst: dst}.run()
}

// AddMisfitSlope adds Aᵀ(Ax − b) to slope, unless that is nil, and returns ‖Ax − b‖².
func AddMisfitSlope(slope []float64, a *mat.Dense, x, b []float64) float64 {
	return pass{a: a.RawMatrix(), x: x, b: b, scale: 1, dst: slope}.run()
}

// A pass goes through A once, though it may multiply by both A and Aᵀ. In order:
//
//	y = Ax − b, if x is given;   y ← weigh(y) or revise(y);   dst += scale·Aᵀy
//
// Whatever is nil is left out. A large pass is cut into parts by its shape alone, and
// their sums are added in order, so the number of cores cannot change the result.
type pass struct {
	a          blas64.General
	x, b, y    []float64
	weigh      weighing
	scale      float64
	image, dst []float64 // image receives y

	revise func(from, to int) // rewrites those entries of image

	// upwards takes the rows from last to first, which only a pass that adds nothing up across them may do. It starts
	// with what a pass before it left in the cache, and leaves there what the next one starts with.
	upwards bool
}

// A weighing multiplies entry i by 1/(c + s·eᵢ), and then by eᵢ if imaged; or if squared, by 1/(c + s·eᵢ²), and by eᵢ
// too if raised.
type weighing struct {
	e                       []float64
	c, s                    float64
	squared, raised, imaged bool
}

func (w *weighing) apply(i int, y float64) float64 {
	switch {
	case w.e == nil:
		return y
	case w.imaged:
		return w.e[i] * (y / (w.c + w.s*w.e[i]))
	case w.raised:
		y *= w.e[i]
		fallthrough
	case w.squared:
		return y / (w.c + w.s*w.e[i]*w.e[i])
	}
	return y / (w.c + w.s*w.e[i])
}

const maxParts = 8

type sharedPass struct {
	pass
	parts   int
	sums    []float64 // a dst for each part but the first
	squares [maxParts]float64
}

var sharedPasses = sync.Pool{New: func() any { return new(sharedPass) }}

// run returns ‖Ax − b‖².
func (p pass) run() (squares float64) {
	used := p.a.Rows
	if p.x == nil && used*p.a.Cols >= kernel.WorthSharing {
		used -= floats.Count(isZero, p.y)
	}
	if used*p.a.Cols < kernel.WorthSharing || used < 16 {
		return p.rows(0, p.a.Rows, p.dst)
	}
	s, n := sharedPasses.Get().(*sharedPass), len(p.dst)
	s.pass, s.parts = p, min(2+used/500*2, maxParts)
	s.sums = slices.Grow(s.sums[:0], (s.parts-1)*n)
	kernel.Share(s, s.parts, kernel.WorthSharing)
	for part := range s.parts {
		squares += s.squares[part]
		if part > 0 {
			AddScaled(p.dst, 1, s.sums[(part-1)*n:part*n])
		}
	}
	s.pass = pass{} // so that the pool does not keep the matrix alive
	sharedPasses.Put(s)
	return squares
}

// Do implements kernel.Job.
func (s *sharedPass) Do(part int) {
	dst := s.dst
	if n := len(dst); part > 0 {
		dst = s.sums[(part-1)*n : part*n]
		clear(dst)
	}
	s.squares[part] = s.rows(part*s.a.Rows/s.parts, (part+1)*s.a.Rows/s.parts, dst)
}

func (p *pass) rows(from, to int, dst []float64) (squares float64) {
	if p.x == nil {
		p.addRows(from, to, dst)
		return 0
	}
	var four kernel.Four
	fours := (to - from) / 4
	for k := range fours {
		i := from + 4*k
		if p.upwards {
			i = from + 4*(fours-1-k)
		}
		for j := range four {
			four[j] = p.row(i + j)
		}
		y := four.Dot(p.x)
		for j := range y {
			y[j] = p.weight(i+j, y[j], &squares)
		}
		if p.revise != nil {
			p.revise(i, i+4)
			copy(y[:], p.image[i:])
		}
		if len(dst) > 0 {
			four.AddTo(dst, &y)
		}
	}
	for i := from + 4*fours; i < to; i++ {
		y := p.weight(i, Dot(p.x, p.row(i)), &squares)
		if p.revise != nil {
			p.revise(i, i+1)
			y = p.image[i]
		}
		if len(dst) > 0 {
			AddScaled(dst, y, p.row(i))
		}
	}
	return squares
}

func (p *pass) row(i int) []float64 { return p.a.Data[i*p.a.Stride:][:p.a.Cols] }

// addRows is the pass with no x. It skips the rows that y does not use.
func (p *pass) addRows(from, to int, dst []float64) {
	var four kernel.Four
	var weights [4]float64
	held := 0
	for i, y := range p.y[from:to] {
		if isZero(y) {
			continue
		}
		four[held], weights[held] = p.row(from+i), p.scale*y
		held++
		if held == len(four) {
			four.AddTo(dst, &weights)
			held = 0
		}
	}
	for j, row := range four[:held] {
		AddScaled(dst, weights[j], row)
	}
}

// isZero compares bits, which is quicker than a comparison that must allow for NaN.
func isZero(y float64) bool { return math.Float64bits(y)<<1 == 0 }

// weight returns what row i is to be added with, given its product with x.
func (p *pass) weight(i int, y float64, squares *float64) float64 {
	if p.b != nil {
		y -= p.b[i]
	}
	*squares += y * y
	if p.image != nil {
		p.image[i] = y
	}
	return p.scale * p.weigh.apply(i, y)
}
