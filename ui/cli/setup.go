package cli

import (
	"fmt"
	"maps"
	"strings"

	"github.com/spf13/cobra"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/datafile"
)

// setupFlags are the flags that describe an experiment, shared by open and run.
type setupFlags struct {
	solver, preset, seed, tol string
	iters                     int
	set, at, data             []string

	ignored []string // warnings about flags that do not apply
}

func (f *setupFlags) register(cmd *cobra.Command, itersUsage string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.solver, "solver", "", "the solver's `ID` (default: the preset's, or the scenario's first)")
	flags.StringVar(&f.preset, "preset", "", "start from the settings of the preset with this `ID`")
	flags.StringVar(&f.seed, "seed", "", "the generator's seed `N`")
	flags.IntVar(&f.iters, "iters", 0, itersUsage)
	flags.StringVar(&f.tol, "tol", "", "the stopping tolerance `T`; 0 never stops")
	flags.StringArrayVar(&f.set, "set", nil, "a solver or generator setting, as `KEY=VALUE`; may be repeated")
	flags.StringArrayVar(&f.at, "at", nil, "a change after that many iterations, as `ITER:KEY=VALUE`; may be repeated")
	flags.StringArrayVar(&f.data, "data", nil, "an input from a CSV file of numbers, as `NAME=PATH`; may be repeated")
}

func oneScenario(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return fmt.Errorf("name a scenario, as in: admmlab %s %s (admmlab list shows them all)", cmd.Name(), scenarios.All()[0].ID)
	case len(args) > 1 && strings.Contains(args[1], "="):
		return fmt.Errorf("unexpected %q; each setting needs its own --set, --at or --data", args[1])
	case len(args) > 1:
		return fmt.Errorf("unexpected %q; %s takes one scenario", args[1], cmd.Name())
	}
	return nil
}

func (f *setupFlags) experiment(cmd *cobra.Command, scenario string) (scenarios.Experiment, error) {
	if cmd.Flags().Changed("iters") && f.iters < 1 {
		return scenarios.Experiment{}, fmt.Errorf("--iters must be at least 1, not %d", f.iters)
	}
	setup := scenarios.Setup{Scenario: scenario, Solver: f.solver, Preset: f.preset, Set: f.set, At: f.at}
	if cmd.Flags().Changed("tol") {
		setup.Set = append(setup.Set, engine.Tol+"="+f.tol)
	}
	// Names are checked before any file is read, since reading may take long.
	e, err := setup.Resolve()
	if err != nil {
		return scenarios.Experiment{}, err
	}
	if _, random := e.Problem.Param("seed"); random && cmd.Flags().Changed("seed") {
		setup.Set = append(setup.Set, "seed="+f.seed)
	} else if cmd.Flags().Changed("seed") {
		f.ignored = append(f.ignored, "--seed has no effect, since nothing in "+scenario+" is random")
	}
	if setup.Data, err = f.readData(); err != nil {
		return scenarios.Experiment{}, err
	}
	return setup.Resolve()
}

func (f *setupFlags) readData() (scenarios.Data, error) {
	data := scenarios.Data{}
	for _, text := range f.data {
		name, path, _ := strings.Cut(text, "=")
		if name == "" || path == "" {
			return nil, fmt.Errorf("--data %q is not of the form NAME=PATH", text)
		}
		if data[name] != nil {
			return nil, fmt.Errorf("--data gives %s twice", name)
		}
		if name == "case" {
			grid, err := datafile.ReadCase(path)
			if err != nil {
				return nil, err
			}
			maps.Copy(data, grid)
			continue
		}
		var err error
		if data[name], err = datafile.ReadMatrix(path); err != nil {
			return nil, fmt.Errorf("input %s: %w", name, err)
		}
	}
	return data, nil
}

func (f *setupFlags) dataPaths() []string {
	paths := make([]string, len(f.data))
	for i, text := range f.data {
		_, paths[i], _ = strings.Cut(text, "=")
	}
	return paths
}
