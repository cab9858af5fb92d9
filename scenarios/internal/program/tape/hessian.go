package tape

import (
	"math"
	"slices"
	"sort"

	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/system"
)

// Derivatives are those of a tape as matrices, at the point of an evaluator's last sweeps.
type Derivatives struct {
	e      *Evaluator
	bySlot []*linear.Sparse // the Jacobian of each operation, once it has been needed
}

// Derivatives returns them. They are valid until the next sweep.
func (e *Evaluator) Derivatives() Derivatives {
	return Derivatives{e, make([]*linear.Sparse, len(e.Operations))}
}

// OperationOf returns the one that fills a slot.
func (t *Tape) OperationOf(slot int) int {
	return sort.Search(len(t.Operations), func(i int) bool { return t.Operations[i].First > slot }) - 1
}

// Jacobian returns that of a map of the slots, by the unknowns.
func (d Derivatives) Jacobian(a linear.Affine) linear.Affine {
	if d.e.IsAffine(a) {
		return a.Linear()
	}
	var w linear.Writer
	for i := range a.Rows {
		a.Sparse.EachInRow(i, func(slot int, weight float64) {
			if slot < d.e.Unknowns {
				w.Add(slot, weight)
				return
			}
			o := d.e.OperationOf(slot)
			w.AddRow(weight, d.ofOperation(o), slot-d.e.Operations[o].First)
		})
		w.EndRow()
	}
	jacobian := linear.OfSparse(w.Sparse())
	jacobian.Parts = a.Parts
	return jacobian
}

func (d Derivatives) ofOperation(i int) *linear.Sparse {
	if d.bySlot[i] == nil {
		o, p, w := d.e.Operations[i], d.e.partials[i], linear.Writer{}
		a, b := d.Jacobian(o.A).Written(), d.Jacobian(o.B).Written()
		for k := range o.A.Rows {
			if w.AddRow(p.byA[k], a, k); o.Kind == Product {
				w.AddRow(p.byB[k], b, k)
			}
			w.EndRow()
		}
		d.bySlot[i] = w.Sparse()
	}
	return d.bySlot[i]
}

// Hessian returns that of the function whose adjoints were last found. An infinite curvature counts as a huge one.
func (d Derivatives) Hessian() (blocks []system.Block) {
	for i, o := range d.e.Operations {
		weights := slices.Clone(o.of(d.e.Adjoints))
		if !slices.ContainsFunc(weights, func(w float64) bool { return w != 0 }) {
			continue
		}
		for k, adjoint := range weights {
			if weights[k] = 2 * adjoint; o.Kind == Curved {
				weights[k] = math.Max(math.Min(times(d.e.partials[i].second[k], adjoint), 1e150), -1e150)
			}
		}
		block := system.Block{A: d.Jacobian(o.A), Weights: weights, Scale: 1}
		if o.Kind == Product {
			block.B = d.Jacobian(o.B)
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// Sizes returns the size of each slot, against which its rounding is measured: its own magnitude, and what the
// rounding of its arguments may do to it. The sizes of the unknowns are given.
func (e *Evaluator) Sizes(ofUnknowns []float64) []float64 {
	sizes := make([]float64, e.Slots())
	copy(sizes, ofUnknowns)
	for i, o := range e.Operations {
		a, b, p := o.A.SizesOfTerms(sizes), o.B.SizesOfTerms(sizes), e.partials[i]
		for k, value := range o.of(e.Values) {
			size := math.Abs(times(p.byA[k], a[k]))
			if o.Kind == Product {
				size += math.Abs(p.byB[k]) * b[k]
			}
			if !IsFinite(size) {
				size = 0
			}
			sizes[o.First+k] = math.Abs(value) + size
		}
	}
	return sizes
}

// SizesOfGradient returns, for each unknown, the size of the terms that the last Backwards added up. The sizes of the
// adjoints that the caller had set are given, and overwritten.
func (e *Evaluator) SizesOfGradient(sizes []float64) []float64 {
	for i, o := range slices.Backward(e.Operations) {
		p := e.partials[i]
		for _, by := range []struct {
			argument linear.Affine
			partials []float64
		}{{o.A, p.byA}, {o.B, p.byB}} {
			terms := make([]float64, len(by.partials))
			for k, partial := range by.partials {
				terms[k] = math.Abs(times(partial, sizes[o.First+k]))
			}
			by.argument.AddSizesOfTransposed(sizes, terms)
		}
	}
	return sizes[:e.Unknowns]
}
