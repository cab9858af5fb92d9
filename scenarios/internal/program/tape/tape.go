// Package tape records smooth functions as a list of operations on arrays, and differentiates them exactly: a gradient
// by a sweep backwards, and a product with a Hessian by one more sweep each way.
//
// Every number has a slot. The unknowns come first, and then the results of each operation. An operation takes affine
// maps of earlier slots, so sums and products with constants need no operation of their own. Only a map's sparse part
// may use the slots after the unknowns.
package tape

import (
	"math"
	"slices"

	"admmlab/scenarios/internal/program/linear"
)

// A Curve is a function of one number. It returns its value, and its first and second derivatives.
type Curve func(u float64) (value, slope, bend float64)

// A Kind is what an operation does to each entry.
type Kind int

// The kinds of operation.
const (
	Curved  Kind = iota // Curve(A)
	Square              // A²
	Product             // A·B
)

// An Operation fills as many slots as A has rows.
type Operation struct {
	Kind  Kind
	Curve Curve
	A, B  linear.Affine
	First int // of its slots
}

// A Tape is operations on some unknowns. It is never modified once it is in use.
type Tape struct {
	Unknowns   int
	Operations []Operation
}

// Slots returns their number.
func (t *Tape) Slots() int {
	if n := len(t.Operations); n > 0 {
		return t.Operations[n-1].First + t.Operations[n-1].A.Rows
	}
	return t.Unknowns
}

// Append adds an operation, and returns its first slot.
func (t *Tape) Append(o Operation) int {
	o.First = t.Slots()
	t.Operations = append(t.Operations, o)
	return o.First
}

// IsAffine reports whether a map of the slots uses only the unknowns.
func (t *Tape) IsAffine(a linear.Affine) bool { return a.Reach() <= t.Unknowns }

// IsQuadratic reports whether every operation multiplies affine maps of the unknowns.
func (t *Tape) IsQuadratic() bool {
	return !slices.ContainsFunc(t.Operations, func(o Operation) bool {
		return o.Kind == Curved || !t.IsAffine(o.A) || !t.IsAffine(o.B)
	})
}

// Work is about the multiplications in one sweep.
func (t *Tape) Work() (work int) {
	for _, o := range t.Operations {
		work += o.A.Work() + o.B.Work() + 2*o.A.Rows + 6
		if o.Kind == Curved {
			work += 6 * o.A.Rows
		}
	}
	return work + t.Unknowns
}

// IsFinite reports whether every value is.
func IsFinite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) })
}
