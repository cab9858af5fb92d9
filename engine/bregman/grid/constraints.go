package grid

import (
	"math"

	"admmlab/engine"
	"admmlab/engine/linalg"
	"admmlab/engine/sparse"
)

// constraints are the rows of Ax ≤ b. Their scaling is the paper's, and affects the iterates.
type constraints struct {
	terms []sparse.Entry
	b     []float64
}

// add appends the row Σ value·x[col] ≤ bound.
func (c *constraints) add(bound float64, terms ...sparse.Entry) {
	for _, t := range terms {
		t.Row = len(c.b)
		c.terms = append(c.terms, t)
	}
	c.b = append(c.b, bound)
}

func times(value float64, bus, variable int) sparse.Entry {
	return sparse.Entry{Col: PerBus*bus + variable, Value: value}
}

// between keeps a variable from 0 to a bound.
func (c *constraints) between(bound float64, bus, variable int) {
	c.add(bound, times(1, bus, variable))
	c.add(0, times(-1, bus, variable))
}

// flowRows returns a row for each bus, that what leaves it is at most what it has
// to spare, and then the lines' limits.
func (n *Network) flowRows() *constraints {
	c := &constraints{}
	for i, bus := range n.Buses {
		c.add(-bus.Demand, times(-1, i, Solar), times(-1, i, Generated))
	}
	for _, l := range n.Lines {
		for _, ends := range [...][2]int{{l.From, l.To}, {l.To, l.From}} {
			out, in := times(l.Susceptance, ends[0], Angle), times(-l.Susceptance, ends[1], Angle)
			out.Row, in.Row = ends[0], ends[0]
			c.terms = append(c.terms, out, in)
			if l.Limit > 0 {
				c.add(l.Limit, out, in)
			}
		}
	}
	return c
}

// constraints returns every row, for units of the given size.
func (n *Network) constraints(size float64) *constraints {
	c, units := n.flowRows(), make([]sparse.Entry, len(n.Buses))
	for i, bus := range n.Buses {
		units[i] = times(-1, i, Installed)
		c.add(0, times(1, i, Solar), times(-size, i, Installed))
		c.add(0, times(-1, i, Solar))
		c.between(bus.Capacity, i, Generated)
		c.between(1, i, Installed)
		c.between(2*math.Pi, i, Angle)
	}
	c.add(-n.unitsNeeded(size), units...)
	return c
}

// unitsNeeded is how many units cover half the demand.
func (n *Network) unitsNeeded(size float64) float64 { return n.demand / (2 * size) }

// excess sets dst to max(Ax − b, 0).
func (c *constraints) excess(dst, x []float64) []float64 {
	clear(dst)
	for _, t := range c.terms {
		dst[t.Row] += t.Value * x[t.Col]
	}
	return linalg.Clamp(dst, linalg.SubTo(dst, dst, c.b), 0, math.Inf(1))
}

// Faults says how far x is from being a plan: by how much it breaks its worst
// constraint, and what share of the demand it leaves unserved.
func (n *Network) Faults(x []float64, s engine.Settings) (violation, unserved float64) {
	c := n.constraints(s.Get(keySize))
	for row, excess := range c.excess(make([]float64, len(c.b)), x) {
		violation = max(violation, excess)
		if row < len(n.Buses) {
			unserved += excess / n.demand
		}
	}
	return violation, unserved
}
