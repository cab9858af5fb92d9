package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"admmlab/engine/linalg"
)

// A StepMap is one iteration of a solver, as a map s ↦ F(s) on its variables laid end to end. Whatever else the
// solver keeps, such as a ρ that a rule would move, is held as it was in the run, and any accelerator is left out.
// It is not safe for concurrent use.
type StepMap struct {
	// Point is where the run was.
	Point []float64
	// FirstSize is the norm of the variables after a first iteration, which gives a scale to a solution at 0.
	FirstSize float64

	task     Task
	solver   Solver
	keeper   Keeper
	settings Settings // the run's
	saved    Memory   // the run's
	held     Memory   // the same, after Retune
	yielder  yielder
}

// StepMap returns the run's iteration, on a solver of its own. It only reads the run, which must be between two
// iterations.
func (r *Run) StepMap(ctx context.Context) (*StepMap, error) {
	fresh, err := r.task.Quiet().Start(ctx, r.initial)
	if err != nil {
		return nil, err
	}
	fresh.Step()
	m := &StepMap{task: r.task, solver: fresh.solver, keeper: keeperOf(fresh.solver), settings: r.settings}
	if sharesMemory(variablesOf(m.keeper).Lists, variablesOf(r.solver).Lists) {
		return nil, errors.New("the solver's state is shared between its runs, so it cannot be disturbed safely")
	}
	m.FirstSize = linalg.Norm(slices.Concat(variablesOf(m.keeper).Lists...))
	m.saved = memoryOf(keeperOf(r.solver))
	m.returnToRun()
	m.Point, m.held = slices.Concat(variablesOf(m.keeper).Lists...), m.saved
	return m, nil
}

func sharesMemory(own, other [][]float64) bool {
	for i, list := range own[:min(len(own), len(other))] {
		if len(list) > 0 && len(other[i]) > 0 && &list[0] == &other[i][0] {
			return true
		}
	}
	return false
}

func (m *StepMap) returnToRun() {
	// Tune may both read the iterate and reset a part of it.
	m.saved.restore(m.keeper)
	m.solver.Tune(m.settings.WithoutSpeedups(), "")
	m.saved.restore(m.keeper)
}

// Retune makes it the iteration under other settings. A ρ that a rule has moved goes to the settings' value.
func (m *StepMap) Retune(to Settings) error {
	if err := m.task.Check(to); err != nil {
		return err
	}
	m.returnToRun()
	for _, p := range to.Params() {
		if p.Key == Rho || to.Get(p.Key) != m.settings.Get(p.Key) {
			m.solver.Tune(to.WithoutSpeedups(), p.Key)
		}
	}
	m.held = memoryOf(m.keeper)
	return nil
}

// Apply sets dst to F(point); the two may be the same. If the solver panics, or the context is done, dst is all NaN.
func (m *StepMap) Apply(ctx context.Context, dst, point []float64) {
	stepped := false
	defer func() {
		if recover() != nil || !stepped {
			linalg.Combine(dst, math.NaN(), dst, 0, dst)
		}
	}()
	m.moveTo(point)
	resumable, inPieces := solverAs[Resumable](m.solver)
	m.yielder.yieldIfDue()
	for ctx.Err() == nil && inPieces && !resumable.Advance() {
		m.yielder.yieldIfDue()
	}
	if ctx.Err() != nil {
		return
	}
	m.solver.Step()
	rest := dst
	for _, list := range variablesOf(m.keeper).Lists {
		rest = rest[copy(rest, list):]
	}
	stepped = true
}

func (m *StepMap) moveTo(point []float64) {
	m.held.restore(m.keeper)
	found := variablesOf(m.keeper)
	for _, list := range found.Lists {
		point = point[copy(list, point):]
	}
	found.Refresh()
}

// Pattern returns that of the last Apply's result, until the next.
func (m *StepMap) Pattern() []Cell { return m.solver.State().Pattern }
