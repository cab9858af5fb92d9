package scenarios

import (
	"context"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// An Instance is a problem ready to be solved. It is immutable, and serves every
// solver and setting of its scenario.
type Instance struct {
	View
	Warnings []string
	scaling  *Scaling // nil unless the problem was made from a table
	tasks    map[string]engine.Task
}

// A View says how to show the runs on one problem.
type View struct {
	// Pattern is the title of the pattern plot, and Marked what an entry that is on means.
	Pattern, Marked string
	// Bounds says that the pattern shows active bounds instead.
	Bounds bool
	// Truth is nonzero where the planted solution's pattern is on, or nil if there is none.
	Truth []float64
	// Picture describes the scenario's own plot.
	Picture func(*engine.Snapshot, Assessment) picture.Picture
	// PatternPicture, if set, replaces the plot of the pattern's history.
	PatternPicture func(*engine.Snapshot) picture.Picture
	// Frames is the length of the film that the pictures show a frame of, or 0.
	Frames int

	// figures are the scenario's own; see [Instance.Figure].
	figures figures
	// whileRunning explains what may look wrong in a run that is not yet feasible.
	whileRunning string
	// summary describes the solution in a few words; if nil, the pattern is counted.
	summary func(*engine.Snapshot) string
	// fit, if set, says how well an x fits a table.
	fit func(x []float64) string
	// found names what a converged run has found; if nil, it is a local solution.
	found func(engine.Settings) string
	// stationary, if set, checks a converged point against the problem itself.
	stationary func(*engine.Snapshot) bool
	// unusable, if set, gives the headline and the caveat of a converged point that is of no use as it stands.
	unusable func(*engine.Snapshot) (headline, caveat string)
	// unbounded says that the objective is known to have no minimum.
	unbounded bool

	// radius, if set, is the spectral radius of a solver's linearised iteration, by the solver's id.
	radius func(string, engine.Settings) float64

	optimum yardstick // may be nil
	// finish, if set, adds what can be said of a run's last iterate.
	finish func(context.Context, *engine.Snapshot, *Assessment) error
	// finishing introduces an Assessment's Finished point.
	finishing func(*Solution) string
}

// Task returns one of the scenario's solvers, bound to this problem.
func (in *Instance) Task(solver *Solver) engine.Task { return in.tasks[solver.ID] }

// Started is an experiment with its problem, and its run at iteration 0.
type Started struct {
	Experiment
	*Instance
	Run *engine.Run
}

// A Stage is a step of starting an experiment, counted from 0.
type Stage struct {
	Name         string
	Index, Count int
}

// SpectralRadius returns that of the solver's linearised iteration, or 0 if the scenario does not know it.
func (in *Instance) SpectralRadius(solver *Solver, s engine.Settings) float64 {
	if in.radius == nil {
		return 0
	}
	return in.radius(solver.ID, s)
}

func (s Stage) tell(progress func(Stage)) {
	if progress != nil {
		progress(s)
	}
}

// Prepare generates and decomposes the problem. It returns promptly once the
// context is done, and tells progress, if not nil, as each stage begins.
func (e Experiment) Prepare(ctx context.Context, progress func(Stage)) (*Instance, error) {
	Stage{"Generating the data", 0, 3}.tell(progress)
	data, warnings, err := e.completeData()
	if err != nil {
		return nil, err
	}
	Stage{"Decomposing the matrices", 1, 3}.tell(progress)
	if data, err = e.compacted(ctx, data); err != nil {
		return nil, err
	}
	instance, err := e.Scenario.prepare(ctx, e, data)
	if err != nil {
		return nil, err
	}
	if instance.Warnings = warnings; e.Origin != nil {
		instance.Warnings = slices.Concat(e.Origin.Notes, warnings)
		instance.showInUsersTerms(e, data)
	}
	return instance, nil
}

// Start prepares the problem and begins the run. If prepared is not nil it must
// be of the same problem, and is reused.
func (e Experiment) Start(ctx context.Context, prepared *Instance, progress func(Stage)) (_ *Started, err error) {
	if prepared == nil {
		if prepared, err = e.Prepare(ctx, progress); err != nil {
			return nil, err
		}
	}
	Stage{"Finding the starting point", 2, 3}.tell(progress)
	run, err := prepared.Task(e.Solver).Start(ctx, e.Settings, e.Changes...)
	if err != nil {
		return nil, err
	}
	return &Started{Experiment: e, Instance: prepared, Run: run}, nil
}
