// BPL-ADMM: Pham, Dao, Eberhard and Sultanova, Algorithm 3.2. P and G are linearised
// at the last x, which leaves each block a problem of its own.
//
// Fields have the names of their symbols; slope is ∇P − g, and gap is r + z/ρ.

package bregman

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

var bplUpdates = []string{
	"r = Σ Aᵢxᵢ + By − b;  g ∈ ∂G(x_old);  D is a Bregman distance",
	"for each block in turn:",
	"    xᵢ ← argmin fᵢ(xᵢ) + (∇ᵢP − gᵢ)ᵀxᵢ + zᵀr + ({rho}/2)‖r‖² + {mu}D(xᵢ, xᵢ_old)",
	"y ← argmin H(y) + zᵀr + ({rho}/2)‖r‖² + {nu}D(y, y_old)",
	"z ← z + {rho}r",
}

// BPL is the solver bpl-admm.
var BPL = engine.Method[Problem]{
	Info: engine.Info{
		ID: "bpl-admm", Name: "Bregman ADMM", Source: "Pham, Dao, Eberhard and Sultanova, Algorithm 3.2",
		Params: []engine.Param{rhoParam, muParam, nuParam, tolParam},
		Absent: map[string]string{
			engine.Alpha: "the multiplier step is always ρ",
			engine.Beta:  "the centre is always the last x",
			engine.Gamma: "this objective has no weight",
		},
		Feasibility: "‖Ax + By − b‖", Step: "‖Δ(x, y)‖", Merit: "augmented Lagrangian", Slack: 1e-4,
		Updates: bplUpdates,
	},
	Check: Problem.check,
	New:   newBPL,
}

type bpl struct {
	*Model
	x, y, z     []float64
	oldX, oldY  []float64
	r, gap      []float64
	slope, flat []float64 // flat is the slope of y, which is always 0
	move        []float64
	coupling    float64 // P(x) − G(x)
	rho, mu, nu float64
	shown       engine.State
}

func newBPL(_ context.Context, problem Problem, settings engine.Settings) engine.Solver {
	m := problem(settings)
	n, q, p, widest := m.lenX(), m.Y.Len(), len(m.B), m.Y.Len()
	for _, block := range m.X {
		widest = max(widest, block.Len())
	}
	vector := func(n int) []float64 { return make([]float64, n) }
	s := &bpl{
		Model: m, x: vector(n), oldX: vector(n), slope: vector(n), move: vector(widest),
		y: vector(q), oldY: vector(q), flat: vector(q), z: vector(p), r: vector(p), gap: vector(p),
	}
	copy(s.x, m.X0)
	copy(s.y, m.Y0)
	s.shown = engine.State{X: s.x, Split: s.y}
	s.Tune(settings, "")
	s.show()
	return s
}

func (s *bpl) Tune(settings engine.Settings, _ string) {
	s.rho, s.mu, s.nu = settings.Get(engine.Rho), settings.Get(engine.Mu), settings.Get(keyNu)
	if s.Model.Tune != nil {
		s.Model.Tune(settings)
	}
	s.findViolation() // the settings may be part of A, b, P or G
	s.linearise()
}

func (s *bpl) Step() engine.Measures {
	copy(s.oldX, s.x)
	copy(s.oldY, s.y)
	oldZ := linalg.Norm(s.z)

	separable := s.updateX()
	s.updateY()
	s.updateMultiplier()
	s.linearise()
	return s.measure(separable+s.Y.Value(s.y)+s.coupling, oldZ)
}

// updateX minimises over each block in turn, and returns Σ fᵢ(xᵢ). Each block's move
// is added to gap, so that the later blocks and y see it.
func (s *bpl) updateX() (separable float64) {
	linalg.AddScaledTo(s.gap, s.r, 1/s.rho, s.z)
	first := 0
	for _, block := range s.X {
		end := first + block.Len()
		x, old := s.x[first:end], s.oldX[first:end]
		block.Minimise(x, Subproblem{
			Old: old, Slope: s.slope[first:end], Gap: s.gap, Rho: s.rho, Weight: s.mu, scratch: s.move,
		})
		move := linalg.SubTo(s.move[:len(x)], x, old)
		block.AddImage(s.gap, move)
		separable += block.Value(x)
		first = end
	}
	return separable
}

// updateY minimises over y.
func (s *bpl) updateY() {
	s.Y.Minimise(s.y, Subproblem{Old: s.oldY, Slope: s.flat, Gap: s.gap, Rho: s.rho, Weight: s.nu, scratch: s.move})
}

// updateMultiplier sets z to z + ρr, at the new x and y.
func (s *bpl) updateMultiplier() {
	s.findViolation()
	linalg.AddScaled(s.z, s.rho, s.r)
}

// findViolation works out r afresh, so that rounding does not build up in it.
func (s *bpl) findViolation() {
	floats.ScaleTo(s.r, -1, s.B)
	x := s.x
	for _, block := range s.X {
		n := block.Len()
		block.AddImage(s.r, x[:n])
		x = x[n:]
	}
	s.Y.AddImage(s.r, s.y)
}

// linearise sets slope to ∇P − g and coupling to P − G, at x.
func (s *bpl) linearise() {
	clear(s.slope)
	s.coupling = 0
	if s.P != nil {
		s.coupling += s.P.AddSlope(s.slope, 1, s.x)
	}
	if s.G != nil {
		s.coupling -= s.G.AddSlope(s.slope, -1, s.x)
	}
}

func (s *bpl) measure(objective, oldZ float64) engine.Measures {
	violation := linalg.Norm(s.r)
	step := math.Hypot(linalg.Distance(s.x, s.oldX), linalg.Distance(s.y, s.oldY))
	m := engine.Measures{
		Objective: objective, Feasibility: violation, Step: step,
		Swing: linalg.Probe(s.r), Nonzeros: s.show(),
	}
	size := math.Hypot(linalg.Norm(s.oldX), linalg.Norm(s.oldY))
	if s.StopOnPrimal {
		m.Residual = m.Step / (size + 1)
	} else {
		m.Residual = math.Hypot(m.Step, s.rho*violation) / max(math.Hypot(size, oldZ), 1)
	}
	return m
}

func (s *bpl) show() (nonzeros int) {
	if s.Show != nil {
		return s.Show(&s.shown)
	}
	if s.shown.Pattern == nil {
		s.shown.Pattern, s.shown.Multiplier = make([]engine.Cell, len(s.x)), s.z
	}
	return engine.MarkNonzeros(s.shown.Pattern, s.x)
}

func (s *bpl) State() engine.State { return s.shown }

func (s *bpl) Keep(m *engine.Memory) { engine.KeepAll(m, s.x, s.y, s.z) }

// Merit is the function of Theorem 3.5.
func (s *bpl) Merit(m engine.Measures) float64 {
	merit := m.Objective + linalg.Dot(s.z, s.r) + s.rho/2*m.Feasibility*m.Feasibility
	if c := s.Curvature; s.nu > 0 {
		step := linalg.Distance(s.y, s.oldY)
		merit += (c.H + 2*s.nu*c.Psi) * s.nu * c.Psi / (c.B * s.rho) * step * step
	}
	return merit
}
