// Package rescale frees a method, and the check of its answer, from the scale and the offset of a user's data.
package rescale

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine"
	"admmlab/engine/composite"
	"admmlab/engine/linalg"
)

// On is the assignment that turns scaling on.
const On = engine.Scaled + "=on"

const hint = "Our extension: iterate on the data brought to unit size. ρ, μ and the tolerance then apply to those; " +
	"x and the objective stay in your own units."

// Units lead from a rescaled problem back to the given one.
type Units = composite.Units

// Method adds the setting scale to a method.
func Method[P any](m engine.Method[P], rescaled func(context.Context, P) (P, Units)) engine.Method[P] {
	return engine.Scalable(m, hint, func(ctx context.Context, problem P) (P, engine.Units) {
		problem, units := rescaled(ctx, problem)
		return problem, engine.Units{
			Objective: units.Objective, Point: func(dst, x []float64) { Restore(dst, x, units) },
			Multiplier: units.Size, // which keeps λ/ρ in the units of x
		}
	})
}

// Restore sets dst to a point of the rescaled problem, in the given one's units, and returns it.
func Restore(dst, x []float64, units Units) []float64 {
	if units.Origin == nil || x == nil {
		return floats.ScaleTo(dst, units.Size, x)
	}
	return linalg.AddScaledTo(dst, units.Origin, units.Size, x)
}
