package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/study"
	"admmlab/ui/chart"
	"admmlab/ui/internal/export"
)

// familyFlags make a command's study one over several problems.
type familyFlags struct {
	seeds, folder string
	warm          bool
	family        *study.Family // once the experiment has been made; nil for one problem
}

func (f *familyFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.seeds, "seeds", "", "repeat on each of the generator's seeds from `FIRST:LAST`")
	cmd.Flags().StringVar(&f.folder, "instances", "", "repeat on each file in this `FOLDER`, as one instance's data")
	cmd.Flags().BoolVar(&f.warm, "warm", false, "in qp, start each instance where the last one ended")
}

func (f *familyFlags) check(cmd *cobra.Command) error {
	switch {
	case f.seeds != "" && f.folder != "":
		return errors.New("give --seeds or --instances, but not both")
	case f.seeds != "" && cmd.Flags().Changed("seed"):
		return errors.New("give --seed or --seeds, but not both")
	case f.warm && f.seeds == "" && f.folder == "":
		return errors.New("--warm needs --instances or --seeds; for one problem, give the inputs x0 and y0")
	}
	return nil
}

// readFolder returns the set-up of the folder's first good instance, which then stands for them all.
func (f *setupFlags) readFolder(cmd *cobra.Command, setup scenarios.Setup) (_ scenarios.Setup, err error) {
	if cmd.Flags().Changed("seed") {
		return setup, errors.New("--seed cannot be used with --instances; --set seed=N gives every instance that seed")
	}
	progress := newCounter(cmd, "instances read")
	defer progress.clear()
	if f.family, err = study.OverFolder(cmd.Context(), f.folder, setup, f.data, progress.addOf); err != nil {
		return setup, err
	}
	first, err := f.family.First(cmd.Context())
	if err != nil {
		return setup, err
	}
	setup.Scenario = first.Scenario.ID
	setup, f.data, err = study.WithFile(first.Path, setup, f.data)
	return setup, err
}

// completeFamily makes any that the flags ask for, around its lead.
func (f *familyFlags) completeFamily(lead scenarios.Experiment) (err error) {
	if f.seeds != "" {
		from, to, _ := strings.Cut(f.seeds, ":")
		first, errFirst := strconv.Atoi(strings.TrimSpace(from))
		last, errLast := strconv.Atoi(strings.TrimSpace(to))
		if errFirst != nil || errLast != nil {
			return fmt.Errorf("--seeds %q is not of the form FIRST:LAST, such as 1:20", f.seeds)
		}
		if f.family, err = study.OverSeeds(lead, first, last); err != nil {
			return err
		}
	}
	if f.family == nil {
		return nil
	}
	if f.family.Lead, f.family.Warm = lead, f.warm; f.warm {
		_, err = lead.Scenario.Input("y0")
	}
	if err != nil {
		return study.ErrNoWarmStart
	}
	return nil
}

type instanceJSON struct {
	Name       string   `json:"name"`
	Status     string   `json:"status"`
	Solved     bool     `json:"solved"`
	Iterations *int     `json:"iterations"`
	Objective  *float64 `json:"objective"`
	Message    string   `json:"message"`
}

type familyJSON struct {
	Instances []instanceJSON `json:"instances,omitempty"`
	Summary   *study.Summary `json:"summary,omitempty"`
}

// familyAsJSON is empty for the outcome of one problem.
func familyAsJSON(o study.Outcome) (out familyJSON) {
	for _, m := range o.Members {
		instance := instanceJSON{m.Name, m.Status.String(), m.AnswerSolved, &m.Iteration, &m.Objective, m.Headline}
		if m.Refusal != nil {
			instance = instanceJSON{Name: m.Name, Status: "error", Message: m.Refusal.Error()}
		}
		out.Instances = append(out.Instances, instance)
	}
	if summary := o.Summary(); o.Members != nil {
		out.Summary = &summary
	}
	return out
}

func paramsJSON(s engine.Settings) map[string]any {
	params := map[string]any{}
	for _, p := range s.Params() {
		params[p.Key] = valueJSON(p, s.Get(p.Key))
	}
	return params
}

// runFamily runs the plan's base, or races its entries, on every member.
func runFamily(cmd *cobra.Command, plan *study.Plan, labels []string, tuned tunedJSON) (*findings, error) {
	entries := plan.Entries
	if entries == nil {
		entries = []scenarios.Experiment{plan.Base}
	}
	var runs []study.FamilyRun
	progress := newCounter(cmd, "runs")
	defer progress.clear()
	done := func() { progress.addOf(len(entries) * len(plan.Family.Members)) }
	keep := func(all []study.FamilyRun) { runs = all }
	if err := plan.Family.Race(cmd.Context(), entries, plan.Limit, done, keep); err != nil {
		return nil, err
	}
	first := runs[0].Outcome
	if len(first.Refusals()) == len(first.Members) {
		return nil, fmt.Errorf("no instance can be run; %s: %w", first.Name, first.Refusal)
	}
	found := &findings{plan: plan, table: export.FamilyTable(runs), warnings: first.Refusals()}
	found.sheet = func() (chart.Sheet, error) { return export.FamilySheet(chart.Family{Runs: runs}), nil }
	if plan.Entries != nil {
		found.json = func(warnings []string) any { return familyRaceAsJSON(runs, labels, warnings) }
		return found, nil
	}
	s := first.Summary()
	found.closing = fmt.Sprintf("%s. Solved: %d. The worst is %s.", first.Brief(), s.Solved, first.Name)
	lead := first.Members[slices.IndexFunc(first.Members, func(m study.Outcome) bool { return m.Refusal == nil })]
	found.json = func(warnings []string) any {
		return struct {
			Scenario string         `json:"scenario"`
			Solver   string         `json:"solver"`
			Params   map[string]any `json:"params"`
			familyJSON
			tunedJSON
			Warnings []string `json:"warnings"`
		}{plan.Base.Scenario.ID, plan.Base.Solver.ID, paramsJSON(lead.Settings), familyAsJSON(first), tuned, warnings}
	}
	return found, nil
}

func familyRaceAsJSON(runs []study.FamilyRun, labels, warnings []string) raceJSON {
	out := raceJSON{Scenario: runs[0].Scenario.ID, Warnings: warnings}
	for i, r := range runs {
		o := r.Outcome
		run := runnerJSON{
			Label: r.Label, Solver: r.Solver.ID, Params: paramsJSON(o.Settings), Status: o.Status.String(),
			Solved: o.AnswerSolved, Iterations: o.Iteration, Objective: &o.Objective, Message: o.Brief(),
			familyJSON: familyAsJSON(o),
		}
		if labels != nil {
			run.With = labels[i]
		}
		out.Runs = append(out.Runs, run)
	}
	return out
}
