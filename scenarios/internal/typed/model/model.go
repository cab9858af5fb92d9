// Package model gives a typed problem its meaning, and splits it into the general form of the package program.
//
// Smooth terms make h. Each other term, and each constraint, gets a slice of v = Mx − c. A constraint on one unknown is
// a bound instead, which every iterate keeps if h may be undefined beyond it.
package model

import (
	"fmt"
	"slices"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/array"
)

// The limits on a problem, besides those of the package array.
const (
	MaxUnknowns  = 1_100_000
	MaxRows      = 4_500_000
	maxVariables = 2000
)

// A Model is a problem at one value of γ, split. It is never modified.
type Model struct {
	// Program is what is minimised. Its unknowns are those of the variables, but only one triangle of a symmetric
	// matrix; and then a hidden one for each result of a term that stands inside another.
	*program.Program
	// Parts describe its slices.
	Parts []Part
	// ByTerms says that norms and bounds were split off too; see [Source].
	ByTerms bool
	// RelaxesToConvex says that only its binary unknowns keep the problem from being convex.
	HasBinaries, RelaxesToConvex bool
	// Least and Most are the bounds of the unknowns, even if those have become rows.
	Least, Most []float64

	Variables []Variable
	// Taken are all the names that the text uses, and Called the functions among them.
	Taken, Called []string
	// Arrays are the named constants that the objective and the constraints mention, in order.
	Arrays []Array
	// Words is h in the user's own, and Sign is −1 if the program's objective is the user's negated.
	Words string
	Sign  float64
	// TypedStart is where the text says to start, which a drag may have overridden.
	TypedStart []float64
	// GivenStart is where the user's own method starts, which no bound and no domain has moved.
	GivenStart []float64
	// Ties are the equations that tie blocks together, in the order of their slices; see [Source.ByBlocks].
	Ties     []Tie
	Warnings []string

	UsesGamma bool
	Gamma     float64

	unknownOf []int // each entry of the variables; nil if they are the unknowns themselves
	hidden    []hiddenResults
	duals     duals
	// constants and draws are what a method shares with its problem.
	constants map[string]*array.Value
	draws     []draw
}

// A Variable is one that the text declares. Its entries are those from First of the output x, row by row.
type Variable struct {
	Name                 string
	Height, Width, First int
	// IsArray says that it was declared with a size.
	IsArray, IsSymmetric bool
}

// Of returns the variable's entries in an output x.
func (v Variable) Of(x []float64) []float64 { return x[v.First:][:v.Height*v.Width] }

// IsMatrix reports whether it has several rows and several columns.
func (v Variable) IsMatrix() bool { return v.Height > 1 && v.Width > 1 }

// An Array is a constant with a name.
type Array struct {
	Name string
	array.Value
}

// A Part says what a slice is, for the user.
type Part struct {
	// Term is its share of P, with a %s for the slice of v. Of is the text that its rows come from, if there is any.
	Term, Of string
	// Step names its proximal map.
	Step   string
	Marks  array.Marks
	Marked string
	// IsOfBounds marks the slice that stands for the bounds.
	IsOfBounds bool
	// IsCone marks a convex set that is no polyhedron.
	IsCone bool
	// IsTie marks one of the [Model.Ties].
	IsTie bool
}

// hiddenResults are the unknowns from first onwards, which stand for the results of a term.
type hiddenResults struct {
	first, count int
	argument     linear.Affine
	term         func() program.Term
	sign         float64
}

// Outputs returns the number of entries of the variables.
func (m *Model) Outputs() int {
	last := m.Variables[len(m.Variables)-1]
	return last.First + last.Height*last.Width
}

// Output returns the entries of the variables, for some unknowns. If those differ, it uses the memory of dst.
func (m *Model) Output(dst, unknowns []float64) []float64 {
	if m.unknownOf == nil {
		return unknowns[:m.Outputs()]
	}
	dst = slices.Grow(dst[:0], len(m.unknownOf))
	for _, j := range m.unknownOf {
		dst = append(dst, unknowns[j])
	}
	return dst
}

// UnknownOf returns the unknown that an entry of the variables is.
func (m *Model) UnknownOf(entry int) int {
	if m.unknownOf == nil {
		return entry
	}
	return m.unknownOf[entry]
}

// UnknownsOf is the reverse of Output, in new memory.
func (m *Model) UnknownsOf(output []float64) []float64 {
	return m.SetUnknowns(make([]float64, m.Unknowns), output)
}

// SetUnknowns is UnknownsOf in the memory of x.
func (m *Model) SetUnknowns(x, output []float64) []float64 {
	if m.unknownOf == nil {
		copy(x, output)
	}
	for i, j := range m.unknownOf {
		x[j] = output[i]
	}
	m.setHidden(x)
	return x
}

// setHidden gives each hidden unknown the value of its term, where that is defined.
func (m *Model) setHidden(x []float64) {
	if m.hidden == nil {
		return
	}
	e := m.Tape.NewEvaluator()
	for _, h := range m.hidden {
		e.Forwards(x)
		argument, term := h.argument.At(make([]float64, h.argument.Rows), e.Values), h.term()
		group := make([]float64, len(argument)/h.count)
		for j := range h.count {
			for k := range group {
				group[k] = argument[k*h.count+j]
			}
			if x[h.first+j] = h.sign * term.Value(group); !tape.IsFinite(x[h.first+j]) {
				x[h.first+j] = 0
			}
		}
	}
}

// Name returns that of an unknown, such as "x(2)".
func (m *Model) Name(unknown int) string {
	i := unknown
	if m.unknownOf != nil {
		i = slices.Index(m.unknownOf, unknown)
	}
	if i < 0 || i >= m.Outputs() {
		return fmt.Sprintf("t′(%d)", unknown-m.hidden[0].first+1)
	}
	v := m.Variables[slices.IndexFunc(m.Variables, func(v Variable) bool { return i < v.First+v.Height*v.Width })]
	switch i -= v.First; {
	case v.IsMatrix():
		return fmt.Sprintf("%s(%d, %d)", v.Name, i/v.Width+1, i%v.Width+1)
	case v.IsArray:
		return fmt.Sprintf("%s(%d)", v.Name, i+1)
	}
	return v.Name
}

// IsSmooth reports whether every slice is one of intervals. With affine rows, that is Zhang and Luo's form.
func (m *Model) IsSmooth() bool {
	return !slices.ContainsFunc(m.Slices, func(s *program.Slice) bool { return s.Kind != program.Intervals })
}

// IsUnconstrained reports whether the text has no constraint.
func (m *Model) IsUnconstrained() bool {
	return !m.IsBounded() && !slices.ContainsFunc(m.Slices, func(s *program.Slice) bool {
		return s.Kind != program.Penalty
	})
}

// IsBounded reports whether any unknown has a bound.
func (m *Model) IsBounded() bool {
	isFinite := func(bound float64) bool { return tape.IsFinite(bound) }
	return slices.ContainsFunc(m.Least, isFinite) || slices.ContainsFunc(m.Most, isFinite)
}

// Crowding is the number of inequalities for each unknown, if there are so many that nearly all must be idle at a
// solution; and otherwise 1.
func (m *Model) Crowding() float64 {
	const fewest, fewestEach = 2000, 100
	count := 0
	for _, s := range m.Slices {
		for i, lower := range s.Lower {
			if lower < s.Upper[i] {
				count++
			}
		}
	}
	if count < max(fewest, fewestEach*m.Unknowns) {
		return 1
	}
	return float64(count) / float64(m.Unknowns)
}

// Clip keeps some unknowns within their bounds, and returns them.
func (m *Model) Clip(x []float64) []float64 { return linalg.Clip(x, x, m.Least, m.Most) }
