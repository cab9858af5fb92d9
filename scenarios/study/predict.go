package study

import (
	"context"
	"image"
	"math"

	"admmlab/engine"
)

// maxPredicted is the most entries of x for which the few hundred spectra of a map's boundary are worth the wait.
const maxPredicted = 1500

// Boundary returns, in pairs, the ends of the segments along which the solution is predicted to lose its stability.
// They count cells. It is nil until Predict has found some.
func (m *Map) Boundary() []engine.Point {
	if ends := m.boundary.Load(); ends != nil {
		return *ends
	}
	return nil
}

// canPredict holds if both axes are numbers of the solver's, and the cells run the plain iteration at a fixed ρ.
func (m *Map) canPredict() bool {
	isNumber := func(a Axis) bool {
		_, ofSolver := m.Settings.Param(a.Key)
		return a.Key == "" || ofSolver && a.Choices == nil
	}
	s, _ := m.instance.Task(m.Solver).Resolve(m.Settings)
	return m.Family == nil && isNumber(m.X) && isNumber(m.Y) && s.Equal(s.WithoutSpeedups())
}

// Predict finds the boundary for the solution that the map's own settings lead to, by its eigenvalues and without
// running any cell. It does nothing if those cannot tell. The only error is the context's.
func (m *Map) Predict(ctx context.Context) error {
	if !m.canPredict() || m.boundary.Load() != nil {
		return nil
	}
	started, err := m.Start(ctx, m.instance, nil)
	if err != nil || len(started.Run.Snapshot().X) > maxPredicted {
		return ctx.Err()
	}
	explanation, err := m.instance.Explain(ctx, m.Solver, started.Run)
	if err != nil {
		return err
	}
	var ends []engine.Point
	if radiusUnder := explanation.Predictor(ctx); radiusUnder != nil {
		ends = m.trace(func(cell image.Point) float64 {
			e, _, err := m.prepare(ctx, cell.X, min(cell.Y, len(m.Y.Values)-1))
			if err == nil {
				e.Settings, err = m.instance.Task(m.Solver).Resolve(e.Settings)
			}
			if err != nil || ctx.Err() != nil {
				return math.NaN()
			}
			return radiusUnder(e.Settings)
		})
	}
	if ctx.Err() == nil {
		m.boundary.Store(&ends)
	}
	return ctx.Err()
}

// trace treats a map of one row as two equal rows, half a cell below and above it.
func (m *Map) trace(radius func(image.Point) float64) []engine.Point {
	t := tracer{
		radius: radius, known: map[image.Point]float64{}, traced: map[image.Point]bool{},
		squares: image.Rect(0, 0, len(m.X.Values)-1, max(len(m.Y.Values)-1, 1)),
	}
	t.search(t.squares)
	for i := 0; i < len(t.ends) && len(m.Y.Values) == 1; i++ {
		t.ends[i].Y -= 0.5
	}
	return t.ends
}

// A tracer follows the curves on which the radius is 1, and works out the radius only near them. A square lies between
// four cells, and is named by the lower left one.
type tracer struct {
	radius  func(image.Point) float64
	squares image.Rectangle
	known   map[image.Point]float64
	traced  map[image.Point]bool
	ends    []engine.Point
}

func (t *tracer) at(cell image.Point) float64 {
	if _, known := t.known[cell]; !known {
		t.known[cell] = t.radius(cell)
	}
	return t.known[cell]
}

func (t *tracer) crosses(from, to image.Point) bool {
	return min(t.at(from), t.at(to)) < 1 && max(t.at(from), t.at(to)) >= 1
}

func cornersOf(r image.Rectangle) [4]image.Point {
	return [...]image.Point{r.Min, {r.Max.X, r.Min.Y}, r.Max, {r.Min.X, r.Max.Y}}
}

// search halves a block of squares until it is small, and from then on only if a curve crosses its sides.
func (t *tracer) search(block image.Rectangle) {
	const coarse = 8
	c := cornersOf(block)
	if block.Empty() || max(block.Dx(), block.Dy()) <= coarse &&
		!t.crosses(c[0], c[1]) && !t.crosses(c[1], c[2]) && !t.crosses(c[2], c[3]) && !t.crosses(c[3], c[0]) {
		return
	}
	if block.Size() == image.Pt(1, 1) {
		t.follow(block.Min)
		return
	}
	first, second := block, block
	if block.Dx() > block.Dy() {
		first.Max.X = block.Min.X + block.Dx()/2
		second.Min.X = first.Max.X
	} else {
		first.Max.Y = block.Min.Y + block.Dy()/2
		second.Min.Y = first.Max.Y
	}
	t.search(first)
	t.search(second)
}

// follow adds the segments within a square, and goes on into the squares that they lead to.
func (t *tracer) follow(square image.Point) {
	if t.traced[square] || !square.In(t.squares) {
		return
	}
	t.traced[square] = true
	corners := cornersOf(image.Rectangle{square, square.Add(image.Pt(1, 1))})
	var ends []engine.Point
	var next []image.Point
	for side, beyond := range [...]image.Point{{0, -1}, {1, 0}, {0, 1}, {-1, 0}} {
		if from, to := corners[side], corners[(side+1)%4]; t.crosses(from, to) {
			ends, next = append(ends, t.crossing(from, to)), append(next, square.Add(beyond))
		}
	}
	t.ends = append(t.ends, ends[:len(ends)/2*2]...) // an odd one leads to a cell of which nothing can be told
	for _, neighbour := range next {
		t.follow(neighbour)
	}
}

func (t *tracer) crossing(from, to image.Point) engine.Point {
	share := 0.5 // where one side has no rest point, and so no radius
	if rise := t.at(to) - t.at(from); !math.IsInf(rise, 0) {
		share = (1 - t.at(from)) / rise
	}
	return engine.Point{
		X: float64(from.X) + share*float64(to.X-from.X), Y: float64(from.Y) + share*float64(to.Y-from.Y),
	}
}
