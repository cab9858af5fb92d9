package transport

import (
	"context"
	"reflect"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"admmlab/engine"
	"admmlab/scenarios"
	"admmlab/scenarios/experiment"
	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

func open(t *testing.T, setup scenarios.Setup, pauseAt int) (*uitest.Bench, *Transport) {
	b := uitest.Open(t, setup, pauseAt)
	row := New(b.LiveRun, b.Note)
	b.Show(row.Content, fyne.NewSize(900, 40), func(state.News) {
		row.Tick()
		row.ShowIteration()
	})
	return b, row
}

func TestTheButtons(t *testing.T) {
	b, row := open(t, scenarios.Setup{Scenario: "saddle-2d"}, 20)
	for range 3 {
		test.Tap(row.Step)
	}
	b.Settle()
	if row.iteration.String() != "iteration 23" || row.Play.Text != "Play" {
		t.Errorf("%q, with a button that says %s", row.iteration, row.Play.Text)
	}
	test.Tap(row.Play)
	if !b.AwaitStop().Finished || row.Play.Text != "Again" {
		t.Errorf("a finished run offers %s", row.Play.Text)
	}
	for range 20 {
		row.ShiftSpeed(false)
	}
	row.ShiftSpeed(true)
	b.SetPlaying(false)
	test.Tap(row.reset)
	if frame := b.Settle(); frame.Iteration != 0 || row.speed.Selected != "2 it/s" {
		t.Errorf("iteration %d at %s", frame.Iteration, row.speed.Selected)
	}
	b.PlayTo(2)
	test.Tap(row.pin)
	b.Settle()
	if len(b.Pinned()) != 1 || !row.unpin.Visible() {
		t.Error("the run was not pinned")
	}
}

func TestTheTimelineRewindsExactlyAndASliderBranches(t *testing.T) {
	b, row := open(t, scenarios.Opening(), 250)
	original := b.Settle()
	b.PlayTo(1000)
	row.timeline.SetValue(0.25)
	got := b.Settle()
	if !reflect.DeepEqual(got.State, original.State) || got.Measures != original.Measures ||
		!reflect.DeepEqual(got.Whole, original.Whole) {
		t.Fatalf("rewound to %d, which is not the run as it was", got.Iteration)
	}
	b.Change(engine.Beta, 0.1)
	end := b.PlayTo(5000)
	if end.Verdict.Status != engine.Converged || end.Changes[0].Iteration != 250 || end.Ghost.Iteration != 1000 {
		t.Errorf("%v after %v", end.Verdict.Status, end.Changes)
	}
}

func TestCancellingALongSetUpKeepsTheRun(t *testing.T) {
	b, cancelled := uitest.Open(t, scenarios.Opening(), 40), make(chan struct{})
	progress := NewProgress(b.Session)
	b.Show(progress.Content, fyne.NewSize(600, 400), func(state.News) { progress.Tick() })
	endless := experiment.Define(experiment.Scenario{},
		func(ctx context.Context, _ experiment.Given) (int, experiment.Description, error) {
			<-ctx.Done()
			close(cancelled)
			return 0, experiment.Description{}, ctx.Err()
		})
	b.Load(scenarios.Experiment{Scenario: endless}, nil)
	for !strings.HasPrefix(uitest.Text(progress.Content), "Decomposing") {
		time.Sleep(10 * time.Millisecond)
		b.Tick()
	}
	test.Tap(progress.cancel)
	<-cancelled
	if b.Settle().Iteration != 40 || progress.Content.Visible() || b.Experiment().Scenario != scenarios.All()[0] {
		t.Errorf("after cancelling: iteration %d of %s", b.Frame().Iteration, b.Experiment().Scenario.ID)
	}
}
