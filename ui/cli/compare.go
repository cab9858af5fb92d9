package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/mat"

	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
)

// mostCompared is as many runs as there are colours for.
const mostCompared = 8

type compareFlags struct {
	setupFlags
	with []string
	plot output
	json bool
}

func compareCommand() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   `compare SCENARIO|FILE [--with "KEY=VALUE …"]…`,
		Short: "Race several settings on one problem; by default, the rules for ρ and the accelerators",
		Example: "  admmlab compare sparse-recovery --set rho=50 --plot race.png\n" +
			`  admmlab compare sparse-recovery --with "rho=1" --with "rho=50 rule=relative" --json`,
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.run(cmd, args[0]); err != nil {
				return interrupted(cmd, err)
			}
			return nil
		},
	}
	cmd.Flags().StringArrayVar(&f.with, "with", nil,
		"a run of the race, as `SETTINGS` of the form KEY=VALUE, or solver=ID, with spaces between; may be repeated")
	f.register(cmd, "allow each run `N` iterations (default: the scenario's; see list)")
	cmd.Flags().BoolVar(&f.json, "json", false, "print the runs as one JSON object")
	f.plot.register(cmd, "plot", "draw the race in this `FILE`: .png, .svg or .pdf", figureFormats...)
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, arg string) error {
	ctx := cmd.Context()
	if len(f.with) > mostCompared {
		return fmt.Errorf("a race holds at most %d runs, not %d", mostCompared, len(f.with))
	}
	e, err := f.experiment(cmd, arg)
	if err != nil {
		return err
	}
	discard, err := openOutputs(append(f.dataPaths(), f.path), &f.plot)
	if err != nil {
		return err
	}
	defer discard()
	instance, err := e.Prepare(ctx, nil)
	if err != nil {
		return err
	}
	entries, err := f.entries(ctx, e, instance)
	if err != nil {
		return err
	}
	var race chart.Race
	keep := func(runners []study.Runner) { race.Runners = runners }
	if err := study.Race(ctx, instance, entries, cmp.Or(f.iters, e.Iterations), keep); err != nil {
		return err
	}
	saveErr := f.plot.write(func(w io.Writer) (err error) {
		if race.Reference, err = study.CommonReference(ctx, instance, entries); err != nil {
			return err
		}
		return export.Figure(w, f.plot.format, chart.Light(), export.RaceSheet(race))
	})
	if f.json {
		return asFailure(errors.Join(saveErr, printJSON(cmd.OutOrStdout(), f.asJSON(instance, race.Runners))))
	}
	return asFailure(errors.Join(saveErr, printRunners(cmd.OutOrStdout(), instance, race.Runners)))
}

// entries returns for each --with the experiment that run would give with those settings.
func (f *compareFlags) entries(
	ctx context.Context, e scenarios.Experiment, instance *scenarios.Instance,
) (entries []scenarios.Experiment, _ error) {
	if f.with == nil {
		return study.RulesAndAccelerators(e, instance)
	}
	variantOf := f.variants(e)
	for _, with := range f.with {
		entry, err := variantOf(ctx, strings.Fields(with))
		if err == nil && !sameData(entry, e) {
			err = errors.New("a race is on one problem, so give the generator's settings by --set")
		}
		if err == nil {
			err = instance.Task(entry.Solver).Check(entry.Settings)
		}
		if err != nil {
			return nil, fmt.Errorf("--with %q: %w", with, err)
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// sameData is SameProblem for experiments whose arrays may have been imported apart.
func sameData(a, b scenarios.Experiment) bool {
	return a.Problem.Equal(b.Problem) && maps.EqualFunc(a.Data, b.Data, func(x, y *mat.Dense) bool {
		return x == y || mat.Equal(x, y)
	})
}

type runnerJSON struct {
	With        string         `json:"with,omitempty"`
	Label       string         `json:"label"`
	Solver      string         `json:"solver"`
	Params      map[string]any `json:"params"`
	Status      string         `json:"status"`
	Solved      bool           `json:"solved"`
	Iterations  int            `json:"iterations"`
	Objective   *float64       `json:"objective"`
	Feasibility *float64       `json:"feasibility"`
	Seconds     float64        `json:"seconds"`
	Message     string         `json:"message"`
}

type raceJSON struct {
	Scenario string       `json:"scenario"`
	Runs     []runnerJSON `json:"runs"`
	Warnings []string     `json:"warnings"`
}

func reportOf(instance *scenarios.Instance, r study.Runner) scenarios.Report {
	return instance.Report(r.Solver, r.Snapshot, r.Assessment).Halted("Undecided")
}

func (f *compareFlags) asJSON(instance *scenarios.Instance, runners []study.Runner) raceJSON {
	out := raceJSON{Scenario: runners[0].Scenario.ID, Warnings: []string{}}
	out.Warnings = append(append(out.Warnings, instance.Warnings...), f.ignored...)
	for i, r := range runners {
		report := reportOf(instance, r)
		run := runnerJSON{
			Label: r.Label, Solver: r.Solver.ID, Params: map[string]any{}, Status: report.Status.String(),
			Solved: instance.IsSolved(r.Assessment), Iterations: r.Iteration, Seconds: r.Laps[len(r.Laps)-1].Seconds,
			Message: report.Text(),
		}
		if f.with != nil {
			run.With = f.with[i]
		}
		for _, p := range r.Initial.Params() {
			run.Params[p.Key] = valueJSON(p, r.Initial.Get(p.Key))
		}
		if r.Iteration > 0 {
			run.Objective, run.Feasibility = &r.Objective, &r.Feasibility
		}
		out.Runs = append(out.Runs, run)
	}
	return out
}

func printRunners(out io.Writer, instance *scenarios.Instance, runners []study.Runner) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "run\tverdict\titerations\tobjective\tseconds")
	for _, r := range runners {
		fmt.Fprintf(w, "%s\t%s\t%d\t%.6g\t%.2g\n", r.Label, strings.ToLower(reportOf(instance, r).Headline),
			r.Iteration, r.Stated(r.Objective), r.Laps[len(r.Laps)-1].Seconds)
	}
	return w.Flush()
}
