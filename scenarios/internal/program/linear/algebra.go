package linear

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// MaxEntries is the most that are ever written out for one map.
const MaxEntries = 20_000_000

// ErrTooLarge is the panic of a function that would write out more, before it allocates anything.
var ErrTooLarge = errors.New("a map has too many entries")

// worthWriting is the size up to which a product of maps is written out. That is quicker to apply, and to factor.
const worthWriting = 300_000

// Times returns a multiple of the map.
func (a Affine) Times(scale float64) Affine {
	switch {
	case scale == 1:
		return a
	case scale == 0 && a.Constant == nil:
		return Affine{Rows: a.Rows}
	}
	scaled := Affine{Rows: a.Rows}
	if a.Constant != nil {
		scaled.Constant = floats.ScaleTo(make([]float64, a.Rows), scale, a.Constant)
	}
	if scale == 0 {
		return scaled
	}
	if s := a.Sparse; s != nil {
		scaled.Sparse = &Sparse{
			s.cols, s.starts, s.columns,
			floats.ScaleTo(make([]float64, s.Count()), scale, s.values),
		}
	}
	scaled.Parts = slices.Clone(a.Parts)
	for i := range scaled.Parts {
		scaled.Parts[i].Weight *= scale
	}
	return scaled
}

// Plus returns the sum of two maps with as many rows.
func (a Affine) Plus(b Affine) Affine {
	sum := a
	if a.Constant == nil {
		sum.Constant = b.Constant
	} else if b.Constant != nil {
		sum.Constant = linalg.AddScaledTo(make([]float64, a.Rows), a.Constant, 1, b.Constant)
	}
	if a.Sparse == nil {
		sum.Sparse = b.Sparse
	} else if b.Sparse != nil {
		w := NewWriter(a.Rows, a.Sparse.Count()+b.Sparse.Count())
		for i := range a.Rows {
			w.AddRow(1, a.Sparse, i)
			w.AddRow(1, b.Sparse, i)
			w.EndRow()
		}
		sum.Sparse = OfSparse(w.Sparse()).Sparse
	}
	sum.Parts = slices.Clone(a.Parts)
	for _, p := range b.Parts {
		i := slices.IndexFunc(sum.Parts, func(q Part) bool {
			return p.Map == nil && q.Map == nil && p.First == q.First
		})
		if i < 0 {
			sum.Parts = append(sum.Parts, p)
		} else if sum.Parts[i].Weight += p.Weight; sum.Parts[i].Weight == 0 {
			sum.Parts = slices.Delete(sum.Parts, i, i+1)
		}
	}
	return sum.withFewParts()
}

// withFewParts writes out a small map, in which the structure would only cost time.
func (a Affine) withFewParts() Affine {
	const few, manyParts = 64, 8
	if len(a.Parts) > 0 && a.Count() <= few || len(a.Parts) > manyParts {
		return a.WrittenOut()
	}
	return a
}

// WrittenOut returns the same map with no parts.
func (a Affine) WrittenOut() Affine {
	if len(a.Parts) == 0 {
		return a
	}
	written := OfSparse(a.Written())
	written.Constant = a.Constant
	return written
}

// Written returns the linear part's entries.
func (a Affine) Written() *Sparse {
	if len(a.Parts) == 0 && a.Sparse != nil {
		return a.Sparse
	}
	const visitsForEach = 20 // a chain may visit an entry many times
	kept := min(a.Count(), a.Rows*a.Reach())
	if kept > MaxEntries || a.Count() > visitsForEach*MaxEntries {
		panic(ErrTooLarge)
	}
	w := NewWriter(a.Rows, kept)
	var p Part
	add := func(col int, value float64) { w.Add(p.First+col, p.Weight*value) }
	for i := range a.Rows {
		for _, p = range a.Parts {
			if p.Map == nil {
				add(i, 1)
			} else {
				p.Map.EachInRow(i, add)
			}
		}
		if a.Sparse != nil {
			w.AddRow(1, a.Sparse, i)
		}
		w.EndRow()
	}
	return w.Sparse()
}

// Through returns the map x ↦ M·a(x). Entries of x from plain onwards are never left behind a part.
func (a Affine) Through(m Map, plain int) Affine {
	rows, _ := m.Dims()
	result := Affine{Rows: rows}
	if a.Constant != nil {
		result.Constant = make([]float64, rows)
		m.Apply(result.Constant, a.Constant)
	}
	parts := a.Parts
	if a.Sparse != nil {
		parts = append(slices.Clip(parts), Part{Weight: 1, Map: a.Sparse})
	}
	for _, p := range parts {
		_, isSparse := m.(*Sparse)
		mustWrite := p.First+p.Cols(a.Rows) > plain
		if p.Map == nil {
			p.Map, mustWrite = m, mustWrite || isSparse
		} else {
			p.Map = chain{m, p.Map}
			mustWrite = mustWrite || p.Map.Count() <= max(worthWriting, 2*Work(p.Map)) && isMostlySparse(p.Map)
		}
		term := Affine{Rows: rows, Parts: []Part{p}}
		if mustWrite {
			term = term.WrittenOut()
		}
		result = result.Plus(term)
	}
	return result
}

// isMostlySparse keeps a large convolution, or a product with a large matrix, from being written out.
func isMostlySparse(m Map) bool {
	switch m := m.(type) {
	case chain:
		return m.Count() <= worthWriting || isMostlySparse(m.outer) && isMostlySparse(m.inner)
	case *Sparse, Dense:
		return true
	}
	return false
}

// Stack returns the map whose rows are those of some others, in order.
func Stack(maps ...Affine) Affine {
	if len(maps) == 1 {
		return maps[0]
	}
	rows, count := 0, 0
	for _, a := range maps {
		rows, count = rows+a.Rows, count+min(a.Count(), a.Rows*a.Reach())
	}
	if count > MaxEntries {
		panic(ErrTooLarge)
	}
	w, constant := NewWriter(rows, count), make([]float64, 0, rows)
	for _, a := range maps {
		s := a.Written()
		for i := range a.Rows {
			w.AddRow(1, s, i)
			w.EndRow()
		}
		constant = append(constant, a.Offsets()...)
	}
	stack := OfSparse(w.Sparse())
	stack.Constant = constant
	return stack
}

// Renumbered returns the map with each column of its sparse part moved to another place, or dropped for −1.
func (a Affine) Renumbered(place func(col int) int) Affine {
	if a.Sparse == nil {
		return a
	}
	w := NewWriter(a.Rows, a.Sparse.Count())
	for i := range a.Rows {
		a.Sparse.EachInRow(i, func(col int, value float64) {
			if moved := place(col); moved >= 0 {
				w.Add(moved, value)
			}
		})
		w.EndRow()
	}
	a.Sparse = OfSparse(w.Sparse()).Sparse
	return a
}

// InAnyOrder returns the same rows, perhaps in another order. If they are a run of the entries of x, shuffled and
// shifted, the order is that of x, in which they are several times as quick to work out. plain is as in Through.
func (a Affine) InAnyOrder(plain int) Affine {
	if a.Sparse == nil || a.Reach() > plain || len(a.Parts) > 0 || a.Sparse.Count() != a.Rows {
		return a
	}
	first, weight := int(slices.Min(a.Sparse.columns)), a.Sparse.values[0]
	constant, isTaken := make([]float64, a.Rows), make([]bool, a.Rows)
	for i, col := range a.Sparse.columns {
		j := int(col) - first
		if int(a.Sparse.starts[i]) != i || a.Sparse.values[i] != weight || j >= a.Rows || isTaken[j] {
			return a
		}
		constant[j], isTaken[j] = a.Offset(i), true
	}
	return Affine{Rows: a.Rows, Parts: []Part{{First: first, Weight: weight}}, Constant: constant}
}
