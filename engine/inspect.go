package engine

// A PrimalDual is a Solver that can say more of a step than its stopping test needs. Its [Info] names the figures
// that it has, in DualResidual and Lagrangian.
type PrimalDual interface {
	Solver
	// Inspect describes the step that gave these measures. It must not allocate, or change what the next step does.
	// Only a watched run asks for it; see [Run.Watch].
	Inspect(Measures) Inspection
}

// An Inspection is what a textbook watches in ADMM, beside the primal residual, which is [Measures.Feasibility].
type Inspection struct {
	// DualResidual is the norm of what the step leaves unmet of the Lagrangian's stationarity.
	DualResidual float64
	// Lagrangian is the augmented Lagrangian at the new iterate, without any proximal term.
	Lagrangian float64
	// The stopping test cannot hold while a residual is above its limit. A solver gives these for a tolerance of 1,
	// and the run multiplies them by the tolerance. A limit is 0 if the test does not bound that residual.
	PrimalLimit, DualLimit float64
}

// Inspect returns what a solver that another one wraps says of its step, or zeros if it is no [PrimalDual].
func Inspect(solver Solver, m Measures) Inspection {
	if inspector, ok := solverAs[PrimalDual](solver); ok {
		return inspector.Inspect(m)
	}
	return Inspection{}
}

func (r *Run) inspect(m Measures) Inspection {
	found := r.primalDual.Inspect(m)
	found.PrimalLimit *= r.tolerance
	found.DualLimit *= r.tolerance
	return found
}
