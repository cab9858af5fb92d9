package engine

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
)

// A whirl turns (x₇, λ₃) about a centre once in 20 iterations, and has other entries that only quiver.
type whirl struct {
	t     int
	decay float64
	state State
}

func (*whirl) Tune(Settings, string) {}
func (w *whirl) State() State        { return w.state }

func (w *whirl) Step() Measures {
	w.t++
	sin, cos := math.Sincos(2 * math.Pi * float64(w.t) / 20)
	size := math.Pow(w.decay, float64(w.t))
	w.state.X[0], w.state.X[6] = 1e-3*size*sin, 5+2*size*cos
	w.state.Multiplier[2] = 3 * size * sin
	return Measures{Step: size, Residual: size}
}

func whirling(t *testing.T, decay float64) *Run {
	return start(t, Method[int]{
		Info: Info{Params: []Param{Tolerance(1e-12, "the size")}},
		New: func(context.Context, int, Settings) Solver {
			x := make([]float64, 10)
			x[6] = 7
			return &whirl{decay: decay, state: State{X: x, Multiplier: make([]float64, 8)}}
		},
	}.On(0).WithMerit())
}

func TestThePortraitOfAnOrbitIsItsLoop(t *testing.T) {
	swings := solve(t, whirling(t, 1), 5000).Swings
	for i := range swings.X {
		if radius := math.Hypot((math.Abs(swings.X[i])-5)/2, swings.Multiplier[i]/3); math.Abs(radius-1) > 1e-3 {
			t.Fatalf("at iteration %v it is at %v times the loop's radius", swings.Iterations[i], radius)
		}
	}
	isThird := func(e Entry) bool { return e.Index == 2 && slices.Max(e.Values) > 2.99 }
	if len(swings.X) < 100 || !slices.ContainsFunc(swings.Entries, isThird) {
		t.Errorf("it has %d points, and the entries %v", len(swings.X), swings.Entries)
	}
}

func TestAConvergedRunStillShowsItsSpiral(t *testing.T) {
	end := solve(t, whirling(t, 0.99), 10000)
	times := end.Swings.Iterations
	if end.Iteration <= RecentIterations || times[0] != 0 || times[len(times)-1] != float64(end.Iteration) {
		t.Errorf("a run of %d iterations shows those from %v to %v", end.Iteration, times[0], times[len(times)-1])
	}
}

func TestTheSwingsDoNotDependOnWhenTheyAreLookedAt(t *testing.T) {
	watched := whirling(t, 0.999)
	for iteration := 0; iteration < 300; iteration += 7 {
		solve(t, watched, iteration)
	}
	if !reflect.DeepEqual(solve(t, watched, 300).Swings, solve(t, whirling(t, 0.999), 300).Swings) {
		t.Error("taking snapshots changed them")
	}
}
