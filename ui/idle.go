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
	// pollInterval is how often a result that the user is waiting for is looked for.
	pollInterval = time.Millisecond
)

// wait returns at once if the window is busy, and otherwise when it becomes so, has dealt with some input, or has
// waited for long enough.
func (w *idleWait) wait(isBusy, expectsResult func() bool) {
	end := time.Now().Add(longWait)
	if time.Since(w.busyAt) < alertFor {
		end = time.Now().Add(shortWait)
	}
	for !isBusy() {
		limit := time.Until(end)
		if limit <= 0 {
			return
		}
		if expectsResult() {
			limit = pollInterval
		}
		if awaitInput(limit) {
			break
		}
	}
	w.busyAt = time.Now()
}

// awaitInput reports whether any came within a limit.
func awaitInput(limit time.Duration) bool {
	began := time.Now()
	glfw.WaitEventsTimeout(limit.Seconds())
	return time.Since(began) < limit
}
