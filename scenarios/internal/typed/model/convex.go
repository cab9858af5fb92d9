package model

import (
	"context"
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/system"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
)

// This file finds whether a problem is convex, by the rules of Grant, Boyd and Ye, "Disciplined Convex Programming",
// taken from the top down: whatever the problem would have small must be convex, and whatever large, concave.

// A pull is the ways in which a problem would move a result.
type pull int

const (
	down pull = 1 << iota
	up
	bothWays = down | up
)

func (p pull) reversed() pull { return p&down<<1 | p&up>>1 }

// A role is what an operation is to the problem.
type role struct {
	array.Behaviour
	pull pull // 0 if it is not used
	// isDisciplined says that its curvature suits its pull, isNested that another operation uses it, and
	// isConstrained that a constraint does.
	isDisciplined, isNested, isConstrained bool
}

// sign makes the operation convex.
func (r role) sign() float64 {
	if r.pull == up {
		return -1
	}
	return 1
}

// An analysis is the role of each operation, and what follows from those.
type analysis struct {
	roles    []role
	isConvex bool
	// hasMixedForms says that a quadratic form is convex as a whole, though not term by term.
	hasMixedForms bool
}

// eachUse visits the operation, and the weight, of each entry of a map that is not an unknown's.
func (c *compiler) eachUse(a linear.Affine, visit func(operation int, weight float64)) {
	if a.Reach() <= c.Unknowns {
		return
	}
	slots, weights := a.Sparse.Entries()
	i := 0
	for k, slot := range slots {
		if o := c.Operations[i]; int(slot) >= c.Unknowns && (int(slot) < o.First || int(slot) >= o.First+o.Count) {
			i = c.OperationOf(int(slot))
		}
		if int(slot) >= c.Unknowns {
			visit(i, weights[k])
		}
	}
}

func (c *compiler) analyse() analysis {
	a := analysis{roles: make([]role, len(c.Operations)), isConvex: true}
	for i, o := range c.Operations {
		if o.Atom != nil {
			a.roles[i].Behaviour = o.Over(c.spanOf(o.Argument, a.roles))
		}
	}
	pass := func(to linear.Affine, p pull, mark func(*role)) {
		c.eachUse(to, func(i int, weight float64) {
			if mark(&a.roles[i]); weight > 0 {
				a.roles[i].pull |= p
			} else {
				a.roles[i].pull |= p.reversed()
			}
		})
	}
	pass(c.whole, down, func(*role) {})
	for _, rows := range c.curved {
		pass(rows.Affine, map[bool]pull{false: down, true: bothWays}[rows.isEquation],
			func(r *role) { r.isConstrained = true })
	}
	for i, o := range slices.Backward(c.Operations) {
		if r := &a.roles[i]; r.pull != 0 {
			c.discipline(o, r,
				func(argument linear.Affine, p pull) { pass(argument, p, func(r *role) { r.isNested = true }) })
		}
	}
	c.judgeConvexity(&a)
	c.model.HasBinaries = slices.ContainsFunc(c.pieces, func(p *piece) bool { return p.Kind == program.Binaries })
	if c.model.HasBinaries {
		c.model.RelaxesToConvex, a.isConvex = a.isConvex, false
	}
	return a
}

// discipline sets whether an operation is, and passes its pull on to its arguments.
func (c *compiler) discipline(o *array.Operation, r *role, pass func(linear.Affine, pull)) {
	r.isDisciplined = r.pull == down && r.Convex || r.pull == up && r.Concave
	inner := bothWays
	if r.Rises {
		inner = r.pull
	} else if r.Falls {
		inner = r.pull.reversed()
	}
	switch c.At = o.At; {
	case o.Smooth == nil:
		c.checkNonsmooth(o, r)
		pass(o.Argument, inner)
	case r.isDisciplined || o.Atom != nil && o.Curve != nil:
		pass(o.Argument, inner)
	default:
		pass(o.Smooth.A, bothWays)
		pass(o.Smooth.B, bothWays)
	}
}

func (c *compiler) checkNonsmooth(o *array.Operation, r *role) {
	c.checkFinite(o.Argument, "the argument of this penalty is not finite")
	c.IsExtended = c.IsExtended || r.isNested || o.Argument.Reach() > c.Unknowns
	switch isAlone := !r.isNested && !r.isConstrained; {
	case o.IsNonconvex && !isAlone:
		c.Refuse("this penalty is not convex, so it can only be added to the objective, times a constant. " +
			"norm0 and rank can also be kept below a constant")
	case r.isDisciplined || o.IsNonconvex && r.pull == down:
	case isAlone && r.Concave:
		c.Refuse("this is concave, so it must be added to what is maximised, or taken from what is minimised")
	case isAlone:
		c.Refuse("a penalty must be a cost: added to what is minimised, or taken from what is maximised")
	case r.Concave:
		c.Refuse("this is concave and has no derivatives here, so it must stand where larger is better, " +
			"as on the larger side of an inequality")
	default:
		c.Refuse("this is convex and not smooth, so it must stand where smaller is better, " +
			"as on the smaller side of an inequality")
	}
}

// spanOf bounds all the entries of a map together, from the bounds of the unknowns.
func (c *compiler) spanOf(a linear.Affine, roles []role) engine.Span {
	if slices.ContainsFunc(a.Parts, func(p linear.Part) bool { return p.Map != nil }) &&
		(a.Count() > 1e6 || !c.model.IsBounded()) {
		return array.Everywhere
	}
	whole, rows := engine.Span{Min: math.Inf(1), Max: math.Inf(-1)}, a.Written()
	for i := 0; i < a.Rows && whole != array.Everywhere; i++ {
		span := engine.Span{Min: a.Offset(i), Max: a.Offset(i)}
		rows.EachInRow(i, func(slot int, weight float64) {
			least, most := math.Inf(-1), math.Inf(1)
			if slot < c.Unknowns {
				least, most = c.model.Least[slot], c.model.Most[slot]
			} else if roles[c.OperationOf(slot)].Nonnegative {
				least = 0
			}
			span.Min, span.Max = span.Min+min(weight*least, weight*most), span.Max+max(weight*least, weight*most)
		})
		whole = whole.Union(span)
	}
	return whole
}

// judgeConvexity lets products that break the rules pass, if each quadratic form that they are in curves upwards.
func (c *compiler) judgeConvexity(a *analysis) {
	const mostForms = 500
	a.isConvex = !slices.ContainsFunc(c.pieces, func(p *piece) bool {
		return p.Nonconvex && p.Kind != program.Binaries
	})
	for i, r := range a.roles {
		if r.pull != 0 && !r.isDisciplined {
			a.hasMixedForms = true
			a.isConvex = a.isConvex && !r.isNested && c.isQuadratic(c.Operations[i])
		}
	}
	if !a.isConvex || !a.hasMixedForms {
		return
	}
	a.isConvex = c.curvesUp(c.whole.Written(), 0, a.roles)
	forms := 0
	for _, rows := range c.curved {
		for i := 0; a.isConvex && i < rows.Rows; i++ {
			forms++
			a.isConvex = !rows.isEquation && forms < mostForms && c.curvesUp(rows.Written(), i, a.roles)
		}
	}
}

func (c *compiler) isQuadratic(o *array.Operation) bool {
	return o.Smooth != nil && o.Smooth.Kind != tape.Curved && max(o.Smooth.A.Reach(), o.Smooth.B.Reach()) <= c.Unknowns
}

// curvesUp reports whether the quadratic part of a row is convex, to within rounding.
func (c *compiler) curvesUp(rows *linear.Sparse, row int, roles []role) bool {
	slots, weights := rows.Row(row)
	members := c.membersOf(slots, weights, c.isQuadratic)
	if !slices.ContainsFunc(members, func(m member) bool { return !roles[c.OperationOf(m.First)].isDisciplined }) {
		return true
	}
	hessian := system.Matrix{Diagonal: make([]float64, c.Unknowns)}
	for _, m := range members {
		block := system.Block{A: m.Smooth.A, B: m.Smooth.B, Weights: make([]float64, m.Count), Scale: 1}
		for k, group := range m.groups {
			block.Weights[group] = m.weights[k]
		}
		hessian.Blocks = append(hessian.Blocks, block)
	}
	return hessian.IsSemidefinite(context.Background())
}
