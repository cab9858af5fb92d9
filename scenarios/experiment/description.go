package experiment

import (
	"context"

	"admmlab/engine"
	"admmlab/engine/complementarity"
	"admmlab/engine/speedup"
	"admmlab/scenarios/picture"
)

// A Description is all that the lab knows of one problem, apart from how to solve it.
type Description struct {
	View     View
	Wording  Wording
	Analysis Analysis
	// Warnings are about the problem as it was given.
	Warnings []string
	// Adapt, if set, rewords what a method says of itself on this problem. It leaves its argument's slices alone.
	Adapt func(engine.Info) engine.Info
}

// A View says how to draw the runs on a problem. Any part may be left out.
type View struct {
	// Pattern is the title of the pattern plot, and Marked what an entry that is on means.
	Pattern, Marked string
	// Names are those of the pattern's entries, or nil if they only have numbers.
	Names []string
	// Bounds says that the pattern shows active bounds instead.
	Bounds bool
	// Truth is nonzero where the planted solution's pattern is on, or nil if there is none.
	Truth []float64
	// Picture describes the scenario's own plot. By default, it is x entry by entry.
	Picture func(*engine.Snapshot, Assessment) picture.Picture
	// PatternPicture, if set, replaces the plot of the pattern's history.
	PatternPicture func(*engine.Snapshot) picture.Picture
	// Frames is the length of the clip that the pictures show a frame of, or 0.
	Frames int
	// StepSeconds estimates the time of an iteration, or of a piece of one, so that studies can be kept short. By
	// default it follows from the size of the data.
	StepSeconds float64
	// WorthIterating, if positive, is the most iterations worth taking, since finishing does the rest.
	WorthIterating int
	// Splitting says how a typed problem was split for the solvers, in a few lines.
	Splitting []string
	// Updates, if set, returns the text with that splitting's iteration written into it, as a method of the user's own.
	Updates func(engine.Settings) (string, error)
	// Variables are those that a typed problem declares.
	Variables []Variable
	// Enlarged says that the picture needs more room than the other plots.
	Enlarged bool
	// Plots, in reading order, replace those of the usual four that would say little.
	Plots [4]picture.Plot
	// Negated says that a run's objective is the negative of one that the user maximises.
	Negated bool
}

// A Variable is the entries of x from First onwards, row by row. IsArray says that it was declared with a size.
type Variable struct {
	Name              string
	Rows, Cols, First int
	IsArray           bool
}

// Of returns the variable's entries.
func (v Variable) Of(x []float64) []float64 { return x[v.First:][:v.Rows*v.Cols] }

// Stated returns a run's objective with the sign that the user gave it.
func (v View) Stated(objective float64) float64 {
	if v.Negated {
		return 0 - objective
	}
	return objective
}

// Wording is the problem's own terms for its reports. Any part may be left out.
type Wording struct {
	// Summary describes the solution in a few words. By default, the pattern is counted.
	Summary func(*engine.Snapshot) string
	// WhileRunning explains what may look wrong in a run that is not yet feasible.
	WhileRunning string
	// Found names what a converged run has found. By default, it is a [LocalSolution].
	Found func(engine.Settings) string
	// Caveat says why a converged point is of no use as it stands, under a headline of its own; or returns "".
	Caveat func(*engine.Snapshot) (headline, caveat string)
	// Finished introduces the finished point of an [Assessment].
	Finished func(*Solution) string
	// Point writes an x out, or returns "" if it is too long.
	Point func(x []float64) string
	// Fit says how well an x classifies a user's table.
	Fit func(x []float64) string
}

// What [Wording] may say that a run has found.
const (
	LocalSolution   = "A local solution"
	StationaryPoint = "A stationary point"
	ConvexMinimum   = "The minimum of this convex problem,"
)

// Analysis is the mathematics by which a run is checked from outside. Any part may be left out.
type Analysis struct {
	// Unbounded says that the objective is known to have no minimum.
	Unbounded bool
	// Maximises says that a higher objective is better.
	Maximises bool
	// Kind says whether the problem is convex, by which the lab chooses a rule and an accelerator. By default it is
	// convex just if [Wording.Found] says so.
	Kind func(engine.Settings) speedup.Kind
	// Relaxes says that a run solves a relaxation, which finishing rounds. Their objectives are then not compared.
	Relaxes bool
	// Check judges an answer by the problem's own conditions, in its own units. It sees nothing of the solver, and
	// should give up once the context is done.
	Check func(ctx context.Context, x []float64, s engine.Settings) Check
	// CheckAnswer, if set, judges the point that is reported. It also gets its multipliers, which may be nil. Check
	// may then be left out, or be a quicker test for the points that are met on the way.
	CheckAnswer func(ctx context.Context, x, multiplier []float64, s engine.Settings) Check
	// CheckIsQuick says that Check costs no more than a few iterations, and suits an iterate that has not been
	// finished. [Instance.Judge] then applies it too.
	CheckIsQuick bool
	// Certify gives the KKT certificate of an answer. It is asked about whichever point is reported.
	Certify func(ctx context.Context, x []float64) (complementarity.Certificate, error)
	// Disprove returns a proof that the problem has no solution, or nil. It is asked while a run is under way, with no
	// snapshot, and again with the last one if the answer fails its check.
	Disprove func(context.Context, *engine.Snapshot) *Proof
	// Restart returns a finished local solution from the nth other start, counted from 1, or nil if it finds none.
	// It may read only the settings that define the problem, and must give the same answer every time.
	Restart func(ctx context.Context, s engine.Settings, n int) (*Solution, error)
	// Optimum returns the exact optimum, or nil if that would take too long. It is asked again only when a
	// setting that defines the problem has changed.
	Optimum func(context.Context, engine.Settings) (*Solution, error)
	// Reference, if set, returns the objective of the lab's own answer, for a run that cannot be trusted to find it.
	// That is NaN if there is none.
	Reference func(context.Context, engine.Settings) (objective float64, isNeeded bool)
	// Fallback returns x = 0, if that is feasible. A finished point that fails its check, and is worse,
	// gives way to it.
	Fallback func(engine.Settings) *Solution
	// Finisher improves a run's last iterate, by the lab's policy. It needs Check.
	Finisher Finisher
	// Finish, if set, does that instead: it gives the finished point, the certificate, or both.
	Finish func(context.Context, *engine.Snapshot) (Assessment, error)
	// Multipliers returns those of the problem as it was given, for a run or its finished point; see
	// [Instance.Multipliers]. If it returns nil, the run's own will do.
	Multipliers func(context.Context, *engine.Snapshot, Assessment) []float64
	// Radius is the spectral radius of a solver's linearised iteration, or 0 if that is not known.
	Radius func(solverID string, s engine.Settings) float64
	// Figures are the problem's own numbers for lessons and claims; see [Instance.Figure].
	Figures Figures
}

func (a Analysis) withCheck() Analysis {
	if check := a.CheckAnswer; a.Check == nil && check != nil {
		a.Check = func(ctx context.Context, x []float64, s engine.Settings) Check { return check(ctx, x, nil, s) }
	}
	return a
}

func (d Description) withDefaults() Description {
	if d.View.Pattern == "" && d.View.PatternPicture == nil {
		d.View.Pattern = "Sparsity pattern"
	}
	if d.View.Marked == "" && !d.View.Bounds {
		d.View.Marked = "nonzero"
	}
	if d.View.Picture == nil {
		d.View.Picture = func(s *engine.Snapshot, _ Assessment) picture.Picture {
			return picture.Stems{Title: "Solution", Sparse: true, Values: picture.Series{Name: "x", Values: s.X}}
		}
	}
	if d.Wording.Finished == nil {
		d.Wording.Finished = func(*Solution) string { return "Finished" }
	}
	if found := d.Wording.Found; d.Analysis.Kind == nil {
		d.Analysis.Kind = func(s engine.Settings) speedup.Kind {
			if found != nil && found(s) == ConvexMinimum {
				return speedup.Convex
			}
			return speedup.Nonconvex
		}
	}
	if d.Wording.Fit == nil {
		d.Wording.Fit = func([]float64) string { return "the selected columns" }
	}
	return d
}
