package splitting

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/smooth"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// This file draws sparse-recovery in two unknowns, one update at a time.

// The settings that dragging in the plane sets.
var startKeys, shiftKeys = [2]string{"x1", "x2"}, [2]string{"shift1", "shift2"}

func planeParams() (params []engine.Param) {
	add := func(key, name, hint string) {
		params = append(params, engine.Param{
			Key: key, Name: name, Hint: hint, Valid: engine.Range{Min: -1e6, Max: 1e6}, Added: true,
			Idle: func(s engine.Settings) string {
				if s.Int("n") != 2 {
					return "no effect unless n = 2"
				}
				return ""
			},
		})
	}
	for i, entry := range [2]string{"x₁", "x₂"} {
		add(startKeys[i], "start "+entry, "Where a run in two unknowns starts. Drag the ring in the picture.")
		add(shiftKeys[i], "best fit's shift in "+entry,
			"Moves b, and the best fit with it. Drag the dot in the picture.")
	}
	return params
}

func pointOf(problem engine.Settings, keys [2]string) engine.Point {
	return engine.Point{X: problem.Get(keys[0]), Y: problem.Get(keys[1])}
}

// shiftedSigns is plantedSigns, with b changed so that the least-squares solution moves as the settings ask.
func shiftedSigns(problem engine.Settings) experiment.Data {
	data := plantedSigns(problem)
	if shift := pointOf(problem, shiftKeys); problem.Int("n") == 2 && shift != (engine.Point{}) {
		var image mat.Dense
		image.Mul(data["A"], generate.Column(shift.X, shift.Y))
		data["b"].Add(data["b"], &image)
	}
	return data
}

// A planeView is the lasso, or a cousin of it, in two unknowns.
type planeView struct {
	h     *smooth.LeastSquares
	plane picture.Plane
}

// newPlaneView lets the start and the best fit be dragged, if the problem is a generated one.
func newPlaneView(h *smooth.LeastSquares, problem engine.Settings, generated bool) planeView {
	fit := make([]float64, 2)
	h.Minimise(fit, 1e-6*h.Lipschitz()+1e-300, make([]float64, 2))
	best, start, shift := engine.Point{X: fit[0], Y: fit[1]}, engine.Point{}, engine.Point{}
	v := planeView{h: h}
	if generated {
		start, shift = pointOf(problem, startKeys), pointOf(problem, shiftKeys)
	}
	// The view is that of the unshifted problem, so that it holds still under a drag.
	home := engine.Point{X: best.X - shift.X, Y: best.Y - shift.Y}
	room := 0.55*math.Hypot(home.X, home.Y) + 1e-9
	around := func(home float64, others ...float64) engine.Span {
		return engine.Span{
			Min: min(min(home, 0)-room, slices.Min(others)), Max: max(max(home, 0)+room, slices.Max(others)),
		}
	}
	v.plane = picture.Plane{
		Across: "x₁", Up: "x₂", X: around(home.X, best.X, start.X), Y: around(home.Y, best.Y, start.Y), Isotropic: true,
		Field: &picture.Field{At: v.misfit}, Lines: []picture.Line{{A: 1}, {B: 1}}, Start: &start,
		Spots: []picture.Path{{Name: "best fit", Points: []engine.Point{best}}},
	}
	if generated {
		v.plane.Handles = []picture.Handle{{At: start, Keys: startKeys}, {At: best, Origin: home, Keys: shiftKeys}}
	}
	return v
}

func (v planeView) misfit(x, y float64) float64 { return v.h.Eval(nil, []float64{x, y}) }

func (v planeView) updates(s *engine.Snapshot) picture.Updates {
	path := s.Path
	if s.Recent.First == 1 && setting.Has(s.Initial.Params(), "start") && s.Initial.Text("start") == "zero" {
		path = slices.Insert(slices.Clone(path), 0, engine.Waypoint{X: *v.plane.Start, Split: *v.plane.Start})
	}
	n := len(path)
	whole := v.showing("Two copies, over the misfit's contours", path, n, n)
	if n < 2 {
		return picture.Updates{whole, whole, whole, whole}
	}
	if s.Settings.Text(keyPenalty) == "l1" {
		whole.Outlines = []picture.Path{diamondThrough(path[n-1].X)}
	}
	gap := picture.Arrow{Name: "the gap x − v", From: path[n-1].X, To: path[n-1].Split}
	third := v.showing("Update 3 of 3: λ takes in the gap", path, n, n)
	third.Arrows, third.Update = []picture.Arrow{gap}, picture.Update{Of: "λ", Numbers: fmt.Sprintf(
		"x − v = %s, so λ goes from %s to %s", draw.Pair(along(gap.To, -1, gap.From)),
		draw.Pair(lambdaAt(path[n-2])), draw.Pair(lambdaAt(path[n-1])))}
	return picture.Updates{whole, v.updateOfV(s, path), v.updateOfX(s, path), third}
}

// showing draws so many points of the paths of x and of v.
func (v planeView) showing(title string, path []engine.Waypoint, ofX, ofV int) picture.Plane {
	p := v.plane
	p.Title, p.Paths = title, []picture.Path{
		{Name: "x, which fits", Dotted: true, Role: engine.IterateRole},
		{Name: "v, which is sparse", Dotted: true, Role: engine.CopyRole},
	}
	for _, w := range path[:ofX] {
		p.Paths[0].Points = append(p.Paths[0].Points, w.Split)
	}
	for _, w := range path[:ofV] {
		p.Paths[1].Points = append(p.Paths[1].Points, w.X)
	}
	return p
}

// updateOfV and updateOfX draw a subproblem at the slider's ρ, even if the update was made with another. So a paused
// run shows what ρ does to it.
func (v planeView) updateOfV(s *engine.Snapshot, path []engine.Waypoint) picture.Plane {
	n, rho := len(path), rhoOf(s)
	penalty, _ := penaltyOf(s.Settings) // a run's settings have been checked
	anchor, lowest := along(path[n-2].Split, 1/rho, lambdaAt(path[n-2])), make([]float64, 2)
	penalty.Prox(lowest, []float64{anchor.X, anchor.Y}, 1/rho)

	p := v.showing("Update 1 of 3: v shrinks towards the axes", path, n-1, n)
	p.Spots = nil // the misfit plays no part
	addSpring(&p, "v", "x + λ/ρ", anchor, lowest, rho, func(x, y float64) float64 {
		return penalty.At(math.Abs(x)) + penalty.At(math.Abs(y))
	})
	if s.Settings.Text(keyPenalty) == "l1" {
		p.Outlines = []picture.Path{diamondThrough(p.Spring.To)}
	}
	return p
}

func (v planeView) updateOfX(s *engine.Snapshot, path []engine.Waypoint) picture.Plane {
	n, rho := len(path), rhoOf(s)
	anchor, lowest := along(path[n-1].X, -1/rho, lambdaAt(path[n-2])), make([]float64, 2)
	v.h.Minimise(lowest, rho, []float64{rho * anchor.X, rho * anchor.Y})

	p := v.showing("Update 2 of 3: x fits, on a spring", path, n, n)
	addSpring(&p, "x", "v − λ/ρ", anchor, lowest, rho, v.misfit)
	return p
}

// addSpring draws the subproblem of minimising a term plus (ρ/2)‖· − anchor‖².
func addSpring(
	p *picture.Plane, of, anchorName string, anchor engine.Point, lowest []float64, rho float64,
	term func(x, y float64) float64,
) {
	p.Spring = &picture.Arrow{Name: "anchor " + anchorName, From: anchor, To: engine.Point{X: lowest[0], Y: lowest[1]}}
	p.Field = &picture.Field{At: func(x, y float64) float64 {
		return term(x, y) + rho/2*((x-anchor.X)*(x-anchor.X)+(y-anchor.Y)*(y-anchor.Y))
	}}
	p.Update = picture.Update{Of: of, Numbers: fmt.Sprintf("%s = %s, and the lowest point is %s = %s",
		anchorName, draw.Pair(anchor), of, draw.Pair(p.Spring.To))}
}

// rhoOf returns the ρ now in force, or 1 for a method that has none.
func rhoOf(s *engine.Snapshot) float64 { return cmp.Or(s.Penalty, s.Settings.GetOr(engine.Rho, 1)) }

// lambdaAt returns the λ of the formulas; see [engine.Info.NegatesMultiplier].
func lambdaAt(w engine.Waypoint) engine.Point { return along(engine.Point{}, -1, w.Multiplier) }

// along returns p + t·direction.
func along(p engine.Point, t float64, direction engine.Point) engine.Point {
	return engine.Point{X: p.X + t*direction.X, Y: p.Y + t*direction.Y}
}

// diamondThrough returns the points with the same ℓ₁ norm as one.
func diamondThrough(v engine.Point) picture.Path {
	r := math.Abs(v.X) + math.Abs(v.Y)
	return picture.Path{
		Name: "equal ‖v‖₁", Role: engine.CopyRole, Points: []engine.Point{{X: r}, {Y: r}, {X: -r}, {Y: -r}, {X: r}},
	}
}
