package check

import (
	"context"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// Ray returns a direction in which the objective falls for ever from a feasible point, or nil if it finds none. The
// hint, if not nil, is where a run has got to.
func (j *Judge) Ray(ctx context.Context, inside, hint []float64) []float64 {
	const mostWork = 2e7
	if !slices.ContainsFunc(j.Lower, isInfinite) && !slices.ContainsFunc(j.Upper, isInfinite) {
		return nil
	}
	j.scaleAt(inside)
	if ray := j.flatRay(ctx, inside); ray != nil {
		return ray
	}
	defer func() { j.followsRays = false }()
	j.followsRays = true
	guesses := j.guesses(inside, hint)
	for _, guess := range guesses[:min(len(guesses), 4+int(mostWork/100/j.work))] {
		if ray := j.follow(ctx, inside, guess); ray != nil {
			return ray
		}
	}
	return nil
}

// follow returns the nearest feasible ray to a guess, if the objective falls for ever along it. It spoils the guess.
func (j *Judge) follow(ctx context.Context, inside, guess []float64) []float64 {
	const far = 1e30
	floats.Scale(far/linalg.Largest(guess), guess)
	ray, isFeasible := j.land(ctx, linalg.AddScaledTo(guess, inside, 1, guess))
	if isFeasible && linalg.Largest(ray) > 1e-6*far && j.fallsForEver(inside, ray) {
		return ray
	}
	return nil
}

// flatRay looks for one along which a quadratic h is linear.
func (j *Judge) flatRay(ctx context.Context, inside []float64) []float64 {
	if !j.IsQuadratic() || !j.canPolish(MostWork/100) {
		return nil
	}
	flat := j.flattened(inside)
	flat.followsRays = true
	ray := flat.follow(ctx, inside, flat.steepestRay(ctx, inside))
	if ray == nil {
		return nil
	}
	j.At(nil, inside)
	j.Gradient(1, nil)
	sizes := make([]float64, j.Slots())
	j.Smooth.AddSizesOfTransposed(sizes, []float64{1})
	noise := rounding / 30 * linalg.SizeOfTerms(j.Sweeper.SizesOfGradient(sizes), ray)
	if slope := flat.Smooth.At(make([]float64, 1), ray)[0]; !(slope < -noise) {
		return nil
	}
	return ray
}

// flattened returns the judge of the part of a quadratic program, through a point, on which h is linear.
func (j *Judge) flattened(x []float64) *Judge {
	flat, slope := *j.Program, linear.Writer{}
	j.At(nil, x)
	for k, value := range j.Gradient(1, nil) {
		slope.Add(k, value)
	}
	slope.EndRow()
	flat.Start = x
	flat.Tape, flat.Smooth = &tape.Tape{Unknowns: j.Unknowns}, linear.OfSparse(slope.Sparse())
	for _, o := range j.Operations {
		held := o.A
		if o.Kind == tape.Product {
			held = o.B
		}
		values := held.At(make([]float64, held.Rows), x)
		flat.Add(program.NewIntervals(held, values, values))
	}
	return NewJudge(&flat)
}

// steepestRay minimises with so weak a spring that, if the objective is unbounded, all offsets are lost in the answer.
func (j *Judge) steepestRay(ctx context.Context, from []float64) []float64 {
	const weak, rounds = 1e-20, 8
	own, a := j.withBoundsAsRows(Answer{from, make([]float64, j.Rows)})
	s, natural := own.newSubproblem(a, MostWork/10)
	s.mu, s.sigma, s.length = weak*natural, 100*weak*natural, s.length/weak
	for range rounds {
		s.minimise(ctx, 50, 1e-6)
		copy(s.y, s.here.force)
		s.sigma *= 10
	}
	return linalg.SubTo(s.z, s.here.x, from)
}

func isInfinite(bound float64) bool { return math.IsInf(bound, 0) }

// guesses are directions in which the objective may fall for ever, the likeliest first.
func (j *Judge) guesses(x, hint []float64) (directions [][]float64) {
	const mostAxes = 20
	n := len(x)
	both := func(d []float64) { directions = append(directions, d, floats.ScaleTo(make([]float64, n), -1, d)) }
	if hint != nil { // rounded as well, since a ray along a valley must be exact
		travelled := linalg.SubTo(make([]float64, n), hint, x)
		rounded := floats.ScaleTo(make([]float64, n), 12/linalg.Largest(travelled), travelled)
		for i := range rounded {
			rounded[i] = math.Round(rounded[i])
		}
		directions = append(directions, travelled, rounded)
	}
	j.At(nil, x)
	both(floats.ScaleTo(make([]float64, n), -1, j.Gradient(1, nil)))
	both(slices.Repeat([]float64{1}, n))
	if n < 1e4 {
		for u := range program.Directions(n, 8) {
			both(u)
		}
		for i := range min(n, mostAxes) {
			axis := make([]float64, n)
			axis[i] = 1
			both(axis)
		}
	}
	return slices.DeleteFunc(directions, func(d []float64) bool {
		return !tape.IsFinite(d...) || linalg.Largest(d) == 0
	})
}

// fallsForEver follows a ray over forty powers of ten. From a thousand sizes out, each must gain as much as the one
// before, as even a logarithm does, and the gain must be more than rounding.
func (j *Judge) fallsForEver(from, ray []float64) bool {
	floats.Scale(1/linalg.Largest(ray), ray)
	length := largestScaled(ray, j.scales.Columns, true)
	for i, scale := range j.scales.Columns {
		if math.Abs(ray[i]) < 1e-14*length*scale {
			ray[i] = 0
		}
	}
	last, gain, size := math.Inf(1), 0.0, max(largestScaled(from, j.scales.Columns, true)/length, 1)
	for power := 3; power < 43; power++ {
		p := j.at(linalg.AddScaledTo(make([]float64, len(ray)), from, size*math.Pow10(power), ray))
		value := p.objective()
		switch {
		case !(p.violation() <= 2*rounding):
			return false
		case math.IsInf(value, -1):
			return true
		case power > 3 && !(last-value > max(0.99*gain, 1e-9*floats.Norm(p.termsOfObjective().values, 1))):
			return false
		case power > 3:
			gain = last - value
		}
		last = value
	}
	return true
}

// Pole returns an unknown, and a round number near its value, at which the objective is −∞; or else −1.
func (j *Judge) Pole(x []float64) (unknown int, value float64) {
	const mostWork = 1e7
	for k, size := range j.sizesAround(x)[:min(len(x), 1+int(mostWork/j.work))] {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x[k], 'g', 6, 64), 64)
		for _, value := range []float64{0, rounded, j.Lower[k], j.Upper[k]} {
			moved := slices.Clone(x)
			if moved[k] = value; !(math.Abs(value-x[k]) <= 1e-5*size) {
				continue
			}
			if p := j.at(moved); math.IsInf(p.objective(), -1) && p.violation() <= rounding {
				return k, value
			}
		}
	}
	return -1, 0
}
