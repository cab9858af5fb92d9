package engine

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
)

// Info describes a method apart from any problem.
type Info struct {
	ID     string
	Name   string
	Source string // the paper and algorithm, and any extension of ours
	// Added marks a method that the first release lacked.
	Added bool
	// Params must include a [Tolerance].
	Params []Param
	// Absent says why the method lacks one of ρ, α, β, μ and γ, by key.
	Absent map[string]string

	// Feasibility and Step are the formulas of those measures. Feasibility is
	// empty for a method whose iterates are always feasible.
	Feasibility, Step string
	// Merit names the merit function of a [Meritorious] solver.
	Merit string
	// DualResidual and Lagrangian are the formulas of what a [PrimalDual] solver reports, or empty.
	DualResidual, Lagrangian string
	// NegatesMultiplier says that [State.Multiplier] has the sign of the method's paper, and is minus the λ of its
	// formulas and plots. Those have the sign of Boyd, Parikh, Chu, Peleato and Eckstein.
	NegatesMultiplier bool
	// Problem is the problem as the method splits it, and Updates an iteration in a few lines of maths. In these and
	// in Lagrangian, a key in braces, as in {rho}, stands for that setting, and _ begins a subscript, as in x_old.
	Problem string
	Updates []string
	// Simplified, if set, returns the updates without whatever these settings turn off.
	Simplified func(Settings) []string
	// Symbols define the letters of those formulas, beside [CommonSymbols] and the settings.
	Symbols []Symbol
	// Variant, if not empty, says how the objective differs from that of the problem's other methods.
	Variant string
	// Slack, times 1 + ‖x‖, is the violation that a converged point may keep and still
	// count as feasible. ‖x‖ counts up to 100, or the size of the start if that is
	// more. It is for stopping tests that do not bound feasibility themselves.
	Slack float64
	// Leftover, if set, says why these settings converge to an infeasible
	// point, or returns "" if they do not.
	Leftover func(Settings) string
	// Textbook holds the assignments, such as "alpha=1", that turn off our extensions to this method.
	Textbook []string
	// TwoBlocks says that its solver is the one ADMM of the package admm.
	TwoBlocks bool
	// Assignments are those of an iteration, in order, if the user has typed it.
	Assignments []Assignment
}

// An Assignment gives a name a value, whose entries are those of [State.Values] from First onwards, row by row.
type Assignment struct {
	Name string
	// Line is that of the user's text, counted from 1.
	Line              int
	First, Rows, Cols int
}

// Of returns the value that the assignment made in the last iteration.
func (a Assignment) Of(s *State) []float64 { return s.Values[a.First:][:a.Rows*a.Cols] }

// Names returns the last assignment to each.
func (info Info) Names() (last []Assignment) {
	for i, a := range info.Assignments {
		if !slices.ContainsFunc(info.Assignments[i+1:], func(later Assignment) bool { return later.Name == a.Name }) {
			last = append(last, a)
		}
	}
	return last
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
	// Measure works out each Unit that the parameters name. It must be cheap.
	Measure func(P, Unit) float64
	// Theory, if set, checks the conditions of the method's theorem. It must be cheap.
	Theory func(P, Settings) Theory
	// New returns a solver at its starting point. If finding that point takes
	// long, New should give up once the context is done; the solver is then discarded.
	New func(context.Context, P, Settings) Solver
	// Choose, if set, returns the settings with a choice made wherever they leave that to the lab.
	Choose func(P, Settings) Settings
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
		theory: func(s Settings) Theory {
			if m.Theory == nil {
				return Theory{}
			}
			return m.Theory(problem, s)
		},
		choose: func(s Settings) Settings {
			if m.Choose == nil {
				return s
			}
			return m.Choose(problem, s)
		},
		measure:   func(u Unit) float64 { return m.Measure(problem, u) },
		newSolver: func(ctx context.Context, s Settings) Solver { return m.New(ctx, problem, s) },
	}
}

// A Task is a method bound to a problem, ready to start. It is safe for concurrent use.
type Task struct {
	Info
	check     func(Settings) error
	choose    func(Settings) Settings
	measure   func(Unit) float64
	theory    func(Settings) Theory
	newSolver func(context.Context, Settings) Solver

	quiet, watchesMerit bool
}

// Quiet returns the task with runs that keep no history, for when only their end matters.
func (t Task) Quiet() Task {
	t.quiet = true
	return t
}

// WithMerit returns the task with runs that are watched from the start; see [Run.Watch].
func (t Task) WithMerit() Task {
	t.watchesMerit = true
	return t
}

// Measure returns the size of a unit that one of the method's parameters names.
func (t Task) Measure(u Unit) float64 { return t.measure(u) }

// Resolve fits settings to this problem: values and sliders that count a [Unit]
// become plain numbers, and any choice that is left to the lab is made. It returns an
// error that explains why the settings cannot be used, if they cannot. Resolving them again changes nothing.
func (t Task) Resolve(s Settings) (Settings, error) {
	resolved := Settings{params: slices.Clone(t.Params), values: make([]value, len(t.Params))}
	for i := range resolved.params {
		p := &resolved.params[i]
		if s.index(p.Key) < 0 {
			return s, fmt.Errorf("these settings are not those of %s: they lack %s", t.ID, p.Key)
		}
		number := t.fit(p, s.values[s.index(p.Key)])
		if err := p.check(number); err != nil {
			return s, fmt.Errorf("for this problem, %w", err)
		}
		resolved.values[i].number = number
	}
	resolved = t.choose(resolved)
	return resolved, t.check(resolved)
}

// fit adapts a declaration to the problem, and returns its value as a plain number.
func (t Task) fit(p *Param, v value) float64 {
	if p.Unit != "" {
		unit := t.measure(p.Unit)
		p.Slider.Low, p.Slider.High = p.Slider.Low*cmp.Or(unit, 1), p.Slider.High*cmp.Or(unit, 1)
		if v.relative {
			v.number *= unit
		}
	}
	if p.Integer {
		v.number, p.Slider.Low = math.Round(v.number), math.Ceil(p.Slider.Low)
	}
	if p.Floor != "" && v.defaulted {
		v.number = max(v.number, t.measure(p.Floor))
	}
	if p.Ceiling != "" {
		p.Valid.Max, p.Ceiling = t.measure(p.Ceiling), ""
		p.Slider.High = max(p.Valid.Max, p.Slider.Low+1)
		if v.defaulted {
			v.number = min(v.number, p.Valid.Max)
		}
	}
	return v.number
}

// Check returns the error that Resolve would.
func (t Task) Check(s Settings) error {
	_, err := t.Resolve(s)
	return err
}
