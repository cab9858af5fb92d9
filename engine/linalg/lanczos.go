package linalg

import (
	"math"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

const (
	lanczosSteps    = 120 // before a restart from the best vector so far
	lanczosRestarts = 20
)

// A TopPair finds the greatest singular value of matrices of one shape, with its
// vectors, by Lanczos's method on AᵀA. Each answer depends on its matrix alone.
// It is for the use of one goroutine.
type TopPair struct {
	// Left and Right are the last answer's unit vectors, or zero if A was.
	Left, Right []float64

	small   tridiagonal
	basis   []float64 // a row for each step
	weights []float64
}

// NewTopPair returns a TopPair for rows×cols matrices.
func NewTopPair(rows, cols int) *TopPair {
	steps := min(rows+1, cols, lanczosSteps)
	return &TopPair{
		Left: make([]float64, rows), Right: make([]float64, cols),
		small: newTridiagonal(steps), basis: make([]float64, (steps+1)*cols), weights: make([]float64, steps),
	}
}

// Find returns ‖A‖₂ for an A stored row by row.
func (p *TopPair) Find(a []float64) float64 {
	p.findRight(func(dst, v []float64) {
		clear(dst)
		pass{a: p.shaped(a), x: v, scale: 1, dst: dst}.run()
	})
	pass{a: p.shaped(a), x: p.Right, image: p.Left}.run()
	value := Norm(p.Left)
	if value == 0 {
		clear(p.Right)
		return 0
	}
	floats.Scale(1/value, p.Left)
	return value
}

// findRight sets Right, given a function that sets dst to AᵀAv.
func (p *TopPair) findRight(normal func(dst, v []float64)) {
	random := uint64(1)
	scatter(p.Right, &random)
	for range lanczosRestarts {
		if p.improve(normal) {
			break
		}
	}
}

func (p *TopPair) shaped(a []float64) blas64.General {
	return blas64.General{Rows: len(p.Left), Cols: len(p.Right), Stride: len(p.Right), Data: a}
}

func (p *TopPair) vector(i int) []float64 { return p.basis[i*len(p.Right) : (i+1)*len(p.Right)] }

// improve replaces Right by the best vector of its Krylov space, and reports whether that has converged.
func (p *TopPair) improve(normal func(dst, v []float64)) (converged bool) {
	floats.ScaleTo(p.vector(0), 1/Norm(p.Right), p.Right)
	steps := 0
	for !converged && steps < len(p.weights) {
		p.small.resize(steps + 1)
		diagonal, length := p.extend(normal, steps)
		p.small.diagonal[steps], p.small.beside[steps] = diagonal, 0
		steps++
		if steps%8 == 0 || steps == len(p.weights) || !(length > 1e-10*diagonal) {
			p.small.findValues()
			p.small.findVectors(p.weights[:steps])
			converged = !(length*math.Abs(p.weights[steps-1]) > 1e-10*p.small.values[0])
		}
		p.small.beside[steps-1] = length
		floats.Scale(1/length, p.vector(steps))
	}
	clear(p.Right)
	for i, weight := range p.weights[:steps] {
		AddScaled(p.Right, weight, p.vector(i))
	}
	return converged
}

// extend sets vector i+1 to the part of AᵀA·vᵢ that is new. It returns vᵢᵀAᵀAvᵢ and that part's length.
func (p *TopPair) extend(normal func(dst, v []float64), i int) (diagonal, length float64) {
	v, next := p.vector(i), p.vector(i+1)
	normal(next, v)
	diagonal = Dot(v, next)
	deflate(next, p.basis[:(i+1)*len(v)])
	return diagonal, floats.Norm(next, 2)
}
