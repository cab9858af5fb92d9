package engine

import (
	"context"
	"errors"
	"math"
	"testing"

	"go.uber.org/goleak"
)

// No test may leave a goroutine behind.
func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// spiral is a solver whose fate is known exactly: each step turns a point about
// the origin and multiplies its length by beta.
var spiral = Method[struct{}]{
	Info: Info{ID: "spiral", Params: []Param{
		{Key: Beta, Default: 0.99, Valid: Positive()},
		{Key: "period", Default: 12.5, Valid: Positive()},
		{Key: "radius", Default: 1, Valid: Positive(), AtStart: true},
		Tolerance(1e-6, "the radius"),
	}},
	Check: func(_ struct{}, s Settings) error {
		if s.Get(Beta) > s.Get("period") {
			return errors.New("beta exceeds period")
		}
		return nil
	},
	New: func(_ context.Context, _ struct{}, settings Settings) Solver {
		s := &spiralSolver{x: []float64{settings.Get("radius"), 0}, pattern: []Cell{On}}
		s.Tune(settings, "")
		return s
	},
}.On(struct{}{})

type spiralSolver struct {
	x        []float64
	pattern  []Cell
	cos, sin float64
}

func (s *spiralSolver) Tune(settings Settings, _ string) {
	sin, cos := math.Sincos(2 * math.Pi / settings.Get("period"))
	s.cos, s.sin = settings.Get(Beta)*cos, settings.Get(Beta)*sin
}

func (s *spiralSolver) Step() Measures {
	x, y := s.x[0], s.x[1]
	s.x[0], s.x[1] = s.cos*x-s.sin*y, s.sin*x+s.cos*y
	return Measures{
		Objective: s.x[0], Feasibility: math.Abs(s.x[1]), Swing: s.x[1],
		Step: math.Hypot(s.x[0]-x, 2*(s.x[1]-y)), Residual: math.Hypot(s.x[0], s.x[1]),
	}
}

func (s *spiralSolver) State() State { return State{X: s.x, Pattern: s.pattern} }

// scripted is a task whose iteration t, counted from 1, reports whatever script says.
func scripted(entries int, script func(t int, state State) Measures) Task {
	return Method[struct{}]{
		Info: Info{Params: []Param{Tolerance(1e-6, "the residual")}},
		New: func(context.Context, struct{}, Settings) Solver {
			return &scriptedSolver{script: script, state: State{X: make([]float64, 1), Pattern: make([]Cell, entries)}}
		},
	}.On(struct{}{})
}

type scriptedSolver struct {
	t      int
	script func(int, State) Measures
	state  State
}

func (s *scriptedSolver) Tune(Settings, string) {}
func (s *scriptedSolver) State() State          { return s.state }
func (s *scriptedSolver) Step() Measures {
	s.t++
	return s.script(s.t, s.state)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t *testing.T, task Task, assignments ...string) *Run {
	return must(task.Start(t.Context(), must(task.Settings(assignments...))))
}

func solve(t *testing.T, r *Run, iterations int) *Snapshot {
	t.Helper()
	if err := r.Solve(t.Context(), iterations, nil); err != nil {
		t.Fatal(err)
	}
	return r.Snapshot()
}
