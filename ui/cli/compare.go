package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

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
	out  studyOutputs
}

func compareCommand() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:   `compare SCENARIO|FILE… [--with "KEY=VALUE …"]…`,
		Short: "Race several settings or typed texts on one problem; by default, the rules for ρ and the accelerators",
		Example: "  admmlab compare sparse-recovery --set rho=50 --plot race.png\n" +
			`  admmlab compare sparse-recovery --with "rho=1" --with "rho=50 rule=relative" --json` + "\n" +
			"  admmlab compare ista.problem fista.problem --plot race.png",
		Args: func(cmd *cobra.Command, args []string) error {
			if areTexts(args) {
				return nil
			}
			return oneScenario(cmd, args)
		},
		RunE: withArgument(f.run),
	}
	cmd.Flags().StringArrayVar(&f.with, "with", nil,
		"a run of the race, as `SETTINGS` of the form KEY=VALUE, or solver=ID, with spaces between; may be repeated")
	f.setupFlags.register(cmd, "allow each run `N` iterations (default: the scenario's; see list)")
	f.familyFlags.register(cmd)
	f.out.register(cmd, "draw the race in this `FILE`: .png, .svg or .pdf", figureFormats...)
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, arg string) error {
	ctx := cmd.Context()
	paths, asGiven := cmd.Flags().Args(), *f
	if !areTexts(paths) {
		paths = nil
	}
	if count := max(len(f.with), 1) * max(len(paths), 1); count > mostCompared {
		return fmt.Errorf("a race holds at most %d runs, not %d", mostCompared, count)
	}
	e, err := f.experiment(cmd, arg)
	if err != nil {
		return err
	}
	discard, err := f.out.open(&f.setupFlags)
	if err != nil {
		return err
	}
	defer discard()
	instance, err := e.Prepare(ctx, nil)
	if err != nil {
		return err
	}
	var entries []scenarios.Experiment
	if paths == nil {
		entries, err = f.entries(ctx, e, instance)
	} else {
		entries, err = asGiven.entriesOfTexts(cmd, paths, instance)
	}
	if err != nil {
		return err
	}
	var found *findings
	plan := &study.Plan{Base: e, Family: f.family, Limit: f.iters, Entries: entries}
	if f.family != nil {
		found, err = runFamily(cmd, plan, f.with, tunedJSON{})
	} else {
		found, err = runRace(cmd, plan, instance, f.with, paths...)
	}
	if err != nil {
		return err
	}
	return f.out.report(cmd, found, f.ignored...)
}

// runRace takes the --with of each entry, or nil; and any texts' paths, each of which has had all of those.
func runRace(
	cmd *cobra.Command, plan *study.Plan, instance *scenarios.Instance, withs []string, paths ...string,
) (*findings, error) {
	var race chart.Race
	ctx, limit := cmd.Context(), cmp.Or(plan.Limit, plan.Base.Iterations)
	keep := func(runners []study.Runner) { race.Runners = runners }
	if err := study.Race(ctx, instance, plan.Entries, limit, keep); err != nil {
		return nil, err
	}
	if paths != nil {
		withs = nameByFiles(race.Runners, paths, withs)
	}
	return &findings{
		plan: study.PlanOf(race.Runners, limit), table: export.RaceTable(race.Runners), warnings: instance.Warnings,
		sheet: func() (_ chart.Sheet, err error) {
			race.Reference, err = study.CommonReference(ctx, instance, plan.Entries)
			return export.RaceSheet(race), err
		},
		json: func(warnings []string) any { return raceAsJSON(race.Runners, withs, warnings) },
	}, nil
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
	familyJSON
}

type raceJSON struct {
	Scenario string       `json:"scenario"`
	Runs     []runnerJSON `json:"runs"`
	Warnings []string     `json:"warnings"`
}

func raceAsJSON(runners []study.Runner, withs, warnings []string) raceJSON {
	out := raceJSON{Scenario: runners[0].Scenario.ID, Warnings: warnings}
	for i, r := range runners {
		report := r.Instance.Report(r.Solver, r.Snapshot, r.Assessment)
		run := runnerJSON{
			Label: r.Label, Solver: r.Solver.ID, Params: paramsJSON(r.Initial), Status: report.Status.String(),
			Solved: r.Instance.IsSolved(r.Assessment), Iterations: r.Iteration, Seconds: r.Laps[len(r.Laps)-1].Seconds,
			Message: report.Text(),
		}
		if withs != nil {
			run.With = withs[i]
		}
		if r.Iteration > 0 {
			run.Objective, run.Feasibility = &r.Objective, &r.Feasibility
		}
		out.Runs = append(out.Runs, run)
	}
	return out
}
