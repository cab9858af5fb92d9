package model

import (
	"maps"
	"slices"

	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/functions"
	"admmlab/scenarios/internal/typed/loop"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file holds what a method can do and a problem cannot: its functions, and its products and systems.

type methodFunction struct {
	usage, formula, help string
	// It takes so many values, and from firstConstraint onwards any number of constraints.
	values, firstConstraint int
	of                      func(*loopCompiler, *syntax.Atom) array.Value
}

const noConstraints = 1 << 20

var methodFunctions map[string]*methodFunction

func init() {
	methodFunctions = map[string]*methodFunction{
		"soft": {
			"soft(v, t)", "sign(v)·max(|v| − t, 0)", "The soft threshold, entry by entry.", 2, noConstraints,
			(*loopCompiler).threshold,
		},
		"hard": {
			"hard(v, t)", "v where |v| > t, and otherwise 0", "The hard threshold, entry by entry.", 2, noConstraints,
			(*loopCompiler).threshold,
		},
		"prox": {
			"prox(g, v, t)", "argmin g(x) + ‖x − v‖²/(2t)", "g is an expression in one variable.", 3, noConstraints,
			(*loopCompiler).prox,
		},
		"project": {
			"project(v, x >= 0, …)", "the nearest x to v", "It meets some constraints on one variable.", 1, 1,
			(*loopCompiler).project,
		},
		"grad": {
			"grad(f, v)", "∇f(v)", "f is a smooth expression in one variable.", 2, noConstraints, (*loopCompiler).grad,
		},
		"argmin": {
			"argmin(x, f, …)", "the x that minimises f", "Every other name keeps its present value. " +
				"Constraints may follow f, and [x s] stands for two variables.", 2, 2, (*loopCompiler).argmin,
		},
	}
}

// MethodFunctions lists those that only a method can call.
func MethodFunctions() (listed []experiment.Function) {
	for _, name := range slices.Sorted(maps.Keys(methodFunctions)) {
		f := methodFunctions[name]
		listed = append(listed,
			experiment.Function{Topic: "Between repeat and end", Usage: f.usage, Formula: f.formula, Help: f.help})
	}
	return listed
}

// methodFunction returns the one that a name calls, or nil.
func (o *outline) methodFunction(a *syntax.Atom) *methodFunction {
	if o.lines == nil || a.Arguments == nil || o.definitions[a.Name] != nil || o.assigns(a.Name) {
		return nil
	}
	return methodFunctions[a.Name]
}

func (c *loopCompiler) call(f *methodFunction, a *syntax.Atom) array.Value {
	if given := len(a.Given); given < f.values || given > f.values && f.firstConstraint == noConstraints {
		c.Refuse("%s takes %s, not %d, as in %s", a.Name, experiment.Count(f.values, "argument"), given, f.usage)
	}
	return f.of(c, a)
}

func (c *loopCompiler) threshold(a *syntax.Atom) array.Value {
	values, levels := c.evaluate(a.Arguments[0]), c.evaluate(a.Arguments[1])
	if c.At = a.Pos; !levels.IsNumber() {
		values, levels = c.Matched(values, levels)
	}
	of, at := c.held(values), c.held(levels)
	to := c.register(values.Height, values.Width)
	c.emit(loop.Threshold(to, of, at, a.Name == "soft"))
	return to.Value()
}

// combine takes the products that have instructions of their own.
func (c *loopCompiler) combine(u array.Value, operator string, v array.Value) array.Value {
	varies := func(number, other array.Value) bool {
		return number.IsNumber() && !number.IsConstant() && other.Len() > 1
	}
	switch {
	case operator == `\` && !u.IsNumber():
		return c.solve(u, v)
	case operator == "/" && varies(v, u):
		return c.scale(u, c.compiler.combine(array.Number(1), operator, v))
	case operator != "*":
	case varies(v, u):
		return c.scale(u, v)
	case varies(u, v):
		return c.scale(v, u)
	case !u.IsNumber() && !v.IsNumber():
		return c.multiply(u, v)
	}
	return c.compiler.combine(u, operator, v)
}

func (c *loopCompiler) scale(v, number array.Value) array.Value {
	of, by, to := c.held(v), c.held(number), c.register(v.Height, v.Width)
	c.emit(loop.Scale(to, of, by))
	return v.With(to.Value().Affine)
}

// multiply is for two arrays. Whichever changes is worked out first, so that a matrix is applied only once.
func (c *loopCompiler) multiply(u, v array.Value) array.Value {
	const largestSketched = 1e6
	areMatrices := u.IsMatrix() && v.IsMatrix() && u.Width == v.Height
	switch {
	case u.IsConstant() && v.IsConstant() && c.isSketch && areMatrices && u.Len()*v.Width > largestSketched:
		return c.standIn(u.Height, v.Width)
	case u.IsConstant() && v.IsConstant():
	case u.IsConstant():
		v = v.With(c.held(v).Value().Affine)
	case v.IsConstant():
		u = u.With(c.held(u).Value().Affine)
	case areMatrices || u.IsMatrix() && u.Width == v.Len():
		left, right := c.held(u), c.held(v.As(u.Width, v.Len()/u.Width))
		to := c.register(left.Height, right.Width)
		c.emit(loop.Multiply(to, left, right))
		return to.Value()
	}
	return functions.Product(&c.Builder, u, v)
}

// standIn is for a constant that would take long to work out, in a sketch.
func (c *loopCompiler) standIn(height, width int) array.Value {
	return c.Filled(height, width, func(i, j int) float64 { return 1 / float64(2+i+j) })
}

func (c *loopCompiler) solve(matrix, sides array.Value) array.Value {
	if matrix.IsConstant() && sides.IsConstant() && !c.isSketch {
		return c.Solve(matrix, sides)
	}
	if sides = c.Sides(matrix, sides); matrix.IsConstant() && sides.IsConstant() {
		return c.standIn(matrix.Width, sides.Width)
	}
	right, to := c.held(sides), c.register(matrix.Width, sides.Width)
	switch {
	case !matrix.IsConstant():
		c.emit(loop.FactorAndSolve(to, c.held(matrix), right))
	case !c.isSketch:
		c.emit(loop.Solve(to, c.Factored(matrix), right))
	}
	return to.Value()
}
