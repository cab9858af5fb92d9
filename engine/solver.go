package engine

import (
	"slices"

	"admmlab/engine/internal/kernel"
	"admmlab/engine/linalg"
)

// A Solver holds an iterate and advances it. It never stops, records or judges:
// those belong to [Run].
type Solver interface {
	// Tune adopts new settings and keeps the iterate. The key of the setting
	// that changed is given for solvers that adapt a value by themselves.
	Tune(s Settings, changed string)
	// Step takes one iteration, without allocating.
	Step() Measures
	// State returns views of the solver's own memory, valid until the next Step.
	State() State
}

// A Resumable is a Solver whose iterations can be long. The driver takes them in
// pieces, so that a pause or a cancellation need not wait for one to end.
type Resumable interface {
	Solver
	// Advance does a short piece of the next iteration, and reports whether only
	// a short piece is left for Step. Tune is never called between the two.
	Advance() (ready bool)
}

// A Blamer is a Solver that can say why its last step was not finite.
type Blamer interface {
	// Blame returns a sentence, or "".
	Blame() string
}

// Measures describes the iterate after one step.
type Measures struct {
	Objective   float64
	Feasibility float64 // the norm of the constraint's violation
	Step        float64 // how far the iterate moved
	Residual    float64 // what the stopping test compares with the tolerance
	// Swing is any signed number that swings when the iterate does. Norms
	// cannot serve: they stay level on a symmetric cycle.
	Swing float64
	// Penalty is the ρ that the step used, if the method moves ρ by itself; otherwise 0.
	Penalty float64
	// Gradients counts the gradient evaluations so far, a block as its share of
	// one. It is 0 for a method that does not count them.
	Gradients float64
	// Effort is the step's work as a multiple of a usual one's, for a method whose inner loop varies and that counts
	// no gradients. 0 stands for 1.
	Effort float64
	// Merit is filled in by the run, if it watches one; see [Meritorious].
	Merit    float64
	Nonzeros int
	// Events are what happened to this step, beside its own updates.
	Events Events
	// Inspection is filled in by the run too; see [PrimalDual].
	Inspection
}

// Events are bits, so a column of a thinned [History] holds every event that it covers.
type Events uint8

// The events.
const (
	Restarted Events = 1 << iota // the accelerator dropped its momentum, or took a new anchor
	Rejected                     // its last extrapolation did harm, and was taken back
	Polished                     // the solver has jumped to a solution that a polish found
)

// State is what there is to see of an iterate. Its lengths never change during a run.
type State struct {
	X          []float64 // the solution as it stands
	Centre     []float64 // the smoothed proximal centre; nil if the method has none
	Multiplier []float64 // nil if the method has none, or does not show it
	// Selector says, from 0 to 1, how far each entry of the pattern is allowed to be on; nil if the method has none.
	Selector []float64
	Split    []float64 // the variable that the constraint ties to X; nil if the method does not show it
	Spectrum []float64 // the singular values of a low-rank part, descending; nil if there is none
	Pattern  []Cell    // the sparsity pattern, or the active bounds
	// Values are those of the [Info.Assignments]. Sizes has one for each of the [Info.Names]: a number itself, and
	// the norm of anything else.
	Values, Sizes []float64
}

func (s *State) vectors() [8]*[]float64 {
	return [...]*[]float64{&s.X, &s.Centre, &s.Multiplier, &s.Selector, &s.Split, &s.Spectrum, &s.Values, &s.Sizes}
}

func (s State) clone() State {
	for _, v := range s.vectors() {
		if old := *v; old != nil {
			*v = make([]float64, len(old))
			kernel.Copy(*v, old)
		}
	}
	s.Pattern = slices.Clone(s.Pattern)
	return s
}

func (s *State) bytes() (sum int) {
	for _, v := range s.vectors() {
		sum += sizeOf(*v)
	}
	return sum + len(s.Pattern)
}

// copyFrom runs at every iteration, so it names the vectors, which is quicker than ranging over them.
func (s *State) copyFrom(other *State) {
	take := func(to, from []float64) {
		if to != nil {
			kernel.Copy(to, from)
		}
	}
	take(s.X, other.X)
	take(s.Centre, other.Centre)
	take(s.Multiplier, other.Multiplier)
	take(s.Selector, other.Selector)
	take(s.Split, other.Split)
	take(s.Spectrum, other.Spectrum)
	take(s.Values, other.Values)
	take(s.Sizes, other.Sizes)
	copy(s.Pattern, other.Pattern)
}

// A Cell is the condition of one entry of a pattern. The conditions are bits,
// so a cell of a thinned [History] holds every condition that it covers.
type Cell uint8

// The conditions of an entry.
const (
	Off     Cell = 1 << iota // zero, or strictly between its bounds
	On                       // nonzero
	AtLower                  // on its lower bound
	AtUpper                  // on its upper bound
)

// MarkNonzeros sets a pattern to the nonzeros of x, and returns their number.
func MarkNonzeros(pattern []Cell, x []float64) int { return linalg.MarkNonzeros(pattern, x) }
