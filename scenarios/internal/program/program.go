// Package program is the general form of a typed problem, and of a quadratic program:
//
//	minimise h(x) + P(g(x))  over  Lower ≤ x ≤ Upper.
//
// h and g are smooth, and g is usually affine, Mx − c. P is a sum of terms, each known by its proximal map, and each
// acting on its own slice of v = g(x). A constraint is a term whose proximal map is a projection.
package program

import (
	"math"
	"slices"

	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// A Program is never modified once it is in use.
type Program struct {
	// Tape holds the smooth operations. Smooth is h, and it and the rows of the slices are maps of the tape's slots.
	*tape.Tape
	Smooth linear.Affine
	Slices []*Slice
	Rows   int // of all the slices

	Lower, Upper []float64
	// Start is where runs begin. It gives the size of an unknown whose solution is 0.
	Start []float64
	// Convex says that the problem is known to be.
	Convex bool
}

// A Kind says what a slice's term is.
type Kind int

// The kinds of slice.
const (
	Penalty   Kind = iota // has a price
	Set                   // must lie in a set
	Intervals             // each row must lie between its bounds
	Binaries              // each row is an unknown that must be 0 or 1
)

// A Slice is some rows of g, with the term of P that acts on them.
type Slice struct {
	linear.Affine
	First int // of its rows, among all
	Kind  Kind
	// New returns the term, for the use of one goroutine.
	New func() Term
	// Groups is the number of parts that the term treats separately. Row k·Groups + j is in part j.
	Groups int
	// Lower and Upper are those of Intervals.
	Lower, Upper []float64
	Nonconvex    bool
	// Curved marks a smooth penalty, which may fall for ever towards a limit.
	Curved bool
	// HasFixedLevels marks epigraphs whose t is a constant of the problem.
	HasFixedLevels bool
	// Coupled is about the number of entries in its proximal map's Jacobian, if that is many more than its rows.
	Coupled int
	// Lines are those of the text that it comes from: one for all its rows, or one for each. It may have none.
	Lines []int
}

// Of returns the slice's share of a vector like v.
func (s *Slice) Of(v []float64) []float64 { return v[s.First:][:s.Rows] }

// Line returns that of a row, or 0.
func (s *Slice) Line(row int) int {
	if len(s.Lines) == 0 {
		return 0
	}
	return s.Lines[min(row, len(s.Lines)-1)]
}

// NewIntervals returns the slice lower ≤ rows ≤ upper.
func NewIntervals(rows linear.Affine, lower, upper []float64, lines ...int) *Slice {
	return &Slice{
		Affine: rows, Kind: Intervals, Groups: rows.Rows, Lower: lower, Upper: upper, Lines: lines,
		New: func() Term { return box{lower, upper} },
	}
}

// Add appends a copy of a slice, and returns that.
func (p *Program) Add(s *Slice) *Slice {
	placed := *s
	placed.First, p.Rows = p.Rows, p.Rows+s.Rows
	p.Slices = append(slices.Clip(p.Slices), &placed)
	return &placed
}

// Unbounded returns bounds of n unknowns that hold none of them.
func Unbounded(n int) (lower, upper []float64) {
	return slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)
}

// BoundedUnknowns returns those that have a bound.
func (p *Program) BoundedUnknowns() (places []int) {
	for j, lower := range p.Lower {
		if !math.IsInf(lower, 0) || !math.IsInf(p.Upper[j], 0) {
			places = append(places, j)
		}
	}
	return places
}

// WithBoundsAsRows returns the same problem, with a last slice in place of the bounds of some unknowns.
func (p *Program) WithBoundsAsRows(unknowns []int) *Program {
	if len(unknowns) == 0 {
		return p
	}
	split, rows := *p, linear.Entries(unknowns[0], len(unknowns))
	if unknowns[len(unknowns)-1]-unknowns[0] >= len(unknowns) {
		rows = linear.OfSparse(linear.Selection(len(unknowns), unknowns[len(unknowns)-1]+1,
			func(i int) int { return unknowns[i] }))
	}
	lower, upper := make([]float64, len(unknowns)), make([]float64, len(unknowns))
	for i, j := range unknowns {
		lower[i], upper[i] = p.Lower[j], p.Upper[j]
	}
	split.Add(NewIntervals(rows, lower, upper))
	split.Lower, split.Upper = Unbounded(p.Unknowns)
	return &split
}

// HasAffineRows reports whether g is Mx − c.
func (p *Program) HasAffineRows() bool {
	return !slices.ContainsFunc(p.Slices, func(s *Slice) bool { return !p.IsAffine(s.Affine) })
}

// IsQuadratic reports whether h is, and g is affine. The x-update of ADMM is then one linear system, but for bounds.
func (p *Program) IsQuadratic() bool { return p.Tape.IsQuadratic() && p.HasAffineRows() }

// Work is about the multiplications in one pass over h, g and P.
func (p *Program) Work() int {
	work := p.Tape.Work() + p.Smooth.Work()
	for _, s := range p.Slices {
		work += s.Work() + 4*s.Rows
		if s.Coupled > 0 { // an eigendecomposition
			work += 8 * s.Rows * int(math.Sqrt(float64(s.Rows)))
		}
	}
	return work
}

// A Copy is a row that is a multiple of one unknown, and perhaps a constant. Where the term has put the row at a kink
// or on a bound, the unknown can be put there exactly.
type Copy struct {
	Row, Unknown   int32
	Weight, Offset float64
}

// Copies returns those of the slices that pass a test.
func (p *Program) Copies(wanted func(*Slice) bool) (copies []Copy) {
	for _, s := range p.Slices {
		if !wanted(s) || !p.IsAffine(s.Affine) || len(s.Parts) > 0 && s.Count() > s.Rows {
			continue
		}
		rows := s.Written()
		for i := range s.Rows {
			if columns, values := rows.Row(i); len(columns) == 1 {
				copies = append(copies, Copy{int32(s.First + i), columns[0], values[0], s.Offset(i)})
			}
		}
	}
	return copies
}

// ReadCopies sets each unknown that has a copy from v.
func ReadCopies(x, v []float64, copies []Copy) {
	for _, c := range copies {
		x[c.Unknown] = (v[c.Row]-c.Offset)/c.Weight + 0 // which turns −0 into 0
	}
}
