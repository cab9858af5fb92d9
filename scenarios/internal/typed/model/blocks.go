package model

import (
	"math"
	"slices"
	"strings"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program/partial"
	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file takes the user's own splitting: the equations that tie blocks together are kept as they were written.

// A Tie is an equation that gets a multiplier and a penalty.
type Tie struct {
	// Difference is its left side less its right, in the user's words.
	Difference   string
	IsOfMatrices bool
	// Blocks are those that it depends on.
	Blocks []int
	Line   int
}

// A Block is some variables that are updated together.
type Block struct {
	Names []string
	Line  int
	// Unknowns are theirs, with the hidden ones that depend on them.
	Unknowns []int
	// Terms are those of the objective that they have a part in, and Constraints those that stay inside the block.
	Terms       string
	Constraints []string
}

func namesOf(atoms []*syntax.Atom) (names []string) {
	for _, a := range atoms {
		names = append(names, a.Name)
	}
	return names
}

// blocksOf returns those that some expressions depend on.
func (o *outline) blocksOf(sides ...*syntax.Range) (blocks []int) {
	for i, block := range o.blocks {
		if slices.ContainsFunc(sides, func(side *syntax.Range) bool { return o.usesAny(side, namesOf(block)) }) {
			blocks = append(blocks, i)
		}
	}
	return blocks
}

// tiesBlocks is also true of every equation of a single block, which gives the method of multipliers.
func (o *outline) tiesBlocks(link *syntax.Comparison, sides []*syntax.Range) bool {
	return link.Operator == "=" && !o.isCone(link.Right) && len(o.blocksOf(sides...)) >= min(len(o.blocks), 2)
}

func (c *compiler) isTie(link *syntax.Comparison, sides []*syntax.Range) bool {
	return c.options.isByBlocks && c.tiesBlocks(link, sides)
}

func (c *compiler) keepInOneBlock(sides ...*syntax.Range) {
	if c.options.isByBlocks && len(c.blocksOf(sides...)) > 1 {
		c.Refuse("only an equation can tie blocks together; add a slack variable, or put these variables in one block")
	}
}

func (c *compiler) addTie(difference array.Value, sides []*syntax.Range, text string) {
	c.checkFinite(difference.Affine, "this constraint has a coefficient that is not finite")
	entries := linalg.Places(c.entries + difference.Len())[c.entries:]
	c.entries += len(entries)
	c.curved = append(c.curved, curvedRows{
		Affine: difference.WrittenOut(), isEquation: true, isTie: true, entries: entries, at: c.At, text: text,
	})
	c.model.Ties = append(c.model.Ties,
		Tie{c.difference(sides[0], sides[1]), difference.IsMatrix(), c.blocksOf(sides...), c.At.Line})
}

// Blocks returns them in the order of their updates, for a model of [Source.ByBlocks].
func (s *Source) Blocks(m *Model) (blocks []Block) {
	for i, atoms := range s.outline.blocks {
		b := Block{Names: namesOf(atoms), Line: s.outline.blocksAt.Line}
		b.Unknowns, b.Constraints = m.unknownsIn(b.Names), s.constraintsIn(i)
		b.Terms = joined(slices.DeleteFunc(s.terms(), func(t term) bool { return !s.outline.usesAny(t, b.Names) }))
		blocks = append(blocks, b)
	}
	return blocks
}

// Objective returns what is minimised, in the user's words.
func (s *Source) Objective() string { return joined(s.terms()) }

func (m *Model) unknownsIn(names []string) (unknowns []int) {
	for _, v := range m.Variables {
		for i := 0; slices.Contains(names, v.Name) && i < v.Height*v.Width; i++ {
			unknowns = append(unknowns, m.UnknownOf(v.First+i))
		}
	}
	slices.Sort(unknowns)
	unknowns = slices.Compact(unknowns)
	for _, h := range m.hidden {
		if partial.Depends(m.Program, unknowns, h.argument) {
			unknowns = append(unknowns, linalg.Places(h.first + h.count)[h.first:]...)
		}
	}
	return unknowns
}

func (s *Source) constraintsIn(block int) (constraints []string) {
	o := s.outline
	for _, r := range o.constraints {
		for _, part := range s.partsOf(r) {
			isTie := len(part.sides) == 2 && o.tiesBlocks(part.link, part.sides)
			if !isTie && slices.Contains(o.blocksOf(part.sides...), block) {
				constraints = append(constraints, part.String())
			}
		}
	}
	return constraints
}

// HowMinimised says in which closed form a problem of a model is minimised, if in any.
func HowMinimised(m *Model, minimiser *partial.Minimiser) string {
	x := make([]float64, m.Unknowns)
	for j := range x { // a point that is nothing special, since 0 would hide a product
		x[j] = 1 + math.Sin(float64(j*j))/2
	}
	form, way := minimiser.Prepare(x)
	switch form {
	case partial.BySystem:
		return "a linear system, solved by " + string(way)
	case partial.OnEquations:
		return "a linear system with its constraints: a projection on them, in the system's norm"
	case partial.ByNewton:
		return "no closed form: it is solved by Newton's method"
	}
	var steps []string
	for _, k := range minimiser.Slices {
		steps = append(steps, strings.Replace(m.Parts[k].Step, "clipping", "a projection, by clipping", 1))
	}
	isBounded := func(j int) bool { return !math.IsInf(m.Lower[j], 0) || !math.IsInf(m.Upper[j], 0) }
	if slices.ContainsFunc(minimiser.Free, isBounded) {
		steps = append(steps, "a projection on the bounds, by clipping")
	}
	return strings.Join(slices.Compact(steps), ", and ")
}
