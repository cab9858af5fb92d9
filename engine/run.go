package engine

import (
	"context"
	"fmt"
	"math"

	"admmlab/engine/linalg"
)

const (
	// blowUp is how many times its first value (or 1, if that is more) the
	// residual or the step may reach before the run has diverged.
	blowUp = 1e12
	// confirmFor is how long the stopping test must go on holding after a
	// converged run is given new settings. Its point passes the test whether or
	// not those settings are stable, and an instability needs time to grow.
	confirmFor = 300
)

// A Run drives one solver: it applies changes, records history and decides when
// to stop. Its course depends only on its task, settings and changes, never on
// the clock. A Run is not safe for concurrent use; see [Live].
type Run struct {
	work float64

	task       Task
	solver     Solver
	resumable  Resumable // these three are the solver, or nil
	merit      Meritorious
	primalDual PrimalDual
	initial    Settings
	settings   Settings
	pending    []Change // still to come, in order
	changes    []Change // applied, in order
	marks      []Mark

	midway   bool     // through an iteration
	deferred []Change // made while midway, for when that iteration ends

	iteration  int
	measures   Measures // of the last finite iterate
	state      State    // a copy of the last finite iterate
	meritRises int
	stillFor   int // iterations since the pattern last changed

	tolerance  float64 // the residual that counts as converged
	stops      bool    // whether convergence ends the run
	passes     int     // consecutive iterations that passed the stopping test
	needPasses int
	peaks      [3]float64 // the largest residual in each third of the confirmation
	ceiling    float64    // the residual or step that counts as diverged
	plausible  float64    // the largest ‖x‖ that may excuse a violation; see [Info.Slack]
	diverged   bool
	fault      string // what the solver panicked with, which counts as diverging
	blame      string // see [Blamer]

	trace   *trace
	judge   *judge
	yielder yielder
}

// Start returns a run at iteration 0, which will make the given changes when
// their iterations come.
func (t Task) Start(ctx context.Context, s Settings, changes ...Change) (r *Run, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			r, err = nil, fmt.Errorf("%s failed as it started, which is a bug: %v", t.ID, fault)
		}
	}()
	if s, err = t.Resolve(s); err != nil {
		return nil, err
	}
	pending, err := t.schedule(s, changes)
	if err != nil {
		return nil, err
	}
	solver := t.newSolver(ctx, s)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r = &Run{task: t, initial: s, pending: pending, state: solver.State().clone(), needPasses: 1, judge: newJudge()}
	r.plausible = max(100, linalg.Norm(r.state.X), linalg.Norm(r.state.Split))
	if !t.quiet {
		r.trace = newTrace(len(r.state.Pattern), len(r.state.Sizes))
	}
	r.adoptSolver(solver)
	r.adopt(s)
	if t.watchesMerit {
		r.Watch()
	}
	return r, nil
}

// Watch has the run work out, from here on, what only a viewer needs: the merit function, the [Inspection] and the
// [Swings]. Its iterates stay the same.
func (r *Run) Watch() {
	r.task = r.task.WithMerit()
	r.adoptSolver(r.solver)
	if r.trace != nil && r.trace.swings == nil {
		r.trace.swings = newSwingRecorder(r.iteration, &r.state)
	}
}

func (r *Run) adoptSolver(solver Solver) {
	r.solver = solver
	r.resumable, _ = solverAs[Resumable](solver)
	r.merit, _ = solverAs[Meritorious](solver)
	r.primalDual, _ = solverAs[PrimalDual](solver)
	if !r.task.watchesMerit {
		r.merit, r.primalDual = nil, nil
	}
}

// Iteration returns how many iterations the run has taken.
func (r *Run) Iteration() int { return r.iteration }

// Work returns that done so far, in usual steps. An iteration counts for one, or for each piece of a [Resumable]
// solver's, or for its gradients or its [Measures.Effort] if those are more.
func (r *Run) Work() float64 { return r.work }

// Solve steps until the run is finished or has reached the given iteration. It
// calls observe, if not nil, after each step. The only error is the context's.
func (r *Run) Solve(ctx context.Context, iterations int, observe func(iteration int, m Measures)) error {
	for r.iteration < iterations && !r.Finished() {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.advanceObserved(observe)
	}
	return nil
}

func (r *Run) advanceObserved(observe func(iteration int, m Measures)) {
	r.yielder.yieldIfDue()
	before := r.iteration
	r.advance()
	if r.iteration > before && observe != nil {
		observe(r.iteration, r.measures)
	}
}

// Finished reports whether the run has diverged, or has converged with no
// change still to come. With a tolerance of 0 only divergence finishes it.
func (r *Run) Finished() bool {
	return r.diverged || r.stops && r.converged() && len(r.pending) == 0 && !r.midway
}

// Step takes one iteration, even if the run has converged. It reports false,
// and keeps the last finite iterate, if the run has no finite step left.
func (r *Run) Step() bool {
	before := r.iteration
	for !r.advance() {
	}
	return r.iteration > before
}

// advance does a piece of an iteration, which for most solvers is all of it, and
// reports whether the iteration is over.
func (r *Run) advance() (over bool) {
	r.work++
	if r.diverged {
		return true
	}
	defer r.recoverFault(&over)
	r.makeDueChanges()
	if r.resumable != nil {
		r.midway = !r.resumable.Advance()
		if r.midway {
			return false
		}
	}
	r.finishIteration()
	for _, c := range r.deferred {
		c.Iteration = r.iteration
		r.tune(c)
	}
	r.deferred = nil
	return true
}

// recoverFault turns a solver's panic into the end of its run, and not of the program.
func (r *Run) recoverFault(over *bool) {
	if fault := recover(); fault != nil {
		r.fault, r.diverged, r.midway, *over = fmt.Sprint(fault), true, false, true
	}
}

func (r *Run) finishIteration() {
	m := r.solver.Step()
	state := r.solver.State()
	if !finite(m.Objective, m.Feasibility, m.Step, m.Residual, m.Swing) || !finite(linalg.Probe(state.X)) {
		if blamer, ok := Innermost(r.solver).(Blamer); ok {
			r.blame = blamer.Blame()
		}
		r.diverged = true
		return
	}
	if r.merit != nil {
		m.Merit = r.merit.Merit(m)
	}
	if r.primalDual != nil {
		m.Inspection = r.inspect(m)
	}
	r.record(&m, &state)

	size := max(m.Residual, m.Step) // a relative residual stays small while the iterate blows up
	if r.iteration == 1 {
		r.ceiling = blowUp * max(size, 1)
	}
	r.diverged = size >= r.ceiling
	r.countPass(m.Residual)
}

func (r *Run) countPass(residual float64) {
	const third = confirmFor / 3
	if residual > r.tolerance {
		r.passes = 0
		return
	}
	if r.passes < confirmFor {
		if r.passes%third == 0 {
			r.peaks[r.passes/third] = 0
		}
		r.peaks[r.passes/third] = max(r.peaks[r.passes/third], residual)
	}
	// A residual that is tiny but growing has not passed: it is watched for longer.
	r.passes++
	if r.passes == confirmFor && r.needPasses == confirmFor && r.peaks[2] > 2*r.peaks[1] {
		r.passes, r.peaks[1] = 2*third, r.peaks[2]
	}
}

func (r *Run) adopt(s Settings) {
	r.settings = s
	r.tolerance = s.Get(Tol)
	r.stops = r.tolerance > 0
	if !r.stops {
		r.tolerance = r.usualTolerance()
	}
}

func (r *Run) usualTolerance() float64 {
	p, _ := r.settings.Param(Tol)
	return p.Default
}

func (r *Run) converged() bool { return r.passes >= r.needPasses }

func (r *Run) record(m *Measures, state *State) {
	rose := r.merit != nil && r.meritRose(m)
	if rose {
		r.meritRises++
	}
	r.iteration++
	r.stillFor++
	if string(state.Pattern) != string(r.state.Pattern) { // far quicker than slices.Equal
		r.stillFor = 0
	}
	r.work += max(m.Effort, m.Gradients-r.measures.Gradients, 1) - 1
	r.measures = *m
	r.state.copyFrom(state)
	r.trace.add(m, rose, &r.state, r.stillFor == 0 || r.iteration == 1)
	r.judge.add(m, r.stillFor == 0)
}

func finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v - v) {
			return false
		}
	}
	return true
}
