package functions

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/engine/prox"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/typed/array"
)

var _ = define(
	Function{
		Usage: "max(a, b, dim)", Optional: 2, Topic: piecewise, Formula: "the larger, or the largest",
		Options: []string{"[]"},
		Help: "max(a, b) is entry by entry. max(x) is over a vector, or each column; max(X, [], 2) is " +
			"over each row.",
		Synonyms: []string{"maximum", "amax"}, Of: maximum,
	},
	Function{
		Usage: "min(a, b, dim)", Optional: 2, Topic: piecewise, Formula: "the smaller, or the smallest",
		Options: []string{"[]"},
		Help:    "As max. Concave.", Synonyms: []string{"minimum", "amin"},
		Of: func(b *builder, v []value) value {
			negated := slices.Clone(v)
			for i, argument := range v[:min(len(v), 2)] {
				if argument.Option == "" {
					negated[i] = called(argument.Times(-1), "−("+argument.Source+")")
				}
			}
			return maximum(b, negated).Times(-1)
		},
	},
	Function{
		Usage: "sum_largest(x, k)", Topic: piecewise, Formula: "the sum of the k largest entries", Help: "Convex.",
		Of: func(b *builder, v []value) value {
			k := b.Whole(b.Scalar(v[1]))
			if k >= v[0].Len() {
				return b.Sum(v[0])
			}
			return b.ApplyToAll(sumOfLargest("sum_largest", k), v[0])
		},
	},
)

func maximum(b *builder, v []value) value {
	if len(v) == 1 || v[1].Option != "" {
		return along(b, v[0], dimension(b, v, 2), func(columns value) value { return b.Apply(largest, columns) })
	}
	if len(v) > 2 {
		b.Refuse("this compares two arrays; for more, stack them, as in max([a; b; c])")
	}
	x, y := b.Matched(v[0], v[1])
	if !b.IsAffine(y) || x.IsConstant() {
		x, y, v = y, x, []value{v[1], v[0]}
	}
	if !b.IsAffine(y) || x.IsConstant() || b.IsOfAMethod { // where it must be exact, and need not be split
		return x.With(b.Apply(largest, b.Stack(x, y).As(2, x.Len())).Affine)
	}
	return b.Add(y, b.Each(positivePart, called(b.Subtract(x, y), v[0].Source+" − ("+v[1].Source+")")))
}

var largest = func() *array.Atom {
	atom := sumOfLargest("max", 1)
	atom.Sides = []float64{1}
	return atom
}()

func sumOfLargest(name string, k int) *array.Atom {
	return &array.Atom{
		Name: name, Over: array.Always(array.Behaviour{Convex: true, Rises: true}),
		Step:  "levelling the largest entries",
		Marks: array.ActiveEntries, Marked: "largest entry", Term: func() program.Term { return &largestTerm{k: k} },
	}
}

type largestTerm struct {
	k      int
	sorted []float64
}

func (t *largestTerm) sort(v []float64) []float64 {
	t.sorted = append(t.sorted[:0], v...)
	slices.Sort(t.sorted)
	return t.sorted
}

func (t *largestTerm) Value(v []float64) float64 {
	if t.k == 1 {
		return slices.Max(v)
	}
	return floats.Sum(t.sort(v)[len(v)-t.k:])
}

// Prox lowers each entry towards a level, by at most the step, and by k steps in all.
func (t *largestTerm) Prox(v, u []float64, step float64) {
	level := t.level(u, step)
	for i, value := range u {
		v[i] = min(value, max(level, value-step))
	}
}

// level comes down past the places where an entry begins to be lowered, or has been by a whole step.
func (t *largestTerm) level(u []float64, step float64) float64 {
	sorted := t.sort(u)
	last := len(u) - 1
	next, full, sum := last-1, last, sorted[last] // those above next and up to full are being levelled
	for {
		begins, ends := math.Inf(-1), math.Inf(-1)
		if next >= 0 {
			begins = sorted[next]
		}
		if full > next {
			ends = sorted[full] - step
			level := (sum - float64(t.k-(last-full))*step) / float64(full-next)
			if !(level < max(begins, ends)) || last-full == t.k-1 && level >= begins {
				return level
			}
		}
		if next >= 0 && (begins >= ends || last-full == t.k-1) {
			sum, next = sum+sorted[next], next-1
		} else {
			sum, full = sum-sorted[full], full-1
		}
	}
}

func (t *largestTerm) Jacobian(v, u []float64, step float64) program.Jacobian {
	level := t.level(u, step)
	return levelled(v, func(i int) float64 {
		if v[i] == level {
			return 1
		}
		return 0
	})
}

// levelled is the Jacobian of a map that moves some entries together, each with its sign, and leaves the rest alone.
func levelled(v []float64, sign func(i int) float64) program.Jacobian {
	j, together := program.Uniform(len(v), 1), program.Outer{Rows: []int{}}
	for i := range v {
		if s := sign(i); s != 0 {
			j.Slopes[i], together.Rows, together.Values = 0, append(together.Rows, i), append(together.Values, s)
		}
	}
	if n := len(together.Rows); n > 0 {
		together.Weight = 1 / float64(n)
		j.Outers = []program.Outer{together}
	}
	return j
}

var maxNorm = &array.Atom{
	Name: "norm∞", Over: array.LikeANorm, Step: "clipping the largest entries", Sides: []float64{1, -1},
	Marks: array.ActiveEntries, Marked: "largest entry", Term: func() program.Term { return maxNormTerm{} },
}

type maxNormTerm struct{ prox.MaxNorm }

func (maxNormTerm) Jacobian(v, u []float64, _ float64) program.Jacobian {
	if linalg.Largest(v) == 0 {
		return program.Uniform(len(v), 0)
	}
	return levelled(v, func(i int) float64 {
		if v[i] == u[i] {
			return 0
		}
		return math.Copysign(1, u[i])
	})
}
