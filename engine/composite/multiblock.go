// ADMM extended directly to many blocks, on the problem "find x with Ax = 0". Chen,
// He, Ye and Yuan, "The direct extension of ADMM for multi-block convex
// minimization problems is not necessarily convergent", show that it can diverge
// with three. α, μ and β are our extensions, and each can cure that.
//
// Fields have the names of their symbols, but lambda is −λ, as in the paper. aᵢ is row i of Blocks.columns.

package composite

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
)

var multiBlockUpdates = []string{
	"for each column aᵢ in turn, with sᵢ the sum of the other aⱼxⱼ:",
	"    xᵢ ← ({mu}zᵢ − aᵢᵀ(λ + {rho}sᵢ))/({rho}‖aᵢ‖² + {mu})",
	"λ ← λ + {alpha}{rho}Ax",
	"z ← z + {beta}(x − z)",
}

// Blocks is the problem Ax = 0, with a block for each column. Runs start at x = (1, …, 1).
type Blocks struct{ columns *mat.Dense }

// Orthonormal returns the problem with the same solutions whose rows are orthonormal. It gives up once the context
// is done.
func (b *Blocks) Orthonormal(ctx context.Context) *Blocks {
	n, m := b.columns.Dims()
	var basis linalg.Basis
	for i := 0; i < m && len(basis.Q) < n && ctx.Err() == nil; i++ {
		row := mat.Col(nil, i, b.columns)
		basis.Add(row, 1e-13*linalg.Norm(row))
	}
	if basis.Q == nil {
		return b
	}
	return &Blocks{columns: mat.DenseCopyOf(mat.NewDense(len(basis.Q), n, slices.Concat(basis.Q...)).T())}
}

// Violation returns ‖Ax‖. With orthonormal rows, that is the distance from x to the nearest solution.
func (b *Blocks) Violation(x []float64) float64 {
	ax := make([]float64, b.columns.RawMatrix().Cols)
	linalg.AddMulTransVec(ax, 1, b.columns, x)
	return linalg.Norm(ax)
}

// NewBlocks copies A.
func NewBlocks(a *mat.Dense) (*Blocks, error) {
	if err := linalg.CheckMatrix("A", a); err != nil {
		return nil, err
	}
	b := &Blocks{columns: mat.DenseCopyOf(a.T())}
	for i := range b.columns.RawMatrix().Rows {
		if linalg.Norm(b.columns.RawRowView(i)) == 0 {
			return nil, fmt.Errorf("column %d of A is all zeros, so its block has no update", i+1)
		}
	}
	return b, nil
}

// MultiBlock is the solver multiblock-admm.
var MultiBlock = engine.Method[*Blocks]{
	Info: engine.Info{
		ID: "multiblock-admm", Name: "Multi-block ADMM", Source: "Chen, He, Ye and Yuan; α, β and μ are our extensions",
		Params:      []engine.Param{rhoParam, alphaParam, betaParam, muParam, tolParam},
		Textbook:    admm.Textbook,
		Absent:      map[string]string{engine.Gamma: noGamma},
		Feasibility: "‖Ax‖", Step: "‖Δx‖", Slack: slack,
		DualResidual: "‖Aᵀλ‖", Lagrangian: "λᵀAx + ({rho}/2)‖Ax‖²", NegatesMultiplier: true,
		Problem: "find x with Ax = 0",
		Symbols: []engine.Symbol{
			{Letter: "A", Meaning: "the matrix"},
			{Letter: "a", Meaning: "a column of it"},
			{Letter: "s", Meaning: "what the other blocks add up to"},
		},
		Updates: multiBlockUpdates,
	},
	New: func(_ context.Context, b *Blocks, settings engine.Settings) engine.Solver {
		n, m := b.columns.Dims()
		s := &multiBlock{
			Blocks: b, x: slices.Repeat([]float64{1}, n), z: slices.Repeat([]float64{1}, n), oldX: make([]float64, n),
			lambda: make([]float64, m), ax: make([]float64, m), support: slices.Repeat([]engine.Cell{engine.On}, n),
		}
		s.multiply()
		s.Tune(settings, "")
		return s
	},
}

type multiBlock struct {
	*Blocks
	x, z, oldX           []float64
	lambda, ax           []float64
	support              []engine.Cell
	rho, alpha, beta, mu float64
}

func (s *multiBlock) Tune(settings engine.Settings, _ string) {
	s.rho, s.alpha = settings.Get(engine.Rho), settings.Get(engine.Alpha)
	s.beta, s.mu = settings.Get(engine.Beta), settings.Get(engine.Mu)
}

func (s *multiBlock) Step() engine.Measures {
	copy(s.oldX, s.x)
	for i := range s.x {
		s.updateBlock(i)
	}
	s.multiply()
	s.updateMultiplier()
	s.updateCentre()
	return s.measure()
}

// updateBlock minimises over xᵢ, and keeps Ax up to date.
func (s *multiBlock) updateBlock(i int) {
	a := s.columns.RawRowView(i)
	linalg.AddScaled(s.ax, -s.x[i], a) // leaves sᵢ, the other blocks' sum
	pull := linalg.Dot(a, s.lambda) - s.rho*linalg.Dot(a, s.ax) + s.mu*s.z[i]
	curvature := s.rho*linalg.Dot(a, a) + s.mu
	s.x[i] = pull / curvature
	linalg.AddScaled(s.ax, s.x[i], a)
}

// updateMultiplier sets λ to λ + αρAx.
func (s *multiBlock) updateMultiplier() { linalg.AddScaled(s.lambda, -s.alpha*s.rho, s.ax) }

// updateCentre moves z a share β of the way to x.
func (s *multiBlock) updateCentre() { linalg.Smooth(s.z, s.x, s.beta) }

// multiply works out Ax afresh, so that rounding does not build up in it.
func (s *multiBlock) multiply() {
	clear(s.ax)
	linalg.AddMulTransVec(s.ax, 1, s.columns, s.x)
}

func (s *multiBlock) measure() engine.Measures {
	m := engine.Measures{
		Feasibility: linalg.Norm(s.ax), Step: linalg.Distance(s.x, s.oldX), Swing: linalg.Probe(s.ax),
		Nonzeros: engine.MarkNonzeros(s.support, s.x),
	}
	m.Residual = (m.Step + s.alpha*s.rho*m.Feasibility) / (linalg.Norm(s.x) + linalg.Norm(s.lambda) + 1)
	return m
}

func (s *multiBlock) State() engine.State {
	return engine.State{X: s.x, Centre: s.z, Multiplier: s.lambda, Pattern: s.support}
}

func (s *multiBlock) Keep(m *engine.Memory) {
	engine.KeepAll(m, s.x, s.z, s.lambda)
	engine.KeepDerived(m, s.multiply, s.ax)
}

func (s *multiBlock) Inspect(m engine.Measures) engine.Inspection {
	unmet := s.oldX // which is free until the next step
	linalg.MulVec(unmet, s.columns, s.lambda)
	return engine.Inspection{
		DualResidual: linalg.Norm(unmet),
		Lagrangian:   s.rho/2*m.Feasibility*m.Feasibility - linalg.Dot(s.lambda, s.ax),
		PrimalLimit:  (linalg.Norm(s.x) + linalg.Norm(s.lambda) + 1) / (s.alpha * s.rho),
	}
}
