package functions

import (
	"math"

	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/array"
)

// This file holds the losses of regression and classification that are made of pieces.

var _ = define(
	Function{
		Usage: "pos(x)", Topic: piecewise, Formula: "max(x, 0)", Help: "Entry by entry. Convex.",
		Synonyms: []string{"relu", "subplus"}, Of: each(positivePart),
	},
	Function{
		Usage: "neg(x)", Topic: piecewise, Formula: "max(−x, 0)", Help: "Entry by entry. Convex.",
		Of: func(b *builder, v []value) value { return b.Each(positivePart, v[0].Times(-1)) },
	},
	penalty(hinge, "Σ max(0, 1 − xᵢ)", "The loss of a support vector machine."),
	Function{
		Usage: "huber(x, M)", Optional: 1, Topic: norms, Formula: "x² within M of 0, and 2M|x| − M² beyond",
		Help: "Entry by entry. Convex. M is 1 if left out.",
		Of: func(b *builder, v []value) value {
			m := 1.0
			if len(v) > 1 {
				m = b.Scalar(v[1])
			}
			if !(m > 0) {
				b.Refuse("huber's M must be positive, not %g", m)
			}
			return b.Each(huber(m), v[0])
		},
	},
)

var (
	positivePart = ramp("pos", 0, 1, array.Behaviour{Rises: true})
	hinge        = ramp("hinge", 1, -1, array.Behaviour{Falls: true})
)

// ramp returns the atom max(0, side·(u − kink)).
func ramp(name string, kink, side float64, behaviour array.Behaviour) *array.Atom {
	behaviour.Convex, behaviour.Nonnegative = true, true
	term := program.Entrywise{
		At:     func(v float64) float64 { return max(side*(v-kink), 0) },
		Shrink: func(u, step float64) float64 { return side * min(side*u, max(side*u-step, side*kink)) },
		Slope:  func(v, _, _ float64) float64 { return within(math.Abs(v-kink), 0, math.Inf(1)) },
	}
	return &array.Atom{
		Name: name, Over: array.Always(behaviour), Step: "one-sided soft thresholding",
		Marks: array.ActiveGroups, Marked: "active term", Term: func() program.Term { return term },
	}
}

func huber(m float64) *array.Atom {
	curve := func(u float64) (_, _, _ float64) {
		if math.Abs(u) <= m {
			return u * u, 2 * u, 2
		}
		return 2*m*math.Abs(u) - m*m, math.Copysign(2*m, u), 0
	}
	term := program.Entrywise{
		At: func(v float64) float64 {
			value, _, _ := curve(v)
			return value
		},
		Shrink: func(u, step float64) float64 { return u - 2*step*min(max(u/(1+2*step), -m), m) },
		Slope:  func(v, _, step float64) float64 { return 1 / (1 + 2*step*within(v, -m, m)) },
	}
	return &array.Atom{
		Name: "huber", Over: array.LikeANorm, Curve: curve, IsPiecewise: true,
		Step: "a shrinking, or a soft threshold beyond M",
		Term: func() program.Term { return term },
	}
}
