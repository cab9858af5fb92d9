package scenarios

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/scenarios/picture"
)

func saddle2D() *Scenario {
	smooth := remedy{engine.Oscillating, "Smoothing can damp it.", lower(engine.Beta, 0.15)}
	stiffen := remedy{engine.Oscillating, "A larger penalty can bend the saddle into a bowl.", raise(engine.Rho, 4)}
	return define(Scenario{
		ID: "saddle-2d", Title: "Saddle in the plane", Formula: "minimise ½xᵀQx + rᵀx on a line, in a box",
		Problem: []engine.Param{
			startParam("x1", "start x₁", 3.5),
			startParam("x2", "start x₂", 2.5),
			noiseParam(0, "The standard deviation of a random shift of r and b, which moves the solution."),
			idleWhile(seedParam, keyNoise, "0"),
		},
		Inputs:  append(slices.Clone(qpInputs[:len(qpInputs)-1]), Input{Name: "x0", Rows: "n", Optional: true, Settable: true}),
		Presets: saddlePresets,
		Speed:   60, Iterations: 20000,
		generate: saddleData,
	}, buildSaddle,
		qpSolver{method: alm.Smoothed, remedies: qpRemedies(smooth, stiffen)},
		qpSolver{method: alm.Plain, remedies: qpRemedies(stiffen)},
		qpSolver{method: alm.SmoothedBlocks, remedies: qpRemedies(smooth, stiffen)},
	)
}

var saddlePresets = []*Preset{
	{
		ID: "orbit", Title: "an orbit, then smoothing", Solver: "smoothed-alm", Set: []string{"beta=1"},
		Notice: "The path spirals out to the walls and circles for ever. Lower β to 0.15 and it spirals in. Click the picture to start somewhere else.",
	},
	{
		ID: "smoothed", Title: "smoothed from the start", Solver: "smoothed-alm",
		Notice: "z trails behind x, and the spring between them drains the orbit.",
	},
	{
		ID: "edge", Title: "at the edge of stability", Solver: "smoothed-alm", Set: []string{"beta=0.29"},
		Notice: "Just inside the boundary, which is β = 0.2948, the swings die down very slowly. Try 0.3.",
	},
	{
		ID: "stiff", Title: "a stiffer penalty", Solver: "smoothed-alm", Set: []string{"beta=1", "rho=4"},
		Notice: "Smoothing is the cure at a small penalty, not the only one. With no smoothing at all, this run converges at ρ = 2.2 and above, and orbits at 2.1.",
	},
}

func startParam(key, name string, value float64) engine.Param {
	return engine.Param{
		Key: key, Name: name, Hint: "Where the run starts. A click on the picture sets it too.",
		Default: value, Valid: engine.Range{Min: -1e6, Max: 1e6},
	}
}

// saddleData has, without noise, the one solution x = (3, 2).
func saddleData(problem engine.Settings) Data {
	random, noise := newRandom(problem), problem.Get(keyNoise)
	shift := func(value float64) float64 { return value + noise*random.NormFloat64() }
	return Data{
		"Q": mat.NewDense(2, 2, []float64{1, 2, 2, -2}), "r": column(shift(-7), shift(-3)),
		"A": mat.NewDense(1, 2, []float64{0, 1}), "b": column(shift(2)),
		"lower": column(0, 0), "upper": column(6, 4),
	}
}

func buildSaddle(ctx context.Context, e Experiment, data Data) (*alm.Problem, View, error) {
	if n, _ := data["Q"].Dims(); n != 2 {
		return nil, View{}, fmt.Errorf("saddle-2d has 2 variables, not %d; box-qp takes any number", n)
	}
	var startKeys [2]string
	x0 := data.vector("x0")
	if x0 == nil {
		startKeys = [2]string{"x1", "x2"}
		x0 = []float64{e.Problem.Get("x1"), e.Problem.Get("x2")}
	}
	problem, view, err := newQP(ctx, data, x0)
	plane := planeOf(data, x0)
	plane.StartKeys = startKeys
	view.summary = describePoint
	view.radius = func(solver string, s engine.Settings) float64 {
		methods := []engine.Method[*alm.Problem]{alm.Smoothed, alm.Plain, alm.SmoothedBlocks}
		return problem.SpectralRadius(methods[slices.IndexFunc(methods, func(m engine.Method[*alm.Problem]) bool { return m.ID == solver })], s)
	}
	view.Picture = func(s *engine.Snapshot, _ Assessment) picture.Picture {
		withPaths := plane
		withPaths.Paths = pathsOf(s, *plane.Start)
		return withPaths
	}
	return problem, view, err
}

func planeOf(data Data, x0 []float64) picture.Plane {
	q11, q12, q22 := data["Q"].At(0, 0), data["Q"].At(0, 1), data["Q"].At(1, 1)
	r, lower, upper := data.vector("r"), data.vector("lower"), data.vector("upper")
	// The view holds the start and the box, or some room where a side is open.
	view := func(i int) engine.Span {
		reach := func(bound, room float64) float64 {
			if math.IsInf(bound, 0) {
				return x0[i] + room
			}
			return bound
		}
		return engine.Span{Min: min(reach(lower[i], -5), x0[i]), Max: max(reach(upper[i], 5), x0[i])}
	}
	plane := picture.Plane{
		Title: "Path over the objective's contours", Across: "x₁", Up: "x₂", X: view(0), Y: view(1),
		Field: &picture.Field{At: func(x, y float64) float64 {
			return (q11*x*x+q22*y*y)/2 + q12*x*y + r[0]*x + r[1]*y
		}},
		Box:   &picture.Box{X: engine.Span{Min: lower[0], Max: upper[0]}, Y: engine.Span{Min: lower[1], Max: upper[1]}},
		Start: &engine.Point{X: x0[0], Y: x0[1]},
	}
	for i, b := range data.vector("b") {
		plane.Lines = append(plane.Lines, picture.Line{Name: "Ax = b", A: data["A"].At(i, 0), B: data["A"].At(i, 1), C: b})
	}
	return plane
}
