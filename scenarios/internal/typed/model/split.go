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

// A fate is where an operation goes.
type fate int

const (
	unused fate = iota
	onTape
	// splitOff gives it to P. hidden does too, as a constraint between it and new unknowns that take its place.
	splitOff
	hidden
)

// A splitter makes the program.
type splitter struct {
	*compiler
	analysis
	fates  []fate
	firsts []int // of each operation's new slots, or new unknowns
}

// split sets the model's program, and returns the place in the text of each operation on its tape.
func (c *compiler) split(a analysis) []syntax.Position {
	m := c.model
	s := &splitter{compiler: c, analysis: a, fates: make([]fate, len(a.roles)), firsts: make([]int, len(a.roles))}
	s.chooseFates()
	m.Program = &program.Program{Tape: &tape.Tape{Unknowns: c.Unknowns}, Convex: a.isConvex}
	m.Parts, m.hidden, c.splitOffAt = nil, nil, map[int]bool{}
	s.addHiddenUnknowns()
	places := s.record()
	m.Smooth, m.Words = s.smoothPart(c.whole), s.quoteSmoothTerms()

	slots, weights := c.whole.Written().Row(0)
	for _, penalty := range s.splitMembers(slots, weights) {
		s.addPenalty(penalty)
	}
	for _, rows := range c.curved {
		s.addCurved(rows)
	}
	s.constrainHidden()
	for _, p := range c.pieces {
		p.placed = s.place(p.slice(), p.Part)
	}
	m.duals.count, m.Lower, m.Upper = c.entries, m.Least, m.Most
	s.splitBounds()
	return places
}

func (s *splitter) place(slice *program.Slice, part Part) *program.Slice {
	if s.model.Rows+slice.Rows > MaxRows {
		s.Refuse("there may be at most %d constraints and penalised entries", MaxRows)
	}
	s.model.Parts = append(s.model.Parts, part)
	return s.model.Add(slice)
}

func (s *splitter) chooseFates() {
	isUsed, isInside := make([]bool, len(s.fates)), make([]bool, len(s.fates))
	use := func(i int, _ float64) { isUsed[i] = true }
	s.eachUse(s.whole, use)
	for _, rows := range s.curved {
		s.eachUse(rows.Affine, use)
	}
	for i, o := range slices.Backward(s.Operations) {
		arguments := []linear.Affine{o.Argument}
		switch {
		case !isUsed[i] && !isInside[i]:
			continue
		case o.Smooth != nil && !s.isWorthSplitting(o, s.roles[i], isInside[i]):
			s.fates[i], arguments = onTape, []linear.Affine{o.Smooth.A, o.Smooth.B}
		case isInside[i]:
			s.fates[i] = hidden
		default:
			s.fates[i] = splitOff
		}
		for _, argument := range arguments {
			s.eachUse(argument, func(i int, _ float64) { isInside[i] = true })
		}
	}
}

// isWorthSplitting is asked of an operation that has derivatives. Its proximal map copes with a kink, needs no start
// inside a domain, and keeps a convex constraint out of the x-update.
func (s *splitter) isWorthSplitting(o *array.Operation, r role, isInside bool) bool {
	switch {
	case !s.model.ByTerms || !r.isDisciplined || o.IsComposite:
		return false
	case o.Curve == nil || o.IsPiecewise:
		return s.isConvex || !isInside && !r.isConstrained
	}
	return s.isConvex && (r.NeedsPositive || r.isConstrained && !isInside && !s.hasMixedForms)
}

func (s *splitter) addHiddenUnknowns() {
	m := s.model
	for i, o := range s.Operations {
		if s.fates[i] == hidden {
			s.firsts[i], m.Unknowns = m.Unknowns, m.Unknowns+o.Count
		}
	}
	if m.Unknowns > 2*MaxUnknowns {
		s.Refuse("there may be at most %d unknowns", MaxUnknowns)
	}
	least, most := program.Unbounded(m.Unknowns - s.Unknowns)
	m.Least, m.Most = append(m.Least[:s.Unknowns], least...), append(m.Most[:s.Unknowns], most...)
}

func (s *splitter) record() (places []syntax.Position) {
	for i, o := range s.Operations {
		if s.fates[i] == onTape {
			moved := *o.Smooth
			moved.A, moved.B = s.smoothPart(moved.A), s.smoothPart(moved.B)
			s.firsts[i], places = s.model.Append(moved), append(places, o.At)
		}
	}
	return places
}

// smoothPart returns a map in the program's slots, without what has been split off.
func (s *splitter) smoothPart(a linear.Affine) linear.Affine {
	if a.Reach() <= s.Unknowns {
		return a
	}
	i := 0
	return a.Renumbered(func(slot int) int {
		if slot < s.Unknowns {
			return slot
		}
		if o := s.Operations[i]; slot < o.First || slot >= o.First+o.Count {
			i = s.OperationOf(slot)
		}
		if s.fates[i] == splitOff {
			return -1
		}
		return s.firsts[i] + slot - s.Operations[i].First
	})
}

// A member is the results of one operation that a row adds up.
type member struct {
	*array.Operation
	groups  []int
	weights []float64
}

// membersOf returns those of a row whose operations pass a test.
func (c *compiler) membersOf(slots []int32, weights []float64, wanted func(*array.Operation) bool) (members []member) {
	for k, _ := slices.BinarySearch(slots, int32(c.Unknowns)); k < len(slots); {
		o := c.Operations[c.OperationOf(int(slots[k]))]
		end, _ := slices.BinarySearch(slots, int32(o.First+o.Count))
		if wanted(o) {
			m := member{o, make([]int, end-k), slices.Clone(weights[k:end])}
			for n := range m.groups {
				m.groups[n] = int(slots[k+n]) - o.First
			}
			members = append(members, m)
		}
		k = end
	}
	return members
}

// splitMembers returns those that are split off, each weighing its convex form.
func (s *splitter) splitMembers(slots []int32, weights []float64) []member {
	members := s.membersOf(slots, weights, func(o *array.Operation) bool {
		return s.fates[s.OperationOf(o.First)] == splitOff
	})
	for _, m := range members {
		for k, weight := range m.weights {
			m.weights[k] = math.Abs(weight)
		}
	}
	return members
}

// rowsOf returns the part of its operation's argument that a member takes, with a column for each group.
func (c *compiler) rowsOf(m member) array.Value {
	whole := array.Value{Affine: m.Argument}.As(m.Size(), m.Count)
	if len(m.groups) == m.Count && slices.Equal(m.groups, linalg.Places(m.Count)) {
		return whole
	}
	return c.Gather(whole, m.Size(), len(m.groups), func(k, j int) int { return k*m.Count + m.groups[j] })
}

// termOf returns the maker of an operation's convex form.
func (s *splitter) termOf(o *array.Operation) func() program.Term {
	if o.Term != nil {
		return o.Term
	}
	r := s.roles[s.OperationOf(o.First)]
	return func() program.Term { return program.OfCurve(o.Curve, r.sign(), r.NeedsPositive) }
}

// sumOf returns the maker of a member's whole term.
func (s *splitter) sumOf(m member) func() program.Term {
	term, size := s.termOf(m.Operation), m.Size()
	return func() program.Term { return program.Sum(term(), size, m.weights) }
}

func (s *splitter) addPenalty(m member) {
	s.At, s.splitOffAt[m.At.Offset] = m.At, true
	rows := s.smoothPart(s.rowsOf(m).Affine)
	s.place(&program.Slice{
		Affine: rows, New: s.sumOf(m), Groups: len(m.groups), Nonconvex: m.IsNonconvex, Lines: []int{m.At.Line},
		Coupled: coupled(m.Operation, rows.Rows), Curved: m.Marks == array.NoMarks,
	}, Part{Term: s.wordsOf(m, "%s"), Of: m.Of, Step: stepOf(m.Operation), Marks: m.Marks, Marked: m.Marked})
}

// splitBounds makes rows of the bounds, if that is all that keeps a convex problem's x-update from being a linear
// system. A picture gets a row for every pixel, so that a transform still solves the system.
func (s *splitter) splitBounds() {
	m := s.model
	bounded := m.BoundedUnknowns()
	if !m.ByTerms || s.options.isInParts || !m.Convex || !m.IsQuadratic() || bounded == nil {
		return
	}
	if m.HasPicture() {
		bounded = linalg.Places(m.Unknowns)
	}
	m.Program = m.WithBoundsAsRows(bounded)
	m.Parts = append(m.Parts, Part{Step: "clipping", IsOfBounds: true})
}

// HasPicture reports whether a penalty acts on the differences of a picture that is all the unknowns.
func (m *Model) HasPicture() bool { return m.PictureSlice() >= 0 }

// PictureSlice returns the place of the first such penalty, or −1.
func (m *Model) PictureSlice() int {
	return slices.IndexFunc(m.Slices, func(s *program.Slice) bool {
		if len(s.Parts) != 1 {
			return false
		}
		gradient, isGradient := s.Parts[0].Map.(linear.Gradient)
		return isGradient && gradient.Rows*gradient.Cols == m.Unknowns
	})
}
