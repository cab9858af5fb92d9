package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
)

type runFlags struct {
	setupFlags
	json        bool
	tune        bool
	trace, plot string
}

// A result is a finished run.
type result struct {
	scenarios.Experiment
	instance *scenarios.Instance
	end      *engine.Snapshot
	// turns holds the run as it stood before each scheduled change.
	turns      []*engine.Snapshot
	assessment scenarios.Assessment // of end
	run        *engine.Run
	elapsed    time.Duration
	tuning     *study.Tuning // that chose the settings, or nil
	warnings   []string
}

func runCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Run a set-up without the window",
		Example: "  admmlab run l0-regression --at 300:beta=0.1 --plot story.png\n" +
			"  admmlab run saddle-2d --set beta=1 --iters 1000 --json",
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.register(cmd)
	return cmd
}

func tuneCommand() *cobra.Command {
	flags := runFlags{tune: true}
	cmd := &cobra.Command{
		Use:     "tune SCENARIO",
		Short:   "Search for the settings that converge soonest, and run them",
		Example: "  admmlab tune saddle-2d --set beta=1",
		Args:    oneScenario,
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.register(cmd)
	return cmd
}

func (f *runFlags) register(cmd *cobra.Command) {
	f.setupFlags.register(cmd, "stop after at most `N` iterations (default: the scenario's; see list)")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the result as one JSON object")
	cmd.Flags().StringVar(&f.trace, "trace", "", "write a row for each iteration to this CSV `FILE`")
	cmd.Flags().StringVar(&f.plot, "plot", "", "write the four plots to this PNG `FILE`")
}

func (f *runFlags) run(cmd *cobra.Command, scenario string) error {
	e, err := f.experiment(cmd, scenario)
	if err != nil {
		return err
	}
	defer catchInterrupt(cmd)()
	out, err := openOutputs(f.trace, f.plot, f.dataPaths())
	if err != nil {
		return err
	}
	defer out.discard()

	limit := cmp.Or(f.iters, e.Iterations)
	var tuning *study.Tuning
	if f.tune {
		if tuning, err = tune(cmd, &e, limit); err != nil {
			return interrupted(cmd, err)
		}
	}
	r, err := solve(cmd, e, limit, out.record)
	if err != nil {
		return interrupted(cmd, err)
	}
	if r.tuning = tuning; tuning != nil && tuning.After == nil {
		r.warnings = append(r.warnings, tuning.String())
	} else if !f.json {
		r.findCure(cmd.Context())
	}
	r.warnings = append(r.warnings, f.ignored...)
	// The result is printed even if a file cannot be written, so the run is not lost.
	saveErr := out.save(r)
	if f.json {
		return asFailure(errors.Join(saveErr, printJSON(cmd.OutOrStdout(), r.asJSON())))
	}
	return asFailure(errors.Join(saveErr, r.print(cmd.OutOrStdout())))
}

// findCure gives up on a problem whose trials would take much longer than its run did.
func (r *result) findCure(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, max(5*time.Second, r.elapsed))
	defer cancel()
	if cure, err := r.instance.FindCure(ctx, r.Experiment, r.run); err == nil {
		r.assessment.Cure = cure
	}
}

func start(cmd *cobra.Command, e scenarios.Experiment) (*scenarios.Started, error) {
	status := newStatusLine(cmd.ErrOrStderr())
	defer status.clear()
	return e.Start(cmd.Context(), nil, func(stage scenarios.Stage) { status.show(stage.Name + "…") })
}

func solve(cmd *cobra.Command, e scenarios.Experiment, limit int, record func(int, engine.Measures)) (*result, error) {
	began := time.Now()
	started, err := start(cmd, e)
	if err != nil {
		return nil, err
	}
	r, run := &result{Experiment: e, instance: started.Instance, run: started.Run}, started.Run
	changesAt := map[int]bool{}
	for _, c := range e.Changes {
		changesAt[c.Iteration] = c.Iteration < limit
	}

	status := newStatusLine(cmd.ErrOrStderr())
	defer status.clear()
	err = run.Solve(cmd.Context(), limit, func(iteration int, m engine.Measures) {
		record(iteration, m)
		if changesAt[iteration] {
			r.turns = append(r.turns, run.Snapshot())
		}
		if status.due() {
			status.show(fmt.Sprintf("iteration %d of at most %d, residual %.2g", iteration, limit, m.Residual))
		}
	})
	r.elapsed, r.end = time.Since(began), run.Snapshot()
	if err == nil {
		status.show("Assessing the result…")
		r.assessment, err = r.instance.Assess(cmd.Context(), r.end, true)
	}
	r.warnings = r.findWarnings()
	return r, err
}

func (r *result) report(s *engine.Snapshot) scenarios.Report {
	var assessment scenarios.Assessment
	if s == r.end {
		assessment = r.assessment
	}
	return r.instance.Report(r.Solver, s, assessment).Halted("Undecided")
}

func (r *result) findWarnings() []string {
	warnings := append([]string{}, r.instance.Warnings...)
	if caveat := r.report(r.end).Caveat; caveat != "" {
		warnings = append(warnings, caveat)
	}
	if missed := len(r.Changes) - len(r.end.Changes); missed > 0 {
		warnings = append(warnings, fmt.Sprintf("the run ended at iteration %d, with %d of the --at changes still to come", r.end.Iteration, missed))
	}
	for _, s := range []engine.Settings{r.Problem, r.end.Settings} {
		for _, p := range s.Params() {
			if why := s.Idle(p.Key); why != "" && s.Get(p.Key) != p.Default {
				warnings = append(warnings, p.Key+" has "+why)
			}
		}
	}
	for _, p := range r.Problem.Params() {
		if !r.Generated() && p.Derived == nil && r.Problem.Get(p.Key) != p.Default {
			warnings = append(warnings, p.Key+" has no effect, since your data replace the generator")
		}
	}
	return warnings
}
