package engine

import (
	"context"
	"maps"
	"slices"
)

// With returns the method with more parameters, for a problem that reads some of
// its own. Each replaces any parameter that has its key.
func (m Method[P]) With(params ...Param) Method[P] {
	m.Params, m.Absent = slices.Clone(m.Params), maps.Clone(m.Absent)
	for _, p := range params {
		delete(m.Absent, p.Key)
		if i := slices.IndexFunc(m.Params, func(old Param) bool { return old.Key == p.Key }); i >= 0 {
			m.Params[i] = p
		} else {
			m.Params = slices.Insert(m.Params, len(m.Params)-1, p) // the tolerance stays last
		}
	}
	return m
}

// Fixing returns the method with some parameters held at their defaults and
// hidden, for a problem on which they make no sense.
func (m Method[P]) Fixing(keys ...string) Method[P] {
	inner, defaults := m, Settings{}
	for _, p := range m.Params {
		if slices.Contains(keys, p.Key) {
			defaults.params = append(defaults.params, p)
			defaults.values = append(defaults.values, value{number: p.Default})
		}
	}
	complete := func(s Settings) Settings {
		return Settings{
			params: slices.Concat(s.params, defaults.params),
			values: slices.Concat(s.values, defaults.values),
		}
	}
	m.Params = slices.DeleteFunc(slices.Clone(m.Params), func(p Param) bool { return slices.Contains(keys, p.Key) })
	m.Check = func(problem P, s Settings) error { return inner.On(problem).check(complete(s)) }
	m.Theory = func(problem P, s Settings) Theory { return inner.On(problem).theory(complete(s)) }
	m.New = func(ctx context.Context, problem P, s Settings) Solver {
		return withFixed{Wrapper{inner.New(ctx, problem, complete(s))}, complete}
	}
	return m
}

// withFixed is a solver that is given more settings than its run has.
type withFixed struct {
	Wrapper
	complete func(Settings) Settings
}

func (w withFixed) Tune(s Settings, changed string) { w.Solver.Tune(w.complete(s), changed) }

// Via returns a method for problems of type Q, each of which is or contains one of type P.
func Via[P, Q any](m Method[P], of func(Q) P) Method[Q] {
	return Method[Q]{
		Info:    m.Info,
		Check:   func(q Q, s Settings) error { return m.On(of(q)).check(s) },
		Theory:  func(q Q, s Settings) Theory { return m.On(of(q)).theory(s) },
		Measure: func(q Q, u Unit) float64 { return m.Measure(of(q), u) },
		New:     func(ctx context.Context, q Q, s Settings) Solver { return m.New(ctx, of(q), s) },
	}
}
