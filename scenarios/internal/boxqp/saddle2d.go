package boxqp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"admmlab/engine"
	"admmlab/engine/alm"
	"admmlab/scenarios/experiment"
	"admmlab/scenarios/internal/draw"
	"admmlab/scenarios/internal/generate"
	"admmlab/scenarios/internal/setting"
	"admmlab/scenarios/picture"
)

// Saddle2D is the scenario saddle-2d.
func Saddle2D() *experiment.Scenario {
	smooth := experiment.Try(engine.Oscillating, "Smoothing can damp it.", experiment.Lower(engine.Beta, 0.15))
	stiffen := experiment.Try(engine.Oscillating, "A larger penalty can bend the saddle into a bowl.",
		experiment.Raise(engine.Rho, 4))
	inputs := slices.Clone(qpInputs)
	inputs[len(inputs)-1].Settable = true // x0
	return defineQP(experiment.Scenario{
		ID: "saddle-2d", Title: "Saddle in the plane", Formula: "minimise ½xᵀQx + rᵀx on a line, in a box",
		Problem: []engine.Param{
			startParam("x1", "start x₁", 3.5),
			startParam("x2", "start x₂", 2.5),
			setting.Noise(0, "The standard deviation of a random shift of r and b, which moves the solution."),
			setting.IdleWhile(setting.Seed, setting.KeyNoise, "0"),
			{
				Key: "shape", Name: "shape", Choices: []string{"saddle", "bowl", "trough"}, Added: true,
				Hint: "Across the line, the objective curves down, up, or not at all. The solution is always (3, 2).",
			},
		},
		Inputs:   inputs,
		Intake:   saddleIntake(),
		Presets:  saddlePresets,
		Speed:    60,
		Generate: saddleData,
	}, buildSaddle,
		qpSolver{Method: alm.Smoothed, Remedies: qpRemedies(smooth, stiffen)},
		qpSolver{Method: alm.Plain, Remedies: qpRemedies(stiffen)},
		qpSolver{Method: alm.SmoothedBlocks, Remedies: qpRemedies(smooth, stiffen)},
		dualAscent(),
		qpSolver{Method: alm.Multipliers, Remedies: qpRemedies(experiment.Try(engine.Oscillating,
			"A larger penalty can bend the saddle into a bowl.", experiment.Raise(engine.Rho, 20)))},
	)
}

// saddleIntake leaves the start to x1 and x2 once the user has set either.
func saddleIntake() experiment.Intake {
	intake := qpIntake(alm.Smoothed)
	suggestAll := intake.Suggest
	intake.Suggest = func(ctx context.Context, user experiment.UserData) experiment.Suggestion {
		suggestion := suggestAll(ctx, user)
		if user.Data["x0"] == nil && (slices.Contains(user.Chosen, "x1") || slices.Contains(user.Chosen, "x2")) {
			suggestion.Data = nil
		}
		return suggestion
	}
	return intake
}

var saddlePresets = []*experiment.Preset{
	{
		ID: "orbit", Title: "an orbit, then smoothing", Solver: "smoothed-alm", Set: []string{"beta=1"},
		Notice: "The path spirals out to the walls and circles for ever. Lower β to 0.15 and it spirals in. " +
			"Drag the ring to start somewhere else.",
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
		Notice: "Smoothing is the cure at a small penalty, not the only one. " +
			"With no smoothing at all, this run converges at ρ = 2.2 and above, and orbits at 2.1.",
	},
	{
		ID: "dual-ascent", Title: "dual ascent on a bowl", Solver: "dual-ascent", Set: []string{"shape=bowl"}, Speed: 2,
		Notice: "x goes to the bottom of the Lagrangian, and λ then tilts that towards the line. " +
			"Pause, and press Step to see each. Above α = 3 it overshoots for ever.",
	},
	{
		ID: "trough", Title: "dual ascent fails", Solver: "dual-ascent", Set: []string{"shape=trough", "alpha=0.3"},
		Speed: 5,
		Notice: "The objective is convex, but flat across the line. So the lowest point is always on a wall, " +
			"and x jumps from one to the other, whatever α is.",
	},
	{
		ID: "multipliers", Title: "the method of multipliers", Solver: "method-of-multipliers",
		Set: []string{"shape=trough"}, Speed: 2,
		Notice: "The penalty curves the same trough upwards across the line, and two iterations find the solution.",
	},
}

func startParam(key, name string, value float64) engine.Param {
	return engine.Param{
		Key: key, Name: name, Hint: "Where the run starts. A click or a drag on the picture sets it too.",
		Default: value, Valid: engine.Range{Min: -1e6, Max: 1e6},
	}
}

// saddleData has, without noise, the one solution x = (3, 2).
func saddleData(problem engine.Settings) experiment.Data {
	r, noise := generate.NewRandom(problem), problem.Get(setting.KeyNoise)
	shift := func(value float64) float64 { return value + noise*r.NormFloat64() }
	shape := [...]struct{ q, r []float64 }{
		{[]float64{1, 2, 2, -2}, []float64{-7, -3}},
		{[]float64{2, 1, 1, 2}, []float64{-8, -9}},
		{[]float64{1, 0, 0, 0}, []float64{-3, -1}},
	}[problem.Int("shape")]
	return experiment.Data{
		"Q": mat.NewDense(2, 2, shape.q), "r": generate.Column(shift(shape.r[0]), shift(shape.r[1])),
		"A": mat.NewDense(1, 2, []float64{0, 1}), "b": generate.Column(shift(2)),
		"lower": generate.Column(0, 0), "upper": generate.Column(6, 4),
	}
}

func buildSaddle(ctx context.Context, given experiment.Given) (*alm.Problem, experiment.Description, error) {
	data := given.Data
	if n, _ := data["Q"].Dims(); n != 2 {
		return nil, experiment.Description{},
			fmt.Errorf("saddle-2d has 2 variables, not %d; box-qp takes any number", n)
	}
	var startKeys [2]string
	x0 := data.Vector("x0")
	if x0 == nil {
		startKeys = [2]string{"x1", "x2"}
		x0 = []float64{given.Problem.Get("x1"), given.Problem.Get("x2")}
	}
	problem, d, err := newQP(ctx, data, x0)
	plane := planeOf(data, x0)
	plane.StartKeys = startKeys
	d.Wording.Summary = draw.DescribePoint
	d.Analysis.Radius = func(solverID string, s engine.Settings) float64 {
		for _, method := range []engine.Method[*alm.Problem]{alm.Smoothed, alm.Plain, alm.SmoothedBlocks} {
			if method.ID == solverID {
				return problem.SpectralRadius(method, s)
			}
		}
		return 0
	}
	d.View.Picture = func(s *engine.Snapshot, _ experiment.Assessment) picture.Picture {
		if minimisesFully(s) && len(plane.Lines) == 1 && !s.Settings.IsScaled() {
			return lagrangianUpdates(plane, s)
		}
		withPaths := plane
		withPaths.Paths = draw.Paths(s, *plane.Start)
		withPaths.X = draw.Following(plane.X, withPaths.Paths[0].Points, func(p engine.Point) float64 { return p.X })
		withPaths.Y = draw.Following(plane.Y, withPaths.Paths[0].Points, func(p engine.Point) float64 { return p.Y })
		return withPaths
	}
	d.View.Plots[2] = picture.PortraitPlot // in place of the active bounds, of which there are usually none
	return problem, d, err
}

func planeOf(data experiment.Data, x0 []float64) picture.Plane {
	q11, q12, q22 := data["Q"].At(0, 0), data["Q"].At(0, 1), data["Q"].At(1, 1)
	r, lower, upper := data.Vector("r"), data.Vector("lower"), data.Vector("upper")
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
	for i, b := range data.Vector("b") {
		if row := data["A"].RawRowView(i); row[0] != 0 || row[1] != 0 { // or else there is no line
			plane.Lines = append(plane.Lines, picture.Line{Name: "Ax = b", A: row[0], B: row[1], C: b})
		}
	}
	return plane
}
