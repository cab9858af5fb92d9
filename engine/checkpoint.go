package engine

import (
	"context"
	"slices"
)

// A checkpoint is a run between two iterations, with a copy of the iterate in
// place of its solver. It is immutable.
type checkpoint struct {
	*Run
	iterate Memory
}

// save returns nil if the solver is no Keeper, or is in the middle of an iteration.
func (r *Run) save() *checkpoint {
	keeper, ok := solverAs[Keeper](r.solver)
	if !ok || r.midway || r.diverged {
		return nil
	}
	return &checkpoint{r.withSolver(nil), memoryOf(keeper)}
}

// withSolver returns a copy of the run's records, for another solver to continue.
func (r *Run) withSolver(solver Solver) *Run {
	c := *r
	c.adoptSolver(solver)
	c.changes, c.marks = slices.Clip(r.changes), slices.Clone(r.marks)
	c.state, c.trace, c.judge = r.state.clone(), r.trace.clone(), r.judge.clone()
	return &c
}

func (c *checkpoint) bytes() int {
	return c.iterate.bytes + c.state.bytes() + c.trace.bytes() + sizeOf(c.judge.samples.values)
}

// resume returns a run at the checkpoint, or at iteration 0 if that is nil, which
// will make the rest of the given changes. They must begin with those already made.
func (t Task) resume(ctx context.Context, c *checkpoint, initial Settings, changes []Change) (*Run, error) {
	fresh, err := t.Start(ctx, initial)
	if err != nil {
		return nil, err
	}
	if c != nil {
		keeper, _ := solverAs[Keeper](fresh.solver)
		// Tune may both read the iterate and reset a part of it.
		c.iterate.restore(keeper)
		fresh.solver.Tune(c.settings, "")
		c.iterate.restore(keeper)
		fresh = c.withSolver(fresh.solver)
	}
	fresh.pending = changes[len(fresh.changes):]
	return fresh, nil
}

// Replay is Solve for a run that was recorded: it goes to the iteration even if it
// converges on the way, and makes the changes that are due there.
func (r *Run) Replay(ctx context.Context, iteration int, observe func(iteration int, m Measures)) error {
	for r.iteration < iteration && !r.diverged && ctx.Err() == nil {
		r.advanceObserved(observe)
	}
	if ctx.Err() == nil {
		r.makeDueChanges()
	}
	return ctx.Err()
}

// Fork returns a copy of the run to try something on. The copy keeps no history,
// is not watched, and has no changes still to come.
func (r *Run) Fork(ctx context.Context) (*Run, error) {
	fork, err := r.task.resume(ctx, r.save(), r.initial, r.changes)
	if err != nil {
		return nil, err
	}
	fork.task.quiet, fork.task.watchesMerit, fork.trace = true, false, nil
	fork.adoptSolver(fork.solver)
	return fork, fork.Replay(ctx, r.iteration, nil)
}
