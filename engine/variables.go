package engine

// Variables are the lists of numbers that a solver's next step starts from; see [Keeper]. Those of a solver that is no
// Keeper are taken to be the vectors of its [State].
type Variables struct {
	// Lists are the solver's own memory. After writing to them, call Refresh.
	Lists [][]float64

	refreshes []func()
	memory    Memory
}

// Find lists a solver's variables. They hold until its next Step, since a solver may swap its buffers.
func (v *Variables) Find(solver Solver) *Variables {
	v.Lists, v.refreshes, v.memory = v.Lists[:0], v.refreshes[:0], Memory{use: listing, found: v}
	keeperOf(solver).Keep(&v.memory)
	return v
}

// Refresh has the solver work out again whatever follows from its variables.
func (v *Variables) Refresh() {
	for _, refresh := range v.refreshes {
		refresh()
	}
}

func variablesOf(solver Solver) *Variables { return new(Variables).Find(solver) }

func keeperOf(solver Solver) Keeper {
	if keeper, ok := solverAs[Keeper](solver); ok {
		return keeper
	}
	return stateKeeper{solver}
}

// A stateKeeper keeps what a solver shows, which may not be all that it has.
type stateKeeper struct{ Solver }

func (k stateKeeper) Keep(m *Memory) {
	s := k.State()
	KeepAll(m, s.X, s.Centre, s.Multiplier, s.Selector, s.Split)
}
