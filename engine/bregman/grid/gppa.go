// The generalised proximal point algorithm, a baseline that the paper only cites.
// This is the plain difference-of-convex step, with our own weight and start. It
// keeps every inequality exact, and so solves a quadratic programme at each step.
//
// The objective of that programme is ½ Σ h·x² + cᵀx. A and b are in rows.

package grid

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/internal/qp"
	"admmlab/engine/linalg"
)

var gppaUpdates = []string{
	"x ← argmin cost(x) + {gamma}Σ(1 − 2u_old)u + ({mu}/2)‖x − z‖², on Ax ≤ b",
	"z ← z + {beta}(x − z)",
}

var moveTolerance = engine.Tolerance(1e-5, "the largest move of a u")

// GPPA is the solver gppa.
var GPPA = engine.Method[*Network]{
	Info: engine.Info{
		ID: "gppa", Name: "Proximal point (exact)",
		Source:   "a baseline of Pham, Dao, Eberhard and Sultanova; its weight, its start and β are ours",
		Textbook: []string{"beta=1"},
		Params:   append(slices.Clone(shared), betaParam(), moveTolerance),
		Absent: map[string]string{
			engine.Rho:   "the constraints are kept exactly",
			engine.Alpha: "there is no multiplier",
		},
		Feasibility: "‖max(Ax − b, 0)‖", Step: "‖Δx‖", Merit: "objective",
		Problem: "minimise cost(x) + {gamma}Σu(1 − u) subject to Ax ≤ b", Symbols: symbols, Updates: gppaUpdates,
	},
	Measure: (*Network).measure,
	Check:   (*Network).check,
	New: func(_ context.Context, n *Network, settings engine.Settings) engine.Solver {
		s := newGPPA(n, settings)
		s.Tune(settings, "")
		return s
	},
}

func newGPPA(n *Network, settings engine.Settings) *gppa {
	rows, cols := n.constraints(settings.Get(keySize)), PerBus*len(n.Buses)
	s := &gppa{
		Network: n, rows: rows, programme: qp.New(len(rows.b), cols, rows.terms),
		sites: n.newSites(), excess: make([]float64, len(rows.b)),
		x: make([]float64, cols), old: make([]float64, cols), h: make([]float64, cols), c: make([]float64, cols),
	}
	for i := range n.Buses { // a slight preference for the first buses breaks ties
		s.x[PerBus*i+Installed] = 0.01 * float64(len(n.Buses)-i) / float64(len(n.Buses))
	}
	s.z = slices.Clone(s.x)
	s.shown.X, s.shown.Centre = s.x, s.z
	s.sites.show(&s.shown)
	return s
}

type gppa struct {
	*Network
	weights
	mu, beta  float64
	rows      *constraints
	programme *qp.Solver

	x, z, old, h, c, excess []float64
	sites                   sites
	shown                   engine.State
}

func (s *gppa) Tune(settings engine.Settings, _ string) {
	s.price, s.gamma, s.mu = settings.Get(keyPrice), settings.Get(engine.Gamma), settings.Get(engine.Mu)
	s.beta = settings.Get(engine.Beta)
}

func (s *gppa) Step() engine.Measures {
	copy(s.old, s.x)
	s.linearise(s.old)
	s.updateX()
	s.updateCentre()
	return s.measure()
}

// linearise sets h and c to the programme's objective, in which the concave term is replaced by its tangent.
func (s *gppa) linearise(at []float64) {
	clear(s.h)
	floats.AddConst(s.mu, s.h)
	floats.ScaleTo(s.c, -s.mu, s.z)
	fractions{&s.weights}.AddSlope(s.c, -1, at)
	for i, bus := range s.Buses {
		s.h[PerBus*i+Generated] += 2 * bus.A
		s.c[PerBus*i+Generated] += bus.B
		s.c[PerBus*i+Installed] += s.price
	}
}

// updateX solves the programme.
func (s *gppa) updateX() { s.programme.Solve(s.x, s.h, s.c, s.rows.b) }

// updateCentre moves z a share β of the way to x.
func (s *gppa) updateCentre() { linalg.Smooth(s.z, s.x, s.beta) }

func (s *gppa) measure() engine.Measures {
	m := engine.Measures{
		Feasibility: linalg.Norm(s.rows.excess(s.excess, s.x)), Step: linalg.Distance(s.x, s.old),
		Nonzeros: s.sites.show(&s.shown), Swing: linalg.Probe(s.sites.u),
	}
	for i, u := range s.sites.u {
		m.Objective += s.price*u + s.Buses[i].cost(s.x[PerBus*i+Generated]) + s.gamma*u*(1-u)
		m.Residual = max(m.Residual, math.Abs(u-s.old[PerBus*i+Installed]))
	}
	return m
}

func (s *gppa) State() engine.State { return s.shown }

func (s *gppa) Keep(m *engine.Memory) { engine.KeepAll(m, s.x, s.z) }

func (*gppa) Merit(m engine.Measures) float64 { return m.Objective }
