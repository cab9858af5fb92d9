// Package tape records a function as a list of operations, and differentiates it exactly: the gradient by a sweep
// backwards, and a product with the Hessian by one more sweep each way.
//
// Every number has a slot. The unknowns come first, then γ, and then the result of each operation. An operation takes
// affine forms of earlier slots, so sums and products with constants need no operation of their own.
package tape

import "slices"

// A Term is a multiple of a slot.
type Term struct {
	Slot   int
	Weight float64
}

// A Form is a constant plus terms, which are in the order of their slots. Its terms are never modified.
type Form struct {
	Terms    []Term
	Constant float64
}

// Slot returns the form that is just one slot.
func Slot(slot int) Form { return Form{Terms: []Term{{slot, 1}}} }

// IsConstant reports whether the form has no terms.
func (f Form) IsConstant() bool { return len(f.Terms) == 0 }

// Dot returns the sum of the terms, without the constant.
func (f Form) Dot(slots []float64) (sum float64) {
	for _, t := range f.Terms {
		sum += t.Weight * slots[t.Slot]
	}
	return sum
}

// At returns the form's value.
func (f Form) At(slots []float64) float64 { return f.Dot(slots) + f.Constant }

// AddTo adds a multiple of the form's gradient to a vector.
func (f Form) AddTo(slots []float64, scale float64) {
	for _, t := range f.Terms {
		slots[t.Slot] += scale * t.Weight
	}
}

// Times returns a multiple of the form.
func (f Form) Times(scale float64) Form {
	scaled := Form{Constant: scale * f.Constant}
	if scale != 0 {
		scaled.Terms = slices.Clone(f.Terms)
	}
	for i := range scaled.Terms {
		scaled.Terms[i].Weight *= scale
	}
	return scaled
}

// A Curve is a function of one number. It returns its value, and its first and second derivatives.
type Curve func(u float64) (value, slope, bend float64)

// An Operation is Curve(A), or else the product of A and B. With neither, it is a slot that always holds 0.
type Operation struct {
	Curve Curve
	A, B  Form
}

// IsSquare reports whether the operation is A².
func (o Operation) IsSquare() bool {
	return o.Curve == nil && !o.A.IsConstant() && o.A.Constant == o.B.Constant &&
		(len(o.A.Terms) == len(o.B.Terms) && &o.A.Terms[0] == &o.B.Terms[0] || slices.Equal(o.A.Terms, o.B.Terms))
}

// A Function is a form of the unknowns, γ and the results of operations.
type Function struct {
	Unknowns   int
	Operations []Operation
	Result     Form

	steps []step
}

// SlotOf returns the slot of an operation's result.
func (f *Function) SlotOf(operation int) int { return f.Unknowns + 1 + operation }

// HasFiniteCoefficients reports whether every number that was recorded is finite.
func (f *Function) HasFiniteCoefficients() bool {
	return f.Result.isFinite() &&
		!slices.ContainsFunc(f.Operations, func(o Operation) bool { return !o.A.isFinite() || !o.B.isFinite() })
}

func (f Form) isFinite() bool {
	return IsFinite(f.Constant) && !slices.ContainsFunc(f.Terms, func(t Term) bool { return !IsFinite(t.Weight) })
}

// Complete must be called once the recording has ended. It drops the operations that the result does not depend on,
// and returns the work in one sweep of the rest.
func (f *Function) Complete() (work int) {
	f.steps = make([]step, len(f.Operations))
	needed := make([]bool, f.SlotOf(len(f.Operations)))
	need := func(form Form) {
		work += len(form.Terms)
		for _, t := range form.Terms {
			needed[t.Slot] = true
		}
	}
	need(f.Result)
	for i, o := range slices.Backward(f.Operations) {
		if !needed[f.SlotOf(i)] {
			o = Operation{}
		}
		f.Operations[i], f.steps[i] = o, stepOf(o)
		need(o.A)
		need(o.B)
	}
	return work + f.Unknowns + 8*len(f.Operations)
}
