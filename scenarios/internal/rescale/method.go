// Package rescale frees a method, and the check of its answer, from the scale and the offset of a user's data.
package rescale

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
)

const key = "scale"

// On is the assignment that turns scaling on.
const On = key + "=on"

var param = engine.Param{
	Key: key, Name: "scaling", Choices: []string{"off", "on"}, AtStart: true, Added: true,
	Hint: "Our extension: iterate on the data brought to unit size. ρ, μ and the tolerance then apply to those; " +
		"x and the objective stay in your own units.",
}

// IsOn reports whether the settings ask for scaling.
func IsOn(s engine.Settings) bool {
	_, declared := s.Param(key)
	return declared && s.Get(key) != 0
}

// Units lead from a rescaled problem back to the given one.
type Units = composite.Units

// Method adds the setting scale to a method, whose solver must be an [engine.Keeper]. Apply it before
// [engine.Method.Fixing], which hides that.
func Method[P any](m engine.Method[P], rescaled func(context.Context, P) (P, Units)) engine.Method[P] {
	plain := m
	m = m.With(param)
	m.Theory = func(problem P, s engine.Settings) engine.Theory {
		if IsOn(s) {
			problem, _ = rescaled(context.Background(), problem)
		}
		return plain.On(problem).Theory(s)
	}
	m.New = func(ctx context.Context, problem P, s engine.Settings) engine.Solver {
		if !IsOn(s) {
			return plain.New(ctx, problem, s)
		}
		problem, units := rescaled(ctx, problem)
		inner := plain.New(ctx, problem, s).(engine.Keeper)
		state := inner.State()
		outer := &solver{Keeper: inner, units: units, shown: engine.State{
			X: slices.Clone(state.X), Centre: slices.Clone(state.Centre), Split: slices.Clone(state.Split),
			Multiplier: slices.Clone(state.Multiplier),
		}}
		if merit, ok := inner.(engine.Meritorious); ok {
			return meritorious{outer, merit}
		}
		return outer
	}
	return m
}

// A solver iterates on the rescaled problem, and shows its iterates in the given one's units. Feasibility and the
// step stay rescaled, since the verdict compares them with absolute sizes.
type solver struct {
	engine.Keeper
	units Units
	shown engine.State
}

func (s *solver) Advance() bool {
	resumable, ok := s.Keeper.(engine.Resumable)
	return !ok || resumable.Advance()
}

func (s *solver) Step() engine.Measures {
	m := s.Keeper.Step()
	m.Objective *= s.units.Objective
	return m
}

func (s *solver) Inspect(m engine.Measures) engine.Inspection {
	m.Objective /= s.units.Objective
	found := engine.Inspect(s.Keeper, m)
	found.Lagrangian *= s.units.Objective
	return found
}

func (s *solver) State() engine.State {
	state := s.Keeper.State()
	state.X = Restore(s.shown.X, state.X, s.units)
	state.Centre = Restore(s.shown.Centre, state.Centre, s.units)
	state.Split = Restore(s.shown.Split, state.Split, s.units)
	// This keeps λ/ρ in the units of x.
	state.Multiplier = floats.ScaleTo(s.shown.Multiplier, s.units.Size, state.Multiplier)
	return state
}

// Restore sets dst to a point of the rescaled problem, in the given one's units, and returns it.
func Restore(dst, x []float64, units Units) []float64 {
	if units.Origin == nil || x == nil {
		return floats.ScaleTo(dst, units.Size, x)
	}
	return linalg.AddScaledTo(dst, units.Origin, units.Size, x)
}

type meritorious struct {
	*solver
	inner engine.Meritorious
}

func (s meritorious) Merit(m engine.Measures) float64 {
	m.Objective /= s.units.Objective
	return s.units.Objective * s.inner.Merit(m)
}
