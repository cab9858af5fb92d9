package model

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/typed/array"
)

// This file splits the constraints that are not affine. A row with terms that are split off becomes an epigraph,
// Σ terms ≤ t, where t is the negative of the rest. Any other row is a smooth function, kept within an interval.

// cones are epigraphs of one operation's groups: f(groupⱼ) ≤ tⱼ/weightⱼ.
type cones struct {
	member
	rows []int // of the comparison
}

func (s *splitter) addCurved(rows curvedRows) {
	s.At = rows.at
	written, rest := rows.Written(), array.Value{Affine: s.smoothPart(rows.Affine)}.Column()
	var smooth []int
	var batches []cones
	for i := range rows.Rows {
		members := s.splitMembers(written.Row(i))
		switch {
		case members == nil:
			smooth = append(smooth, i)
		case len(members) > 1 || len(members[0].groups) > 1:
			s.addSumBelow(members, s.pick(rest, []int{i}).Times(-1), rows.entries[i])
		case batches != nil && batches[len(batches)-1].Operation == members[0].Operation:
			b := &batches[len(batches)-1]
			b.groups = append(b.groups, members[0].groups[0])
			b.weights, b.rows = append(b.weights, members[0].weights[0]), append(b.rows, i)
		default:
			batches = append(batches, cones{members[0], []int{i}})
		}
	}
	for _, b := range batches {
		s.addCones(b.member, s.pick(rest, b.rows).Times(-1), pickEntries(rows.entries, b.rows))
	}
	if smooth != nil {
		s.addSmoothRows(s.pick(rest, smooth), rows, pickEntries(rows.entries, smooth))
	}
}

// pick writes its result out, since it may use slots that the builder does not know.
func (s *splitter) pick(v array.Value, places []int) linear.Affine {
	return s.Pick(v, places).WrittenOut()
}

func pickEntries(entries, places []int) []int {
	picked := make([]int, len(places))
	for k, i := range places {
		picked[k] = entries[i]
	}
	return picked
}

func (s *splitter) addSmoothRows(g linear.Affine, rows curvedRows, entries []int) {
	lower, upper := make([]float64, g.Rows), make([]float64, g.Rows)
	for i := range upper {
		if upper[i], lower[i] = -g.Offset(i)+0, math.Inf(-1); rows.isEquation {
			lower[i] = upper[i]
		}
	}
	p := s.addPiece(*program.NewIntervals(g.Linear(), lower, upper),
		Part{Of: rows.text, Step: "clipping", IsTie: rows.isTie})
	for i, entry := range entries {
		s.model.duals.comparisons = append(s.model.duals.comparisons,
			comparison{rowOfPiece{p, i}, entry, lower[i], upper[i], 1})
	}
}

// constrainHidden keeps each hidden unknown at least its convex term, or at most its concave one.
func (s *splitter) constrainHidden() {
	for i, o := range s.Operations {
		if s.fates[i] != hidden {
			continue
		}
		s.At = o.At
		sign := s.roles[i].sign()
		s.model.hidden = append(s.model.hidden,
			hiddenResults{s.firsts[i], o.Count, s.smoothPart(o.Argument), s.termOf(o), sign})
		s.addCones(member{o, linalg.Places(o.Count), slices.Repeat([]float64{1}, o.Count)},
			linear.Entries(s.firsts[i], o.Count).Times(sign).WrittenOut(), nil)
	}
}

// addCones keeps each of a member's groups, times its weight, below its own t. entries is nil if none has a multiplier.
func (s *splitter) addCones(m member, t linear.Affine, entries []int) {
	argument, count, size := s.smoothPart(s.rowsOf(m).Affine), len(m.groups), m.Size()
	if m.Sides != nil && s.model.IsAffine(argument) && s.model.IsAffine(t) {
		s.addSides(m, argument, t, entries)
		return
	}
	inverses := make([]float64, count)
	for j, weight := range m.weights {
		inverses[j] = 1 / weight
	}
	t = t.Through(linear.Diagonal(inverses), 0)
	s.checkReachable([]member{m}, t)
	term, isFixed := s.termOf(m.Operation), t.IsConstant()
	m.weights = slices.Repeat([]float64{1}, count)
	part := Part{Marks: array.ActiveGroups, Marked: "active cone"}
	if count == 1 && m.IsSpectral && m.Marks == array.Spectrum {
		part = Part{Marks: m.Marks, Marked: m.Marked}
	}
	p := s.addEpigraph([]member{m}, linear.Stack(argument, t), count, part, func() program.Term {
		return program.Sum(program.Epigraph(term(), isFixed), size+1, m.weights)
	})
	p.HasFixedLevels = isFixed
	s.model.duals.ofSets = append(s.model.duals.ofSets, func(multipliers, g, y []float64) {
		f, v, force := term(), make([]float64, size+1), make([]float64, size+1)
		for j, entry := range entries {
			for k := range v {
				v[k], force[k] = p.placed.Of(g)[k*count+j], p.placed.Of(y)[k*count+j]
			}
			multipliers[entry] = inverses[j] * program.EpigraphMultiplier(f, isFixed, v, force)
		}
	})
}

// addSides writes the cones of a largest entry, or a largest magnitude, as linear constraints.
func (s *splitter) addSides(m member, argument, t linear.Affine, entries []int) {
	rows, levels, count := argument.Written(), t.Written(), len(m.groups)
	s.Spend(float64(len(m.Sides))*(2*float64(rows.Count()+m.Size()*levels.Count())+10*float64(argument.Rows)), 0)
	var w linear.Writer
	for i := range argument.Rows {
		for _, side := range m.Sides {
			j, entry := i%count, -1
			w.AddRow(side*m.weights[j], rows, i)
			w.AddRow(-1, levels, j)
			if w.EndRow(); entries != nil {
				entry = entries[j]
			}
			unknowns, weights := w.LastRow()
			s.addInterval(entry, unknowns, weights, side*m.weights[j]*argument.Offset(i)-t.Offset(j), false)
		}
	}
}

// addSumBelow keeps the sum of some members below one t.
func (s *splitter) addSumBelow(members []member, t linear.Affine, entry int) {
	s.checkReachable(members, t)
	var rows []linear.Affine
	var terms []func() program.Term
	for _, m := range members {
		rows, terms = append(rows, s.smoothPart(s.rowsOf(m).Affine)), append(terms, s.sumOf(m))
	}
	sum := func() program.Term {
		segments := make(program.Segments, len(terms))
		for k, term := range terms {
			segments[k] = program.Segment{Term: term(), Size: rows[k].Rows}
		}
		return segments
	}
	part, isFixed := Part{Marks: array.ActiveGroups, Marked: "active cone"}, t.IsConstant()
	if len(members) == 1 && marksOfSet(members[0].Operation) == array.NonzeroEntries {
		part = Part{Marks: array.NonzeroEntries, Marked: members[0].Marked}
	}
	p := s.addEpigraph(members, linear.Stack(append(slices.Clip(rows), t)...), 1, part, func() program.Term {
		return program.Epigraph(sum(), isFixed)
	})
	p.HasFixedLevels = isFixed
	s.model.duals.ofSets = append(s.model.duals.ofSets, func(multipliers, g, y []float64) {
		multipliers[entry] = program.EpigraphMultiplier(sum(), isFixed, p.placed.Of(g), p.placed.Of(y))
	})
}

// checkReachable refuses to keep what cannot be negative below a constant that is.
func (s *splitter) checkReachable(members []member, t linear.Affine) {
	mayBeNegative := func(m member) bool {
		r := s.roles[s.OperationOf(m.First)]
		return !r.Nonnegative || r.sign() < 0
	}
	if t.IsConstant() && slices.Min(t.Offsets()) < 0 && !slices.ContainsFunc(members, mayBeNegative) {
		s.Refuse("this constraint can never hold, since its smaller side is never negative")
	}
}

func (s *splitter) addEpigraph(
	members []member, rows linear.Affine, count int, part Part, term func() program.Term,
) *piece {
	var terms, arguments []string
	entries := 0
	for k, m := range members {
		name := "a"
		if len(members) > 1 {
			name = fmt.Sprint("a", k+1)
		}
		if count > 1 {
			m.weights, name = m.weights[:1], "aⱼ"
		}
		terms, arguments = append(terms, s.wordsOf(m, name)), append(arguments, m.Of)
		entries += coupled(m.Operation, rows.Rows)
	}
	part.Term = "0 if " + strings.Join(terms, " + ") + " ≤ t, for %s = (a, t), else ∞"
	if count > 1 {
		part.Term = "0 if each " + terms[0] + " ≤ tⱼ, for %s = (a, t), else ∞"
	}
	if !slices.Contains(arguments, "") {
		part.Of = "(" + strings.Join(arguments, ", ") + ", the bound on it)"
	}
	part.Step, part.IsCone = "a projection, with "+stepOf(members[0].Operation), true
	return s.addPiece(program.Slice{Affine: rows, Kind: program.Set, Groups: count, New: term, Coupled: entries}, part)
}
