package cli

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"admmlab/scenarios"
)

// A variant is the experiment which the flags would give with further --set flags. solver=ID stands for --solver.
type variant = func(ctx context.Context, assignments []string) (scenarios.Experiment, error)

// variants chooses for a user's data once for each value of the settings that define the problem, since the choice
// follows those. To set one of the solver's own is to ask for that solver.
func (f *setupFlags) variants(of scenarios.Experiment) variant {
	var mutex sync.Mutex
	imported := map[string]scenarios.Setup{}
	return func(ctx context.Context, assignments []string) (_ scenarios.Experiment, err error) {
		setup := f.given
		solver := ""
		assignments = slices.DeleteFunc(slices.Clone(assignments), func(assignment string) bool {
			id, isSolver := strings.CutPrefix(assignment, "solver=")
			if isSolver {
				solver, setup.Solver = id, id
			}
			return isSolver
		})
		if f.path != "" && solver != "" { // the file's settings are those of its own solver
			setup = of.Amended(scenarios.Setup{Solver: solver})
		}
		if f.seeded {
			setup.Set = append(slices.Clip(setup.Set), "seed="+f.seed)
		}
		setup.Set = slices.Concat(setup.Set, assignments)
		defining := slices.DeleteFunc(slices.Clone(assignments), func(assignment string) bool {
			key, _, _ := strings.Cut(assignment, "=")
			p, ofSolver := of.Settings.Param(key)
			return ofSolver && !p.Defines
		})
		if problem := solver + " " + strings.Join(defining, " "); f.files != nil {
			mutex.Lock()
			defer mutex.Unlock()
			known, found := imported[problem]
			if !found {
				if known, err = f.files.Into(ctx, setup); err != nil {
					return of, err
				}
			}
			known.Set = setup.Set
			imported[problem], setup = known, known
		}
		if solver != "" || len(defining) < len(assignments) {
			setup.Solver = cmp.Or(solver, of.Solver.ID)
		}
		return setup.Resolve()
	}
}
