package ui

import (
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// A dozer lets a window that has nothing to do wait for input. Left to itself, Fyne polls
// sixty times a second: that costs 2% of a core, and a click waits for the next poll.
type dozer struct{ busyAt time.Time }

const (
	// For a while after any input the naps last one frame, so that Fyne's own animations stay smooth.
	shortNap, longNap = time.Second / 60, 60 * time.Millisecond
	alertFor          = time.Second
)

// wait returns at once if the window is busy, and otherwise when it has dealt with some input, or had a nap.
func (d *dozer) wait(busy bool) {
	began, nap := time.Now(), longNap
	if began.Sub(d.busyAt) < alertFor {
		nap = shortNap
	}
	if !busy {
		glfw.WaitEventsTimeout(nap.Seconds())
	}
	if time.Since(began) < nap {
		d.busyAt = time.Now()
	}
}
