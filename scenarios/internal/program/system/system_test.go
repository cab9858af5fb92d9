package system

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
)

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func blockOf(m linear.Map, scale float64) Block {
	rows, _ := m.Dims()
	return Block{A: linear.Affine{Rows: rows, Parts: []linear.Part{{Weight: 2, Map: m}}}, Scale: scale}
}

func TestEachStructureGetsItsWayAndTheRightSolution(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	dense := func(rows, cols int, scale float64) Block {
		return blockOf(linear.Dense{Dense: mat.NewDense(rows, cols, normals(random, rows*cols))}, scale)
	}
	grid := func(side int) Block {
		return blockOf(linear.Gradient{Gradient: linalg.Gradient{Rows: side, Cols: side}}, 3)
	}
	blur := func(side int) Block {
		return blockOf(linear.Convolution{
			Kernel: linear.General(normals(random, 9), 3), Rows: side, Cols: side, Top: 1, Left: 1, Height: side,
			Width: side,
		}, 1)
	}
	product := Block{A: linear.Entries(0, 399), B: linear.Entries(1, 399), Scale: 0.5}
	for _, c := range []struct {
		way    Way
		n      int
		blocks []Block
	}{
		{ByDivision, 10, []Block{{A: linear.Entries(2, 5), Scale: 2}}},
		{ByTransform, 400, []Block{grid(20)}},
		{ByDense, 40, []Block{
			dense(60, 40, 1), dense(1, 40, -1e-3),
			blockOf(linear.OnColumns{A: linear.General(normals(random, 16), 8), Cols: 5}, 1),
		}},
		{ByShortSide, 200, []Block{dense(20, 200, 1)}},
		{BySparse, 400, []Block{grid(20), blur(20), product, dense(2, 400, 1), dense(1, 400, -1e-4)}},
		{ByIteration, 10_000, []Block{grid(100), blur(100)}},
	} {
		m, want := Matrix{Diagonal: slices.Repeat([]float64{1}, c.n), Blocks: c.blocks}, normals(random, c.n)
		side, got := make([]float64, c.n), make([]float64, c.n)
		m.apply(side, want, m.newScratch())
		var s Solver
		isPositive := s.Factor(t.Context(), m, 1e-15)
		isSolved := s.Solve(t.Context(), got, side, 1e-12, 1000)
		if s.Way != c.way || !isPositive || !isSolved || !(linalg.Distance(got, want) < 1e-9*math.Sqrt(float64(c.n))) {
			t.Errorf("by %s, not %s: positive is %v, and the error %g", s.Way, c.way, isPositive,
				linalg.Distance(got, want))
		}
		if m.Diagonal[1] = -1e6; c.way != ByIteration && s.Factor(t.Context(), m, 1e-15) {
			t.Errorf("%s takes an indefinite matrix for a positive one", c.way)
		}
	}
}
