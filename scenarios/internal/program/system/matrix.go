// Package system solves the symmetric systems of an x-update, or of a step of Newton's method. Each is a diagonal plus
// weighted squares of linear maps, and is solved in the way that suits its structure.
package system

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/linear"
)

// A Matrix is diag(Diagonal) plus its blocks.
type Matrix struct {
	Diagonal []float64
	Blocks   []Block
}

// A Block is Scale·AᵀWA; or, if B has rows, the symmetric part of Scale·AᵀWB. The constants of the maps are ignored.
type Block struct {
	A, B    linear.Affine
	Weights []float64 // the diagonal of W; nil for the identity
	Scale   float64
}

// Scaled returns a multiple of some blocks.
func Scaled(blocks []Block, scale float64) []Block {
	blocks = slices.Clone(blocks)
	for i := range blocks {
		blocks[i].Scale *= scale
	}
	return blocks
}

func (b *Block) weight(i int) float64 {
	if b.Weights == nil {
		return b.Scale
	}
	return b.Scale * b.Weights[i]
}

func (b *Block) isSquare() bool { return b.B.Rows == 0 }

// addProduct adds the block times x to dst. scratch has room for its rows.
func (b *Block) addProduct(dst, x, scratch []float64) {
	through := func(from, to *linear.Affine, share float64) {
		image := from.Apply(scratch[:b.A.Rows], x)
		if b.Weights != nil {
			floats.Mul(image, b.Weights)
		}
		if scale := share * b.Scale; scale != 1 {
			floats.Scale(scale, image)
		}
		to.AddTransposed(dst, image)
	}
	if b.isSquare() {
		through(&b.A, &b.A, 1)
		return
	}
	through(&b.A, &b.B, 0.5)
	through(&b.B, &b.A, 0.5)
}

func (m Matrix) newScratch() []float64 {
	rows := 0
	for _, b := range m.Blocks {
		rows = max(rows, b.A.Rows)
	}
	return make([]float64, rows)
}

func (m Matrix) apply(dst, x, scratch []float64) {
	floats.MulTo(dst, m.Diagonal, x)
	for i := range m.Blocks {
		m.Blocks[i].addProduct(dst, x, scratch)
	}
}

// Form returns xᵀMx.
func (m Matrix) Form(x []float64) float64 {
	product := make([]float64, len(x))
	m.apply(product, x, m.newScratch())
	return linalg.Dot(x, product)
}

// Sizes returns, for each entry of the diagonal, the sum of the magnitudes that make it up. Where a map is too large
// to write out, that is an estimate.
func (m Matrix) Sizes() []float64 {
	sizes := make([]float64, len(m.Diagonal))
	for j, value := range m.Diagonal {
		sizes[j] = math.Abs(value)
	}
	for i := range m.Blocks {
		m.Blocks[i].addSizes(sizes)
	}
	return sizes
}

func (b *Block) addSizes(sizes []float64) {
	if grid, weight, isGrid := b.asGradient(len(sizes)); isGrid {
		floats.AddConst(float64(2*min(grid.Rows-1, 1)+2*min(grid.Cols-1, 1))*math.Abs(weight), sizes)
		return
	}
	squares := make([]float64, len(sizes))
	if b.isSquare() && b.eachRow(func(i int, columns []int32, values []float64) {
		weight := math.Abs(b.weight(i))
		if linear.IsRun(columns) {
			linalg.AddScaled(sizes[columns[0]:][:len(values)], weight,
				floats.MulTo(squares[:len(values)], values, values))
			return
		}
		for k, col := range columns {
			sizes[col] += weight * values[k] * values[k]
		}
	}) {
		return
	}
	if !b.isSquare() && b.A.Count()+b.B.Count() <= mostWritten {
		b.addSizesOfProducts(sizes)
		return
	}
	roots := make([]float64, b.A.Rows)
	for i := range roots {
		roots[i] = math.Sqrt(math.Abs(b.weight(i)))
	}
	lengths := make([]float64, len(sizes))
	b.A.AddSizesOfTransposed(lengths, roots)
	floats.AddConst(linalg.Dot(lengths, lengths)/float64(len(sizes)), sizes)
}

func (b *Block) addSizesOfProducts(sizes []float64) {
	left, right := b.A.Written(), b.B.Written()
	for i := range b.A.Rows {
		columns, values := right.Row(i)
		left.EachInRow(i, func(col int, value float64) {
			if k, isShared := slices.BinarySearch(columns, int32(col)); isShared {
				sizes[col] += math.Abs(b.weight(i) * value * values[k])
			}
		})
	}
}

// eachRow visits the rows of A, unless it would have to write out very many entries. It reports whether it did.
func (b *Block) eachRow(visit func(i int, columns []int32, values []float64)) bool {
	if dense, first, weight := asDense(b.A); dense.Dense != nil {
		_, cols := dense.Dims()
		columns, values := make([]int32, cols), make([]float64, cols)
		for k := range columns {
			columns[k] = int32(first + k)
		}
		for i := range b.A.Rows {
			if weight == 1 {
				visit(i, columns, dense.RawRowView(i))
			} else {
				visit(i, columns, floats.ScaleTo(values, weight, dense.RawRowView(i)))
			}
		}
		return true
	}
	if len(b.A.Parts) > 0 && b.A.Count() > mostWritten {
		return false
	}
	s := b.A.Written()
	for i := range b.A.Rows {
		columns, values := s.Row(i)
		visit(i, columns, values)
	}
	return true
}

func onlyPart(a linear.Affine) (_ linear.Part, isOnly bool) {
	if a.Sparse != nil || len(a.Parts) != 1 {
		return linear.Part{}, false
	}
	return a.Parts[0], true
}

func asDense(a linear.Affine) (dense linear.Dense, first int, weight float64) {
	part, _ := onlyPart(a)
	dense, _ = part.Map.(linear.Dense)
	return dense, part.First, part.Weight
}

// asGradient reports whether the block is a multiple of the Laplacian of a picture that is all n unknowns.
func (b *Block) asGradient(n int) (grid linalg.Gradient, weight float64, _ bool) {
	part, _ := onlyPart(b.A)
	g, isGradient := part.Map.(linear.Gradient)
	isWhole := isGradient && b.isSquare() && g.Rows*g.Cols == n && (b.Weights == nil || isUniform(b.Weights))
	if !isWhole {
		return grid, 0, false
	}
	return g.Gradient, b.weight(0) * part.Weight * part.Weight, true
}

func isUniform(v []float64) bool {
	return !slices.ContainsFunc(v, func(value float64) bool { return value != v[0] })
}

// Folded returns the same matrix, with each block that is itself diagonal added to the diagonal.
func (m Matrix) Folded() Matrix {
	folded := Matrix{Diagonal: slices.Clone(m.Diagonal)}
	for _, b := range m.Blocks {
		part, isOnly := onlyPart(b.A)
		switch {
		case b.A.IsConstant() || b.Scale == 0:
		case b.isSquare() && isOnly && part.Map == nil:
			for i := range b.A.Rows {
				folded.Diagonal[part.First+i] += b.weight(i) * part.Weight * part.Weight
			}
		case b.isSquare() && len(b.A.Parts) == 0 && hasShortRows(b.A.Sparse, 1):
			for i := range b.A.Rows {
				b.A.Sparse.EachInRow(i,
					func(j int, value float64) { folded.Diagonal[j] += b.weight(i) * value * value })
			}
		default:
			folded.Blocks = append(folded.Blocks, b)
		}
	}
	return folded
}

func hasShortRows(s *linear.Sparse, most int) bool {
	rows, _ := s.Dims()
	for i := range rows {
		if columns, _ := s.Row(i); len(columns) > most {
			return false
		}
	}
	return true
}
