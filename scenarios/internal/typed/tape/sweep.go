package tape

import (
	"math"
	"slices"
)

// An Evaluator works a function out, without allocating. It is for one goroutine.
type Evaluator struct {
	*Function
	Gamma float64
	// Sweeps counts the passes over the operations, as a measure of work that no clock affects.
	Sweeps int

	values, adjoints  []float64 // of each slot; an adjoint is the result's derivative by that slot
	tangents, changes []float64 // how fast those two change along a direction
	partials          []partials
}

// partials are an operation's derivatives by its arguments. The second is by A twice for a curve, and by A and B
// for a product, where it is 1.
type partials struct{ byA, byB, second float64 }

// NewEvaluator returns one for a value of γ.
func (f *Function) NewEvaluator(gamma float64) *Evaluator {
	slots := func() []float64 { return make([]float64, f.SlotOf(len(f.Operations))) }
	return &Evaluator{
		Function: f, Gamma: gamma, values: slots(), adjoints: slots(), tangents: slots(), changes: slots(),
		partials: make([]partials, len(f.Operations)),
	}
}

// Eval returns f(x), and sets gradient to ∇f(x) unless that is nil.
func (e *Evaluator) Eval(gradient, x []float64) float64 {
	e.sweepForwards(x)
	if gradient != nil {
		e.sweepBackwards()
		copy(gradient, e.adjoints[:e.Unknowns])
	}
	return e.Result.At(e.values)
}

func (e *Evaluator) sweepForwards(x []float64) {
	e.Sweeps++
	copy(e.values, x)
	e.values[e.Unknowns] = e.Gamma
	for i := range e.steps {
		o, p, value := &e.steps[i], &e.partials[i], &e.values[e.SlotOf(i)]
		a := o.a.dot(e.values) + o.a.Constant
		if o.curve != nil {
			*value, p.byA, p.second = o.curve(a)
		} else {
			b := o.b.dot(e.values) + o.b.Constant
			*value, *p = a*b, partials{byA: b, byB: a, second: 1}
		}
	}
}

func (e *Evaluator) sweepBackwards() {
	e.Sweeps++
	clear(e.adjoints)
	e.Result.AddTo(e.adjoints, 1)
	for i := len(e.steps) - 1; i >= 0; i-- {
		o, p, adjoint := &e.steps[i], e.partials[i], e.adjoints[e.SlotOf(i)]
		o.a.addTo(e.adjoints, adjoint*p.byA)
		o.b.addTo(e.adjoints, adjoint*p.byB)
	}
}

// Curve sets product to ∇²f(x)·direction, for the x of the last Eval, which must have been asked for the gradient.
func (e *Evaluator) Curve(product, direction []float64) {
	e.Sweeps += 3
	copy(e.tangents, direction)
	for i := range e.steps {
		o, p := &e.steps[i], e.partials[i]
		e.tangents[e.SlotOf(i)] = p.byA*o.a.dot(e.tangents) + p.byB*o.b.dot(e.tangents)
	}
	clear(e.changes)
	for i := len(e.steps) - 1; i >= 0; i-- {
		o, p := &e.steps[i], e.partials[i]
		change, bend := e.changes[e.SlotOf(i)], e.adjoints[e.SlotOf(i)]*p.second
		alongA := o.a.dot(e.tangents)
		if o.curve != nil {
			o.a.addTo(e.changes, change*p.byA+times(bend, alongA))
		} else {
			o.a.addTo(e.changes, change*p.byA+bend*o.b.dot(e.tangents))
			o.b.addTo(e.changes, change*p.byB+bend*alongA)
		}
	}
	copy(product, e.changes[:e.Unknowns])
}

// times takes 0·∞ as 0: x^1.5 bends infinitely at 0, but not along a direction that leaves x alone.
func times(bend, along float64) float64 {
	if along == 0 {
		return 0
	}
	return bend * along
}

// FirstUndefined returns the first operation whose value or slope was not finite in the last Eval, or −1.
func (e *Evaluator) FirstUndefined() int {
	for i, p := range e.partials {
		if !IsFinite(e.values[e.SlotOf(i)], p.byA) {
			return i
		}
	}
	return -1
}

// IsFinite reports whether every value is.
func IsFinite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) })
}

// SizeOfTerms returns the sum of the magnitudes that the last Eval added up at its end.
func (e *Evaluator) SizeOfTerms() float64 {
	size := math.Abs(e.Result.Constant)
	for _, t := range e.Result.Terms {
		size += math.Abs(t.Weight * e.values[t.Slot])
	}
	return size
}
