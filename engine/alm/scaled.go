package alm

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/linalg"
)

// KeyScale is the setting that [Scalable] adds.
const KeyScale = engine.Scaled

var scaleParam = engine.ScalingParam(
	"Our extension: iterate on the same problem in balanced units, with orthonormal rows. The settings and " +
		"the gap are then that problem's; x, the objective and ‖Ax − b‖ stay in the units given.")

// A Scaling restates a problem in the variables u, where xⱼ = Originⱼ + Unitsⱼ·uⱼ.
// The two must have the same solutions, and the same start.
type Scaling struct {
	Problem       *Problem
	Origin, Units []float64
	// Weight is the scaled objective's multiple of the given one, apart from a constant; 0 stands for 1.
	Weight float64
}

// WithScaling returns the problem with a way to scale it, which [Scalable] methods call only when their settings
// ask for that. It should remember its answer, and fail only if the context is done.
func (p *Problem) WithScaling(scaling func(context.Context) (*Scaling, error)) *Problem {
	scalable := *p
	scalable.scaling = scaling
	return &scalable
}

// scalingFor returns nil if the problem is to be taken as it is.
func (p *Problem) scalingFor(ctx context.Context, s engine.Settings) *Scaling {
	if !s.IsScaled() || p.scaling == nil {
		return nil
	}
	scaling, err := p.scaling(ctx)
	if err != nil {
		return nil // the run is being cancelled
	}
	return scaling
}

// iterated returns the problem on which a method with these settings iterates.
func (p *Problem) iterated(s engine.Settings) *Problem {
	if scaling := p.scalingFor(context.Background(), s); scaling != nil {
		return scaling.Problem
	}
	return p
}

// Scalable returns one of this package's methods with the setting scale; see [Problem.WithScaling].
func Scalable(method engine.Method[*Problem]) engine.Method[*Problem] {
	scalable := method.With(scaleParam)
	scalable.New = func(ctx context.Context, p *Problem, settings engine.Settings) engine.Solver {
		scaling := p.scalingFor(ctx, settings)
		if scaling == nil {
			return method.New(ctx, p, settings)
		}
		m, n := p.a.Dims()
		s := &scaled{Scaling: scaling, given: p, oldX: make([]float64, n), violation: make([]float64, m)}
		s.Solver = engine.InUnits(method.New(ctx, scaling.Problem, s.convert(settings)),
			engine.Units{Objective: 1, Point: s.restore, Settings: s.convert})
		return s
	}
	return scalable
}

// scaled measures each step again on the given problem, whose rows are not multiples of the scaled one's.
type scaled struct {
	engine.Wrapper
	*Scaling
	given *Problem
	own   engine.Measures // of its last step

	oldX, violation []float64 // scratch
}

// convert keeps a μ that is declared in multiples of L at the same multiple.
func (s *scaled) convert(settings engine.Settings) engine.Settings {
	if mu, _ := settings.Param(engine.Mu); mu.Unit == "" {
		return settings
	}
	multiple := settings.Get(engine.Mu) / cmp.Or(s.given.f.Lipschitz(), 1)
	if converted, err := settings.With(engine.Mu, multiple*cmp.Or(s.Problem.f.Lipschitz(), 1)); err == nil {
		return converted
	}
	return settings
}

func (s *scaled) Step() engine.Measures {
	copy(s.oldX, s.State().X)
	s.own = s.Solver.Step()
	m, x := s.own, s.State().X

	linalg.MulVec(s.violation, s.given.a, x)
	floats.Sub(s.violation, s.given.b)
	m.Objective, m.Feasibility = s.given.f.Eval(nil, x), linalg.Norm(s.violation)
	m.Step, m.Nonzeros = linalg.Distance(x, s.oldX), linalg.CountNonzeros(x)
	return m
}

// Inspect gives no limit for ‖Ax − b‖, since the stopping test is on other rows.
func (s *scaled) Inspect(m engine.Measures) engine.Inspection {
	found := s.Wrapper.Inspect(s.own)
	found.Lagrangian = m.Objective + (found.Lagrangian-s.own.Objective)/cmp.Or(s.Weight, 1)
	found.PrimalLimit = 0
	return found
}

// restore sets x to the point u in the given units. An entry on a bound stays exactly on it.
func (s *scaled) restore(x, u []float64) {
	for j, value := range u {
		switch value {
		case s.Problem.lower[j]:
			x[j] = s.given.lower[j]
		case s.Problem.upper[j]:
			x[j] = s.given.upper[j]
		default:
			x[j] = s.Origin[j] + s.Units[j]*value
		}
	}
}
