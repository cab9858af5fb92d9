package scenarios

import (
	"context"
	"fmt"
	"math"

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
			seedWithNoise(),
		},
		Inputs: qpInputs, Presets: saddlePresets,
		Speed: 60, Iterations: 20000,
		generate: saddleData,
	}, buildSaddle,
		qpSolver{method: alm.Smoothed, remedies: qpRemedies(smooth, stiffen)},
		qpSolver{method: alm.Plain, remedies: qpRemedies(stiffen)},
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
		ID: "stiff", Title: "a stiffer penalty", Solver: "alm", Set: []string{"rho=4"},
		Notice: "Smoothing is the cure at a small penalty, not the only one. Plain ALM converges for any ρ above 2.18.",
	},
}

func startParam(key, name string, value float64) engine.Param {
	return engine.Param{
		Key: key, Name: name, Hint: "Where the run starts. A click on the picture sets it too.",
		Default: value, Valid: engine.Range{Min: -1e6, Max: 1e6},
	}
}

func seedWithNoise() engine.Param {
	p := seedParam
	p.Idle = func(problem engine.Settings) string {
		if problem.Get(keyNoise) == 0 {
			return "no effect while noise = 0"
		}
		return ""
	}
	return p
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
	qp := qpFrom(data)
	if len(qp.R) != 2 {
		return nil, View{}, fmt.Errorf("saddle-2d has 2 variables, not %d; box-qp takes any number", len(qp.R))
	}
	var startKeys [2]string
	if qp.X0 == nil {
		startKeys = [2]string{"x1", "x2"}
		qp.X0 = []float64{e.Problem.Get("x1"), e.Problem.Get("x2")}
	}
	problem, err := alm.NewProblem(ctx, qp)
	if err != nil {
		return nil, View{}, err
	}
	plane := planeOf(qp)
	plane.StartKeys = startKeys
	return problem, View{
		Bounds: true,
		Picture: func(s *engine.Snapshot) picture.Picture {
			withPaths := plane
			withPaths.Paths = pathsOf(s, plane.Start)
			return withPaths
		},
		summary: func(s *engine.Snapshot) string {
			return fmt.Sprintf("x = (%s, %s)", Number(s.X[0], 3), Number(s.X[1], 3))
		},
	}, nil
}

func planeOf(qp alm.QP) picture.Plane {
	q11, q12, q22 := qp.Q.At(0, 0), qp.Q.At(0, 1), qp.Q.At(1, 1)
	// The view holds the start and the box, or some room where a side is open.
	view := func(i int) engine.Span {
		reach := func(bound, room float64) float64 {
			if math.IsInf(bound, 0) {
				return qp.X0[i] + room
			}
			return bound
		}
		return engine.Span{Min: min(reach(qp.Lower[i], -5), qp.X0[i]), Max: max(reach(qp.Upper[i], 5), qp.X0[i])}
	}
	plane := picture.Plane{
		Title: "Path over the objective's contours", X: view(0), Y: view(1),
		Field: &picture.Field{At: func(x, y float64) float64 {
			return (q11*x*x+q22*y*y)/2 + q12*x*y + qp.R[0]*x + qp.R[1]*y
		}},
		Box: &picture.Box{
			X: engine.Span{Min: qp.Lower[0], Max: qp.Upper[0]}, Y: engine.Span{Min: qp.Lower[1], Max: qp.Upper[1]},
		},
		Start: engine.Point{X: qp.X0[0], Y: qp.X0[1]},
	}
	for i, b := range qp.B {
		plane.Lines = append(plane.Lines, picture.Line{Name: "Ax = b", A: qp.A.At(i, 0), B: qp.A.At(i, 1), C: b})
	}
	return plane
}

func pathsOf(s *engine.Snapshot, start engine.Point) []picture.Path {
	x, z := s.Path, s.CentrePath
	if s.Recent.First == 1 {
		x, z = append([]engine.Point{start}, x...), append([]engine.Point{start}, z...)
	}
	paths := []picture.Path{{Name: "x", Points: x}}
	if s.Centre == nil {
		return paths
	}
	// Without smoothing z is x. Its own path begins where the two part.
	together := 0
	for together+1 < len(z) && z[together+1] == x[together+1] {
		together++
	}
	return append(paths, picture.Path{Name: "centre z", Points: z[together:]})
}
