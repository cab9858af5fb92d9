package model

import (
	"math"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file places the start, which must lie where the objective and the constraints have slopes.

func (c *compiler) typedStart() []float64 {
	start := make([]float64, c.Unknowns)
	for _, r := range c.starts {
		target, given := r.Assignment()
		if c.At = r.Pos; target == nil || !c.isUnknown(target.Name) {
			c.Refuse(`a start gives a variable its value, as in "start %s = 1"`, c.variables[0].Name)
		}
		unknowns, values := c.evaluate(r.Left), c.evaluate(given)
		if values.IsMatrix() != unknowns.IsMatrix() && !values.IsNumber() ||
			!values.IsNumber() &&
				(values.Len() != unknowns.Len() || values.IsMatrix() && values.Width != unknowns.Width) {
			c.RefuseShape("%s is %v, but its start is %v", target.Name, unknowns, values)
		}
		slots, _ := unknowns.Written().Entries()
		if !values.IsConstant() || !tape.IsFinite(values.Offsets()...) || len(slots) != unknowns.Len() ||
			!c.IsAffine(unknowns) {
			c.Refuse("a start must be made of finite numbers")
		}
		for i, slot := range slots {
			start[slot] = values.Offset(min(i, values.Len()-1))
		}
	}
	return start
}

func (c *compiler) placeStart(typed []float64) {
	m := c.model
	placed := func(from []float64) []float64 {
		x := make([]float64, m.Unknowns)
		copy(x, typed)
		copy(x[:len(typed)], from)
		m.setHidden(m.Clip(x))
		return x
	}
	m.TypedStart = placed(nil)
	if m.Start = m.TypedStart; c.options.From != nil {
		m.Start = placed(c.options.From)
	}
}

// findStart looks inside the domain, from points of several sizes. If it finds none, it leaves the start as it was.
func (c *compiler) findStart(typed []float64) {
	const mostWork, mostRepairs = 20_000_000, 60
	m, tries := c.model, mostWork/(c.model.Work()+100)
	for _, size := range []float64{1, 0.1, -1, 1e-3, 10} {
		x := make([]float64, len(typed))
		for j := range x { // no two alike, since a difference may be under a logarithm
			room := min((m.Most[j]-m.Least[j])/4, math.Abs(size))
			x[j] = min(max(size*(1+0.1*math.Sin(float64(j))), m.Least[j]+room), m.Most[j]-room)
		}
		for repairs := 0; repairs < mostRepairs && tries > 0; repairs, tries = repairs+1, tries-1 {
			c.placeStart(x)
			e, value, slope := c.definedAtStart()
			if value && slope && !c.isStuckAtStart() {
				return
			}
			if e.FirstUndefined() < 0 {
				break
			}
			x = raiseArguments(e, m.Start, math.Pow(0.8, float64(repairs)))[:len(typed)]
		}
	}
	c.placeStart(typed)
}

// raiseArguments moves x until, to first order, the first undefined operation has no argument below a margin.
func raiseArguments(e *tape.Evaluator, x []float64, margin float64) []float64 {
	argument, moved := e.Operations[e.FirstUndefined()].A, slices.Clone(x)
	slopes := e.Derivatives().Jacobian(argument).Written()
	for i, value := range argument.At(make([]float64, argument.Rows), e.Values) {
		unknowns, weights := slopes.Row(i)
		for k, j := range unknowns {
			value += weights[k] * (moved[j] - x[j])
		}
		step := max(margin-value, 0) / linalg.Dot(weights, weights)
		for k, j := range unknowns {
			moved[j] += step * weights[k]
		}
	}
	return moved
}

// isStuckAtStart reports whether a curved constraint is broken there, with no slope to mend it by, as xy ≥ 1 is at 0.
func (c *compiler) isStuckAtStart() bool {
	m := c.model
	if m.HasAffineRows() || m.Convex {
		return false
	}
	e, g, pulls := m.NewEvaluator(), make([]float64, m.Rows), make([]float64, m.Rows)
	e.At(g, m.Start)
	for _, s := range m.Slices {
		for i := 0; s.Kind == program.Intervals && !m.IsAffine(s.Affine) && i < s.Rows; i++ {
			s.Of(pulls)[i] = s.Of(g)[i] - min(max(s.Of(g)[i], s.Lower[i]), s.Upper[i])
		}
	}
	return linalg.Largest(pulls) > 0 && linalg.Largest(e.Gradient(0, pulls)) == 0
}

func (c *compiler) isDefinedAtStart() bool {
	_, value, slope := c.definedAtStart()
	return value && slope
}

func (c *compiler) definedAtStart() (_ *tape.Evaluator, value, slope bool) {
	smooth := program.Program{Tape: c.model.Tape, Smooth: c.model.Smooth}
	for _, s := range c.model.Slices {
		if !smooth.IsAffine(s.Affine) {
			smooth.Add(s)
		}
	}
	e, g := smooth.NewEvaluator(), make([]float64, smooth.Rows)
	value = tape.IsFinite(e.At(g, c.model.Start)) && tape.IsFinite(g...)
	return e.Sweeper, value, tape.IsFinite(e.Gradient(1, slices.Repeat([]float64{1}, len(g)))...)
}

// checkStart is given the place of each operation on the tape.
func (c *compiler) checkStart(places []syntax.Position) {
	e, value, slope := c.definedAtStart()
	if value && slope {
		return
	}
	isWild := func(o tape.Operation) bool { return !isFinite(o.A) || !isFinite(o.B) }
	if c.infinity != nil && (slices.ContainsFunc(c.model.Operations, isWild) || !isFinite(c.model.Smooth)) {
		panic(array.Refusal{Err: c.infinity})
	}
	what := "the objective"
	if c.At = c.objective.Pos; e.FirstUndefined() >= 0 {
		c.At = places[e.FirstUndefined()]
	}
	if slices.ContainsFunc(c.curved,
		func(r curvedRows) bool { return r.at.Line == c.At.Line && r.at.Offset <= c.At.Offset }) {
		what = "this constraint"
	}
	if value {
		what += "'s slope"
	}
	c.Refuse(`%s is undefined at the start; give another, as in "start %s = 1"`, what, c.variables[0].Name)
}

func isFinite(a linear.Affine) bool {
	return tape.IsFinite(a.At(make([]float64, a.Rows), slices.Repeat([]float64{1}, a.Reach()))...)
}
