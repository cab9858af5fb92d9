package check

import (
	"context"
)

// Leave goes on from a saddle or a maximum: it steps to a lower point beside it, and polishes that. It returns the
// answer that it was given, unless it reaches a solution.
func (j *Judge) Leave(ctx context.Context, stationary Finished) Finished {
	const mostSaddles = 20
	f := stationary
	for range mostSaddles {
		j.scaleAt(f.X)
		around, _ := j.at(f.X).balanceOf(f.Y).surroundings(ctx)
		lower := around.lowestBeside(ctx)
		if lower == nil { // it may fall only along a curve
			lower = around.beside(ctx)
		}
		next := NewJudge(j.Program).Finish(ctx, Answer{lower, f.Y}, 3e5+3e3*j.work)
		if !(j.Objective(next.X) < j.Objective(f.X)) || !next.IsStationary() {
			break
		}
		if f = next; f.Check.Holds() {
			return f
		}
	}
	return stationary
}

// lowestBeside returns nil if it finds no lower feasible point.
func (s surroundings) lowestBeside(ctx context.Context) (lowest []float64) {
	least, directions := s.objective(), s.flatDirections(ctx)
	for _, length := range []float64{0.1, -0.1, 0.01, -0.01, 1e-3, -1e-3} {
		for _, direction := range directions {
			if x, isFeasible := s.moved(ctx, direction, length); isFeasible && s.Objective(x) < least {
				lowest, least = x, s.Objective(x)
			}
		}
	}
	return lowest
}

// beside returns a point a little way along the flattest direction.
func (s surroundings) beside(ctx context.Context) []float64 {
	for _, direction := range s.flatDirections(ctx) {
		if x, isFeasible := s.moved(ctx, direction, 0.1); isFeasible {
			return x
		}
	}
	return s.x
}
