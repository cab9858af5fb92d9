package engine

import (
	"context"
	"slices"
)

// A Wrapper is embedded by a solver that stands in front of another. It passes on every call, and so keeps the
// optional interfaces: a run treats the outer solver as [Resumable], [Keeper], [Meritorious] or [PrimalDual] just
// when the innermost one is.
type Wrapper struct{ Solver }

func (w Wrapper) wrapped() Solver { return w.Solver }

// Advance implements [Resumable].
func (w Wrapper) Advance() bool {
	inner, ok := w.Solver.(Resumable)
	return !ok || inner.Advance()
}

// Keep implements [Keeper].
func (w Wrapper) Keep(m *Memory) { keeperOf(w.Solver).Keep(m) }

// Merit implements [Meritorious].
func (w Wrapper) Merit(m Measures) float64 {
	if inner, ok := w.Solver.(Meritorious); ok {
		return inner.Merit(m)
	}
	return 0
}

// Inspect implements [PrimalDual].
func (w Wrapper) Inspect(m Measures) Inspection { return Inspect(w.Solver, m) }

// Innermost returns the solver that stands behind any wrappers.
func Innermost(solver Solver) Solver {
	if outer, wraps := solver.(interface{ wrapped() Solver }); wraps {
		return Innermost(outer.wrapped())
	}
	return solver
}

// solverAs returns a solver as one of the optional interfaces, if the innermost solver has that.
func solverAs[T any](solver Solver) (optional T, ok bool) {
	if outer, wraps := solver.(interface{ wrapped() Solver }); wraps {
		if _, ok := solverAs[T](outer.wrapped()); !ok {
			return optional, false
		}
	}
	optional, ok = solver.(T)
	return optional, ok
}

// Units lead from a scaled problem back to the one that was given.
type Units struct {
	// Objective is the given objective's multiple of the scaled one.
	Objective float64
	// Point sets dst to a point of the scaled problem, in the given units. It serves for x, and unless OnlyX is set,
	// for the centre and the other side of the split.
	Point func(dst, scaled []float64)
	OnlyX bool
	// Multiplier, if not 0, is the factor by which that is shown.
	Multiplier float64
	// Settings, if set, puts a run's settings into the scaled units.
	Settings func(Settings) Settings
}

// ScalingParam declares the setting scale, which is off by default.
func ScalingParam(hint string) Param {
	return Param{Key: Scaled, Name: "scaling", Choices: []string{"off", "on"}, AtStart: true, Added: true, Hint: hint}
}

// Scalable adds that setting to a method. While it is on, the method and its theory work on the problem that scale
// returns, and the run is shown [InUnits].
func Scalable[P any](m Method[P], hint string, scale func(context.Context, P) (P, Units)) Method[P] {
	scalable := m.With(ScalingParam(hint))
	scalable.Theory = func(problem P, s Settings) Theory {
		if s.IsScaled() && m.Theory != nil {
			problem, _ = scale(context.Background(), problem)
		}
		return m.On(problem).theory(s)
	}
	scalable.New = func(ctx context.Context, problem P, s Settings) Solver {
		if !s.IsScaled() {
			return m.New(ctx, problem, s)
		}
		problem, units := scale(ctx, problem)
		if units.Settings != nil {
			s = units.Settings(s)
		}
		return InUnits(m.New(ctx, problem, s), units)
	}
	return scalable
}

// IsScaled reports whether the settings declare scale, and have it on.
func (s Settings) IsScaled() bool { return s.GetOr(Scaled, 0) != 0 }

// InUnits shows a solver of a scaled problem in the units of the given one. Feasibility, the step and the residuals
// stay scaled, since the verdicts compare them with fixed numbers.
func InUnits(scaled Solver, units Units) Solver {
	state := scaled.State()
	return &inUnits{Wrapper{scaled}, units, State{
		X: slices.Clone(state.X), Centre: slices.Clone(state.Centre), Split: slices.Clone(state.Split),
		Multiplier: slices.Clone(state.Multiplier),
	}}
}

type inUnits struct {
	Wrapper
	units Units
	shown State
}

func (s *inUnits) Tune(settings Settings, changed string) {
	if s.units.Settings != nil {
		settings = s.units.Settings(settings)
	}
	s.Solver.Tune(settings, changed)
}

func (s *inUnits) Step() Measures {
	m := s.Solver.Step()
	m.Objective *= s.units.Objective
	return m
}

func (s *inUnits) State() State {
	state := s.Solver.State()
	state.X = s.restored(s.shown.X, state.X)
	if !s.units.OnlyX {
		state.Centre, state.Split = s.restored(s.shown.Centre, state.Centre), s.restored(s.shown.Split, state.Split)
	}
	if factor := s.units.Multiplier; factor != 0 {
		for i, value := range state.Multiplier {
			s.shown.Multiplier[i] = factor * value
		}
		state.Multiplier = s.shown.Multiplier
	}
	return state
}

func (s *inUnits) restored(dst, scaled []float64) []float64 {
	if scaled != nil {
		s.units.Point(dst, scaled)
	}
	return dst
}

func (s *inUnits) Inspect(m Measures) Inspection {
	m.Objective /= s.units.Objective
	found := s.Wrapper.Inspect(m)
	found.Lagrangian *= s.units.Objective
	return found
}

func (s *inUnits) Merit(m Measures) float64 {
	m.Objective /= s.units.Objective
	return s.units.Objective * s.Wrapper.Merit(m)
}
