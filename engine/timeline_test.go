package engine

import (
	"reflect"
	"strings"
	"testing"
)

// The tests' runs are too quick to earn checkpoints, and which ones exist must not depend on the clock.
func init() { worthKeeping = 0 }

func (s *spiralSolver) Keep(m *Memory) { KeepAll(m, s.x) }

func playTo(t *testing.T, live *Live, iteration int) *Frame {
	live.PauseAt(iteration)
	live.Play()
	return await(t, live, paused)
}

func TestALongRunRewindsExactlyWithinItsBudget(t *testing.T) {
	begin := func() *Run {
		change := Change{Iteration: 30_000, Key: "period", Value: 7}
		return must(spiral.Start(t.Context(), must(spiral.Settings("beta=1")), change))
	}
	live := goLive(t, begin())
	head, bytes := playTo(t, live, 100_000), 0
	for _, c := range head.timeline.even {
		bytes += c.bytes()
	}
	if n := len(head.timeline.even); n < 8 || n > maxCheckpoints || bytes > maxCheckpointBytes {
		t.Errorf("%d checkpoints in %d bytes", n, bytes)
	}
	for _, iteration := range []int{77_777, 29_999, 30_001, 1} {
		live.Seek(iteration)
		want := solve(t, begin(), iteration)
		if got := await(t, live, paused); !reflect.DeepEqual(got.Snapshot, want) || got.Later.Iteration != 100_000 {
			t.Errorf("seeking %d gave another run, at %d", iteration, got.Iteration)
		}
		if got := must(head.At(t.Context(), iteration)).Snapshot(); !reflect.DeepEqual(got, want) {
			t.Errorf("replaying to %d gave another run", iteration)
		}
	}
	got := playTo(t, live, 100_010)
	if got.Later != nil || !reflect.DeepEqual(got.Snapshot, solve(t, begin(), 100_010)) {
		t.Error("playing on from the past did not repeat the run")
	}
}

func TestABranchIsTheRunThatItsChangesDescribe(t *testing.T) {
	change := Change{Iteration: 600, Key: "period", Value: 7}
	live := goLive(t, must(spiral.Start(t.Context(), must(spiral.Settings("beta=1")), change)))
	playTo(t, live, 1000)
	live.Seek(333)
	live.Change("period", 9, false) // before the seek has arrived
	playTo(t, live, 900)
	live.Seek(800) // where the old course had a checkpoint
	got := await(t, live, paused)
	want := solve(t, must(spiral.Start(t.Context(), got.Initial, Change{Iteration: 333, Key: "period", Value: 9})), 800)
	if !reflect.DeepEqual(got.Snapshot, want) || got.Ghost.Iteration != 1000 {
		t.Errorf("the branch has the changes %v", got.Changes)
	}
}

func TestASolverThatKeepsNothingIsReplayedFromTheStart(t *testing.T) {
	counting := func(t int, _ State) Measures { return Measures{Objective: float64(t), Residual: 1} }
	live := goLive(t, start(t, scripted(1, counting)))
	playTo(t, live, 100)
	live.Seek(50)
	if await(t, live, paused).Objective != 50 {
		t.Error("the rewound run differs")
	}
}

func TestRetuningMayPassThroughForbiddenSettings(t *testing.T) {
	r := start(t, spiral)
	if err := r.Retune(must(spiral.Settings("beta=20", "period=30"))); err != nil || len(r.Snapshot().Changes) != 2 {
		t.Errorf("%v, %v", err, r.Snapshot().Changes)
	}
	if r.Retune(must(spiral.Settings("beta=20"))) == nil || len(r.Snapshot().Changes) != 2 {
		t.Error("forbidden settings were let in")
	}
}

func TestAPanicEndsOnlyItsRun(t *testing.T) {
	overrun := func(t int, state State) Measures { return Measures{Residual: 1 + state.X[t/5]} }
	s := solve(t, start(t, scripted(1, overrun)), 100)
	if s.Iteration != 4 || s.Verdict.Status != Diverged || !strings.Contains(s.Verdict.Fault, "index out of range") {
		t.Errorf("iteration %d: %+v", s.Iteration, s.Verdict)
	}
}
