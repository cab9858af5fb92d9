package cli

import (
	"context"
	"slices"
	"strings"
	"sync"

	"admmlab/scenarios"
)

// A variant is the experiment which the flags would give with further --set flags.
type variant = func(ctx context.Context, assignments []string) (scenarios.Experiment, error)

// variants chooses for a user's data once for each value of the settings that define the problem, since the choice
// follows those. To set one of the solver's own is to ask for that solver.
func (f *setupFlags) variants(of scenarios.Experiment) variant {
	var mutex sync.Mutex
	imported := map[string]scenarios.Setup{}
	return func(ctx context.Context, assignments []string) (_ scenarios.Experiment, err error) {
		setup := f.given
		if f.seeded {
			setup.Set = append(slices.Clip(setup.Set), "seed="+f.seed)
		}
		setup.Set = slices.Concat(setup.Set, assignments)
		defining := slices.DeleteFunc(slices.Clone(assignments), func(assignment string) bool {
			key, _, _ := strings.Cut(assignment, "=")
			p, ofSolver := of.Settings.Param(key)
			return ofSolver && !p.Defines
		})
		if problem := strings.Join(defining, " "); f.files != nil {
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
		if len(defining) < len(assignments) {
			setup.Solver = of.Solver.ID
		}
		return setup.Resolve()
	}
}
