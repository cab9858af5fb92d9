package check

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"admmlab/engine/linalg"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/tape"
)

// This file looks for lower feasible points around a stationary one. Finding none is not a proof.

// The lengths of the moves that are tried, in sizes of x. A fall must show at each, so that no ridge is stepped over.
var (
	nearLengths = []float64{1e-2, 1e-3, 1e-4}
	farLengths  = []float64{1, 1e-1, 1e-2}
)

// lookAround fails the check of a saddle or a maximum, and of a point that is still running off to infinity.
func (b *balance) lookAround(ctx context.Context, check *experiment.Check) {
	isCurved := b.isCurved()
	if b.Convex && (!isCurved || !b.canPolish(MostWork/10)) {
		return
	}
	around, curvesDown := b.surroundings(ctx)
	directions := around.flatDirections(ctx)
	falls := func(lengths []float64) bool {
		return slices.ContainsFunc(directions, func(d []float64) bool {
			return around.fallsAlong(ctx, d, 1, lengths) || around.fallsAlong(ctx, d, -1, lengths)
		})
	}
	isSaddle := func() bool {
		return curvesDown && b.isFirmlyHeld() || falls(nearLengths) || around.fallsRoundABend(ctx, directions)
	}
	switch {
	case b.gainsByAFlip():
		check.Optimality = 1
	case !b.Convex && isSaddle():
		check.NoMinimum = true
	case isCurved && (falls(farLengths) || b.hasLevelledOff() && around.isAdrift(ctx)):
		check.Optimality, check.RunsOff = 1, true
	}
}

func (j *Judge) isCurved() bool {
	return slices.ContainsFunc(j.Operations, func(o tape.Operation) bool { return o.Kind == tape.Curved }) ||
		slices.ContainsFunc(j.Slices, func(s *program.Slice) bool { return s.Curved })
}

func (b *balance) surroundings(ctx context.Context) (_ surroundings, curvesDown bool) {
	s, natural := b.newSubproblem(Answer{b.x, b.y}, MostWork)
	s.sigma = 100 * locally * natural
	s.evaluate(&s.here)
	s.factor(ctx)
	return surroundings{b, s, b.sizesAround(b.x), b.termsOfObjective()}, s.shift > 1e-4*natural
}

func (s surroundings) moved(ctx context.Context, direction []float64, length float64) (_ []float64, isFeasible bool) {
	x := linalg.AddScaledTo(make([]float64, len(s.x)), s.x, length, direction)
	return s.land(ctx, s.backOnTheFace(ctx, x, math.Abs(length)))
}

// hasLevelledOff reports whether a curve has gone so far that its slope is lost, like exp(−x) at 400 or tanh(x) at 20.
func (b *balance) hasLevelledOff() bool {
	b.At(nil, b.x)
	return slices.ContainsFunc(b.Operations, func(o tape.Operation) bool {
		return o.Kind == tape.Curved && slices.ContainsFunc(o.A.At(make([]float64, o.A.Rows), b.Sweeper.Values),
			func(argument float64) bool {
				value, slope, _ := o.Curve(argument)
				_, nearer, _ := o.Curve(math.Copysign(1, argument))
				return math.Abs(argument) > 10 && math.Abs(slope*argument) < 1e-100+1e-10*math.Abs(value) && nearer != 0
			})
	})
}

// isFirmlyHeld reports whether every constraint is idle or bears a force. A direction along the face in which the
// Lagrangian curves downwards is then feasible, and so proves that there is no minimum.
func (b *balance) isFirmlyHeld() bool {
	const touching = 1e-6
	_, ofBounds := b.slope()
	for j, x := range b.x {
		if ofBounds[j] == 0 && min(x-b.Lower[j], b.Upper[j]-x) <= touching*b.length*b.scales.Columns[j] {
			return false
		}
	}
	return !slices.ContainsFunc(b.Slices, func(s *program.Slice) bool {
		for i, g := range s.Of(b.g) {
			if s.Kind != program.Intervals || s.Lower[i] < s.Upper[i] && s.Of(b.y)[i] == 0 &&
				min(g-s.Lower[i], s.Upper[i]-g) <= touching*b.length/s.Of(b.scales.Rows)[i] {
				return true
			}
		}
		return false
	})
}

type surroundings struct {
	*balance
	// face has a penalty so stiff that its Hessian allows only moves along the constraints and kinks that hold x.
	face  *subproblem
	sizes []float64
	terms terms
}

// isFlat reports whether some move along the face meets no curvature.
func (s surroundings) isFlat() bool {
	return s.face.solver.IsSingular() || slices.Min(s.face.solver.Ridge) < 1e-100
}

// isAdrift reports whether nothing holds x where it is: Newton's step is long, or there is none.
func (s surroundings) isAdrift(ctx context.Context) bool {
	step := make([]float64, len(s.x))
	s.face.newtonStep(ctx, step)
	return s.isFlat() || largestScaled(step, s.sizes, true) > 1e-3
}

// fallsRoundABend is for a point with a flat direction, from which the objective may fall along a curve though along
// no line, as Peano's (y − x²)(y − 2x²) does from 0. Newton's steps from beside a minimum would lead back to it.
func (s surroundings) fallsRoundABend(ctx context.Context, directions [][]float64) bool {
	const mostWork, steps = 1e4, 8
	if len(directions) == 0 || s.work > mostWork || !s.isFlat() {
		return false
	}
	fallsFrom := func(length float64) bool {
		x, _ := s.moved(ctx, directions[0], length)
		valley, natural := s.newSubproblem(Answer{x, s.y}, MostWork)
		valley.sigma = s.firstPenalty() * natural
		valley.minimise(ctx, steps, 0)
		x, isFeasible := s.land(ctx, valley.here.x)
		p := s.at(x)
		change, noise := s.terms.changeTo(p.termsOfObjective())
		return isFeasible && change < -noise-s.allowed-rounding*linalg.SizeOfTerms(s.y, p.rowSizes)
	}
	return fallsFrom(1e-2) && fallsFrom(1e-3) || fallsFrom(-1e-2) && fallsFrom(-1e-3)
}

// flatDirections returns some along the face: those in which the objective curves downwards or least upwards, which
// find the narrow way down from a saddle, and scattered ones, which find those that leave several edges at once.
func (s surroundings) flatDirections(ctx context.Context) (directions [][]float64) {
	count := int(min(2+2e5/(s.work+s.face.solver.SolveWork), 24))
	if s.Convex {
		count = 1
	}
	for u := range program.Directions(len(s.x), count) {
		floats.Mul(u, s.sizes)
		if len(directions)%4 == 3 {
			directions = append(directions, s.inSizes(u))
			continue
		}
		for range []int{12, 2, 1}[len(directions)%4] { // solving with the Hessian magnifies what it shrinks
			pull := floats.DivTo(make([]float64, len(u)), u, s.scales.Columns)
			floats.Div(pull, s.scales.Columns)
			clear(u)
			s.face.solver.Solve(ctx, u, pull, 1e-6, 500)
			u = s.inSizes(u)
		}
		directions = append(directions, u)
	}
	return slices.DeleteFunc(directions, func(d []float64) bool { return !tape.IsFinite(d...) })
}

// inSizes scales a direction to a length of one size, and clears the entries that are only rounding.
func (s surroundings) inSizes(direction []float64) []float64 {
	floats.Scale(1/largestScaled(direction, s.sizes, true), direction)
	for j, size := range s.sizes {
		if math.Abs(direction[j]) < 1e-12*size {
			direction[j] = 0
		}
	}
	return direction
}

func (s surroundings) fallsAlong(ctx context.Context, direction []float64, side float64, lengths []float64) bool {
	for i, length := range lengths {
		x, isFeasible := s.moved(ctx, direction, side*length)
		if !isFeasible || largestScaled(linalg.SubTo(slices.Clone(x), x, s.x), s.sizes, true) < length/100 {
			return false
		}
		p := s.at(x)
		change, noise := s.terms.changeTo(p.termsOfObjective())
		if noise += rounding * linalg.SizeOfTerms(s.y, p.rowSizes); i == 0 && !(change < -noise) || !(change <= noise) {
			return false
		}
	}
	return true
}

// backOnTheFace follows the curve of the constraints that hold x, by the chord method, and then puts each unknown
// that is held at a kink or a bound exactly there.
func (s surroundings) backOnTheFace(ctx context.Context, x []float64, length float64) []float64 {
	f, back := s.face, make([]float64, len(x))
	at := &f.trial
	for range 3 {
		if s.HasAffineRows() || length > 1e-2 {
			break
		}
		s.RowsAt(at.g, x)
		for i, g := range at.g {
			if at.force[i] = 0; f.isOnAnEdge(i) {
				at.force[i] = f.sigma * f.stiffness[i] * (g - s.g[i])
			}
		}
		clear(back)
		s.At(nil, s.x) // for the normals that the Hessian was made with
		f.solver.Solve(ctx, back, s.Gradient(0, at.force), 1e-6, 500)
		linalg.SubTo(x, x, back)
	}
	for _, c := range s.Copies(isAny) {
		isHeld := f.here.force[c.Row] != 0 && (f.here.v[c.Row] == 0 || f.isOnAnEdge(int(c.Row)))
		if isHeld {
			x[c.Unknown] = s.x[c.Unknown]
		}
	}
	return x
}

// terms are the parts of the objective, each with the size of what it is made of.
type terms struct{ values, sizes []float64 }

// termsOfObjective needs the tape at the point.
func (p *point) termsOfObjective() (t terms) {
	p.At(nil, p.x)
	p.Smooth.Written().EachInRow(0, func(slot int, weight float64) {
		t.values = append(t.values, weight*p.Sweeper.Values[slot])
		t.sizes = append(t.sizes, math.Abs(weight)*p.slotSizes[slot])
	})
	for k, s := range p.Slices {
		if s.Kind == program.Penalty {
			t.values, t.sizes = append(t.values, p.price(k)), append(t.sizes, math.Abs(p.price(k)))
		}
	}
	return t
}

// changeTo leaves out each term whose change is only rounding, so that a tiny one can be seen to fall beside it.
func (t terms) changeTo(other terms) (change, noise float64) {
	for k, value := range t.values {
		ownNoise := rounding * max(t.sizes[k], other.sizes[k])
		if own := other.values[k] - value; !(math.Abs(own) <= ownNoise) {
			change, noise = change+own, noise+ownNoise
		}
	}
	return change, noise
}

// gainsByAFlip reports whether changing one binary unknown gives a lower feasible point. Without that, every feasible
// point of a binary problem would pass, since each is alone in its neighbourhood.
func (p *point) gainsByAFlip() bool {
	here := p.objective()
	return slices.ContainsFunc(p.Copies(isBinary),
		func(c program.Copy) bool {
			x := slices.Clone(p.x)
			x[c.Unknown] = 1 - math.Round(x[c.Unknown])
			flipped := p.at(x)
			return flipped.violation() <= rounding && flipped.objective() < here-1e-9*math.Abs(here)
		})
}
