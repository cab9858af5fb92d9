package model

import (
	"maps"
	"slices"

	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/loop"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file finds the shapes of a loop's names. One that starts at 0 has whichever the lines give it, so they are
// sketched several times: at first without the terms whose shapes are not yet known.

type shapes struct {
	// of has that of each name between iterations.
	of map[string]loop.Register
	// changes counts those that a name may still make.
	changes map[string]int
	carried map[string]bool
	results []made
}

// unknownShape is the panic of an expression that needs a name whose shape is not yet known.
type unknownShape struct{}

func haveOneShape(u, v array.Value) bool {
	return u.Len() == v.Len() && (u.Width == v.Width || !u.IsMatrix() && !v.IsMatrix())
}

// begin takes a name's shape from its start. One whose entries are all the same may stand for more of them.
func (s *shapes) begin(name string, start array.Value, isDeclared bool) {
	s.of[name] = loop.Register{Height: start.Height, Width: start.Width}
	if entries := start.Offsets(); isDeclared || slices.Min(entries) != slices.Max(entries) {
		s.changes[name] = 0
	} else {
		s.changes[name] = 1
	}
}

func (m *Method) findShapes(setting Setting) error {
	const mostSketches = 12
	m.shapes = &shapes{of: map[string]loop.Register{}, changes: map[string]int{}}
	for range mostSketches {
		c, err := m.newLoopCompiler(setting)
		if err != nil {
			return err
		}
		isSettled := false
		c.isSketch = true
		if fault := catch(c.compiler, func(*compiler) { c.compileLoop(); isSettled = c.settleShapes() }); fault != nil {
			return fault.Err
		}
		if isSettled {
			m.shapes.carried, m.shapes.results = c.isCarried, c.made
			return nil
		}
	}
	return syntax.Fault(m.source.outline.loopAt, `the shapes of these names cannot be worked out; give them a "start"`)
}

// settleShapes takes those that the sketch has ended with, and reports whether they are those that it began with.
func (c *loopCompiler) settleShapes() (isSettled bool) {
	last, unknown, isChanged := map[string]made{}, []string{}, false
	for _, m := range c.made {
		last[m.name] = m
	}
	for _, name := range c.names {
		shape, result := c.of[name], last[name]
		switch {
		case !c.isCarried[name]:
		case result.Len() == 0 && shape.Len() == 0:
			unknown = append(unknown, name)
		case result.Len() == 0 || shape.Len() > 0 && haveOneShape(shape.Value(), result.Value()):
		default:
			c.reshape(name, result)
			isChanged = true
		}
	}
	for i := 0; i < len(unknown) && !isChanged; i++ { // nothing makes them more than numbers
		c.of[unknown[i]], c.changes[unknown[i]] = loop.Register{Height: 1, Width: 1}, 1
	}
	return !isChanged && len(unknown) == 0
}

func (c *loopCompiler) reshape(name string, result made) {
	shape := c.of[name]
	isSquared := result.Height == shape.Len() && result.Width == shape.Len() // as MATLAB reads zeros(n)
	isSpread := shape.Len() == 1 || isSquared || c.isGuessed(name) && result.Value().IsMatrix()
	if shape.Len() == 0 {
		c.changes[name] = 2
	} else if c.At = result.at; c.changes[name] == 0 || !isSpread {
		c.RefuseShape("the shape of %s changes: an iteration begins with %v, and this makes it %v",
			name, shape.Value(), result.Value())
	}
	c.of[name], c.changes[name] = loop.Register{Height: result.Height, Width: result.Width}, c.changes[name]-1
}

// isGuessed reports whether a name has no start.
func (c *loopCompiler) isGuessed(name string) bool {
	return c.definitions[name] == nil && !slices.ContainsFunc(c.ownStarts, func(r *syntax.Relation) bool {
		return r.Left.Named().Name == name
	})
}

// knows does some work, and reports false if that needed a shape which is not yet known.
func (c *loopCompiler) knows(work func()) (isKnown bool) {
	end, definition := c.end, c.Definition
	defer func() {
		if caught := recover(); caught == (unknownShape{}) {
			c.end, c.Definition = end, definition
			maps.DeleteFunc(c.values, func(_ string, v *array.Value) bool { return v == nil })
		} else if caught != nil {
			panic(caught)
		}
	}()
	work()
	return true
}

// assignUnknown is for a line whose shape is not yet known. That of a variable is known all the same.
func (c *loopCompiler) assignUnknown(name string) {
	if c.isAssigned[name] = true; !c.isVariable(name) {
		delete(c.values, name)
	}
}

// partialSum is the sum of the terms whose shapes are known, while some name's is not.
func (c *loopCompiler) partialSum(s *syntax.Sum) (sum array.Value, isPartial bool) {
	if !c.isSketch || len(s.Terms) == 1 || c.loop.Start == nil {
		return sum, false
	}
	isWhole := true
	for _, term := range s.Terms {
		var value array.Value
		isKnown := c.knows(func() { value = c.product(term) })
		if c.At, isWhole = term.Pos, isWhole && isKnown; isKnown && sum.Len() > 0 {
			sum = c.Add(sum, value)
		} else if isKnown {
			sum = value
		}
	}
	switch {
	case isWhole:
		return sum, true
	case sum.Len() <= 1:
		panic(unknownShape{})
	}
	return c.register(sum.Height, sum.Width).Value(), true
}
