// Package grid places solar (PV) units on a power grid, as Pham, Dao, Eberhard and
// Sultanova do in their Section 4.2. Power flows by the DC approximation.
//
// Each bus has four variables: its solar output, its generator's output, its
// voltage angle θ, and u, which is 1 if a unit is installed there. x lists them
// bus by bus. The solvers let u be a fraction, and charge γ·u(1 − u) for that.
// [Network.Round] turns their iterate into a plan that can be built.
package grid

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"admmlab/engine/linalg"
)

// The variables of a bus, in order.
const (
	Solar = iota
	Generated
	Angle
	Installed
	PerBus
)

// The cost of a generator in the paper's experiments.
const CostA, CostB, CostC = 0.246, 0.084, 0.433

// A Bus has a demand, and a generator whose output g, from 0 to Capacity, costs A·g² + B·g + C.
type Bus struct {
	Name                      string // for messages
	Demand, Capacity, A, B, C float64
}

// A Line carries Susceptance·(θ_From − θ_To), up to Limit either way. A Limit of 0 is none.
type Line struct {
	From, To           int // counted from 0
	Susceptance, Limit float64
}

// A Network is a connected grid. It is safe for concurrent use, and must not be modified.
type Network struct {
	Buses []Bus
	Lines []Line
	// Tree spans the network from its largest generator. Parents come before their children.
	Tree []Branch

	demand  float64
	radial  bool // the tree is the whole network, and the only generator is at its root
	checked atomic.Pointer[sizeCheck]
}

// A Branch hangs a bus from its parent by a line. At the root both are −1.
type Branch struct{ Bus, Parent, Line int }

// NewNetwork copies and checks its arguments.
func NewNetwork(buses []Bus, lines []Line) (*Network, error) {
	n := &Network{Buses: slices.Clone(buses), Lines: slices.Clone(lines), radial: len(lines) == len(buses)-1}
	root, generators := 0, 0
	for i, bus := range buses {
		if err := bus.check(); err != nil {
			return nil, err
		}
		n.demand += bus.Demand
		if bus.Capacity > 0 {
			generators++
		}
		if bus.Capacity > buses[root].Capacity {
			root = i
		}
	}
	if !(n.demand > 0) {
		return nil, errors.New("the grid has no demand, so there is nothing to plan")
	}
	for i, line := range lines {
		if err := line.check(buses); err != nil {
			return nil, fmt.Errorf("line %d of %d %w", i+1, len(lines), err)
		}
	}
	n.radial = n.radial && generators <= 1 && buses[root].B >= 0
	return n, n.span(root)
}

func (b Bus) check() error {
	switch {
	case b.Capacity < 0:
		return fmt.Errorf("bus %s has a negative capacity", b.Name)
	case b.A < 0:
		return fmt.Errorf("bus %s has a negative quadratic cost, which is not convex", b.Name)
	}
	return linalg.CheckVector("bus "+b.Name, []float64{b.Demand, b.Capacity, b.A, b.B, b.C}, 5)
}

func (l Line) check(buses []Bus) error {
	for _, end := range [...]int{l.From, l.To} {
		if end < 0 || end >= len(buses) {
			return fmt.Errorf("leads to the unknown bus %d; a line's ends count the buses from 0 to %d",
				end, len(buses)-1)
		}
	}
	ends := fmt.Sprintf("(from bus %s to bus %s)", buses[l.From].Name, buses[l.To].Name)
	switch {
	case l.From == l.To:
		return fmt.Errorf("%s joins a bus to itself", ends)
	case l.Susceptance == 0:
		return fmt.Errorf("%s has zero susceptance, so it can carry nothing", ends)
	case l.Limit < 0:
		return fmt.Errorf("%s has a negative limit; 0 means none", ends)
	}
	return linalg.CheckVector(ends, []float64{l.Susceptance, l.Limit}, 2)
}

// span grows the tree breadth first, and names a bus that it cannot reach.
func (n *Network) span(root int) error {
	leaving := make([][]Branch, len(n.Buses))
	for i, l := range n.Lines {
		leaving[l.From] = append(leaving[l.From], Branch{l.To, l.From, i})
		leaving[l.To] = append(leaving[l.To], Branch{l.From, l.To, i})
	}
	reached := make([]bool, len(n.Buses))
	n.Tree, reached[root] = []Branch{{root, -1, -1}}, true
	for i := 0; i < len(n.Tree); i++ {
		for _, branch := range leaving[n.Tree[i].Bus] {
			if !reached[branch.Bus] {
				n.Tree, reached[branch.Bus] = append(n.Tree, branch), true
			}
		}
	}
	if lost := slices.Index(reached, false); lost >= 0 {
		return fmt.Errorf("the grid is disconnected: no line in service leads from bus %s to bus %s "+
			"(%d of the %d buses are cut off)",
			n.Buses[root].Name, n.Buses[lost].Name, len(n.Buses)-len(n.Tree), len(n.Buses))
	}
	return nil
}

func (n *Network) busesWhere(holds func(bus int) bool) []int {
	return slices.DeleteFunc(linalg.Places(len(n.Buses)), func(bus int) bool { return !holds(bus) })
}

// Flow returns what a line carries at x, from From to To.
func (l Line) Flow(x []float64) float64 {
	return l.Susceptance * (x[PerBus*l.From+Angle] - x[PerBus*l.To+Angle])
}

func (b *Bus) cost(generated float64) float64 { return (b.A*generated+b.B)*generated + b.C }
