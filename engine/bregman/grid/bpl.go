// Placement by BPL-ADMM: the paper's Section 4.2. Each bus is a block, and a slack
// y makes the inequalities soft.
//
//	minimise  cost(x) + γ Σ u(1 − u) + (η/2)‖min(y, 0)‖²  subject to  Ax + y = b
//
// In the terms of package bregman, fᵢ is the cost at bus i, H is the η term, and
// G is γ Σ u(u − 1). Runs start at x = 0 and y = b.

package grid

import (
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/bregman"
	"admmlab/engine/sparse"
)

var bplUpdates = []string{
	"for each bus in turn, with r = Ax + y − b:",
	"    xᵢ ← argmin cost(xᵢ) + {gamma}(1 − 2u_old)u + λᵀr + ({rho}/2)‖r‖²",
	"        + ({mu}/2)‖xᵢ − zᵢ‖²",
	"y ← argmin ({eta}/2)‖min(y, 0)‖² + λᵀr + ({rho}/2)‖r‖²",
	"λ ← λ + {alpha}{rho}r",
	"z ← z + {beta}(x − z)",
}

// BPL is the solver bpl-admm.
var BPL = func() engine.Method[*Network] {
	m := bregman.Application(model, shared...).With(
		engine.Slider(engine.Param{
			Key: engine.Rho, Default: 1800, Floor: largeRho,
			Hint:   "The penalty on Ax + y = b. From 2η upwards, the merit function cannot rise.",
			Slider: engine.Scale{Low: 10, High: 1e5, Log: true},
		}),
		engine.Param{
			Key: keyEta, Symbol: "η", Name: "price of a violation", Defines: true,
			Hint: "Breaking an inequality by v costs (η/2)v². " +
				"That must outweigh the concave term, so γ must stay below η/2.",
			Default: 900, Floor: largeEta, Valid: engine.Positive(),
			Slider: engine.Scale{Low: 100, High: 1e5, Log: true},
		},
		scaleParam,
		engine.Tolerance(1e-5, "the relative change of x, y and the multiplier"),
	)
	m.Feasibility, m.Measure, m.Check = "‖Ax + y − b‖", (*Network).measure, (*Network).check
	m.Theory = func(_ *Network, s engine.Settings) engine.Theory {
		t := bregman.Descent(s, "η", s.Get(keyEta))
		bounded := engine.Below("γ < η/2 (ours: it gives the objective a floor)", s.Get(engine.Gamma), s.Get(keyEta)/2)
		t.Conditions = append(t.Conditions, bounded)
		return t
	}
	m.Updates, m.DualResidual = bplUpdates, "in x"
	m.Symbols = symbols
	m.Problem = "minimise cost(x) + {gamma}Σu(1 − u) + ({eta}/2)‖min(y, 0)‖² subject to Ax + y − b = 0"
	m.Lagrangian = "cost(x) + {gamma}Σu(1 − u) + ({eta}/2)‖min(y, 0)‖² + λᵀr + ({rho}/2)‖r‖²"
	return m
}()

// weights are the settings that are part of the objective.
type weights struct{ price, gamma, eta float64 }

func model(given *Network, s engine.Settings) *bregman.Model {
	n := given.scaledFor(s)
	c, w, sites := n.constraints(n.size), &weights{}, n.newSites()
	blocks := make([]busBlock, len(n.Buses))
	for _, t := range c.terms {
		block := &blocks[t.Col/PerBus]
		block.entries = append(block.entries, sparse.Entry{Row: t.Row, Col: t.Col % PerBus, Value: t.Value})
	}
	m := &bregman.Model{
		Y: bregman.NewProximal(shortfall{w}, 1, len(c.b)), G: fractions{w}, B: c.b, Y0: c.b,
		Show: n.inGivenUnits(sites.show),
		Tune: func(s engine.Settings) { *w = weights{s.Get(keyPrice), s.Get(engine.Gamma), s.Get(keyEta)} },
	}
	for i := range blocks {
		blocks[i].Bus, blocks[i].weights = n.Buses[i], w
		m.X = append(m.X, &blocks[i])
	}
	return m
}

// A busBlock's subproblem is a quadratic in four variables.
type busBlock struct {
	Bus
	*weights
	entries []sparse.Entry // of its columns of A

	rho, mu float64 // for which inverse holds
	inverse [PerBus][PerBus]float64
}

func (*busBlock) Len() int { return PerBus }

func (b *busBlock) Value(x []float64) float64 { return b.price*x[Installed] + b.cost(x[Generated]) }

func (b *busBlock) AddImage(dst, x []float64) {
	for _, e := range b.entries {
		dst[e.Row] += e.Value * x[e.Col]
	}
}

func (b *busBlock) AddTransposed(dst []float64, scale float64, v []float64) {
	for _, e := range b.entries {
		dst[e.Col] += scale * e.Value * v[e.Row]
	}
}

func (b *busBlock) Minimise(x []float64, s bregman.Subproblem) {
	if s.Rho != b.rho || s.Weight != b.mu {
		b.invert(s.Rho, s.Weight)
	}
	gradient := [PerBus]float64(s.Slope)
	gradient[Generated] += 2*b.A*s.Old[Generated] + b.B
	gradient[Installed] += b.price
	for _, e := range b.entries {
		gradient[e.Col] += s.Rho * e.Value * s.Gap[e.Row]
	}
	for i := range b.inverse {
		row := &b.inverse[i]
		x[i] = s.Old[i] - (row[0]*gradient[0] + row[1]*gradient[1] + row[2]*gradient[2] + row[3]*gradient[3])
	}
}

// invert finds the inverse of the Hessian, diag(0, 2A, 0, 0) + ρAᵢᵀAᵢ + μI.
func (b *busBlock) invert(rho, mu float64) {
	b.rho, b.mu = rho, mu
	hessian := mat.NewDense(PerBus, PerBus, []float64{0: mu, 5: mu + 2*b.A, 10: mu, 15: mu})
	for _, e := range b.entries {
		for _, other := range b.entries {
			if e.Row == other.Row {
				hessian.Set(e.Col, other.Col, hessian.At(e.Col, other.Col)+rho*e.Value*other.Value)
			}
		}
	}
	_ = hessian.Inverse(hessian) // it is positive definite; at worst this warns of its condition
	for i := range b.inverse {
		copy(b.inverse[i][:], hessian.RawRowView(i))
	}
}

// shortfall is H(y) = (η/2)‖min(y, 0)‖².
type shortfall struct{ *weights }

func (h shortfall) Prox(v, u []float64, step float64) {
	share := 1 / (1 + step*h.eta)
	for i, value := range u {
		v[i] = value
		if value < 0 {
			v[i] *= share
		}
	}
}

func (h shortfall) Value(v []float64) (sum float64) {
	for _, value := range v {
		if value < 0 {
			sum += value * value
		}
	}
	return h.eta / 2 * sum
}

// fractions is G(x) = γ Σ u(u − 1).
type fractions struct{ *weights }

func (g fractions) AddSlope(slope []float64, scale float64, x []float64) (value float64) {
	for i := Installed; i < len(x); i += PerBus {
		slope[i] += scale * g.gamma * (2*x[i] - 1)
		value += g.gamma * x[i] * (x[i] - 1)
	}
	return value
}

// sites shows u as the selector, and u > ½ as the pattern.
type sites struct {
	u       []float64
	pattern []engine.Cell
}

func (n *Network) newSites() sites {
	return sites{make([]float64, len(n.Buses)), make([]engine.Cell, len(n.Buses))}
}

func (s sites) show(state *engine.State) (units int) {
	state.Selector, state.Pattern = s.u, s.pattern
	for i := range s.u {
		s.u[i], s.pattern[i] = state.X[PerBus*i+Installed], engine.Off
		if s.u[i] > 0.5 {
			s.pattern[i] = engine.On
			units++
		}
	}
	return units
}
