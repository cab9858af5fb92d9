package grid

import (
	"math"
	"slices"

	"admmlab/engine"
)

// maxExact is the most buses for which the exact optimum, whose time and memory are quadratic, is sought.
const maxExact = 3000

// Optimum returns the cheapest plan on a tree with one generator, and nil for any
// other grid. From the leaves up, it keeps each subtree's least need of power for
// each number of units in it.
func (n *Network) Optimum(s engine.Settings) *Plan {
	if !n.radial || len(n.Buses) > maxExact {
		return nil
	}
	p := n.newPricer(s)
	needs, shares := make([][]float64, len(n.Buses)), make([][]int32, len(n.Buses))
	for i, bus := range n.Buses {
		needs[i] = []float64{bus.Demand, bus.Demand - p.size}
	}
	for _, b := range slices.Backward(n.Tree[1:]) {
		needs[b.Parent], shares[b.Bus] = merge(needs[b.Parent], needs[b.Bus], n.Lines[b.Line])
		needs[b.Bus] = nil
	}

	root, least := n.Tree[0].Bus, math.Inf(1)
	units := make([]int32, len(n.Buses))
	for count, need := range needs[root] {
		cost := p.unitPrice*float64(count) + n.Buses[root].cost(max(need, 0))
		if cost < least && need <= n.Buses[root].Capacity+slack && float64(count) >= n.unitsNeeded(p.size)-slack {
			least, units[root] = cost, int32(count)
		}
	}
	for _, b := range n.Tree[1:] { // the merges are undone in reverse
		units[b.Bus] = shares[b.Bus][units[b.Parent]]
		units[b.Parent] -= units[b.Bus]
	}
	return p.price(n.busesWhere(func(bus int) bool { return units[bus] == 1 }))
}

// merge hangs a child's subtree from its parent's. For each total of units it
// returns the least need, and how many of them that puts in the child.
func merge(parent, child []float64, line Line) (needs []float64, shares []int32) {
	needs = slices.Repeat([]float64{math.Inf(1)}, len(parent)+len(child)-1)
	shares = make([]int32, len(needs))
	for j, need := range child {
		drawn := line.draw(need)
		for i, own := range parent {
			if own+drawn < needs[i+j] {
				needs[i+j], shares[i+j] = own+drawn, int32(j)
			}
		}
	}
	return needs, shares
}
