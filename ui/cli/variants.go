package cli

import (
	"context"
	"slices"
	"strings"
	"sync"

	"admmlab/scenarios"
)

// variants returns a function that gives the experiment which the flags would, with further --set flags and the same
// solver. What is chosen for a user's data follows the settings that define the problem, so it is chosen once for each
// value of those.
func (f *setupFlags) variants(of scenarios.Experiment) func(context.Context, []string) (scenarios.Experiment, error) {
	var mutex sync.Mutex
	imported := map[string]scenarios.Setup{}
	withData := func(ctx context.Context, setup scenarios.Setup, assignments []string) (_ scenarios.Setup, err error) {
		defining := strings.Join(slices.DeleteFunc(slices.Clone(assignments), func(assignment string) bool {
			key, _, _ := strings.Cut(assignment, "=")
			p, ofSolver := of.Settings.Param(key)
			return ofSolver && !p.Defines
		}), " ")
		mutex.Lock()
		defer mutex.Unlock()
		known, found := imported[defining]
		if !found {
			if known, err = f.files.Into(ctx, setup); err != nil {
				return setup, err
			}
			imported[defining] = known
		}
		known.Set = setup.Set
		return known, nil
	}
	return func(ctx context.Context, assignments []string) (_ scenarios.Experiment, err error) {
		setup := f.given
		if f.seeded {
			setup.Set = append(slices.Clip(setup.Set), "seed="+f.seed)
		}
		setup.Set = slices.Concat(setup.Set, assignments)
		if f.files != nil {
			if setup, err = withData(ctx, setup, assignments); err != nil {
				return of, err
			}
		}
		setup.Solver = of.Solver.ID
		return setup.Resolve()
	}
}
