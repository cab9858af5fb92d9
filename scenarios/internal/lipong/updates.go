package lipong

import (
	"math"
	"slices"

	"admmlab/engine"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/declare"
	"admmlab/scenarios/picture"
)

// This file draws sparse-recovery in two unknowns, one update at a time.

// inThePlane falls back on the usual picture for a method that keeps only one copy.
func inThePlane(
	h *smooth.LeastSquares, usual func(*engine.Snapshot, experiment.Assessment) picture.Picture,
) func(*engine.Snapshot, experiment.Assessment) picture.Picture {
	best := make([]float64, 2)
	h.Minimise(best, 1e-6*h.Lipschitz()+1e-300, make([]float64, 2))
	room := 0.55*math.Hypot(best[0], best[1]) + 1e-9
	around := func(x float64) engine.Span { return engine.Span{Min: min(x, 0) - room, Max: max(x, 0) + room} }
	plane := picture.Plane{
		Across: "x₁", Up: "x₂", X: around(best[0]), Y: around(best[1]),
		Field: &picture.Field{At: func(x, y float64) float64 { return math.Sqrt(h.Eval(nil, []float64{x, y})) }},
		Lines: []picture.Line{{Name: "an entry is 0", A: 1}, {B: 1}},
		Spots: []picture.Path{{Name: "best fit", Points: []engine.Point{{X: best[0], Y: best[1]}}}},
	}
	return func(s *engine.Snapshot, a experiment.Assessment) picture.Picture {
		if s.Split == nil || !declare.Has(s.Settings.Params(), engine.Rho) {
			return usual(s, a)
		}
		return updatesOf(plane, s)
	}
}

func updatesOf(plane picture.Plane, s *engine.Snapshot) picture.Updates {
	path := s.Path
	if s.Recent.First == 1 && declare.Has(s.Initial.Params(), "start") && s.Initial.Text("start") == "zero" {
		path = slices.Insert(slices.Clone(path), 0, engine.Waypoint{})
	}
	// showing draws so many points of the paths of x and of v.
	showing := func(title string, ofX, ofV int, arrows ...picture.Arrow) picture.Plane {
		p := plane
		p.Title, p.Arrows, p.Paths = title, arrows, []picture.Path{
			{Name: "x, which fits", Dotted: true}, {Name: "v, which is sparse", Dotted: true},
		}
		for _, w := range path[:ofX] {
			p.Paths[0].Points = append(p.Paths[0].Points, w.Split)
		}
		for _, w := range path[:ofV] {
			p.Paths[1].Points = append(p.Paths[1].Points, w.X)
		}
		return p
	}
	n := len(path)
	whole := showing("Two copies, over the misfit's contours", n, n)
	if n < 2 {
		return picture.Updates{whole, whole, whole, whole}
	}
	old, now, rho := path[n-2], path[n-1], latestRho(s)
	shifted := engine.Point{X: old.Split.X - old.Multiplier.X/rho, Y: old.Split.Y - old.Multiplier.Y/rho}
	return picture.Updates{
		whole,
		showing("Update 1 of 3: v shrinks towards the axes", n-1, n, picture.Arrow{
			Name: "from x − λ/ρ", From: shifted, To: now.X,
		}),
		showing("Update 2 of 3: x fits, on a spring to v", n, n, picture.Arrow{
			Name: "x's move", From: old.Split, To: now.Split,
		}),
		showing("Update 3 of 3: λ takes in the gap", n, n, picture.Arrow{
			Name: "the gap x − v", From: now.X, To: now.Split,
		}),
	}
}

// latestRho returns the ρ that the latest iteration used, though the slider may have moved since.
func latestRho(s *engine.Snapshot) float64 {
	if s.Penalty != 0 {
		return s.Penalty
	}
	rho := s.Initial.Get(engine.Rho)
	for _, c := range s.Changes {
		if c.Key == engine.Rho && c.Iteration < s.Iteration {
			rho = c.Value
		}
	}
	return rho
}
