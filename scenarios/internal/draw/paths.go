package draw

import (
	"fmt"
	"math"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/picture"
)

// Follow returns one point of each recent iteration, after the start while that is still recent.
func Follow(s *engine.Snapshot, start engine.Point, of func(engine.Waypoint) engine.Point) []engine.Point {
	points := make([]engine.Point, 0, len(s.Path)+1)
	if s.Recent.First == 1 {
		points = append(points, start)
	}
	for _, waypoint := range s.Path {
		points = append(points, of(waypoint))
	}
	return points
}

// Paths returns the paths of x and, if the method has one, of its centre.
func Paths(s *engine.Snapshot, start engine.Point) []picture.Path {
	x := Follow(s, start, func(w engine.Waypoint) engine.Point { return w.X })
	paths := []picture.Path{{Name: "x", Points: x}}
	if s.Centre == nil {
		return paths
	}
	// Without smoothing z is x. Its own path begins where the two part.
	z, together := Follow(s, start, func(w engine.Waypoint) engine.Point { return w.Centre }), 0
	for together+1 < len(z) && z[together+1] == x[together+1] {
		together++
	}
	if together+1 == len(z) && len(z) > 1 {
		return paths
	}
	return append(paths, picture.Path{Name: "centre z", Points: z[together:], Role: engine.CentreRole})
}

// Following returns a view of a path, for an axis on which the whole problem takes a span. It moves by jumps, so
// that the path is seen to grow or shrink within it, and it stops closing in before the picture loses its meaning.
func Following(whole engine.Span, path []engine.Point, coordinate func(engine.Point) float64) engine.Span {
	if len(path) < 2 {
		return whole
	}
	seen := engine.Span{Min: math.Inf(1), Max: math.Inf(-1)}
	for _, p := range path {
		seen = seen.Union(engine.Span{Min: coordinate(p), Max: coordinate(p)})
	}
	width := max(seen.Max-seen.Min, (whole.Max-whole.Min)/4)
	grain, middle := math.Exp2(math.Floor(math.Log2(width/3))), (seen.Min+seen.Max)/2
	return engine.Span{
		Min: grain * math.Floor((middle-width/2)/grain), Max: grain * math.Ceil((middle+width/2)/grain),
	}
}

// Reach returns the largest coordinates of the points, in size.
func Reach(points []engine.Point) (largest engine.Point) {
	for _, p := range points {
		largest = engine.Point{X: max(largest.X, p.X, -p.X), Y: max(largest.Y, p.Y, -p.Y)}
	}
	return largest
}

// Symmetric returns the span from −radius to radius.
func Symmetric(radius float64) engine.Span { return engine.Span{Min: -radius, Max: radius} }

// DescribePoint is the summary of a solution in two unknowns.
func DescribePoint(s *engine.Snapshot) string {
	return "x = " + Pair(engine.Point{X: s.X[0], Y: s.X[1]})
}

// Pair writes a point's coordinates.
func Pair(p engine.Point) string {
	return fmt.Sprintf("(%s, %s)", experiment.Number(p.X, 3), experiment.Number(p.Y, 3))
}
