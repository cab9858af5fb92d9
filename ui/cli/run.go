package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/labfile"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
)

type runFlags struct {
	setupFlags
	tuneFlags
	out runOutputs
}

func runCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run SCENARIO|FILE",
		Short: "Run a set-up without the window",
		Example: "  admmlab run l0-regression --at 300:beta=0.1 --plot story.png\n" +
			"  admmlab run saddle-2d --set beta=1 --iters 1000 --json",
		Args: oneScenario,
		RunE: withArgument(flags.run),
	}
	flags.register(cmd)
	return cmd
}

func tuneCommand() *cobra.Command {
	flags := runFlags{tuneFlags: tuneFlags{tune: true}}
	cmd := &cobra.Command{
		Use:     "tune SCENARIO|FILE",
		Short:   "Search for the settings that converge soonest, and run them",
		Example: "  admmlab tune saddle-2d --set beta=1",
		Args:    oneScenario,
		RunE:    withArgument(flags.run),
	}
	flags.register(cmd)
	return cmd
}

func (f *runFlags) register(cmd *cobra.Command) {
	f.setupFlags.register(cmd, "stop after at most `N` iterations (default: the scenario's; see list)")
	f.familyFlags.register(cmd)
	f.tuneFlags.register(cmd)
	f.out.register(cmd)
}

func (f *runFlags) run(cmd *cobra.Command, arg string) error {
	e, err := f.experiment(cmd, arg)
	if err != nil {
		return err
	}
	repeats := f.replays && f.saved.Study != nil && !f.tune && !f.out.areOfOneRun()
	if err := f.checkOutputs(repeats); err != nil {
		return err
	}
	discard, err := f.out.open(&f.setupFlags)
	if err != nil {
		return err
	}
	defer discard()
	if repeats {
		return f.repeatStudy(cmd, e)
	}
	tuning, err := f.tuneIfAsked(cmd, &e)
	switch {
	case err != nil:
		return err
	case f.family != nil:
		return f.runOnFamily(cmd, e, tuning)
	}
	return f.runAlone(cmd, e, tuning)
}

func (f *runFlags) checkOutputs(repeats bool) error {
	switch {
	case f.family != nil && f.out.areOfOneRun():
		return errors.New("--trace, --solution, --panel and a .gif are of one run, and not of a family")
	case f.family == nil && !f.tune && !repeats && f.out.table.path != "":
		return errors.New("--table is for a study: a family, a tuning, a race or a map. --trace writes one run's")
	}
	return nil
}

// repeatStudy also replays any run that was saved beside the study, as the window saves one.
func (f *runFlags) repeatStudy(cmd *cobra.Command, e scenarios.Experiment) error {
	found, err := repeat(cmd, f.saved.Study, f.out.json)
	if err != nil {
		return err
	}
	if f.saved.Steps() > 0 {
		r, err := f.solve(cmd, e)
		if err != nil {
			return err
		}
		found.addRun(cmd.Context(), r, f.saved)
	}
	return f.out.report(cmd, found)
}

func (f *runFlags) runOnFamily(cmd *cobra.Command, e scenarios.Experiment, tuning *study.Tuning) error {
	plan := &study.Plan{Base: e, Family: f.family, Limit: f.iters}
	if tuning != nil && tuning.Chosen() != nil {
		plan.Family = tuning.Family
	}
	found, err := runFamily(cmd, plan, nil, tunedAsJSON(tuning, cmp.Or(f.iters, e.Iterations)))
	if err != nil {
		return err
	}
	if tuning != nil {
		found.opening = strings.TrimSpace(tuning.String() + "\n" + describeOSQP(tuning, cmp.Or(f.iters, e.Iterations)))
	}
	return f.out.report(cmd, found, f.ignored...)
}

func (f *runFlags) runAlone(cmd *cobra.Command, e scenarios.Experiment, tuning *study.Tuning) error {
	r, err := f.solve(cmd, e)
	if err != nil {
		return err
	}
	r.tuning, r.limit = tuning, cmp.Or(f.iters, e.Iterations)
	if tuning != nil && tuning.After == nil {
		r.warnings = append(r.warnings, tuning.String())
	} else if !f.out.json {
		r.findCure(cmd.Context())
	}
	r.warnings = append(r.warnings, f.ignored...)
	if !f.replays { // the study was of other settings
		f.saved.Study = nil
	}
	// The result is printed even if a file cannot be written, so the run is not lost.
	table := func(w io.Writer) error { return export.TuningTable(e, tuning).Write(w, f.out.table.format) }
	saveErr := errors.Join(f.out.write(cmd, f.exported(cmd.Context(), r), f.saved), f.out.table.write(table))
	if f.out.json {
		return asFailure(errors.Join(saveErr, printJSON(cmd.OutOrStdout(), r.asJSON(cmd.Context()))))
	}
	return asFailure(errors.Join(saveErr, r.print(cmd.OutOrStdout())))
}

func (r *result) exported(s *engine.Snapshot) export.Run {
	return export.Run{
		Record: labfile.RecordOf(r.Experiment, s), Instance: r.instance,
		Shown: chart.Run{
			Snapshot: s, Method: r.instance.Task(r.Solver).Info, View: r.instance.View,
			Assessment: r.assessment, Explanation: r.explanation, Reference: r.reference,
		},
	}
}

// exported replays a saved experiment's pins, if they are to be plotted.
func (f *runFlags) exported(ctx context.Context, r *result) export.Run {
	run := r.exported(r.end)
	for i := 0; i < len(f.saved.Pins) && f.out.plot.path != ""; i++ {
		if pin, err := f.saved.Pins[i].Replay(ctx, nil); err == nil {
			end := pin.Run.Snapshot()
			label := study.PinLabel(pin.Experiment, end, r.Experiment, r.end)
			run.Shown.Pins = append(run.Shown.Pins, chart.Pin{Snapshot: end, Label: label})
		}
	}
	return run
}

// findCure gives up on a problem whose trials would take much longer than its run did.
func (r *result) findCure(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, max(5*time.Second, r.elapsed))
	defer cancel()
	if cure, err := r.instance.FindCure(ctx, r.Experiment, r.run); err == nil {
		r.assessment.Cure = cure
	}
}

func (r *result) explain(ctx context.Context) (err error) {
	if r.explanation, err = r.instance.Explain(ctx, r.Solver, r.run); err == nil {
		r.explanation, err = r.explanation.Completed(ctx)
	}
	if err == nil {
		r.explanation, err = r.explanation.WithBoundaries(ctx)
	}
	return err
}

func start(cmd *cobra.Command, e scenarios.Experiment) (*scenarios.Started, error) {
	status := newStatusLine(cmd.ErrOrStderr())
	defer status.clear()
	return e.Start(cmd.Context(), nil, func(stage scenarios.Stage) { status.show(stage.Name + "…") })
}

// solve runs to the limit, or replays a saved experiment to its end.
func (f *runFlags) solve(cmd *cobra.Command, e scenarios.Experiment) (*result, error) {
	began := time.Now()
	started, err := start(cmd, e)
	if err != nil {
		return nil, err
	}
	r, run := &result{Experiment: e, instance: started.Instance, run: started.Run}, started.Run
	if err := f.out.check(func() export.Run { return r.exported(run.Snapshot()) }); err != nil {
		return nil, err
	}
	if f.out.trace.file != nil || f.out.plot.file != nil {
		run.Watch()
	}
	advance, trace := run.Solve, f.out.newTrace(e.Solver.Info)
	limit := cmp.Or(f.iters, started.Iterations)
	if f.replays {
		advance, limit = f.replay(run), f.saved.Steps()
	}
	changesAt := map[int]bool{}
	for _, c := range e.Changes {
		changesAt[c.Iteration] = c.Iteration < limit
	}

	status := newStatusLine(cmd.ErrOrStderr())
	defer status.clear()
	err = advance(cmd.Context(), limit, func(iteration int, m engine.Measures) {
		trace.Record(iteration, m)
		if changesAt[iteration] {
			r.turns = append(r.turns, run.Snapshot())
		}
		if status.due() {
			status.show(fmt.Sprintf("iteration %d of at most %d, residual %.2g", iteration, limit, m.Residual))
		}
	})
	if err == nil { // a change that is due at the end is made, as it will be in a replay
		err = run.Replay(cmd.Context(), run.Iteration(), nil)
	}
	r.elapsed, r.end = time.Since(began), run.Snapshot()
	if err == nil {
		status.show("Assessing the result…")
		r.assessment, err = r.instance.Assess(cmd.Context(), r.end, true)
	}
	if err == nil {
		err = f.studyForPlots(cmd.Context(), r, status)
	}
	r.warnings = r.findWarnings()
	if f.replays {
		r.compareWith(&f.saved)
	}
	return r, err
}

func (f *runFlags) studyForPlots(ctx context.Context, r *result, status *statusLine) (err error) {
	shown := r.exported(r.end).Shown
	if f.out.plots(chart.Eigenvalues, shown) {
		status.show("Finding the eigenvalues…")
		err = r.explain(ctx)
	}
	if err == nil && f.out.plots(chart.Suboptimality, shown) {
		status.show("Solving tightly, to find f*…")
		r.reference, err = r.instance.Reference(ctx, r.Solver, r.end)
	}
	return err
}

// replay goes a little past the saved end, if only rounding keeps the run from converging there.
func (f *runFlags) replay(run *engine.Run) func(context.Context, int, func(int, engine.Measures)) error {
	return func(ctx context.Context, steps int, observe func(int, engine.Measures)) error {
		err := run.Replay(ctx, steps, observe)
		for more := steps + 1; err == nil && f.saved.IsJustAhead(run.Snapshot()); more++ {
			err = run.Replay(ctx, more, observe)
		}
		return err
	}
}

func (r *result) compareWith(saved *labfile.File) {
	if mismatch := saved.Difference(r.end); mismatch != "" {
		r.warnings, r.strayedFrom = append(r.warnings, mismatch), saved
	}
}
