package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"admmlab/scenarios/internal/typed/array"
	"admmlab/scenarios/internal/typed/syntax"
)

// This file writes a splitting's iteration as a loop, in scaled form, for the user to change.

// A writer has the parts of the loop so far.
type writer struct {
	*Source
	c     *compiler // which has compiled the problem
	taken map[string]bool
	// before are the lines that come before the update of the variables, and after those that follow it.
	before, after []string
	// kept are the terms and the constraints that stay in that update.
	kept        []term
	springs     []string
	constraints []string
}

// WithUpdates returns a text that has no loop with one at its end. That is ADMM on its blocks, or else
// on the lab's splitting.
func (s *Source) WithUpdates(rho float64) (string, error) {
	w := &writer{Source: s, taken: map[string]bool{}}
	_, w.c, _ = s.compile(s.Gamma)
	for _, name := range slices.Concat(s.Taken, slices.Collect(maps.Keys(s.outline.definitions))) {
		w.taken[name] = true
	}
	name, text := "rho", strings.TrimRight(s.text, " \n")+"\n"
	if s.outline.ofTheProblem[name] || s.outline.isVariable(name) {
		name = w.fresh("penalty")
	}
	if s.outline.definitions[name] == nil {
		text += fmt.Sprintf("%s = %.3g\n", name, rho)
	}
	write := w.ofTheLab
	if s.outline.blocks != nil {
		write = w.ofBlocks
	}
	if fault := catch(w.c,
		func(*compiler) { text += "repeat\n  " + strings.Join(write(name), "\n  ") + "\nend\n" }); fault != nil {
		return "", fault.Err
	}
	if _, err := Compile(text, s.options); err != nil {
		return "", fmt.Errorf("this splitting cannot be written as a loop: %w", err)
	}
	return text, nil
}

// fresh returns a name that the text does not use: the first of some that is no variable, perhaps with a number.
func (w *writer) fresh(wanted ...string) string {
	stem := wanted[max(slices.IndexFunc(wanted, func(name string) bool { return !w.outline.isVariable(name) }), 0)]
	name := stem
	for n := 2; w.taken[name]; n++ {
		name = fmt.Sprint(stem, n)
	}
	w.taken[name] = true
	return name
}

func spring(rho, difference string, isOfMatrices bool) string {
	if isOfMatrices {
		difference = "vec(" + difference + ")"
	}
	return "+ " + rho + "/2*sum_square(" + difference + ")"
}

func argmin(names []string, terms string, springs, constraints []string) string {
	const indent = "\n      "
	target, sum := names[0], slices.Insert(springs, 0, terms)
	if len(names) > 1 {
		target = "[" + strings.Join(names, " ") + "]"
	}
	if terms == "0" && len(sum) > 1 {
		sum = slices.Insert(sum[2:], 0, strings.TrimPrefix(sum[1], "+ "))
	}
	arguments := append([]string{strings.Join(sum, indent)}, constraints...)
	return fmt.Sprintf("%s = argmin(%[1]s, %s)", target, strings.Join(arguments, ","+indent))
}

func (w *writer) ofBlocks(rho string) (lines []string) {
	ties := w.ByBlocks.Ties
	multipliers := make([]string, len(ties))
	for k, tie := range ties {
		multipliers[k] = w.fresh("u", "y", "dual")
		w.after = append(w.after, fmt.Sprintf("%s = %[1]s + %s", multipliers[k], tie.Difference))
	}
	for i, block := range w.Blocks(w.ByBlocks.Model) {
		var springs []string
		for k, tie := range ties {
			if slices.Contains(tie.Blocks, i) {
				springs = append(springs, spring(rho, tie.Difference+" + "+multipliers[k], tie.IsOfMatrices))
			}
		}
		lines = append(lines, argmin(block.Names, block.Terms, springs, block.Constraints))
	}
	return append(lines, w.after...)
}

func (w *writer) ofTheLab(rho string) []string {
	for _, t := range w.terms() {
		if !w.splitTerm(t, rho) {
			w.kept = append(w.kept, t)
		}
	}
	for _, r := range w.outline.constraints {
		if !w.splitConstraint(r, rho) {
			for _, part := range w.partsOf(r) {
				w.constraints = append(w.constraints, part.String())
			}
		}
	}
	var names []string
	for _, v := range w.Variables {
		names = append(names, v.Name)
	}
	return slices.Concat(w.before, []string{argmin(names, joined(w.kept), w.springs, w.constraints)}, w.after)
}

// copyOf gives an expression a copy and a multiplier. update writes the copy's line, from its name and its anchor.
func (w *writer) copyOf(rows string, isMatrix bool, rho string, update func(v, anchor string) string) {
	v, u := w.fresh("v", "z", "copy"), w.fresh("u", "y", "dual")
	w.before = append(w.before, v+" = "+update(v, rows+" + "+u))
	w.springs = append(w.springs, spring(rho, rows+" - "+v+" + "+u, isMatrix))
	w.after = append(w.after, fmt.Sprintf("%s = %[1]s + %s - %s", u, rows, v))
}

func (w *writer) countUses(e expression) (count int) {
	e.EachName(func(a *syntax.Atom) {
		if w.outline.uses(syntax.Bare(a), w.outline.isUnknown) {
			count++
		}
	})
	return count
}

// affineArgument returns the first argument of the first call that passes a test, if that argument is affine and holds
// every use of the unknowns in an expression; or else nil.
func (w *writer) affineArgument(e expression, wanted func(*syntax.Atom) bool) (call *syntax.Atom, value array.Value) {
	e.EachName(func(a *syntax.Atom) {
		if call == nil && w.outline.functionOf(a) != nil && wanted(a) && w.countUses(a.Arguments[0]) == w.countUses(e) {
			if value = w.c.evaluate(a.Arguments[0]); w.c.IsAffine(value) {
				call = a
			}
		}
	})
	return call, value
}

// with returns a stretch of the text, with other words in place of a part of it.
func (w *writer) with(from, to syntax.Position, part *syntax.Range, words string) string {
	return strings.TrimSpace(w.cite(from, part.Pos) + words + w.cite(part.EndPos, to))
}

func (w *writer) splitTerm(t term, rho string) bool {
	call, value := w.affineArgument(t, func(a *syntax.Atom) bool { return w.c.splitOffAt[a.Pos.Offset] })
	if call == nil {
		return false
	}
	argument := call.Arguments[0]
	rows, isMatrix := w.cite(argument.Pos, argument.EndPos), value.IsMatrix()
	around := func(v string) string { return w.with(t.Pos, t.EndPos, argument, v) }
	if call.Name == "tv" { // whose copy is of the differences
		rows = "diff(" + rows + ")"
		norm := "norm(%s, 1)"
		if isMatrix {
			rows, norm = fmt.Sprintf("[vec([%s; zeros(1, %d)]) vec([%s zeros(%d, 1)])]", rows, value.Width,
				strings.TrimSuffix(rows, ")")+", 1, 2)", value.Height), "sum(norms(%s, 2, 2))"
		}
		around = func(v string) string {
			return strings.Replace(w.with(t.Pos, t.EndPos, argument, "\x00"), "tv(\x00)", fmt.Sprintf(norm, v), 1)
		}
	}
	w.copyOf(rows, isMatrix, rho, func(v, anchor string) string {
		return fmt.Sprintf("prox(%s, %s, 1/%s)", joined([]term{{words: around(v), isNegated: t.isNegated}}), anchor,
			rho)
	})
	return true
}

func (w *writer) splitConstraint(r *syntax.Relation, rho string) bool {
	parts := w.partsOf(r)
	varying := slices.DeleteFunc(r.Sides(), func(side *syntax.Range) bool { return w.countUses(side) == 0 })
	if len(parts) == 0 || len(varying) == 0 {
		return true
	}
	argument, value := varying[0], w.c.evaluate(varying[0])
	if len(varying) > 1 {
		return w.splitDifference(parts, rho)
	}
	if call, inner := w.affineArgument(r, func(*syntax.Atom) bool { return true }); !w.c.IsAffine(value) {
		if call == nil || call.Name == "tv" {
			return false
		}
		argument, value = call.Arguments[0], inner
	}
	w.copyOf(w.cite(argument.Pos, argument.EndPos), value.IsMatrix(), rho, func(v, anchor string) string {
		arguments := []string{anchor}
		for _, part := range parts {
			part.words = slices.Clone(part.words)
			if i := slices.Index(part.sides, varying[0]); i >= 0 {
				part.words[i] = w.with(varying[0].Pos, varying[0].EndPos, argument, v)
				arguments = append(arguments, part.String())
			}
		}
		return "project(" + strings.Join(arguments, ", ") + ")"
	})
	return true
}

// splitDifference is for a comparison with unknowns on both sides.
func (w *writer) splitDifference(parts []condition, rho string) bool {
	if len(parts) > 1 || parts[0].link == nil {
		return false
	}
	sides := parts[0].sides
	left, right := w.c.evaluate(sides[0]), w.c.evaluate(sides[1])
	if !w.c.IsAffine(left) || !w.c.IsAffine(right) {
		return false
	}
	w.copyOf(differenceOf(w.text, sides[0], sides[1]), left.IsMatrix() ||
		right.IsMatrix(), rho, func(v, anchor string) string {
		return fmt.Sprintf("project(%s, %s %s 0)", anchor, v, parts[0].relation)
	})
	return true
}
