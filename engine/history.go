package engine

import "slices"

// A Span is the least and greatest value over some iterations.
type Span struct{ Min, Max float64 }

// Union returns the smallest span that holds both.
func (s Span) Union(t Span) Span { return Span{min(s.Min, t.Min), max(s.Max, t.Max)} }

// A Column summarises consecutive iterations by their extremes, so that thinning
// cannot alias an oscillation into a calm line.
type Column struct {
	Objective, Feasibility, Step, Penalty, Merit Span
	MeritRose                                    bool
	DualResidual, Lagrangian                     Span
	Events                                       Events
}

func columnOf(m *Measures) Column {
	only := func(value float64) Span { return Span{value, value} }
	return Column{
		only(m.Objective), only(m.Feasibility), only(m.Step), only(m.Penalty), only(m.Merit), false,
		only(m.DualResidual), only(m.Lagrangian), m.Events,
	}
}

// absorb works in place: on a tiny problem, copies of columns would be much of an iteration's time.
func (c *Column) absorb(d *Column) {
	c.Objective, c.Feasibility = c.Objective.Union(d.Objective), c.Feasibility.Union(d.Feasibility)
	c.Step, c.Penalty, c.Merit = c.Step.Union(d.Step), c.Penalty.Union(d.Penalty), c.Merit.Union(d.Merit)
	c.DualResidual, c.Lagrangian = c.DualResidual.Union(d.DualResidual), c.Lagrangian.Union(d.Lagrangian)
	c.MeritRose, c.Events = c.MeritRose || d.MeritRose, c.Events|d.Events
}

// History covers the iterations First to Last with columns of Stride iterations
// each; the last column may hold fewer.
type History struct {
	First, Last, Stride int
	Columns             []Column

	// Each column has Rows cells of the pattern, and each row stands for
	// RowSize consecutive entries.
	Rows, RowSize int
	cells         []Cell
	// Each column also has the extremes of so many of the [State.Sizes].
	Names int
	sizes []Span
}

// Sizes returns those of one column.
func (h *History) Sizes(column int) []Span { return h.sizes[column*h.Names:][:h.Names] }

func widen(dst, src []Span) {
	for i, span := range src {
		dst[i] = dst[i].Union(span)
	}
}

// Pattern returns the cells of one column.
func (h *History) Pattern(column int) []Cell {
	return h.cells[column*h.Rows : (column+1)*h.Rows]
}

// add records the next iteration.
func (h *History) add(c *Column, pattern []Cell, sizes []Span) {
	if h.Last%h.Stride != 0 {
		last := len(h.Columns) - 1
		h.Columns[last].absorb(c)
		overlay(h.Pattern(last), pattern)
		widen(h.Sizes(last), sizes)
	} else {
		if len(h.Columns) == maxColumns {
			h.thin()
		}
		h.Columns = append(h.Columns, *c)
		h.cells, h.sizes = append(h.cells, pattern...), append(h.sizes, sizes...)
	}
	h.Last++
}

// thin merges the columns in pairs.
func (h *History) thin() {
	half := len(h.Columns) / 2
	for i := range half {
		h.Columns[i] = h.Columns[2*i]
		h.Columns[i].absorb(&h.Columns[2*i+1])
		copy(h.Pattern(i), h.Pattern(2*i))
		overlay(h.Pattern(i), h.Pattern(2*i+1))
		copy(h.Sizes(i), h.Sizes(2*i))
		widen(h.Sizes(i), h.Sizes(2*i+1))
	}
	h.Columns, h.cells, h.sizes = h.Columns[:half], h.cells[:half*h.Rows], h.sizes[:half*h.Names]
	h.Stride *= 2
}

func (h *History) clone() History {
	clone := *h
	clone.Columns, clone.cells, clone.sizes = slices.Clone(h.Columns), slices.Clone(h.cells), slices.Clone(h.sizes)
	return clone
}

func overlay(dst, src []Cell) {
	if string(dst) == string(src) { // as it mostly is, and this is quick to tell
		return
	}
	for i, cell := range src {
		dst[i] |= cell
	}
}
