package quadprog

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"admmlab/engine/linalg"
)

// flat is the share of ‖Q‖ below which a curvature is taken for 0.
const flat = 1e-10

// maxLoose limits the bounds with no multiplier that the search for a way down may leave, since each makes it dearer.
const maxLoose = 150

// IsNoMinimum reports whether the objective curves downwards along a feasible direction from a stationary point.
// The test is exact if every bound that the point is on has a multiplier. Otherwise the question is NP-hard, and a
// direction may be missed.
func (s *Scaled) IsNoMinimum(ctx context.Context, at *Inspection) bool {
	return s.wayDown(ctx, at) != nil
}

// wayDown returns such a direction in the scaled variables, or nil.
func (s *Scaled) wayDown(ctx context.Context, at *Inspection) []float64 {
	movable := at.movable()
	if s.IsConvex() || movable == nil {
		return nil
	}
	rows := s.rowsOn(ctx, movable)
	along := projector(rows)
	var q, curvatures mat.Dense
	q.CloneFrom(columnsOf(s.Q, movable).T())
	curvatures.Product(along, columnsOf(&q, movable), along)
	eigen, err := linalg.NewEigen(ctx, &curvatures)
	if err != nil || eigen.Least() >= -flat*s.Norm {
		return nil
	}
	var inwards [][]float64
	for k, j := range movable {
		if normal := along.RawRowView(k); at.sides[j] != 0 && linalg.Norm(normal) > 1e-9 {
			inwards = append(inwards, floats.ScaleTo(make([]float64, len(movable)), at.sides[j], normal))
		}
	}
	ray, _, _ := eigen.DescentRay(ctx, make([]float64, len(movable)), inwards)
	if ray == nil {
		return nil
	}
	projectOff(rows, ray)
	direction := make([]float64, len(s.R))
	for k, j := range movable {
		if ray[k]*at.sides[j] >= 0 { // or else rounding points it out of the box
			direction[j] = ray[k]
		}
	}
	if linalg.Dot(direction, linalg.Product(s.Q, direction)) >= -flat*s.Norm {
		return nil
	}
	return direction
}

// movable returns the variables that can move at no cost to first order.
func (in *Inspection) movable() (variables []int) {
	loose := 0
	for j, isHeld := range in.held {
		if !isHeld && in.sides[j] != 0 {
			loose++
			isHeld = loose > maxLoose
		}
		if !isHeld {
			variables = append(variables, j)
		}
	}
	return variables
}

// rowsOn returns an orthonormal basis for what the rows demand of some variables while the others stay put.
func (s *Scaled) rowsOn(ctx context.Context, variables []int) *mat.Dense {
	rows := columnsOf(s.A, variables)
	for i := range s.B {
		if row := rows.RawRowView(i); linalg.Norm(row) <= dependent {
			clear(row)
		}
	}
	orthonormalise(ctx, rows, make([]float64, len(s.B)))
	return rows
}
