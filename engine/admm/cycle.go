// This file opens the iteration to a rule for ρ and to an accelerator.
//
// Cut between the v-update and the x-update, ADMM is Douglas and Rachford's iteration on the x-update's target
// t = w − λ/ρ, with the centre z beside it where μ > 0. On a convex problem that map brings any two points nearer in
// the norm ρ‖t‖² + (μ/β)‖z‖², and so t and z are what may be extrapolated. v stays in its set, and λ takes up the move
// of t.

package admm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
)

// A Cycle is a solver's iteration, cut just after the v-update. Call Open, then Shift if need be, and then Step.
type Cycle struct {
	// Smooth and Penalised are the two blocks, Mx and v, each with the multiplier that makes it optimal. At a
	// solution, the two are the same. Open sets Penalised, and Close sets Smooth.
	Smooth, Penalised Block

	solver *Solver
	roots  []float64 // of each row's stiffness
	point  []float64
}

// A Block is in the rows' weights, in which each row has the same ρ.
type Block struct{ Value, Multiplier []float64 }

// Cycle returns the solver's.
func (s *Solver) Cycle() *Cycle {
	if s.cycle == nil {
		likeV := func() []float64 { return make([]float64, len(s.it.V)) }
		s.cycle = &Cycle{
			Smooth: Block{likeV(), likeV()}, Penalised: Block{likeV(), likeV()},
			solver: s, roots: likeV(), point: make([]float64, 0, len(s.it.V)+2*len(s.it.X)),
		}
		s.cycle.weighRows()
	}
	return s.cycle
}

func (c *Cycle) weighRows() {
	for i := range c.roots {
		c.roots[i] = 1
		if stiffness := c.solver.it.Stiffness; stiffness != nil {
			c.roots[i] = math.Sqrt(stiffness[i])
		}
	}
}

// Open makes the next iteration's v-update, and returns the point that the rest of it starts from, weighted so that
// its norm is the Euclidean one. It may be called again, if ρ has changed since.
func (c *Cycle) Open() []float64 {
	s, it := c.solver, c.solver.it
	if !s.hasV {
		it.SavePrevious()
	}
	s.UpdateV(it.Anchor())
	s.hasV = true

	c.Close()
	value, multiplier := floats.MulTo(c.Penalised.Value, it.V, c.roots), c.Penalised.Multiplier
	linalg.AddScaledTo(multiplier, c.Smooth.Multiplier, it.Rho, linalg.SubTo(multiplier, c.Smooth.Value, value))

	root, target := math.Sqrt(it.Rho), c.point[:len(it.V)]
	c.point = linalg.Combine(target, root, floats.MulTo(target, s.relaxed(), c.roots), -1/root, c.Smooth.Multiplier)
	for _, part := range c.others() {
		if n := len(c.point); part.weight > 0 {
			c.point = c.point[:n+len(part.values)]
			floats.ScaleTo(c.point[n:], math.Sqrt(part.weight), part.values)
		}
	}
	return c.point
}

type weighted struct {
	values []float64
	weight float64
}

// others are the parts of the point after t: the centre, and x itself if the x-update linearises h there.
func (c *Cycle) others() [2]weighted {
	it := c.solver.it
	return [...]weighted{{it.Z, it.Mu / it.Beta}, {it.X, c.solver.curvature}}
}

// Shift adds a move, which it overwrites, to the point that Open returned.
func (c *Cycle) Shift(move []float64) {
	it := c.solver.it
	ofTarget, rest := move[:len(it.V)], move[len(it.V):]
	floats.Mul(ofTarget, c.roots)
	linalg.AddScaled(it.Lambda, -math.Sqrt(it.Rho), ofTarget)
	for _, part := range c.others() {
		if part.weight > 0 {
			linalg.AddScaled(part.values, 1/math.Sqrt(part.weight), rest[:len(part.values)])
			rest = rest[len(part.values):]
		}
	}
}

// Close brings Smooth up to date after a step, and returns the norms of the residuals as ‖Δλ‖/(αρ) and ρ‖MΔx‖. For a
// plain step the first is ‖Mx − w‖. After a Shift that would be mostly the move of x, and a rule would take the dual
// residual for the primal one, and drive ρ the wrong way.
func (c *Cycle) Close() (primal, dual float64) {
	it := c.solver.it
	for i, root := range c.roots {
		value, multiplier := it.Mx[i]*root, it.Lambda[i]/root
		move, turn := value-c.Smooth.Value[i], multiplier-c.Smooth.Multiplier[i]
		c.Smooth.Value[i], c.Smooth.Multiplier[i] = value, multiplier
		primal, dual = primal+turn*turn, dual+move*move
	}
	return math.Sqrt(primal) / (it.Alpha * it.Rho), it.Rho * math.Sqrt(dual)
}
