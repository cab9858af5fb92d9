package engine

import (
	"context"
	"fmt"
)

// Info describes a method apart from any problem.
type Info struct {
	ID     string
	Name   string
	Source string // the paper and algorithm, and any extension of ours
	// Params must include a [Tolerance].
	Params []Param
	// Absent says why the method lacks one of ρ, α, β, μ and γ, by key.
	Absent map[string]string

	// Feasibility and Step are the formulas of those measures. Feasibility is
	// empty for a method whose iterates are always feasible.
	Feasibility, Step string
	// Leftover, if set, says why these settings converge to an infeasible
	// point, or returns "" if they do not.
	Leftover func(Settings) string
}

// Settings returns the method's defaults, overridden by assignments such as "beta=0.1".
func (info Info) Settings(assignments ...string) (Settings, error) {
	return NewSettings(info.Params, assignments...)
}

// A Method is an algorithm for problems of type P. A problem is never modified,
// so any number of runs may share one.
type Method[P any] struct {
	Info
	// Check, if set, refuses combinations of settings that are each valid alone.
	Check func(P, Settings) error
	// New returns a solver at its starting point. If finding that point takes
	// long, New should give up once the context is done; the solver is then discarded.
	New func(context.Context, P, Settings) Solver
}

// On binds the method to a problem.
func (m Method[P]) On(problem P) Task {
	return Task{
		Info: m.Info,
		check: func(s Settings) error {
			if m.Check == nil {
				return nil
			}
			return m.Check(problem, s)
		},
		newSolver: func(ctx context.Context, s Settings) Solver { return m.New(ctx, problem, s) },
	}
}

// A Task is a method bound to a problem, ready to start. It is safe for concurrent use.
type Task struct {
	Info
	check     func(Settings) error
	newSolver func(context.Context, Settings) Solver
}

// Check returns an error that explains why the settings cannot be used, or nil.
func (t Task) Check(s Settings) error {
	for _, p := range t.Params {
		if s.index(p.Key) < 0 {
			return fmt.Errorf("these settings are not those of %s: they lack %s", t.ID, p.Key)
		}
	}
	return t.check(s)
}
