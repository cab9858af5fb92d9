package grid

import (
	"math"
	"slices"

	"admmlab/engine"
)

// Audit says how far x is from a plan that is dispatched at the least cost for its sites. The violation is a share
// of the power concerned, or of a unit. The waste is a share of what the generators' output costs.
func (n *Network) Audit(x []float64, s engine.Settings) (violation, waste float64) {
	size := s.Get(keySize)
	return max(n.flowViolation(x), n.busViolation(x, size)), n.waste(x, size)
}

// excessShare returns how far a power is above a bound, as a share of a size or of the mean demand.
func (n *Network) excessShare(power, bound, size float64) float64 {
	return max(power-bound, 0) / max(size, n.demand/float64(len(n.Buses)))
}

// flowViolation is about the lines' limits and each bus's balance.
func (n *Network) flowViolation(x []float64) (worst float64) {
	leaving := make([]float64, len(n.Buses))
	for _, line := range n.Lines {
		flow := line.Flow(x)
		leaving[line.From] += flow
		leaving[line.To] -= flow
		if line.Limit > 0 {
			worst = max(worst, math.Abs(flow)/line.Limit-1)
		}
	}
	for i, bus := range n.Buses {
		supply := x[PerBus*i+Solar] + x[PerBus*i+Generated]
		worst = max(worst, n.excessShare(bus.Demand+leaving[i], supply, math.Abs(bus.Demand)))
	}
	return worst
}

// busViolation is about the outputs' bounds, whole units, and covering half the demand.
func (n *Network) busViolation(x []float64, size float64) (worst float64) {
	units := 0.0
	for i, bus := range n.Buses {
		solar, generated, u := x[PerBus*i+Solar], x[PerBus*i+Generated], x[PerBus*i+Installed]
		units += u
		worst = max(worst, min(math.Abs(u), math.Abs(1-u)),
			n.excessShare(solar, size*u, 0), n.excessShare(generated, bus.Capacity, bus.Capacity),
			n.excessShare(0, min(solar, generated), 0))
	}
	return max(worst, 1-units/n.unitsNeeded(size))
}

// waste dispatches the same sites afresh, in units in which the pricer's tolerances mean the same for any data.
func (n *Network) waste(x []float64, size float64) float64 {
	standard, chosen := n.standardised(), n.busesWhere(func(bus int) bool { return x[PerBus*bus+Installed] > 0.5 })
	best := (&pricer{Network: standard, size: size / n.demand}).price(chosen)
	if best == nil {
		return 1
	}
	cost, terms := 0.0, 1e-3 // which is for a plan that needs next to no generator
	for i, bus := range standard.Buses {
		generated := x[PerBus*i+Generated] / n.demand
		cost += bus.cost(generated)
		terms += bus.A*generated*generated + math.Abs(bus.B*generated)
	}
	return max(cost-best.Cost, 0) / terms
}

// standardised returns the network with a demand of 1, which costs about 1 from the cheapest generator,
// with a largest susceptance of 1, and without fixed costs.
func (n *Network) standardised() *Network {
	s := &Network{Buses: slices.Clone(n.Buses), Lines: slices.Clone(n.Lines), Tree: n.Tree, demand: 1, radial: n.radial}
	price, stiffest := math.Inf(1), 0.0
	for _, bus := range n.Buses {
		if own := bus.A*n.demand + math.Abs(bus.B); bus.Capacity > 0 && own > 0 {
			price = min(price, own)
		}
	}
	for i, bus := range n.Buses {
		s.Buses[i] = Bus{
			Demand: bus.Demand / n.demand, Capacity: min(bus.Capacity/n.demand, 1e3),
			A: bus.A * n.demand / price, B: bus.B / price,
		}
	}
	for _, line := range n.Lines {
		stiffest = max(stiffest, math.Abs(line.Susceptance))
	}
	for i := range s.Lines {
		s.Lines[i].Susceptance /= stiffest
		s.Lines[i].Limit /= n.demand
	}
	return s
}
