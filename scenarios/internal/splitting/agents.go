// Consensus ADMM: Boyd, Parikh, Chu, Peleato and Eckstein, sections 7.1 and 8.2. It is composite.ADMM on all the
// agents' copies laid end to end, with h the sum of their misfits, and with a P that forces the copies of v to agree.

package splitting

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/engine/smooth"
	"admmlab/scenarios/internal/rescale"
)

var consensusUpdates = []string{
	"v ← argmin {gamma}‖v‖₁ + ({rho}/2)Σ‖v − (xᵢ + λᵢ/{rho})‖²",
	"xᵢ ← argmin ½‖Aᵢx − bᵢ‖² + ({rho}/2)‖x − (v − λᵢ/{rho})‖² + ({mu}/2)‖x − zᵢ‖²",
	"λᵢ ← λᵢ + {alpha}{rho}(xᵢ − v)",
	"zᵢ ← zᵢ + {beta}(xᵢ − zᵢ)",
}

const keyAgents = "agents"

var agentsParam = engine.Param{
	Key: keyAgents, Symbol: "N", Name: "agents", Default: 4, Integer: true, AtStart: true,
	Valid: engine.Range{Min: 1, Max: 1000}, Slider: engine.Scale{Low: 1, High: 32, Log: true}, Ceiling: "the rows of A",
	Hint: "The rows of A and b are shared out in order among this many agents. None sees another's rows.",
}

var weightParam = engine.Param{
	Key: engine.Gamma, Symbol: "γ", Name: "weight of ‖x‖₁", Defines: true,
	Hint:    "It defines the problem: a larger γ buys a sparser x.",
	Default: 0.1, Valid: anySize, Slider: engine.Scale{Low: 0.001, High: 1, Log: true},
}

// A sharedLasso is a lasso whose rows are yet to be shared out.
type sharedLasso struct {
	a       *mat.Dense
	b       []float64
	units   rescale.Units
	inUnits func(prox.Penalty) prox.Penalty
}

func consensusADMM() engine.Method[*sharedLasso] {
	info := composite.ADMM.With(weightParam, agentsParam).Info
	info.Name, info.Added = "Consensus ADMM", true
	info.Source = "Boyd, Parikh, Chu, Peleato and Eckstein, section 7.1; α, β and μ are our extensions"
	info.Feasibility, info.DualResidual = "‖xᵢ − v‖", "‖(ρΔx, μ(x − z))‖"
	info.Problem = "minimise Σ ½‖Aᵢxᵢ − bᵢ‖² + {gamma}‖v‖₁ subject to xᵢ − v = 0"
	info.Lagrangian = "{gamma}‖v‖₁ + Σ (½‖Aᵢxᵢ − bᵢ‖² + λᵢᵀ(xᵢ − v) + ({rho}/2)‖xᵢ − v‖²)"
	info.Updates, info.Simplified = consensusUpdates, composite.WithoutExtensions(consensusUpdates)
	info.Symbols = []engine.Symbol{
		{Letter: "x", Meaning: "the copy of agent i", Role: engine.IterateRole},
		{Letter: "v", Meaning: "the consensus", Role: engine.CopyRole},
		{Letter: "A", Meaning: "an agent's rows"},
		{Letter: "b", Meaning: "its measurements"},
	}
	return engine.Method[*sharedLasso]{
		Info:    info,
		Measure: func(p *sharedLasso, _ engine.Unit) float64 { return float64(min(len(p.b), 1000)) },
		Check: func(p *sharedLasso, s engine.Settings) error {
			if copies := s.Int(keyAgents) * p.a.RawMatrix().Cols; copies > maxCopied {
				return fmt.Errorf("the agents' copies would have %d entries, past the limit of %d", copies, maxCopied)
			}
			return nil
		},
		New: newConsensus,
	}
}

const maxCopied = 5_000_000

func newConsensus(ctx context.Context, p *sharedLasso, s engine.Settings) engine.Solver {
	count, n := s.Int(keyAgents), p.a.RawMatrix().Cols
	misfits := make(agents, count)
	for i := range misfits {
		first, end := i*len(p.b)/count, (i+1)*len(p.b)/count
		rows := p.a.Slice(first, end, 0, n).(*mat.Dense)
		// The data have been checked, so only a cancellation could fail this.
		misfits[i], _ = smooth.NewLeastSquares(context.WithoutCancel(ctx), rows, p.b[first:end])
	}
	stacked := &composite.Problem{
		H: misfits, M: linalg.Identity(count * n),
		P: func(s engine.Settings) (prox.Map, error) {
			return agreement{prox.Sum{Penalty: p.inUnits(prox.L1{Gamma: s.Get(engine.Gamma)})}, n}, nil
		},
	}
	return consensus{engine.Wrapper{Solver: composite.ADMM.New(ctx, stacked, s)}, n, count}
}

// consensus shows one copy of v as the solution.
type consensus struct {
	engine.Wrapper
	n, agents int
}

func (c consensus) Step() engine.Measures {
	m := c.Solver.Step()
	m.Nonzeros /= c.agents
	return m
}

func (c consensus) State() engine.State {
	state := c.Solver.State()
	state.X, state.Pattern = state.X[:c.n], state.Pattern[:c.n]
	return state
}

// agents is the sum of the misfits, each of its own copy.
type agents []*smooth.LeastSquares

func (all agents) Eval(gradient, x []float64) (sum float64) {
	for i, agent := range all {
		var own []float64
		if gradient != nil {
			own = gradient[i*agent.Len():][:agent.Len()]
		}
		sum += agent.Eval(own, x[i*agent.Len():][:agent.Len()])
	}
	return sum
}

func (all agents) Lipschitz() (largest float64) {
	for _, agent := range all {
		largest = max(largest, agent.Lipschitz())
	}
	return largest
}

// Minimise is the x-update, in which no agent needs anything of another.
func (all agents) Minimise(x []float64, c float64, r []float64) {
	for i, agent := range all {
		agent.Minimise(x[i*agent.Len():][:agent.Len()], c, r[i*agent.Len():][:agent.Len()])
	}
}

// agreement is the penalty of v if all its copies are equal, and otherwise infinite.
type agreement struct {
	penalty prox.Sum
	n       int
}

func (a agreement) Value(v []float64) float64 { return a.penalty.Value(v[:a.n]) }

// Prox overwrites u, which is the solver's scratch.
func (a agreement) Prox(v, u []float64, step float64) {
	mean, count := u[:a.n], float64(len(u)/a.n)
	for own := range slices.Chunk(u[a.n:], a.n) {
		floats.Add(mean, own)
	}
	floats.Scale(1/count, mean)
	a.penalty.Prox(v[:a.n], mean, step/count)
	for own := range slices.Chunk(v[a.n:], a.n) {
		copy(own, v)
	}
}
