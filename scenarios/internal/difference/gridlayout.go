package difference

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"admmlab/engine"
	"admmlab/engine/bregman/grid"
)

// maxRelaxed is the largest mesh that is worth the quadratic cost of relax.
const maxRelaxed = 400

// layOut places a grid's buses in the plane.
func layOut(network *grid.Network) []engine.Point {
	places := inLanes(network.Tree)
	if len(network.Lines) >= len(places) && len(places) <= maxRelaxed {
		relax(places, network.Lines)
		return places
	}
	return folded(places)
}

// inLanes draws a tree as a feeder is usually drawn: the longest path from each
// bus runs straight on, and a side branch takes the nearest lane that has room for it.
func inLanes(tree []grid.Branch) []engine.Point {
	length, children := make([]int, len(tree)), make([][]int, len(tree))
	for _, b := range slices.Backward(tree[1:]) {
		length[b.Parent], children[b.Parent] = max(length[b.Parent], length[b.Bus]+1), append(children[b.Parent], b.Bus)
	}
	places, taken := make([]engine.Point, len(tree)), map[engine.Point]bool{}
	isFree := func(from engine.Point, length int) bool {
		for i := range length + 1 {
			if taken[engine.Point{X: from.X + float64(i), Y: from.Y}] {
				return false
			}
		}
		return true
	}
	var place func(bus int, at engine.Point)
	place = func(bus int, at engine.Point) {
		places[bus], taken[at] = at, true
		slices.SortFunc(children[bus], func(a, b int) int { return cmp.Or(length[b]-length[a], a-b) })
		for _, child := range children[bus] {
			next := engine.Point{X: at.X + 1, Y: at.Y}
			for shift := 1.0; !isFree(next, length[child]); shift = -shift - math.Copysign(1, shift) {
				next.Y += shift // 1, −1, 2, −2, … lanes away
			}
			place(child, next)
		}
	}
	place(tree[0].Bus, engine.Point{})
	return places
}

// folded winds a long, thin drawing to and fro, to fill a plot twice as wide as it is high.
func folded(places []engine.Point) []engine.Point {
	var length float64
	var lanes engine.Span
	for _, p := range places {
		length, lanes = max(length, p.X+1), lanes.Union(engine.Span{Min: p.Y, Max: p.Y})
	}
	height := lanes.Max - lanes.Min + 1.5
	width := math.Ceil(length / max(math.Round(math.Sqrt(length/height/2)), 1))
	for i, p := range places {
		row := math.Floor(p.X / width)
		p.X -= row * width
		if int(row)%2 == 1 {
			p.X = width - 1 - p.X
		}
		places[i] = engine.Point{X: p.X, Y: p.Y - row*height}
	}
	return places
}

// relax moves each bus in turn towards where its distances best match those
// along the lines. This is Gansner, Koren and North's stress majorisation.
func relax(places []engine.Point, lines []grid.Line) {
	graph := simple.NewUndirectedGraph()
	for _, l := range lines {
		graph.SetEdge(simple.Edge{F: simple.Node(l.From), T: simple.Node(l.To)})
	}
	paths, hops := path.DijkstraAllPaths(graph), make([][]float64, len(places))
	for i := range hops {
		for j := range places {
			hops[i] = append(hops[i], paths.Weight(int64(i), int64(j)))
		}
	}
	for range 150 {
		for i, p := range places {
			var sum engine.Point
			weights := 0.0
			for j, q := range places {
				if apart := math.Hypot(p.X-q.X, p.Y-q.Y); apart > 0 {
					weight, stretch := 1/(hops[i][j]*hops[i][j]), hops[i][j]/apart
					sum.X, sum.Y = sum.X+weight*(q.X+stretch*(p.X-q.X)), sum.Y+weight*(q.Y+stretch*(p.Y-q.Y))
					weights += weight
				}
			}
			places[i] = engine.Point{X: sum.X / weights, Y: sum.Y / weights}
		}
	}
}
