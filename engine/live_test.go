package engine

import (
	"context"
	"math/rand/v2"
	"reflect"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func goLive(t *testing.T, r *Run) *Live {
	live := NewLive(r)
	t.Cleanup(live.Close)
	return live
}

// await returns the first frame that reflects every command and satisfies done.
func await(t *testing.T, live *Live, done func(*Frame) bool) *Frame {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(200 * time.Microsecond) {
		if frame, current := live.Frame(); current && done(frame) {
			return frame
		}
	}
	t.Fatal("the awaited frame never came")
	return nil
}

func paused(f *Frame) bool   { return !f.Playing && !f.Redrawing }
func finished(f *Frame) bool { return f.Finished }

func TestHistoryIsIdenticalAtAnySpeed(t *testing.T) {
	begin := func() *Run {
		change := Change{Iteration: 100, Key: Beta, Value: 0.9}
		return must(spiral.Start(t.Context(), must(spiral.Settings("beta=1")), change))
	}
	want := solve(t, begin(), 10_000)
	for _, speed := range []float64{700, 10_000, Unlimited} {
		live := goLive(t, begin())
		live.SetSpeed(speed)
		live.Step()
		live.PauseAt(60)
		live.Play()
		if frame := await(t, live, paused); frame.Iteration != 60 {
			t.Errorf("speed %g: paused at %d, want 60", speed, frame.Iteration)
		}
		live.Play()
		if got := await(t, live, finished); !reflect.DeepEqual(got.Snapshot, want) {
			t.Errorf("speed %g: the run differs from the driver's own", speed)
		}
	}
}

func TestWhateverIsDoneLiveReplaysExactly(t *testing.T) {
	live := goLive(t, start(t, spiral, "beta=1"))
	var users sync.WaitGroup
	for seed := range uint64(3) {
		users.Add(1)
		go func() {
			defer users.Done()
			random := rand.New(rand.NewPCG(seed, 3))
			commands := []func(){
				live.Play, live.Play, live.Pause, live.Step,
				func() { live.SetSpeed(float64(random.IntN(3)) * 5000) },
				func() { live.Change(Beta, 1-random.Float64()/1000, random.IntN(2) == 0) },
				func() { live.Change("period", 3+20*random.Float64(), false) },
				func() { live.Frame() },
			}
			for range 100 {
				commands[random.IntN(len(commands))]()
				time.Sleep(time.Duration(random.IntN(1000)) * time.Microsecond)
			}
		}()
	}
	users.Wait()
	live.Step()
	got := await(t, live, paused)

	replay := must(spiral.Start(t.Context(), got.Initial, got.Changes...))
	for range got.Iteration {
		replay.Step()
	}
	if len(got.Changes) == 0 || !reflect.DeepEqual(replay.Snapshot(), got.Snapshot) {
		t.Errorf("%d iterations with %d changes did not replay", got.Iteration, len(got.Changes))
	}
}

func TestAChangeWakesAFinishedRun(t *testing.T) {
	live := goLive(t, start(t, spiral, "beta=0.5"))
	live.Play()
	converged := await(t, live, finished)
	live.Change(Beta, 2, false)
	if f := await(t, live, finished); f.Verdict.Status != Diverged || f.Marks[0].Iteration != converged.Iteration {
		t.Fatalf("%v with marks %v", f.Verdict.Status, f.Marks)
	}
	live.Change(Beta, 0.5, false)
	if f := await(t, live, finished); !reflect.DeepEqual(f.Snapshot, converged.Snapshot) {
		t.Errorf("a diverged run did not start again: %v at iteration %d", f.Verdict.Status, f.Iteration)
	}
}

func TestRestartRedrawsOverOneGhostADrag(t *testing.T) {
	r := start(t, spiral, "beta=1")
	solve(t, r, 3000)
	live := goLive(t, r)
	live.SetSpeed(1)
	live.Restart(must(spiral.Settings("beta=0.9999")), false)
	live.Restart(must(spiral.Settings("beta=0.999")), true)
	live.Restart(must(spiral.Settings("beta=0.998")), true)
	f := await(t, live, paused)
	if !reflect.DeepEqual(f.Snapshot, solve(t, start(t, spiral, "beta=0.998"), 3000)) {
		t.Errorf("redrawn to iteration %d with %v", f.Iteration, f.Settings.Assignments())
	}
	if f.Ghost == nil || f.Ghost.Settings.Get(Beta) != 1 {
		t.Error("the ghost is not the run from before the drag")
	}

	live.Reset()
	if f := await(t, live, paused); f.Iteration != 0 || f.Ghost != nil || f.Settings.Get(Beta) != 0.998 {
		t.Errorf("after a reset: iteration %d with %v", f.Iteration, f.Settings.Assignments())
	}
}

func TestCloseEndsARunningSolverAndLaterCommandsAreHarmless(t *testing.T) {
	live := NewLive(start(t, spiral, "beta=1"))
	live.Play()
	await(t, live, func(f *Frame) bool { return f.Iteration > 0 })
	live.Close()
	last, _ := live.Frame()
	live.Step()
	live.Close()
	if frame, _ := live.Frame(); frame != last {
		t.Error("a frame was published after Close")
	}
}

// slowSpiral is a spiral each of whose iterations stays unfinished until it is let through.
type slowSpiral struct {
	Solver
	pieces, allowed *atomic.Int64
}

func (s slowSpiral) Advance() bool {
	s.pieces.Add(1)
	return s.allowed.Load() > 0
}

func (s slowSpiral) Step() Measures {
	s.allowed.Add(-1)
	return s.Solver.Step()
}

func TestCommandsTakeEffectInsideALongIteration(t *testing.T) {
	var pieces, allowed atomic.Int64
	task := spiral
	task.newSolver = func(ctx context.Context, s Settings) Solver {
		return slowSpiral{spiral.newSolver(ctx, s), &pieces, &allowed}
	}
	live := goLive(t, start(t, task))
	live.Play()
	await(t, live, func(*Frame) bool { return pieces.Load() > 0 })

	live.Pause()
	live.Change(Beta, 0.5, false)
	if f := await(t, live, paused); f.Iteration != 0 || f.Settings.Get(Beta) != 0.5 {
		t.Fatalf("paused at iteration %d with %v", f.Iteration, f.Settings.Assignments())
	}
	for range 4 {
		live.Step()
	}
	await(t, live, func(f *Frame) bool { return f.Redrawing })
	allowed.Store(100)
	got := await(t, live, paused)

	// The change had to wait for the iteration in hand, and its record says so.
	want := solve(t, must(spiral.Start(t.Context(), got.Initial, Change{Iteration: 1, Key: Beta, Value: 0.5})), 4)
	if !reflect.DeepEqual(got.Snapshot, want) {
		t.Errorf("at iteration %d with changes %v, the run is not its own replay", got.Iteration, got.Changes)
	}
}
