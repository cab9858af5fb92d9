package tape

import (
	"gonum.org/v1/gonum/floats"
)

// An Evaluator works a tape out, without allocating. It is for one goroutine.
type Evaluator struct {
	*Tape
	// Sweeps counts the passes over the operations, as a measure of work that no clock affects.
	Sweeps int
	// Values are those of each slot. Adjoints are the derivatives of some function by each: the caller sets those that
	// it has by using a slot directly, and Backwards adds the rest.
	Values, Adjoints []float64
	// Tangents and Changes are how fast those two change along a direction. They are made when first needed.
	Tangents, Changes []float64

	partials []partials
}

// partials are an operation's derivatives by its arguments. The second is a curve's, by A twice.
type partials struct {
	byA, byB, second        []float64
	alongA, alongB, scratch []float64
}

// NewEvaluator returns one for the tape.
func (t *Tape) NewEvaluator() *Evaluator {
	e := &Evaluator{Tape: t, Values: make([]float64, t.Slots()), Adjoints: make([]float64, t.Slots())}
	for _, o := range t.Operations {
		vector := func() []float64 { return make([]float64, o.A.Rows) }
		p := partials{byA: vector(), scratch: vector()}
		if o.Kind == Product {
			p.byB = vector()
		} else if o.Kind == Curved {
			p.second = vector()
		}
		e.partials = append(e.partials, p)
	}
	return e
}

func (o *Operation) of(slots []float64) []float64 { return slots[o.First:][:o.A.Rows] }

// Forwards sets the values for an x.
func (e *Evaluator) Forwards(x []float64) {
	e.Sweeps++
	copy(e.Values, x)
	for i := range e.Operations {
		o, p := &e.Operations[i], &e.partials[i]
		values := o.of(e.Values)
		switch o.Kind {
		case Square:
			for k, u := range o.A.At(p.byA, e.Values) {
				values[k], p.byA[k] = u*u, 2*u
			}
		case Product:
			floats.MulTo(values, o.A.At(p.byB, e.Values), o.B.At(p.byA, e.Values))
		case Curved:
			for k, u := range o.A.At(p.byA, e.Values) {
				values[k], p.byA[k], p.second[k] = o.Curve(u)
			}
		}
	}
}

// Backwards completes the adjoints, and returns those of the unknowns, which are the gradient.
func (e *Evaluator) Backwards() []float64 {
	e.Sweeps++
	for i := len(e.Operations) - 1; i >= 0; i-- {
		o, p := &e.Operations[i], &e.partials[i]
		o.A.AddTransposed(e.Adjoints, products(p.scratch, p.byA, o.of(e.Adjoints)))
		if o.Kind == Product {
			o.B.AddTransposed(e.Adjoints, products(p.scratch, p.byB, o.of(e.Adjoints)))
		}
	}
	return e.Adjoints[:e.Unknowns]
}

func products(dst, derivatives, weights []float64) []float64 {
	for k, weight := range weights {
		dst[k] = times(derivatives[k], weight)
	}
	return dst
}

// times takes 0·∞ as 0: x^1.5 bends infinitely at 0, but not along a direction that leaves x alone.
func times(derivative, along float64) float64 {
	if along == 0 {
		return 0
	}
	return derivative * along
}

// Along sets the tangents for a direction, and clears the changes. Forwards and Backwards must have come first.
func (e *Evaluator) Along(direction []float64) {
	if e.Sweeps++; e.Tangents == nil {
		e.Tangents, e.Changes = make([]float64, e.Slots()), make([]float64, e.Slots())
		for i, o := range e.Operations {
			e.partials[i].alongA, e.partials[i].alongB = make([]float64, o.A.Rows), make([]float64, o.B.Rows)
		}
	}
	copy(e.Tangents, direction)
	clear(e.Changes)
	for i := range e.Operations {
		o, p := &e.Operations[i], &e.partials[i]
		tangents := products(o.of(e.Tangents), p.byA, o.A.Apply(p.alongA, e.Tangents))
		for k, along := range o.B.Apply(p.alongB, e.Tangents) {
			tangents[k] += p.byB[k] * along
		}
	}
}

// Back completes the changes, and returns those of the unknowns: the Hessian times the direction.
func (e *Evaluator) Back() []float64 {
	e.Sweeps += 2
	for i := len(e.Operations) - 1; i >= 0; i-- {
		o, p := &e.Operations[i], &e.partials[i]
		changes, adjoints := o.of(e.Changes), o.of(e.Adjoints)
		for k, adjoint := range adjoints {
			p.scratch[k] = times(p.byA[k], changes[k]) + times(p.turn(o.Kind, k), adjoint)
		}
		o.A.AddTransposed(e.Changes, p.scratch)
		if o.Kind == Product {
			for k, adjoint := range adjoints {
				p.scratch[k] = p.byB[k]*changes[k] + p.alongA[k]*adjoint
			}
			o.B.AddTransposed(e.Changes, p.scratch)
		}
	}
	return e.Changes[:e.Unknowns]
}

// turn is how fast the derivative by A changes along the direction.
func (p *partials) turn(kind Kind, k int) float64 {
	switch kind {
	case Square:
		return 2 * p.alongA[k]
	case Product:
		return p.alongB[k]
	}
	return times(p.second[k], p.alongA[k])
}

// FirstUndefined returns the first operation whose value or slope was not finite in the last sweep, or −1.
func (e *Evaluator) FirstUndefined() int {
	for i, o := range e.Operations {
		if !IsFinite(o.of(e.Values)...) || !IsFinite(e.partials[i].byA...) {
			return i
		}
	}
	return -1
}
