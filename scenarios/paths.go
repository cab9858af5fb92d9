package scenarios

import (
	"fmt"

	"admmlab/engine"
	"admmlab/scenarios/picture"
)

// follow returns one point of each recent iteration, after the start while that is still recent.
func follow(s *engine.Snapshot, start engine.Point, of func(engine.Waypoint) engine.Point) []engine.Point {
	points := make([]engine.Point, 0, len(s.Path)+1)
	if s.Recent.First == 1 {
		points = append(points, start)
	}
	for _, waypoint := range s.Path {
		points = append(points, of(waypoint))
	}
	return points
}

// pathsOf returns the paths of x and, if the method has one, of its centre.
func pathsOf(s *engine.Snapshot, start engine.Point) []picture.Path {
	x := follow(s, start, func(w engine.Waypoint) engine.Point { return w.X })
	paths := []picture.Path{{Name: "x", Points: x}}
	if s.Centre == nil {
		return paths
	}
	// Without smoothing z is x. Its own path begins where the two part.
	z, together := follow(s, start, func(w engine.Waypoint) engine.Point { return w.Centre }), 0
	for together+1 < len(z) && z[together+1] == x[together+1] {
		together++
	}
	return append(paths, picture.Path{Name: "centre z", Points: z[together:]})
}

// reach returns the largest coordinates of the points, in size.
func reach(points []engine.Point) (largest engine.Point) {
	for _, p := range points {
		largest = engine.Point{X: max(largest.X, p.X, -p.X), Y: max(largest.Y, p.Y, -p.Y)}
	}
	return largest
}

func symmetric(radius float64) engine.Span { return engine.Span{Min: -radius, Max: radius} }

func describePoint(s *engine.Snapshot) string {
	return fmt.Sprintf("x = (%s, %s)", Number(s.X[0], 3), Number(s.X[1], 3))
}
