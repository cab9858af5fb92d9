// Package rpca is robust principal component analysis, as Pham, Dao, Eberhard and
// Sultanova pose it in their Section 4.1. It splits M into a low-rank L and a sparse S:
//
//	minimise  ‖L‖⁎ + τ‖S‖₁ − τ‖S‖₂ + (γ/2)‖T − M‖²  subject to  L + S = T
//
// ‖L‖⁎ is the sum of the singular values, and ‖S‖₂ the greatest. In the terms of
// package bregman, x is L and then S, each row by row; y is T; and G is τ‖S‖₂.
package rpca

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
)

// A Problem is a matrix to split.
type Problem struct {
	m          []float64
	rows, cols int
}

// NewProblem copies M.
func NewProblem(m *mat.Dense) (*Problem, error) {
	if err := linalg.CheckMatrix("M", m); err != nil {
		return nil, err
	}
	rows, cols := m.Dims()
	return &Problem{mat.DenseCopyOf(m).RawMatrix().Data, rows, cols}, nil
}

// model starts at L = S = 0 and T = M. The convex one has no G.
func (p *Problem) model(convex bool, s engine.Settings) *bregman.Model {
	n := len(p.m)
	low, sparse, fit := p.newNuclear(s), &absolute{}, &prox.Quadratic{Centre: p.m}
	pattern := make([]engine.Cell, n)
	m := &bregman.Model{
		X: []bregman.Block{bregman.NewProximal(low, 1, n), bregman.NewProximal(sparse, 1, n)},
		Y: bregman.NewProximal(fit, -1, n), B: make([]float64, n), Y0: p.m, StopOnPrimal: true,
		Tune: func(s engine.Settings) { sparse.tau, fit.Weight = s.Get(keyTau), s.Get(engine.Gamma) },
		Show: func(state *engine.State) int {
			state.Pattern, state.Spectrum = pattern, low.values
			return engine.MarkNonzeros(pattern, state.X[n:])
		},
	}
	if !convex {
		m.G = spectral{linalg.NewTopPair(p.rows, p.cols), sparse}
	}
	return m
}

func (p *Problem) measure(engine.Unit) float64 { return 1 / math.Sqrt(float64(max(p.rows, p.cols))) }

// nuclear is ‖L‖⁎.
type nuclear struct {
	shrink func(dst, w []float64, threshold float64)
	values []float64 // the singular values of its last result
}

func (p *Problem) newNuclear(s engine.Settings) nuclear {
	if s.Get(keyStaged) != 0 {
		fine := p.newFineShrinker()
		return nuclear{fine.shrink, fine.values}
	}
	plain := linalg.NewShrinker(p.rows, p.cols)
	return nuclear{plain.Shrink, plain.Values}
}

func (f nuclear) Prox(v, u []float64, step float64) { f.shrink(v, u, step) }
func (f nuclear) Value([]float64) float64           { return floats.Sum(f.values) }

// absolute is τ‖S‖₁.
type absolute struct{ tau float64 }

func (f *absolute) Value(v []float64) float64 { return f.tau * floats.Norm(v, 1) }

func (f *absolute) Prox(v, u []float64, step float64) { linalg.Soft(v, u, step*f.tau) }

// spectral is τ‖S‖₂. Its slope is τuvᵀ, for the top singular vectors of S.
type spectral struct {
	top *linalg.TopPair
	*absolute
}

func (g spectral) AddSlope(slope []float64, scale float64, x []float64) float64 {
	norm, ofS, cols := g.top.Find(x[len(x)/2:]), slope[len(x)/2:], len(g.top.Right)
	for i, u := range g.top.Left {
		linalg.AddScaled(ofS[i*cols:(i+1)*cols], scale*g.tau*u, g.top.Right)
	}
	return g.tau * norm
}
