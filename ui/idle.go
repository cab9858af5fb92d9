package ui

import (
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// An idleWait lets a window that has nothing to do wait for input. Left to itself, Fyne polls
// sixty times a second: that costs 2% of a core, and a click waits for the next poll.
type idleWait struct{ busyAt time.Time }

const (
	// For a while after any input the waits last one frame, so that Fyne's own animations stay smooth.
	shortWait, longWait = time.Second / 60, 200 * time.Millisecond
	alertFor            = time.Second
)

// wait returns at once if the window is busy, and otherwise when it has dealt with some input, or has waited for
// long enough.
func (w *idleWait) wait(busy bool) {
	began, limit := time.Now(), longWait
	if began.Sub(w.busyAt) < alertFor {
		limit = shortWait
	}
	if !busy {
		glfw.WaitEventsTimeout(limit.Seconds())
	}
	if time.Since(began) < limit {
		w.busyAt = time.Now()
	}
}
