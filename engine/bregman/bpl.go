// BPL-ADMM: Pham, Dao, Eberhard and Sultanova, Algorithm 3.2. P and G are linearised
// at the last x, which leaves each block a problem of its own. α and the smoothed centre z
// are our extensions, and the paper writes z for λ.
//
// Fields have the names of their symbols; slope is ∇P − g, and gap is r + λ/ρ.

package bregman

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/internal/kernel"
	"admmlab/engine/linalg"
)

var bplUpdates = []string{
	"r = Σ Aᵢxᵢ + By − b;  g ∈ ∂G(x_old);  D is a Bregman distance",
	"for each block in turn:",
	"    xᵢ ← argmin fᵢ(xᵢ) + (∇ᵢP − gᵢ)ᵀxᵢ + λᵀr + ({rho}/2)‖r‖² + {mu}D(xᵢ, zᵢ)",
	"y ← argmin H(y) + λᵀr + ({rho}/2)‖r‖² + {nu}D(y, y_old)",
	"λ ← λ + {alpha}{rho}r",
	"z ← z + {beta}(x − z)",
}

// BPL is the solver bpl-admm.
var BPL = engine.Method[Problem]{
	Info: engine.Info{
		ID: "bpl-admm", Name: "Bregman ADMM",
		Source:      "Pham, Dao, Eberhard and Sultanova, Algorithm 3.2; α and β are our extensions",
		Textbook:    []string{"alpha=1", "beta=1"},
		Params:      []engine.Param{rhoParam, alphaParam, betaParam, muParam, nuParam, tolParam},
		Absent:      map[string]string{engine.Gamma: "this objective has no weight"},
		Feasibility: "‖Ax + By − b‖", Step: "‖Δ(x, y)‖", Merit: "augmented Lagrangian", Slack: 1e-4,
		Lagrangian: "Σ fᵢ(xᵢ) + H(y) + P(x) − G(x) + λᵀr + ({rho}/2)‖r‖²",
		Updates:    bplUpdates,
	},
	Check: Problem.check,
	New:   newBPL,
}

type bpl struct {
	*Model
	x, y, lambda             []float64
	z                        []float64 // the proximal centre
	oldX, oldY               []float64
	r, gap                   []float64
	slope, flat              []float64 // flat is the slope of y, which is always 0
	move                     []float64
	coupling                 float64 // P(x) − G(x)
	rho, alpha, beta, mu, nu float64
	shown                    engine.State
	unmet                    []float64 // for Inspect, which makes it
}

func newBPL(_ context.Context, problem Problem, settings engine.Settings) engine.Solver {
	m := problem(settings)
	n, q, p, widest := m.lenX(), m.Y.Len(), len(m.B), m.Y.Len()
	for _, block := range m.X {
		widest = max(widest, block.Len())
	}
	vector := func(n int) []float64 { return make([]float64, n) }
	s := &bpl{
		Model: m, x: vector(n), z: vector(n), oldX: vector(n), slope: vector(n), move: vector(widest),
		y: vector(q), oldY: vector(q), flat: vector(q), lambda: vector(p), r: vector(p), gap: vector(p),
	}
	copy(s.x, m.X0)
	copy(s.y, m.Y0)
	copy(s.z, m.X0)
	s.shown = engine.State{X: s.x, Centre: s.z, Split: s.y, Multiplier: s.lambda}
	s.Tune(settings, "")
	s.show()
	return s
}

func (s *bpl) Tune(settings engine.Settings, _ string) {
	s.rho, s.mu, s.nu = settings.Get(engine.Rho), settings.Get(engine.Mu), settings.Get(keyNu)
	s.alpha, s.beta = settings.Get(engine.Alpha), settings.Get(engine.Beta)
	if s.Model.Tune != nil {
		s.Model.Tune(settings)
	}
	s.refresh() // the settings may be part of A, b, P or G
}

func (s *bpl) refresh() {
	s.findViolation()
	s.linearise()
}

func (s *bpl) Step() engine.Measures {
	kernel.Copy(s.oldX, s.x)
	kernel.Copy(s.oldY, s.y)
	oldLambda := linalg.Norm(s.lambda)

	s.pullToCentre()
	separable := s.updateX()
	s.updateY()
	s.updateMultiplier()
	s.updateCentre()
	s.linearise()
	return s.measure(separable+s.Y.Value(s.y)+s.coupling, oldLambda)
}

// pullToCentre moves the spring's anchor from the last x to z. For the distance ½‖·‖², that only adds
// μ(x_old − z) to the slope.
func (s *bpl) pullToCentre() {
	for i := 0; s.beta < 1 && i < len(s.z); i++ {
		s.slope[i] += s.mu * (s.oldX[i] - s.z[i])
	}
}

// updateX minimises over each block in turn, and returns Σ fᵢ(xᵢ). Each block's move
// is added to gap, so that the later blocks and y see it.
func (s *bpl) updateX() (separable float64) {
	linalg.AddScaledTo(s.gap, s.r, 1/s.rho, s.lambda)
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

// updateMultiplier sets λ to λ + αρr, at the new x and y.
func (s *bpl) updateMultiplier() {
	s.findViolation()
	linalg.AddScaled(s.lambda, s.alpha*s.rho, s.r)
}

// updateCentre moves z a share β of the way to x.
func (s *bpl) updateCentre() { linalg.Smooth(s.z, s.x, s.beta) }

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
func (s *bpl) linearise() { s.coupling = s.slopeAt(s.slope, s.x) }

func (s *bpl) slopeAt(slope, x []float64) (coupling float64) {
	clear(slope)
	if s.P != nil {
		coupling += s.P.AddSlope(slope, 1, x)
	}
	if s.G != nil {
		coupling -= s.G.AddSlope(slope, -1, x)
	}
	return coupling
}

func (s *bpl) measure(objective, oldLambda float64) engine.Measures {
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
		m.Residual = math.Hypot(m.Step, s.rho*violation) / max(math.Hypot(size, oldLambda), 1)
	}
	return m
}

func (s *bpl) show() (nonzeros int) {
	if s.Show != nil {
		return s.Show(&s.shown)
	}
	if s.shown.Pattern == nil {
		s.shown.Pattern = make([]engine.Cell, len(s.x))
	}
	return engine.MarkNonzeros(s.shown.Pattern, s.x)
}

func (s *bpl) State() engine.State { return s.shown }

func (s *bpl) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.x, s.y, s.lambda, s.z)
	engine.KeepDerived(m, s.refresh, s.r)
}
