package typed

import (
	"math"
	"slices"
	"sync"

	"admmlab/engine"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/typed/model"
	"admmlab/scenarios/internal/typed/solve"
	"admmlab/scenarios/internal/typed/tape"
	"admmlab/scenarios/picture"
)

func viewOf(p *solve.Problem) experiment.View {
	view := experiment.View{Names: p.Names, Bounds: p.ShowsBounds, Splitting: splittingOf(p.Model)}
	if p.ShowsBounds {
		view.Pattern, view.Names = "Active constraints", slices.Clone(p.Names)
		for i := range p.Rows {
			view.Names = append(view.Names, entriesOfV(p.Model, i, i+1))
		}
	}
	land := &landscape{Model: p.Model, h: p.H.NewEvaluator(p.Gamma)}
	view.Picture = func(s *engine.Snapshot, _ experiment.Assessment) picture.Picture {
		switch len(p.Start) {
		case 1:
			return land.curve(s)
		case 2:
			return land.contours(s)
		}
		return stems(p, s)
	}
	return view
}

func stems(p *solve.Problem, s *engine.Snapshot) picture.Stems {
	pic := picture.Stems{Title: "Solution", Sparse: !p.IsSmooth(), Values: picture.Series{Name: unknownsOf(p.Model)}}
	pic.Values.Values = s.X
	if p.IsBounded() {
		pic.Lower, pic.Upper = p.Lower, p.Upper
	}
	return pic
}

// A landscape draws the objective of one or two unknowns. Plots are painted on several goroutines.
type landscape struct {
	*model.Model
	mutex sync.Mutex
	h     *tape.Evaluator
	// field is the contours that were last asked for, which are drawn again only if it changes.
	field      *picture.Field
	fieldGamma float64
}

// height is the objective with the user's own sign.
func (l *landscape) height(gamma float64, x ...float64) float64 {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.h.Gamma = gamma
	return l.Sign * l.Objective(l.h, x)
}

// span returns the view of an unknown: its bounds, if they are near, and otherwise a round stretch about 0 that
// holds the start and the path. It is round so that it seldom changes.
func (l *landscape) span(j int, path []engine.Point) engine.Span {
	reach := draw.Reach(path)
	far := max(math.Abs(l.Start[j]), []float64{reach.X, reach.Y}[j], math.Abs(l.TypedStart[j]))
	if l.TypedStart[j] == 0 {
		far = max(far, 1)
	}
	radius := math.Exp2(math.Ceil(math.Log2(1.1 * min(far, 1e100))))
	if width := l.Upper[j] - l.Lower[j]; width > 0 && width <= 20*radius {
		return engine.Span{Min: l.Lower[j], Max: l.Upper[j]}
	}
	return engine.Span{Min: max(-radius, l.Lower[j]-radius/8), Max: min(radius, l.Upper[j]+radius/8)}
}

// handle lets the start be dragged.
func handle(at engine.Point, keys ...string) []picture.Handle {
	h := picture.Handle{At: at, With: map[string]float64{keyFrom: 1}}
	copy(h.Keys[:], keys)
	return []picture.Handle{h}
}

func (l *landscape) contours(s *engine.Snapshot) picture.Plane {
	start := engine.Point{X: l.Start[0], Y: l.Start[1]}
	paths := draw.Paths(s, start)
	paths[0].Name = unknownsOf(l.Model)
	plane := picture.Plane{
		Title: "Path over contours", Across: l.Names[0], Up: l.Names[1],
		X: l.span(0, paths[0].Points), Y: l.span(1, paths[0].Points),
		Paths: paths, Start: &start, Handles: handle(start, keyX1, keyX2),
	}
	plane.Field = l.fieldFor(s.Settings.Get(engine.Gamma))
	if l.Sign < 0 {
		plane.Title = "Path over contours of −objective"
	}
	l.addFeasibleSet(&plane)
	return plane
}

// fieldFor returns what is minimised, which is the objective with its sign turned if that is to be maximised.
func (l *landscape) fieldFor(gamma float64) *picture.Field {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.field == nil || l.fieldGamma != gamma {
		l.fieldGamma = gamma
		l.field = &picture.Field{At: func(x, y float64) float64 { return l.Sign * l.height(gamma, x, y) }}
	}
	return l.field
}

func evenly(span engine.Span, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = span.Min + (span.Max-span.Min)*float64(i)/float64(count-1)
	}
	return values
}

// curve draws one unknown across, and the objective up.
func (l *landscape) curve(s *engine.Snapshot) picture.Plane {
	const samples = 401
	gamma := s.Settings.Get(engine.Gamma)
	onCurve := func(x float64) engine.Point { return engine.Point{X: x, Y: l.height(gamma, x)} }
	isUndefined := func(p engine.Point) bool { return !tape.IsFinite(p.Y) }
	start := onCurve(l.Start[0])
	path := slices.DeleteFunc(draw.Follow(s, start, func(w engine.Waypoint) engine.Point {
		return onCurve(w.X.X)
	}), isUndefined)
	plane := picture.Plane{
		Title: "Path along the objective", Across: l.Names[0], Up: "objective",
		X: l.span(0, path), Y: engine.Span{Min: start.Y, Max: start.Y},
		Paths: []picture.Path{{Name: l.Names[0], Points: path, Dotted: true}},
		Start: &start, Handles: handle(start, keyX1),
	}
	for _, x := range evenly(plane.X, samples) {
		p := onCurve(x)
		plane.Graph = append(plane.Graph, p)
		if !isUndefined(p) {
			plane.Y = plane.Y.Union(engine.Span{Min: p.Y, Max: p.Y})
		}
	}
	l.addFeasibleSet(&plane)
	return plane
}

// addFeasibleSet draws an equation as a line, and shades what each inequality forbids.
func (l *landscape) addFeasibleSet(plane *picture.Plane) {
	add := func(form tape.Form, lower, upper float64) {
		normal := make([]float64, 2)
		form.AddTo(normal, 1)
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
	for j := range l.Start {
		add(tape.Slot(j), l.Lower[j], l.Upper[j])
	}
	for _, row := range l.Rows {
		switch row.Kind {
		case model.Interval:
			add(row.Form, row.Lower, row.Upper)
		case model.Binary:
			add(row.Form, 0, 0)
			add(row.Form, 1, 1)
		}
	}
}
