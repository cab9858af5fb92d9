// ADMM on the user's own splitting: Boyd, Parikh, Chu, Peleato and Eckstein, "Distributed Optimization and Statistical
// Learning via the Alternating Direction Method of Multipliers", section 3.1. With g(x) = w for the equations that tie
// the blocks together, an iteration is
//
//	xᵢ ← argmin f(x) + (ρ/2)‖g(x) − (w − λ/ρ)‖² + (μ/2)‖xᵢ − zᵢ‖²,  for each block in turn
//	λ ← λ + αρ(g(x) − w)
//	z ← z + β(x − z)
//
// x, λ and z are those of admm.Iterate, whose Mx is g(x).

package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"admmlab/engine"
	"admmlab/engine/admm"
	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/partial"
	"admmlab/scenarios/internal/typed/model"
)

// Blocks is the solver blocks.
var Blocks = engine.Method[*Problem]{
	Info: engine.Info{
		ID: "blocks", Name: "ADMM on your blocks", Added: true, Params: blocksParams, Slack: 1e-5,
		Source: "Boyd, Parikh, Chu, Peleato and Eckstein; α, β and μ are our extensions", Textbook: admm.Textbook,
		Feasibility: "‖g(x) − w‖", Step: "‖Δ‖", DualResidual: "‖∇L‖",
		Lagrangian: "f(x) + λᵀ(g(x) − w) + ({rho}/2)‖g(x) − w‖²",
		Symbols: []engine.Symbol{
			{Letter: "f", Meaning: "the objective"},
			{Letter: "g", Meaning: "the equations that tie the blocks together"},
			{Letter: "w", Meaning: "their right sides"},
		},
		Updates: []string{"xᵢ ← argmin L_ρ, for each block in turn", "λ ← λ + {alpha}{rho}(g(x) − w)"},
	},
	Measure: measureText(0),
	Check: func(p *Problem, s engine.Settings) error {
		if p.ByBlocks == nil {
			return errors.New(`blocks needs a line such as "blocks x, z", and this text has none`)
		}
		_, err := p.ByBlocks.WithGamma(s.Get(engine.Gamma))
		return cmp.Or(p.checkGamma(s), err)
	},
	New: func(_ context.Context, p *Problem, s engine.Settings) engine.Solver { return newBlocks(p, s) },
}

type blocks struct {
	*observer
	*admm.Iterate
	source  *model.Source
	split   *model.Model
	updates []update
	ties    *program.Evaluator // of g
	w       []float64

	next  int // of the updates
	fault error
	// values are the variables' entries, and then λ. The rest is for measuring.
	values, sizes, centre, mixed []float64
	names                        []engine.Assignment
}

// An update has a spring for each of its ties, and a last one for its centre.
type update struct {
	model.Block
	*partial.Minimiser
	ties []*program.Slice
}

func newBlocks(p *Problem, settings engine.Settings) *blocks {
	s := &blocks{observer: newObserver(p, settings), source: p.ByBlocks}
	s.adopt(p.ByBlocks.Model)
	s.Iterate, s.names = admm.NewIterate(s.split.Unknowns, s.ties.Rows), assignmentsOfBlocks(p.ByBlocks)
	copy(s.X, p.GivenStart)
	copy(s.Z, s.X)
	s.values, s.sizes = make([]float64, p.Outputs()+s.ties.Rows), make([]float64, len(s.names))
	s.mixed = slices.Clone(s.X)
	s.Tune(settings, "")
	return s
}

// adopt parts the ties from the rest of a model, and gives each block its problem.
func (s *blocks) adopt(m *model.Model) {
	rest, ties := *m.Program, program.Program{Tape: m.Tape, Smooth: linear.Affine{Rows: 1}}
	rest.Slices, s.split, s.updates, s.w = slices.Clone(m.Slices), m, nil, nil
	for k, slice := range m.Slices {
		if m.Parts[k].IsTie {
			s.w, rest.Slices[k] = append(s.w, ties.Add(slice).Upper...), &program.Slice{}
		}
	}
	s.ties = ties.NewEvaluator()
	for i, block := range s.source.Blocks(m) {
		u, springs := update{Block: block}, []linear.Affine{}
		for k, tie := range ties.Slices {
			if slices.Contains(m.Ties[k].Blocks, i) {
				u.ties, springs = append(u.ties, tie), append(springs, tie.Affine)
			}
		}
		centre := linear.Selection(len(block.Unknowns), m.Unknowns, func(k int) int { return block.Unknowns[k] })
		u.Minimiser = partial.Restrict(&rest, block.Unknowns,
			append(springs, linear.OfSparse(centre))...).NewMinimiser()
		s.updates = append(s.updates, u)
	}
}

func (s *blocks) Tune(settings engine.Settings, _ string) {
	s.tune(settings)
	s.ReadSliders(settings)
	if m, err := s.source.WithGamma(settings.Get(engine.Gamma)); err == nil && m != s.split {
		s.adopt(m)
	}
	for _, u := range s.updates {
		for k := range u.ties {
			u.Weights[k] = s.Rho
		}
		u.Weights[len(u.ties)] = s.Mu
	}
}

// Advance implements [engine.Resumable]. It updates as many blocks as take a few milliseconds.
func (s *blocks) Advance() bool {
	const piece = 5e6
	if s.next == 0 {
		s.SavePrevious()
		s.fault = nil
	}
	for work := 0.0; s.next < len(s.updates) && work < piece; s.next++ {
		s.updateBlock(s.updates[s.next])
		work += s.updates[s.next].Work
	}
	return s.next == len(s.updates)
}

func (s *blocks) updateBlock(u update) {
	for k, tie := range u.ties {
		linalg.AddScaledTo(u.Targets[k], tie.Of(s.w), -1/s.Rho, tie.Of(s.Lambda))
	}
	for k, j := range u.Unknowns {
		u.Targets[len(u.ties)][k] = s.Z[j]
	}
	if err := u.Minimise(s.X); err != nil && s.fault == nil {
		s.fault = fmt.Errorf("in the update of %s, %w", strings.Join(u.Names, " and "), err)
	}
}

func (s *blocks) Step() engine.Measures {
	for s.next < len(s.updates) {
		s.Advance()
	}
	s.ties.RowsAt(s.Mx, s.X)
	s.UpdateMultiplier(s.Alpha*s.Rho, s.w)
	s.UpdateCentre()
	s.next = 0
	return s.measureStep()
}

// measureStep counts the violation as a step of the scaled multiplier, which it is.
func (s *blocks) measureStep() engine.Measures {
	var variables motion
	copy(s.mixed, s.OldX)
	variables.add(s.X, s.mixed)
	all, violation := variables, linalg.Norm(s.Gap)
	all.step, all.swing = all.step+violation*violation, all.swing+linalg.Probe(s.Gap)
	if all.size += linalg.Dot(s.w, s.w); s.Mu > 0 {
		all.step += math.Pow(linalg.Distance(s.X, s.Z), 2)
	}
	output := s.values[:s.split.Outputs()]
	copy(output, s.split.Output(output, s.X))
	copy(s.values[len(output):], s.Lambda)
	m := s.measure(output, variables, all)
	if m.Feasibility = violation; s.fault != nil {
		m.Objective = math.NaN()
	}
	return m
}

// Inspect finds what each block's update leaves unmet, since it saw the later blocks before they moved.
func (s *blocks) Inspect(m engine.Measures) engine.Inspection {
	copy(s.mixed, s.OldX)
	squares := 0.0
	for _, u := range s.updates {
		for _, j := range u.Unknowns {
			s.mixed[j] = s.X[j]
		}
		s.ties.RowsAt(s.Scratch, s.mixed)
		linalg.Combine(s.Scratch, -s.Rho, linalg.SubTo(s.Scratch, s.Scratch, s.w), s.Alpha*s.Rho, s.Gap)
		slope := s.ties.Gradient(0, s.Scratch)
		for k, j := range u.Unknowns {
			squares += math.Pow(slope[j]-s.Mu*(s.X[j]-u.Targets[len(u.ties)][k]), 2)
		}
	}
	return engine.Inspection{
		DualResidual: math.Sqrt(squares), Lagrangian: s.split.Sign*m.Objective + s.Coupling(cmp.Or(m.Penalty, s.Rho)),
	}
}

func (s *blocks) State() engine.State {
	state := s.state()
	s.centre = s.split.Output(s.centre, s.Z)
	if state.Centre, state.Values, state.Sizes = s.centre, s.values, s.sizes; len(s.Lambda) > 0 {
		state.Multiplier = s.Lambda
	}
	setSizes(&state, s.names)
	return state
}

func (s *blocks) Keep(m *engine.Memory) {
	s.KeepVariables(m, nil)
	engine.KeepDerived(m, nil, s.values)
	s.keep(m)
}

// Blame implements [engine.Blamer].
func (s *blocks) Blame() string { return s.blame(s.fault) }

// assignmentsOfBlocks returns one for each variable, in the order of the updates, and one for the multiplier.
func assignmentsOfBlocks(source *model.Source) (assignments []engine.Assignment) {
	rows := 0
	for k, slice := range source.Slices {
		if source.Parts[k].IsTie {
			rows += slice.Rows
		}
	}
	for _, block := range source.Blocks(source.Model) {
		for _, v := range source.Variables {
			if slices.Contains(block.Names, v.Name) {
				assignments = append(assignments,
					engine.Assignment{Name: v.Name, Line: block.Line, First: v.First, Rows: v.Height, Cols: v.Width})
			}
		}
	}
	if rows > 0 {
		assignments = append(assignments,
			engine.Assignment{Name: "λ", Line: source.Ties[0].Line, First: source.Outputs(), Rows: rows, Cols: 1})
	}
	return assignments
}

// DescribeBlocks returns the blocks, how each one's update is solved at the text's own settings, and the assignments.
func DescribeBlocks(p *Problem) (all []model.Block, hows []string, assignments []engine.Assignment) {
	settings, _ := Blocks.Settings()
	settings, _ = Blocks.On(p).Resolve(settings) // whose fault the run itself will report
	s := newBlocks(p, settings)
	for _, u := range s.updates {
		all, hows = append(all, u.Block), append(hows, model.HowMinimised(s.split, u.Minimiser))
	}
	return all, hows, s.names
}
