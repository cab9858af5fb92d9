package grid

import (
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/internal/qp"
)

// A Plan is a placement with its cheapest dispatch. Every u is 0 or 1, and every
// constraint holds but the range of θ, which is only a normalisation.
type Plan struct {
	X     []float64
	Cost  float64
	Units int
}

// slack is the tolerance for rounding in a comparison of powers, or of counts.
const slack = 1e-9

// A pricer dispatches placements. Surplus power may be spilt, so a unit always runs at full output.
type pricer struct {
	*Network
	size, unitPrice float64

	// For a meshed grid, made when first needed.
	programme *qp.Solver
	h, c, b   []float64
}

func (n *Network) newPricer(s engine.Settings) *pricer {
	return &pricer{Network: n, size: s.Get(keySize), unitPrice: s.Get(keyPrice)}
}

// price returns the plan with units at the chosen buses, or nil if they cannot meet the constraints.
func (p *pricer) price(chosen []int) *Plan {
	plan, lack := &Plan{X: make([]float64, PerBus*len(p.Buses)), Units: len(chosen)}, make([]float64, len(p.Buses))
	installed := make([]float64, len(p.Buses))
	for _, bus := range chosen {
		installed[bus] = 1
	}
	for i, bus := range p.Buses {
		lack[i] = bus.Demand - p.size*installed[i]
	}
	dispatch := p.dispatchMesh
	if p.radial {
		dispatch = p.dispatchTree
	}
	if float64(plan.Units) < p.unitsNeeded(p.size)-slack || !dispatch(plan.X, lack) {
		return nil
	}
	lowest := 0.0
	for i := range p.Buses {
		lowest = min(lowest, plan.X[PerBus*i+Angle])
	}
	for i, bus := range p.Buses {
		x := plan.X[PerBus*i:]
		x[Solar], x[Installed] = p.size*installed[i], installed[i]
		x[Angle] -= lowest
		plan.Cost += p.unitPrice*x[Installed] + bus.cost(x[Generated])
	}
	return plan
}

// draw returns the least that a subtree with this need can take through its line, or +Inf if the line cannot carry it.
func (l Line) draw(need float64) float64 {
	switch {
	case l.Limit == 0:
		return need
	case need > l.Limit+slack:
		return math.Inf(1)
	}
	return max(need, -l.Limit)
}

// dispatchTree passes each bus's need up to the root, and then the angles down from it.
func (p *pricer) dispatchTree(x, need []float64) (feasible bool) {
	for _, b := range slices.Backward(p.Tree[1:]) {
		need[b.Bus] = p.Lines[b.Line].draw(need[b.Bus])
		need[b.Parent] += need[b.Bus]
	}
	for _, b := range p.Tree[1:] {
		x[PerBus*b.Bus+Angle] = x[PerBus*b.Parent+Angle] - need[b.Bus]/p.Lines[b.Line].Susceptance
	}
	root := p.Tree[0].Bus
	x[PerBus*root+Generated] = max(need[root], 0)
	return need[root] <= p.Buses[root].Capacity+slack
}

// dispatchMesh solves a quadratic programme. So that it always has a solution, a
// bus may shed load, which takes the place of its solar output, at a prohibitive price.
func (p *pricer) dispatchMesh(x, lack []float64) (feasible bool) {
	if p.programme == nil {
		p.prepareProgramme()
	}
	for i := range lack {
		p.b[i] = -lack[i]
	}
	miss, shed := p.programme.Solve(x, p.h, p.c, p.b), 0.0
	for i, bus := range p.Buses {
		shed += x[PerBus*i+Solar]
		x[PerBus*i+Generated] = min(max(x[PerBus*i+Generated], 0), bus.Capacity)
	}
	return miss < 1e-6 && shed <= 1e-7*p.demand+slack
}

func (p *pricer) prepareProgramme() {
	rows, cols, dearest := p.flowRows(), PerBus*len(p.Buses), 1e-3
	p.h, p.c = make([]float64, cols), make([]float64, cols)
	for _, bus := range p.Buses {
		dearest = max(dearest, 2*bus.A*min(bus.Capacity, p.demand)+math.Abs(bus.B))
	}
	for i, bus := range p.Buses {
		rows.add(0, times(-1, i, Solar))
		rows.between(bus.Capacity, i, Generated)
		p.c[PerBus*i+Solar] = 1e3 * dearest
		p.h[PerBus*i+Generated], p.c[PerBus*i+Generated] = 2*bus.A, bus.B
	}
	p.h[Angle] = 1 // only differences of angles matter, so fixing one at 0 loses nothing
	p.programme, p.b = qp.New(len(rows.b), cols, rows.terms), rows.b
}
