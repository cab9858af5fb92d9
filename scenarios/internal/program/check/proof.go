package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/linear"
	"admmlab/scenarios/internal/program/tape"
)

// A Contradiction proves that no point meets the constraints.
type Contradiction struct {
	// Weights add the rows, and then the bounded unknowns, up to something impossible.
	Weights []float64
	// Lines are those of the text that have a part in it. The bounds count as line 0.
	Lines []int
}

// constraints returns the convex ones, with no objective. A binary unknown is only kept between 0 and 1.
func (j *Judge) constraints() *program.Program {
	p := &program.Program{Tape: j.Tape, Smooth: linear.Affine{Rows: 1}, Start: j.Start, Convex: true}
	p.Lower, p.Upper = j.Lower, j.Upper
	for _, s := range j.Slices {
		switch {
		case s.Kind == program.Binaries:
			p.Add(program.NewIntervals(s.Affine, make([]float64, s.Rows), slices.Repeat([]float64{1}, s.Rows), s.Lines...))
		case s.Kind != program.Penalty && !s.Nonconvex && (j.Convex || j.IsAffine(s.Affine)):
			p.Add(s)
		}
	}
	if !p.HasAffineRows() {
		return p
	}
	p.Tape = &tape.Tape{Unknowns: j.Unknowns}
	return p.WithBoundsAsRows(p.BoundedUnknowns())
}

// Feasible minimises the distance from the convex constraints. It returns a point that meets all the constraints, or
// a contradiction, or neither if it cannot tell within some work.
func (j *Judge) Feasible(ctx context.Context, from []float64, budget float64) ([]float64, *Contradiction) {
	own := NewJudge(j.constraints())
	if own.Rows > 0 && own.canPolish(budget) {
		s, _ := own.newSubproblem(Answer{from, make([]float64, own.Rows)}, budget)
		s.sigma = 1
		for _, s.mu = range []float64{1e-4, 1e-8, 0} {
			s.minimise(ctx, 100, 1e-20)
			copy(s.z, s.here.x)
		}
		if proof := own.contradiction(ctx, &s.here); proof != nil {
			return nil, proof
		}
		from = s.here.x
	}
	if x, isFeasible := j.land(ctx, from); isFeasible {
		return x, nil
	}
	return nil, nil
}

// contradiction tests the forces at the point nearest to the constraints. If they cancel, and hold the rows further
// from their sets than rounding could, then no move of x can close that gap.
func (j *Judge) contradiction(ctx context.Context, at *state) *Contradiction {
	b := &balance{point: j.at(at.x), y: at.force, v: at.v}
	distance := linalg.Dot(b.y, linalg.SubTo(make([]float64, j.Rows), at.g, at.v))
	if !(distance > 10*rounding*linalg.SizeOfTerms(b.y, b.rowSizes)) {
		return nil
	}
	if b.allowed = distance / 10; !(b.excess(ctx) <= 1) {
		return nil
	}
	proof, largest := &Contradiction{Weights: b.y}, largestScaled(b.y, j.scales.Rows, true)
	for _, s := range j.Slices {
		for i, y := range s.Of(b.y) {
			if math.Abs(y) > 1e-6*largest*j.scales.Rows[s.First+i] && !slices.Contains(proof.Lines, s.Line(i)) {
				proof.Lines = append(proof.Lines, s.Line(i))
			}
		}
	}
	slices.Sort(proof.Lines)
	floats.Scale(1/linalg.Largest(b.y), proof.Weights)
	return proof
}

// Ray returns a direction in which the objective falls for ever from a feasible point, or nil if it finds none. The
// hint, if not nil, is where a run has got to.
func (j *Judge) Ray(ctx context.Context, inside, hint []float64) []float64 {
	const mostWork, far = 2e7, 1e30
	if !slices.ContainsFunc(j.Lower, isInfinite) && !slices.ContainsFunc(j.Upper, isInfinite) {
		return nil
	}
	j.scaleAt(inside)
	guesses := j.guesses(inside, hint)
	for _, guess := range guesses[:min(len(guesses), 4+int(mostWork/100/j.work))] {
		floats.Scale(far/linalg.Largest(guess), guess)
		ray, isFeasible := j.land(ctx, linalg.AddScaledTo(guess, inside, 1, guess))
		if isFeasible && linalg.Largest(ray) > 1e-6*far && j.fallsForEver(inside, ray) {
			return ray
		}
	}
	return nil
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
	return slices.DeleteFunc(directions, func(d []float64) bool { return !tape.IsFinite(d...) || linalg.Largest(d) == 0 })
}

// fallsForEver follows a ray over forty powers of ten. From a thousand sizes out, each must gain as much as the one
// before, as even a logarithm does, and the gain must be more than rounding.
func (j *Judge) fallsForEver(from, ray []float64) bool {
	floats.Scale(1/linalg.Largest(ray), ray)
	for i := range ray {
		if math.Abs(ray[i]) < 1e-12 {
			ray[i] = 0
		}
	}
	last, gain, size := math.Inf(1), 0.0, max(linalg.Largest(from), 1)
	for power := 3; power < 43; power++ {
		p := j.at(linalg.AddScaledTo(make([]float64, len(ray)), from, size*math.Pow10(power), ray))
		value := p.objective()
		switch {
		case !(p.violation() <= 100*rounding):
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
