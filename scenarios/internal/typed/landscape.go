package typed

import (
	"math"
	"slices"
	"sync"

	"admmlab/engine"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/program"
	"admmlab/scenarios/internal/program/tape"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
	"admmlab/scenarios/picture"
)

// A landscape draws the objective of one or two unknowns. Plots are painted on several goroutines.
type landscape struct {
	*solve.Problem
	mutex sync.Mutex
	last  *terrain // which is drawn again only if it changes
}

// A terrain is the landscape at one γ.
type terrain struct {
	*model.Model
	mutex      sync.Mutex
	e          *program.Evaluator
	g, scratch []float64
	field      *picture.Field
	curved     *picture.Curved
}

func newLandscape(p *solve.Problem) *landscape { return &landscape{Problem: p} }

func (l *landscape) picture(s *engine.Snapshot, _ []float64) picture.Picture {
	l.mutex.Lock()
	if m := l.ModelFor(s.Settings); l.last == nil || l.last.Model != m {
		l.last = newTerrain(m)
	}
	t := l.last
	l.mutex.Unlock()
	if t.Outputs() == 1 {
		return t.curve(s)
	}
	return t.contours(s)
}

func newTerrain(m *model.Model) *terrain {
	t := &terrain{Model: m, e: m.NewEvaluator(), g: make([]float64, m.Rows), scratch: make([]float64, m.Rows)}
	t.field = t.fieldOf(func(h float64) float64 { return h + t.e.Price(t.g) })
	var curved picture.Curved
	var inequalities []func() float64
	for k, s := range m.Slices {
		if s.Kind == program.Set && !s.Nonconvex {
			inequalities = append(inequalities, func() float64 {
				return program.Excess(t.e.Terms[k], s.Of(t.g), s.Of(t.scratch))
			})
		}
		for i := 0; s.Kind == program.Intervals && !t.isStraight(s) && i < min(s.Rows, mostCurves); i++ {
			if s.Lower[i] == s.Upper[i] {
				curved.Equations = append(curved.Equations, t.fieldOf(func(float64) float64 {
					return s.Of(t.g)[i] - s.Upper[i]
				}))
			} else {
				inequalities = append(inequalities, func() float64 {
					return max(s.Of(t.g)[i]-s.Upper[i], s.Lower[i]-s.Of(t.g)[i])
				})
			}
		}
	}
	if inequalities != nil {
		curved.Excess = t.fieldOf(func(float64) float64 {
			worst := math.Inf(-1)
			for _, excess := range inequalities {
				// A hidden unknown is on its edge.
				if value := excess(); math.Abs(value) > 1e-12 || m.Unknowns == m.Outputs() {
					worst = max(worst, value)
				}
			}
			return worst
		})
	}
	if curved.Excess != nil || curved.Equations != nil {
		t.curved = &curved
	}
	return t
}

// mostCurves are drawn of one constraint's.
const mostCurves = 20

// isStraight reports whether a slice's rows are affine in the variables.
func (t *terrain) isStraight(s *program.Slice) bool { return s.Reach() <= t.Outputs() }

// fieldOf returns a function of h, and of g as it then stands.
func (t *terrain) fieldOf(of func(h float64) float64) *picture.Field {
	return &picture.Field{At: func(x, y float64) float64 {
		t.mutex.Lock()
		defer t.mutex.Unlock()
		unknowns := []float64{x, y}[:t.Outputs()]
		if t.Unknowns > len(unknowns) {
			unknowns = t.UnknownsOf(unknowns)
		}
		return of(t.e.At(t.g, unknowns))
	}}
}

// span returns the view of an unknown: its bounds, if they are near, and otherwise a round stretch about 0 that
// holds the start and the path. It is round so that it seldom changes.
func (t *terrain) span(j int, path []engine.Point) engine.Span {
	reach := draw.Reach(path)
	far := max(math.Abs(t.Start[j]), []float64{reach.X, reach.Y}[j], math.Abs(t.TypedStart[j]))
	if t.TypedStart[j] == 0 {
		far = max(far, 1)
	}
	radius := math.Exp2(math.Ceil(math.Log2(1.1 * min(far, 1e100))))
	if width := t.Most[j] - t.Least[j]; width > 0 && width <= 20*radius {
		return engine.Span{Min: t.Least[j], Max: t.Most[j]}
	}
	return engine.Span{Min: max(-radius, t.Least[j]-radius/8), Max: min(radius, t.Most[j]+radius/8)}
}

// handle lets the start be dragged.
func handle(at engine.Point, keys ...string) []picture.Handle {
	h := picture.Handle{At: at, With: map[string]float64{keyFrom: 1}}
	copy(h.Keys[:], keys)
	return []picture.Handle{h}
}

func (t *terrain) contours(s *engine.Snapshot) picture.Plane {
	start := engine.Point{X: t.Start[0], Y: t.Start[1]}
	paths := draw.Paths(s, start)
	paths[0].Name = unknownsOf(t.Model)
	plane := picture.Plane{
		Title: "Path over contours", Across: t.Name(0), Up: t.Name(1),
		X: t.span(0, paths[0].Points), Y: t.span(1, paths[0].Points),
		Paths: paths, Start: &start, Handles: handle(start, keyX1, keyX2),
	}
	plane.Field = t.field
	plane.Curved, plane.Isotropic = t.curved, t.curved != nil
	if t.Sign < 0 {
		plane.Title = "Path over contours of −objective"
	}
	t.addFeasibleSet(&plane)
	return plane
}

func evenly(span engine.Span, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = span.Min + (span.Max-span.Min)*float64(i)/float64(count-1)
	}
	return values
}

// curve draws one unknown across, and the objective up.
func (t *terrain) curve(s *engine.Snapshot) picture.Plane {
	const samples = 401
	onCurve := func(x float64) engine.Point { return engine.Point{X: x, Y: t.Sign * t.field.At(x, 0)} }
	isUndefined := func(p engine.Point) bool { return !tape.IsFinite(p.Y) }
	start := onCurve(t.Start[0])
	path := slices.DeleteFunc(draw.Follow(s, start, func(w engine.Waypoint) engine.Point {
		return onCurve(w.X.X)
	}), isUndefined)
	plane := picture.Plane{
		Title: "Path along the objective", Across: t.Name(0), Up: "objective",
		X: t.span(0, path), Y: engine.Span{Min: start.Y, Max: start.Y},
		Paths: []picture.Path{{Name: t.Name(0), Points: path, Dotted: true}},
		Start: &start, Handles: handle(start, keyX1),
	}
	for _, x := range evenly(plane.X, samples) {
		p := onCurve(x)
		plane.Graph = append(plane.Graph, p)
		if !isUndefined(p) {
			plane.Y = plane.Y.Union(engine.Span{Min: p.Y, Max: p.Y})
		}
	}
	t.addFeasibleSet(&plane)
	return plane
}

// addFeasibleSet draws an equation as a line, and shades what each inequality forbids.
func (t *terrain) addFeasibleSet(plane *picture.Plane) {
	add := func(normal [2]float64, lower, upper float64) {
		a, b := normal[0], normal[1]
		if lower == upper {
			plane.Lines = append(plane.Lines, picture.Line{Name: "feasible", A: a, B: b, C: lower})
			return
		}
		for _, wall := range []picture.Line{{A: a, B: b, C: upper}, {A: -a, B: -b, C: -lower}} {
			if tape.IsFinite(wall.C) {
				plane.Walls = append(plane.Walls, wall)
			}
		}
	}
	for j := range t.Outputs() {
		add([2]float64{float64(1 - j), float64(j)}, t.Least[j], t.Most[j])
	}
	for k, s := range t.Slices {
		if !t.isStraight(s) || t.Parts[k].IsOfBounds || s.Kind != program.Intervals && s.Kind != program.Binaries {
			continue
		}
		rows := s.Written()
		for i := range s.Rows {
			var normal [2]float64
			rows.EachInRow(i, func(j int, weight float64) { normal[j] = weight })
			if s.Kind == program.Intervals {
				add(normal, s.Lower[i], s.Upper[i])
			} else {
				add(normal, 0, 0)
				add(normal, 1, 1)
			}
		}
	}
}
