package state_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"admmlab/ui/internal/state"
	"admmlab/ui/internal/uitest"
)

func TestWhatFollowsTheWritesIsDroppedIfOneFailsOrIsCancelled(t *testing.T) {
	for _, outcome := range []string{"succeeds", "fails", "is cancelled"} {
		b, release := uitest.Open(t, uitest.Orbit, 1), make(chan error)
		var events []string
		b.Jobs.OnError = func(err error) { events = append(events, err.Error()) }
		write := func(context.Context) (string, error) { return "written", <-release }
		state.EnqueueWrite(b.Jobs, "Writing", write, func(s string) { events = append(events, s) })
		b.Jobs.AfterWrites(func() { events = append(events, "closed") })
		b.Tick()
		var err error
		switch outcome {
		case "fails":
			err = errors.New("disk full")
		case "is cancelled":
			b.CancelWaiting()
		}
		release <- err
		b.Settle()
		want := map[string]string{"succeeds": "written closed", "fails": "disk full"}[outcome]
		if got := strings.Join(events, " "); got != want {
			t.Errorf("a write that %s led to %q, want %q", outcome, got, want)
		}
	}
}

func TestWritesAreTakenInOrderAndClosingWaitsForThem(t *testing.T) {
	b := uitest.Open(t, uitest.Orbit, 1)
	var order []int
	for i := range 3 {
		state.EnqueueWrite(b.Jobs, "Writing", func(ctx context.Context) (int, error) {
			time.Sleep(time.Duration(3-i) * 10 * time.Millisecond)
			if ctx.Err() == nil {
				order = append(order, i)
			}
			return i, nil
		}, func(int) {})
	}
	b.Close()
	if !slices.Equal(order, []int{0, 1, 2}) {
		t.Errorf("wrote %v", order)
	}
}
