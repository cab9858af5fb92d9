package boxqp

import (
	"fmt"
	"slices"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// This file draws the methods that minimise the Lagrangian in full, one update at a time.

// minimisesFully tells those methods from the ones that take a gradient step.
func minimisesFully(s *engine.Snapshot) bool {
	return !setting.Has(s.Settings.Params(), "step") && len(s.Multiplier) == 1
}

// lagrangianUpdates replaces the objective's contours by those of the Lagrangian, of which x is the lowest point.
func lagrangianUpdates(plane picture.Plane, s *engine.Snapshot) picture.Updates {
	line, rho := plane.Lines[0], s.Settings.GetOr(engine.Rho, 0)
	violation := func(x, y float64) float64 { return line.A*x + line.B*y - line.C }
	at := func(title string, multiplier float64) picture.Plane {
		p := plane
		p.Title = fmt.Sprintf("%s, at λ = %s", title, experiment.Number(multiplier, 3))
		p.Paths = draw.Paths(s, *plane.Start)
		p.Paths[0].Dotted = true
		p.Field = &picture.Field{At: func(x, y float64) float64 {
			return plane.Field.At(x, y) + (multiplier+rho/2*violation(x, y))*violation(x, y)
		}}
		return p
	}
	whole := at("Contours of the Lagrangian", s.Multiplier[0])
	if len(s.Path) == 0 {
		return picture.Updates{whole, whole, whole}
	}
	path := slices.Concat([]engine.Waypoint{{}}, s.Path)
	old, now := path[len(path)-2].Multiplier.X, path[len(path)-1]
	gap := violation(now.X.X, now.X.Y)

	first := at("Update 1 of 2: x goes to the lowest point", old)
	first.Update = picture.Update{Of: "x", Numbers: "x = " + draw.Pair(now.X)}
	second := at("Update 2 of 2: the price moves", now.Multiplier.X)
	second.Update = picture.Update{Of: "λ", Numbers: fmt.Sprintf("Ax − b = %s, so λ goes from %s to %s",
		experiment.Number(gap, 3), experiment.Number(old, 3), experiment.Number(now.Multiplier.X, 3))}
	squaredLength := line.A*line.A + line.B*line.B
	foot := engine.Point{X: now.X.X - gap*line.A/squaredLength, Y: now.X.Y - gap*line.B/squaredLength}
	second.Arrows = []picture.Arrow{{Name: "the violation", From: foot, To: now.X}}
	return picture.Updates{whole, first, second}
}
